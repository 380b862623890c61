package quantile

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/resample"
	"tauscope/internal/job"
)

func init() { job.Register(&scoreTask{}) }

// ScoreBootstrap is an approximation to Bootstrap for very long jobs. Instead of refitting, each draw takes one Newton
// step from the estimates, with the Kernel density (Chernozhukov, Fernández-Val and Melly 2022). A draw then
// costs about the same for any number of quantiles. It needs a smooth outcome and many rows.
func (r *Regression) ScoreBootstrap(ctx context.Context, scheme resample.Scheme) (*Inference, error) {
	if err := r.checkBootstrap(scheme); err != nil {
		return nil, err
	}
	breads, warnings, err := r.breads(Kernel)
	if err != nil {
		return nil, err
	}
	if slices.Contains(breads, nil) {
		return nil, errors.New("the score bootstrap needs the outcome's density, which cannot be estimated at a mass point, " +
			"for an exact fit or with very few rows; use the pairs or the weighted bootstrap")
	}
	task := &scoreTask{
		X: rowsOf(r.Design.X), Scheme: scheme, Weights: r.Design.Weights, Taus: r.Taus, Estimates: slices.Concat(r.Coefficients...),
		ToOrthonormal: rowsOf(mat.DenseCopyOf(r.problem.ToOriginal().T())),
	}
	for _, bread := range breads {
		task.Breads = append(task.Breads, rowsOf(bread))
	}
	task.Falls, task.Rises = r.sideChanges()
	round := job.Round{Name: "score bootstrap draws", Task: task, Draws: scheme.Count(r.problem.Rows)}
	return job.Reduce(ctx, round, func(records *job.Records) (*Inference, error) {
		inference, err := r.fromDraws(records)
		if err == nil {
			inference.Warnings = slices.Concat(warnings, inference.Warnings)
		}
		return inference, err
	})
}

// sideChanges lists, for each quantile, the rows that fall below the fit there, and those that were below the last
// quantile's fit but not this one's. A row falls once unless the fits cross, so all the lists have about n entries.
func (r *Regression) sideChanges() (falls, rises [][]int32) {
	falls, rises = make([][]int32, len(r.Taus)), make([][]int32, len(r.Taus))
	solver, residuals, below := r.newSolver(), make([]float64, r.problem.Rows), make([]bool, r.problem.Rows)
	for k := range r.Taus {
		r.residualsTo(residuals, solver, k)
		for i, u := range residuals {
			switch {
			case u < 0 && !below[i]:
				falls[k] = append(falls[k], int32(i))
			case u >= 0 && below[i]:
				rises[k] = append(rises[k], int32(i))
			}
			below[i] = u < 0
		}
	}
	return falls, rises
}

// A scoreTask draws b + H^-1 sum (weight - 1) w (tau - 1[u < 0]) x. Its record is that of a pathsTask.
type scoreTask struct {
	Scheme                      resample.Scheme
	X, Weights, Taus, Estimates []float64
	// ToOrthonormal and each of the Breads are square, stored by rows. Their product would lose digits.
	ToOrthonormal []float64
	Breads        [][]float64
	Falls, Rises  [][]int32
}

func (t *scoreTask) Width() int { return len(t.Estimates) }

func (t *scoreTask) NewDrawer() job.Drawer {
	terms := len(t.Estimates) / len(t.Taus)
	factors := make([]float64, len(t.X)/terms)
	all, below, score, whitened := make([]float64, terms), make([]float64, terms), make([]float64, terms), make([]float64, terms)
	add := func(sum []float64, sign float64, row int) {
		factor := sign * factors[row]
		for j, x := range t.X[row*terms:][:len(sum)] {
			sum[j] += factor * x
		}
	}
	return func(i int, record []float64) job.Failure {
		t.Scheme.Weigh(i, factors)
		floats.AddConst(-1, factors)
		if t.Weights != nil {
			floats.Mul(factors, t.Weights)
		}
		clear(all)
		clear(below)
		for row := range factors {
			add(all, 1, row)
		}
		for k, tau := range t.Taus {
			for _, row := range t.Falls[k] {
				add(below, 1, int(row))
			}
			for _, row := range t.Rises[k] {
				add(below, -1, int(row))
			}
			floats.Sub(floats.ScaleTo(score, tau, all), below)
			for j := range whitened {
				whitened[j] = floats.Dot(t.ToOrthonormal[j*terms:][:terms], score)
			}
			for j := range terms {
				record[k*terms+j] = t.Estimates[k*terms+j] + floats.Dot(t.Breads[k][j*terms:][:terms], whitened)
			}
		}
		return job.OK
	}
}
