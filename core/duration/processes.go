package duration

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/infer"
	"tauscope/core/internal/lists"
	"tauscope/internal/job"
)

const defaultPoints = 2000

// processes holds what the tests need beyond the sample. Its record holds the statistics that Names lists.
type processes struct {
	Scores scores
	// Joint sums over the exits below a point in time and covariates, Marginal over all rows below it in covariates.
	Joint, Marginal dominance
	Points          int
	// Conditional lists the scores, beyond the distribution's, that are tested.
	Conditional []int
	Names       []string
	// Noise is, for each score, the size up to which a sum is only rounding.
	Noise [scoreKinds]float64
	// observed holds the sample's own statistics.
	observed []float64
}

var scoreNames = [scoreKinds]string{"distribution", "mean", "homogeneity", "balance"}

func (f *TreatmentFit) newProcesses(mostPoints int) *processes {
	points := f.testPoints(cmp.Or(mostPoints, defaultPoints))
	rows := lists.Span(0, len(f.outcome))
	exits := slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !f.counts(i) })
	p := &processes{
		Scores: f.newScores(), Points: len(points[0]),
		Joint: newDominance(slices.Concat([][]float64{f.outcome}, f.covariates), exits, points),
		Names: []string{"distribution KS", "distribution CvM", "lowers KS", "raises KS"},
	}
	if len(f.covariates) > 0 {
		p.Marginal = newDominance(f.covariates, rows, points[1:])
		p.Conditional = []int{meanScore, homogeneityScore, balanceScore}
		if f.options.Instrument != nil {
			p.Conditional = []int{meanScore, balanceScore}
		}
	}
	for _, kind := range p.Conditional {
		p.Names = append(p.Names, scoreNames[kind]+" KS", scoreNames[kind]+" CvM")
	}
	values, sizes := p.Scores.observed(&f.sample)
	floats.ScaleTo(p.Noise[:], 1e-12, sizes[:])
	p.observed = make([]float64, len(p.Names))
	p.newMeasurer(len(rows))(values, p.observed)
	return p
}

func (p *processes) tests(records *job.Records, level float64) (tests Tests) {
	for j, name := range p.Names {
		tests = append(tests, NamedTest{Name: name, Test: infer.Resampled(p.observed[j], records.Column(j), level)})
	}
	return tests
}

// testPoints returns, by column, the points (min(Q, h), x) of all rows, or of most rows evenly spaced in sorted order.
func (f *TreatmentFit) testPoints(most int) [][]float64 {
	capped := lists.Map(f.outcome, func(q float64) float64 { return min(q, f.Horizon) })
	coordinates, n := slices.Concat([][]float64{capped}, f.covariates), len(capped)
	if n <= most {
		return coordinates
	}
	sorted := lists.Span(0, n)
	slices.SortFunc(sorted, func(a, b int) int { return compareRows(coordinates, a, b) })
	chosen := lists.Map(lists.Span(0, most), func(j int) int { return sorted[int64(2*j+1)*int64(n)/int64(2*most)] })
	return lists.PickRows(coordinates, chosen)
}

func (p *processes) newRecorder(s *sample) recorder {
	values, measure := p.Scores.newValues(len(s.Weights)), p.newMeasurer(len(s.Weights))
	return func(change *variation, record []float64) {
		p.Scores.changes(s, change, values)
		measure(values, record)
	}
}

// newMeasurer returns a function that writes the statistics of the processes that the scores make.
func (p *processes) newMeasurer(rows int) func(values scoreValues, record []float64) {
	sums, running := make([]float64, p.Points), make([]float64, max(p.Joint.Longest, p.Marginal.Longest)+1)
	return func(values scoreValues, record []float64) {
		p.Joint.sum(values[distributionScore], sums, running)
		above, below, meanSquare := p.extent(sums, distributionScore, rows)
		record[0], record[1], record[2], record[3] = max(above, below), meanSquare, above, below
		for j, kind := range p.Conditional {
			p.Marginal.sum(values[kind], sums, running)
			above, below, meanSquare := p.extent(sums, kind, rows)
			record[4+2*j], record[5+2*j] = max(above, below), meanSquare
		}
	}
}

// extent returns how far the process sums / sqrt(n) rises above zero and falls below it, and its mean square.
func (p *processes) extent(sums []float64, kind, rows int) (above, below, meanSquare float64) {
	noise := p.Noise[kind]
	for _, sum := range sums {
		if math.Abs(sum) <= noise {
			continue
		}
		meanSquare += sum * sum
		if sum > above {
			above = sum
		} else if -sum > below {
			below = -sum
		}
	}
	n := float64(rows)
	return above / math.Sqrt(n), below / math.Sqrt(n), meanSquare / n / float64(len(sums))
}
