package quantile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
	"tauscope/core/internal/vertex"
	"tauscope/internal/display"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// Options say which quantile regressions to fit.
type Options struct {
	// Taus are the quantiles, each strictly between 0 and 1, in any order.
	Taus []float64
}

// A Regression is a linear model of several conditional quantiles (Koenker and Bassett 1978).
type Regression struct {
	Design *formula.Design
	// Taus are the quantiles, ascending. The next three fields have one element for each.
	Taus []float64
	// Coefficients minimise the objective exactly. Of several minima they are the vertex with the lowest mean fit.
	Coefficients [][]float64
	// Objectives are the weighted sums of check losses. Zero marks an exact fit.
	Objectives []float64
	// R1 is one less the ratio of the objective to that of a constant alone (Koenker and Machado 1999).
	// It is NaN for a constant outcome.
	R1 []float64
	// LeastSquares holds the coefficients of the conditional mean, for comparison.
	LeastSquares []float64
	Warnings     []string

	problem *vertex.Problem
}

// Fit estimates a quantile regression at each quantile.
func Fit(design *formula.Design, options Options) (*Regression, error) {
	if err := errors.Join(checkDesign(design), checkTaus(options.Taus)); err != nil {
		return nil, err
	}
	problem, err := vertex.Prepare(rowsOf(design.X), design.Y)
	if err != nil {
		return nil, err
	}
	r := &Regression{Design: design, Taus: slices.Sorted(slices.Values(options.Taus)), problem: problem}
	solver := r.newSolver()
	notUnique, err := r.solvePath(solver)
	if err != nil {
		return nil, err
	}
	r.LeastSquares = r.leastSquares(solver, r.Coefficients[0])
	r.R1 = solver.ConstantObjectives(r.Taus)
	for k, constant := range r.R1 {
		if r.R1[k] = 1 - r.Objectives[k]/constant; constant == 0 {
			r.R1[k] = math.NaN()
		} else if math.Abs(r.R1[k]) < 1e-12 {
			r.R1[k] = 0
		}
	}
	r.warn(notUnique)
	return r, nil
}

func checkDesign(design *formula.Design) error {
	if err := check.Design(design); err != nil || design.Event == nil {
		return err
	}
	return errors.New("the outcome is a right-censored duration, which needs Kaplan-Meier weights: see package duration")
}

func checkTaus(taus []float64) error {
	if len(taus) == 0 {
		return errors.New("no quantile is given; 0.5 is the median")
	}
	for k, tau := range taus {
		if slices.Contains(taus[:k], tau) {
			return fmt.Errorf("the quantile %v is listed twice", tau)
		}
	}
	return check.Taus(taus...)
}

// rowsOf returns a matrix's rows one after another, copying them only if it is a view with gaps.
func rowsOf(matrix *mat.Dense) []float64 {
	raw := matrix.RawMatrix()
	if raw.Stride != raw.Cols {
		return mat.DenseCopyOf(matrix).RawMatrix().Data
	}
	return raw.Data[:raw.Rows*raw.Cols]
}

func (r *Regression) newSolver() *vertex.Solver {
	solver := r.problem.NewSolver()
	if r.Design.Weights != nil {
		solver.Weigh(r.Design.Weights)
	}
	return solver
}

// solvePath solves the middle quantile, and goes from it up to the highest and then down to the lowest.
// It returns those at which the minimum is not unique.
func (r *Regression) solvePath(solver *vertex.Solver) (notUnique []float64, err error) {
	r.Coefficients, r.Objectives = make([][]float64, len(r.Taus)), make([]float64, len(r.Taus))
	middle := len(r.Taus) / 2
	for _, way := range []int{1, -1} {
		for k := middle + min(way, 0); 0 <= k && k < len(r.Taus); k += way {
			if err := solveAt(solver, r.Taus[k], r.extrapolate(k, way)); err != nil {
				return nil, err
			}
			r.Coefficients[k], r.Objectives[k] = make([]float64, r.problem.Terms), solver.Objective()
			solver.Coefficients(r.Coefficients[k])
			if k != middle {
				solver.Snap(r.Coefficients[k], r.Coefficients[k-way])
			}
			if !solver.Unique() {
				notUnique = append(notUnique, r.Taus[k])
			}
		}
	}
	slices.Sort(notUnique)
	return notUnique, nil
}

