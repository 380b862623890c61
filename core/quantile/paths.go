package quantile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/internal/vertex"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

func init() { job.Register(&pathsTask{}) }

// A pathsTask refits every quantile on each resample. Its record holds the coefficients, quantile after quantile.
type pathsTask struct {
	Problem *vertex.Problem
	Scheme  resample.Scheme
	// Weights are the sampling weights, or nil. Estimates are laid out like a record.
	Weights, Taus, Estimates []float64
}

// drawPaths returns the round that draws whole coefficient paths under a scheme.
func (r *Regression) drawPaths(scheme resample.Scheme) job.Round {
	task := &pathsTask{Problem: r.problem, Scheme: scheme, Weights: r.Design.Weights, Taus: r.Taus, Estimates: slices.Concat(r.Coefficients...)}
	return job.Round{Name: "bootstrap draws", Task: task, Draws: scheme.Count(r.problem.Rows)}
}

func (t *pathsTask) Width() int { return len(t.Estimates) }

func (t *pathsTask) NewDrawer() job.Drawer {
	terms := t.Problem.Terms
	solver, weights, start := t.Problem.NewSolver(), make([]float64, t.Problem.Rows), make([]float64, terms)
	return func(i int, record []float64) job.Failure {
		t.Scheme.Weigh(i, weights)
		if t.Weights != nil {
			floats.Mul(weights, t.Weights)
		}
		solver.Weigh(weights)
		for k, tau := range t.Taus {
			estimate, draw := t.Estimates[k*terms:][:terms], record[k*terms:][:terms]
			copy(start, estimate)
			if k > 0 {
				// A draw departs from the estimate as a Brownian bridge does, so the last departure predicts this one.
				carried := (1 - tau) / (1 - t.Taus[k-1])
				for j := range start {
					start[j] += carried * (record[(k-1)*terms+j] - t.Estimates[(k-1)*terms+j])
				}
			}
			if failure := solver.Solve(tau, start); failure != job.OK {
				return failure
			}
			solver.Coefficients(draw)
			solver.Snap(draw, estimate)
		}
		return job.OK
	}
}

const (
	mostProbes, fewestProbes = 499, 60
	// probeBudget caps the multiplications spent on probes.
	probeBudget = 2e9
	// largestCondition is that of a sum of squares, in orthonormal coordinates, past which it counts as singular.
	largestCondition = 1e12
)

// singularShare is the share of a scheme's first draws whose rows do not determine every coefficient.
func (r *Regression) singularShare(scheme resample.Scheme) float64 {
	rows, terms := r.problem.Rows, float64(r.problem.Terms)
	affordable := math.Max(fewestProbes, math.Min(mostProbes, probeBudget/(float64(rows)*terms*terms)))
	probes, singular := min(scheme.Count(rows), int(affordable)), 0
	weights := make([]float64, rows)
	for i := range probes {
		scheme.Weigh(i, weights)
		if _, ok := choleskyOf(r.problem.Squares(weights)); !ok {
			singular++
		}
		if i+1 == fewestProbes && 3*singular > fewestProbes { // far too many, whatever the rest would show
			return float64(singular) / fewestProbes
		}
	}
	return float64(singular) / float64(max(probes, 1))
}

// choleskyOf factorises a matrix whose diagonal elements are of like size, unless it is singular up to rounding.
func choleskyOf(matrix *mat.SymDense) (factor *mat.Cholesky, ok bool) {
	factor = new(mat.Cholesky)
	return factor, factor.Factorize(matrix) && factor.Cond() < largestCondition
}

// SingularPairs estimates the share of a pairs bootstrap's draws that are singular, as they are when a dummy marks
// only a few rows or clusters. Where it is large, resample.Weighted is the better scheme.
func (r *Regression) SingularPairs(scheme resample.Pairs) float64 {
	if len(scheme.Clusters) != 0 && len(scheme.Clusters) != r.problem.Rows {
		return 0 // Bootstrap refuses such a scheme
	}
	// A draw is singular only if it misses rows whose leverages sum to one, and it misses m given units with a chance
	// of about exp(-m). With no unit of high leverage there is nothing to probe for.
	largest, byCluster := 0.0, map[int]float64{}
	for row := range r.problem.Rows {
		leverage := r.problem.Leverage(row)
		if scheme.Clusters != nil {
			byCluster[scheme.Clusters[row]] += leverage
			leverage = byCluster[scheme.Clusters[row]]
		}
		largest = max(largest, leverage)
	}
	if largest*(7+math.Log(float64(r.problem.Terms))) < 1 {
		return 0
	}
	return r.singularShare(scheme)
}
