package quantile

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/resample"
	"tauscope/internal/job"
)

func init() { job.Register(&processTask{}) }

// processTask draws whole paths, and keeps of each only a processRecord.
type processTask struct {
	Paths   *pathsTask
	Columns []int
	// Means are the full sample's means of the regressors.
	Means []float64
	// LeastSquares and its Residuals are the full sample's, or nil if the draws need no least-squares fit.
	LeastSquares, Residuals []float64
}

func (p *Process) newTask(scheme resample.Scheme) *processTask {
	r := p.regression
	task := &processTask{Paths: r.drawPaths(scheme).Task.(*pathsTask), Columns: p.options.Columns, Means: p.means}
	if p.options.ShiftByLeastSquares {
		task.LeastSquares, task.Residuals = r.LeastSquares, make([]float64, p.rows)
		for i, y := range r.Design.Y {
			task.Residuals[i] = y - floats.Dot(r.Design.X.RawRowView(i), r.LeastSquares)
		}
	}
	return task
}

func (t *processTask) Width() int { return (len(t.Columns)+1)*len(t.Paths.Taus) + len(t.Columns) }

func (t *processTask) condense(values, paths, leastSquares []float64) {
	record, p := processRecord{values: values, taus: len(t.Paths.Taus), terms: len(t.Columns)}, len(t.Means)
	for k := range record.taus {
		coefficients := paths[k*p:][:p]
		record.central()[k] = floats.Dot(t.Means, coefficients)
		for term, column := range t.Columns {
			record.path(term)[k] = coefficients[column]
		}
	}
	for term, column := range t.Columns {
		record.leastSquares()[term] = leastSquares[column]
	}
}

func (t *processTask) NewDrawer() job.Drawer {
	drawPaths, paths := t.Paths.NewDrawer(), make([]float64, t.Paths.Width())
	weights, leastSquares := make([]float64, len(t.Residuals)), make([]float64, len(t.Means))
	return func(i int, record []float64) job.Failure {
		if failure := drawPaths(i, paths); failure != job.OK {
			return failure
		}
		if t.LeastSquares != nil && !t.refitLeastSquares(leastSquares, i, weights) {
			return job.Singular
		}
		t.condense(record, paths, leastSquares)
		return job.OK
	}
}

func (t *processTask) refitLeastSquares(dst []float64, draw int, weights []float64) (ok bool) {
	problem := t.Paths.Problem
	if t.Paths.Scheme.Weigh(draw, weights); t.Paths.Weights != nil {
		floats.Mul(weights, t.Paths.Weights)
	}
	squares, ok := choleskyOf(problem.Squares(weights))
	floats.Mul(weights, t.Residuals)
	step := problem.Sum(weights)
	if !ok || squares.SolveVecTo(step, step) != nil {
		return false
	}
	mat.NewVecDense(len(dst), dst).MulVec(problem.ToOriginal(), step)
	floats.Add(dst, t.LeastSquares)
	return true
}