// extrapolate guesses the coefficients at quantile k from the two before it, as if the outcome were normal.
func (r *Regression) extrapolate(k, way int) []float64 {
	solved := func(k int) bool { return 0 <= k && k < len(r.Taus) && r.Coefficients[k] != nil }
	last, before := k-way, k-2*way
	if !solved(last) {
		return nil
	}
	guess := slices.Clone(r.Coefficients[last])
	if solved(before) {
		z := func(k int) float64 { return distuv.UnitNormal.Quantile(r.Taus[k]) }
		if ratio := (z(k) - z(last)) / (z(last) - z(before)); ratio < 2 {
			floats.AddScaled(guess, ratio, floats.SubTo(make([]float64, len(guess)), guess, r.Coefficients[before]))
		}
	}
	return guess
}

// solveAt is a solve on the full sample, where a failure is an error.
func solveAt(solver *vertex.Solver, tau float64, start []float64) error {
	switch solver.Solve(tau, start) {
	case job.OK:
		return nil
	case job.Singular:
		return vertex.ErrSingular
	}
	return fmt.Errorf("the fit at quantile %s did not converge; centre or rescale terms that are nearly collinear, or leave one out", display.Exact(tau))
}

// leastSquares adds to the solver's last solution the regression of its residuals, which keeps the most digits.
func (r *Regression) leastSquares(solver *vertex.Solver, solution []float64) []float64 {
	residuals := make([]float64, r.problem.Rows)
	solver.Residuals(residuals)
	if r.Design.Weights != nil {
		floats.Mul(residuals, r.Design.Weights)
	}
	beta := r.problem.Sum(residuals)
	var squares mat.Cholesky
	if r.Design.Weights == nil {
		beta.ScaleVec(1/float64(r.problem.Rows), beta)
	} else if !squares.Factorize(r.problem.Squares(r.Design.Weights)) || squares.SolveVecTo(beta, beta) != nil {
		return slices.Repeat([]float64{math.NaN()}, len(solution))
	}
	var change mat.VecDense
	change.MulVec(r.problem.ToOriginal(), beta)
	return floats.AddTo(make([]float64, len(solution)), solution, change.RawVector().Data)
}

func (r *Regression) warn(notUnique []float64) {
	rows, terms := r.problem.Rows, r.problem.Terms
	extreme := slices.DeleteFunc(slices.Clone(r.Taus), func(tau float64) bool { return float64(rows)*min(tau, 1-tau) >= float64(terms)-1e-9 })
	if len(extreme) > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("With %s and %s, fewer rows than terms are expected beyond %s, which is too extreme for these data: "+
			`estimates and standard errors there are unreliable. Keep "tau" nearer 0.5, or use fewer terms.`, words.Counted(rows, "row"), words.Counted(terms, "term"), listQuantiles(extreme)))
	}
	if w := r.Design.Weights; w != nil && floats.Min(w) < 1e-12*floats.Sum(w) {
		r.Warnings = append(r.Warnings, "The smallest weights are below a trillionth of their sum, which is lost in rounding: "+
			"a coefficient that rests on such rows alone is unreliable.")
	}
	if r.isExact() {
		r.Warnings = append(r.Warnings, "The fit is exact: every residual is zero, so all quantiles coincide and there is no sampling error to measure.")
	}
	if len(notUnique) > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("The minimum is not unique at %s, as is common with ties or dummies. "+
			"Of the solutions that fit equally well, the one with the lowest mean fit is shown; other programs may show another.", listQuantiles(notUnique)))
	}
}

func (r *Regression) isExact() bool { return r.Objectives[0] == 0 }

// listQuantiles names ascending quantiles in a sentence.
func listQuantiles(taus []float64) string {
	const most = 6
	names := make([]string, len(taus))
	for k, tau := range taus {
		names[k] = display.Exact(tau)
	}
	switch {
	case len(taus) == 1:
		return "quantile " + names[0]
	case len(taus) > most:
		return fmt.Sprintf("%d of the quantiles from %s to %s", len(taus), names[0], names[len(taus)-1])
	}
	return "quantiles " + words.List(names)
}

// Residuals returns the residuals at quantile Taus[k]. Those of the rows that the fit passes through are exactly zero.
func (r *Regression) Residuals(k int) []float64 {
	residuals := make([]float64, r.problem.Rows)
	r.residualsTo(residuals, r.newSolver(), k)
	return residuals
}

// residualsTo solves again from the solution, since only the solver can tell a residual from rounding.
func (r *Regression) residualsTo(dst []float64, solver *vertex.Solver, k int) {
	if solver.Solve(r.Taus[k], r.Coefficients[k]) == job.OK {
		solver.Residuals(dst)
		return
	}
	for i, y := range r.Design.Y {
		dst[i] = y - floats.Dot(r.Design.X.RawRowView(i), r.Coefficients[k])
	}
}
