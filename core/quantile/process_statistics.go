package quantile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/internal/infer"
)

// A Hypothesis is a null about the path of some coefficients over a grid of quantiles.
type Hypothesis int

// The hypotheses of Chernozhukov (2002, examples 1 to 3).
const (
	// NoEffect is that the path is zero.
	NoEffect Hypothesis = iota
	// Location is that the path is constant.
	Location
	// LocationScale is that the path is a straight-line function of the quantile at the regressors' means.
	LocationScale
	// Nonpositive and Nonnegative are that the path has one sign throughout, which is first-order stochastic dominance.
	Nonpositive
	Nonnegative
	hypothesisCount
)

// String returns the label of the hypothesis in a table of tests.
func (h Hypothesis) String() string {
	return [hypothesisCount]string{"no-effect", "location", "location-scale", "nonpositive", "nonnegative"}[h]
}

// A processRecord is all that the tests need of one sample or draw: the path of each tested term, then the path of
// mean(x)'b, then each tested term's least-squares coefficient.
type processRecord struct {
	values      []float64
	taus, terms int
}

func (r processRecord) path(term int) []float64 { return r.values[term*r.taus:][:r.taus] }
func (r processRecord) central() []float64      { return r.path(r.terms) }
func (r processRecord) leastSquares() []float64 { return r.values[(r.terms+1)*r.taus:] }

// departure writes v, term after term: what is left of the paths once the null's own path is taken away.
func (p *Process) departure(v []float64, h Hypothesis, values []float64) {
	record := p.record(values)
	for term := range record.terms {
		path, left := record.path(term), v[term*record.taus:][:record.taus]
		copy(left, path)
		switch {
		case h == Location && p.options.ShiftByLeastSquares:
			floats.AddConst(-record.leastSquares()[term], left)
		case h == Location:
			floats.AddConst(-stat.Mean(path, nil), left)
		case h == LocationScale:
			removeLine(left, record.central(), p.outcomeResolution)
		}
	}
}

// removeLine leaves in y its residuals on 1 and x, or on 1 alone if x varies by no more than resolution.
func removeLine(y, x []float64, resolution float64) {
	constant, slope := stat.Mean(y, nil), 0.0
	if floats.Max(x)-floats.Min(x) > resolution {
		constant, slope = stat.LinearRegression(x, y, nil, false)
	}
	for t := range y {
		y[t] -= constant + slope*x[t]
	}
}

// scaleDeparture multiplies v by factor, and zeroes what is only rounding: with ties, that would be weighted as a signal.
func (p *Process) scaleDeparture(v []float64, factor float64) {
	for k, x := range v {
		if v[k] = factor * x; math.Abs(x) <= p.resolution[k/len(p.Taus)] {
			v[k] = 0
		}
	}
}

// departures holds sqrt(n) v for the sample, and s (v* - v) for each draw.
type departures struct {
	taus   int
	sample []float64
	draws  [][]float64
}

func (p *Process) departures(h Hypothesis, draws [][]float64, scale float64) departures {
	size := len(p.Taus) * len(p.Paths)
	d := departures{taus: len(p.Taus), sample: make([]float64, size)}
	p.departure(d.sample, h, p.sample)
	all := make([]float64, size*len(draws))
	for i, record := range draws {
		draw := all[i*size:][:size]
		p.departure(draw, h, record)
		floats.Sub(draw, d.sample)
		p.scaleDeparture(draw, scale)
		d.draws = append(d.draws, draw)
	}
	p.scaleDeparture(d.sample, math.Sqrt(float64(p.rows)))
	return d
}

// A weighting turns a departure at one quantile into its squared size q.
type weighting struct {
	// scales holds each term's 1 / sqrt(S_jj), or 0 where S_jj is.
	scales []float64
	// directions are such that S^+ is the sum of their outer products. There are fewer than terms where S is singular.
	directions [][]float64
}

func identityWeighting(terms int) weighting {
	w := weighting{scales: slices.Repeat([]float64{1}, terms)}
	for j := range terms {
		w.directions = append(w.directions, make([]float64, terms))
		w.directions[j][j] = 1
	}
	return w
}

// singularEigenvalue is the eigenvalue of a correlation matrix below which a direction has no variance.
const singularEigenvalue = 1e-10

// andersonDarling is the weighting by the draws' mean of d d' at quantile t. The pseudo-inverse is that of the
// correlations, so that the rank does not depend on the terms' units.
func (d departures) andersonDarling(t int, terms []int) weighting {
	q := len(terms)
	moments, a := make([]float64, q*q), make([]float64, q)
	for _, draw := range d.draws {
		d.pick(a, draw, t, terms)
		addUpperSquare(moments, 1/float64(len(d.draws)), a)
	}
	w := weighting{scales: make([]float64, q)}
	for j := range q {
		if variance := moments[j*q+j]; variance > 0 {
			w.scales[j] = 1 / math.Sqrt(variance)
		}
	}
	for k := range moments {
		moments[k] *= w.scales[k/q] * w.scales[k%q]
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	if !eigen.Factorize(mat.NewSymDense(q, moments), true) {
		return w
	}
	eigen.VectorsTo(&vectors)
	for k, value := range eigen.RawValues() {
		if value > singularEigenvalue {
			direction := mat.Col(nil, k, &vectors)
			floats.Mul(direction, w.scales)
			floats.Scale(1/math.Sqrt(value), direction)
			w.directions = append(w.directions, direction)
		}
	}
	return w
}

// pick gathers the chosen terms of a departure at quantile t.
func (d departures) pick(a, departure []float64, t int, terms []int) {
	for j, term := range terms {
		a[j] = departure[term*d.taus+t]
	}
}

func (w weighting) size(h Hypothesis, a []float64) (q float64) {
	if h == Nonpositive || h == Nonnegative {
		for j, x := range a {
			if x > 0 == (h == Nonpositive) {
				q += x * x * w.scales[j] * w.scales[j]
			}
		}
		return q
	}
	for _, direction := range w.directions {
		length := floats.Dot(direction, a)
		q += length * length
	}
	return q
}

// test compares the sample's KS and CvM statistics with the draws', and gives the rank of S at each quantile.
// Where no quantile can be weighted, the statistics are NaN.
func (d departures) test(h Hypothesis, terms []int, identity bool, level float64) (test ProcessTest, ranks []int) {
	all := append(slices.Clip(d.draws), d.sample)
	largest, mean, a := make([]float64, len(all)), make([]float64, len(all)), make([]float64, len(terms))
	for t := range d.taus {
		w := identityWeighting(len(terms))
		if !identity {
			w = d.andersonDarling(t, terms)
		}
		ranks = append(ranks, len(w.directions))
		for i, departure := range all {
			d.pick(a, departure, t, terms)
			q := w.size(h, a)
			largest[i], mean[i] = max(largest[i], q), mean[i]+q/float64(d.taus)
		}
	}
	if slices.Max(ranks) == 0 {
		return undefinedProcessTest(h, level), ranks
	}
	for i, q := range largest {
		largest[i] = math.Sqrt(q)
	}
	draws := len(d.draws)
	return ProcessTest{
		Hypothesis: h,
		KS:         infer.Resampled(largest[draws], largest[:draws], level),
		CvM:        infer.Resampled(mean[draws], mean[:draws], level),
	}, ranks
}

func undefinedProcessTest(h Hypothesis, level float64) ProcessTest {
	none := infer.Resampled(math.NaN(), nil, level)
	return ProcessTest{Hypothesis: h, KS: none, CvM: none}
}
