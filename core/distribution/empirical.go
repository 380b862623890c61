// Package distribution describes one sample's distribution and compares two, with inference by the bootstrap.
// No result depends on the order of the rows. A value that does not exist is NaN.
package distribution

import (
	"cmp"
	"math"
	"slices"

	"tauscope/core/internal/check"
)

// A Sample is finite values with positive sampling weights, which may be nil.
type Sample struct {
	Values, Weights []float64
}

// sorted returns a checked copy in order, with weights of mean one.
func (s Sample) sorted() (Sample, error) {
	n := len(s.Values)
	if err := check.Outcome(s.Values, s.Weights); err != nil {
		return s, err
	}
	if s.Weights == nil {
		return Sample{Values: slices.Sorted(slices.Values(s.Values)), Weights: slices.Repeat([]float64{1}, n)}, nil
	}
	ordered := s.inOrder()
	// Dividing by the largest first makes equal weights exactly one.
	largest, total := slices.Max(ordered.Weights), 0.0
	for i := range ordered.Weights {
		ordered.Weights[i] /= largest
		total += ordered.Weights[i]
	}
	for i := range ordered.Weights {
		ordered.Weights[i] *= float64(n) / total
	}
	return ordered, nil
}

func (s Sample) inOrder() Sample {
	rows := make([][2]float64, len(s.Values))
	for i := range rows {
		rows[i] = [2]float64{s.Values[i], s.Weights[i]}
	}
	slices.SortFunc(rows, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	ordered := Sample{Values: make([]float64, len(rows)), Weights: make([]float64, len(rows))}
	for i, row := range rows {
		ordered.Values[i], ordered.Weights[i] = row[0], row[1]
	}
	return ordered
}

// A tally is a sorted sample in which each row counts some number of times: once, or as often as a draw took it.
type tally struct {
	Sample
	counts []float64
	// cumulative is the weight up to and including each row.
	cumulative []float64
	// n is the sum of the counts, total that of the weights, and squares that of their squares.
	n, total, squares float64
	mean              float64
}

func newTally(sorted Sample) *tally {
	t := &tally{Sample: sorted, counts: slices.Repeat([]float64{1}, len(sorted.Values)), cumulative: make([]float64, len(sorted.Values))}
	t.add()
	return t
}

// add brings the sums up to date with the counts.
func (t *tally) add() {
	// Summing about a middle value keeps the mean of equal values exact.
	origin := t.Values[len(t.Values)/2]
	var n, total, squares, sum float64
	for i, count := range t.counts {
		weight := count * t.Weights[i]
		n, total, squares, sum = n+count, total+weight, squares+weight*t.Weights[i], sum+weight*(t.Values[i]-origin)
		t.cumulative[i] = total
	}
	t.n, t.total, t.squares, t.mean = n, total, squares, origin+sum/total
}

// meanSE is s / sqrt(n), or with weights the error of a ratio of two means.
func (t *tally) meanSE() float64 {
	sum := 0.0
	for i, count := range t.counts {
		score := t.Weights[i] * (t.Values[i] - t.mean)
		sum += count * score * score
	}
	return math.Sqrt(sum*t.n/(t.n-1)) / t.total
}

// quantile averages the values over a window of the cumulative weight that is as wide as one effective row. With equal
// weights that is R's default, type 7; with others it is continuous in them, and blind to the order of ties.
func (t *tally) quantile(tau float64) float64 {
	width := t.squares / t.total
	from := max(0, tau*(t.total-width))
	last := len(t.Values) - 1
	i, _ := slices.BinarySearch(t.cumulative, math.Nextafter(from, math.Inf(1)))
	value := t.Values[min(i, last)]
	for ; i < last && t.cumulative[i] < min(from+width, t.total); i++ {
		value += (t.Values[i+1] - t.Values[i]) * (from + width - t.cumulative[i]) / width
	}
	return value
}

// A CDF is an empirical distribution function: it steps up to Shares[i] at Values[i].
type CDF struct {
	Values, Shares []float64
}

func (t *tally) cdf() (f CDF) {
	for i := range t.Values {
		if t.endsTie(i) {
			f.Values, f.Shares = append(f.Values, t.Values[i]), append(f.Shares, t.cumulative[i]/t.total)
		}
	}
	return f
}

func (t *tally) endsTie(i int) bool { return i == len(t.Values)-1 || t.Values[i] != t.Values[i+1] }

// BootstrapOptions say how many samples to draw, and from which seed.
type BootstrapOptions struct {
	Draws int
	Seed  uint64
}
