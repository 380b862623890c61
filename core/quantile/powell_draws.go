package quantile

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/resample"
	"tauscope/internal/job"
)

// mostPolishedRows is the sample size past which a draw's local minima lie too close together to be worth a polish.
const mostPolishedRows = 5000

func init() { job.Register(&powellTask{}) }

// powellTask records the coefficients of each pairs draw. A draw is searched from the full sample's fit alone.
type powellTask struct {
	Problem *powellProblem
	Pairs   resample.Pairs
}

func (t *powellTask) Width() int { return t.Problem.Vertex.Terms }

func (t *powellTask) NewDrawer() job.Drawer {
	s := newPowellSearch(t.Problem)
	return func(i int, record []float64) job.Failure {
		t.Pairs.Weigh(i, s.weights)
		clear(s.visited)
		s.leaders = s.leaders[:0]
		copy(s.coefficients, s.Start.Coefficients)
		copy(s.residuals, s.Start.Residuals)
		s.offer(func() []int { return slices.Clone(s.Start.Basis) })
		if s.iterate(); len(s.weights) <= mostPolishedRows {
			s.polishLeaders()
		}
		if !s.identifies(s.best().Residuals, 0) {
			return job.Singular
		}
		floats.ScaleTo(record, s.Sign, s.best().Coefficients)
		return job.OK
	}
}
