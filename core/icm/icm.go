// Package icm tests whether a quantile regression is rightly specified, by the integrated conditional moment test of
// Bierens and Ginther (2001).
//
// If the model is right, the signs of its errors cannot be predicted from any function of the instruments. The
// statistic integrates their squared covariance with waves of all frequencies up to c. Test computes it at the fit
// and at its minimum; Result.Bootstrap gives the first a p value, and Bound is the paper's critical value for the second.
// The rows must be independent and equally weighted.
package icm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
	"tauscope/core/internal/kernel"
	"tauscope/core/internal/lists"
	"tauscope/core/internal/vertex"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// Options say what to test.
type Options struct {
	Tau float64
	// C holds the ranges of frequencies, each of which gives one statistic. The paper uses 1, 5 and 10.
	C []float64
	// Instruments are the variables along which to look for misfit: as a rule, the untransformed regressors.
	Instruments []Instrument
	// Seed drives the bootstrap, and the random frequencies where those are needed.
	Seed uint64
}

// An Instrument has one finite value per row.
type Instrument struct {
	Label  string
	Values []float64
}

// A Result holds the statistics, before any resampling.
type Result struct {
	// Coefficients and Residuals are those of the quantile regression.
	Coefficients, Residuals []float64
	// Cells counts the distinct combinations of the instruments.
	Cells int
	// Statistics has an entry for each distinct c, and Misfits one for each instrument that varies.
	Statistics []Statistic
	Misfits    []Misfit
	Warnings   []string

	options Options
	problem *vertex.Problem
	cells   *kernel.Cells
	recipes []kernel.Recipe
}

// A Statistic is the paper's F (its equation 23) for one c.
type Statistic struct {
	C float64
	// Fitted is F at the quantile regression.
	Fitted float64
	// Minimised is the lowest F found, at Minimiser. F is a step function, so its true minimum may be a little lower.
	Minimised   float64
	Minimiser   []float64
	Integration Integration
	// Frequencies and SE are, for RandomFrequencies, their number and the Monte Carlo error of Fitted; otherwise zero.
	Frequencies int
	SE          float64
}

// An Integration is the way in which the integral over frequencies was computed.
type Integration int

// The ways to integrate.
const (
	// Factorised splits each instrument's table of sinc values into a thin factor. It is exact up to rounding.
	Factorised = Integration(kernel.Factorised)
	// Pairwise sums over all pairs of cells. It is exact.
	Pairwise = Integration(kernel.Pairwise)
	// RandomFrequencies is the paper's Monte Carlo integral (its equation 36), for what the other two cannot hold.
	RandomFrequencies = Integration(kernel.RandomFrequencies)
)

// Bound is the upper bound on the critical value of the minimised statistic (the paper's equation 16), or NaN at a
// confidence level other than 0.9 and 0.95.
func Bound(level float64) float64 {
	switch level {
	case 0.9:
		return 3.23
	case 0.95:
		return 4.26
	}
	return math.NaN()
}

// Test fits the quantile regression and computes its statistics.
func Test(ctx context.Context, design *formula.Design, options Options) (*Result, error) {
	if err := checkTest(design, options); err != nil {
		return nil, err
	}
	r := &Result{options: options}
	instruments, err := r.varyingInstruments()
	if err != nil {
		return nil, err
	}
	if err := r.fit(design); err != nil {
		return nil, err
	}
	r.cells = kernel.GroupRows(lists.Map(instruments, func(i Instrument) []float64 { return i.Values }))
	if r.Cells = r.cells.Count(); r.Cells <= r.problem.Terms {
		r.Warnings = append(r.Warnings, fmt.Sprintf("The instruments form only %s for %s, so the model can fit each and the test has no power; add an instrument.",
			words.Counted(r.Cells, "cell"), words.Counted(r.problem.Terms, "term")))
	}
	for _, instrument := range instruments {
		r.Misfits = append(r.Misfits, misfitAlong(instrument, r.Residuals, options.Tau))
	}
	search := newSearch(r)
	for k, c := range options.C {
		if slices.Contains(options.C[:k], c) {
			continue
		}
		recipe := kernel.Choose(r.cells, c, options.Seed)
		statistic, err := search.statistic(ctx, recipe)
		if err != nil {
			return nil, err
		}
		r.recipes, r.Statistics = append(r.recipes, recipe), append(r.Statistics, statistic)
	}
	return r, nil
}

func checkTest(design *formula.Design, options Options) error {
	switch err := errors.Join(check.Design(design), check.Taus(options.Tau)); {
	case err != nil:
		return err
	case design.Weights != nil || design.Event != nil:
		return errors.New("the ICM test takes neither weights nor a censored outcome")
	case len(options.C) == 0 || slices.ContainsFunc(options.C, func(c float64) bool { return !(c > 0) || math.IsInf(c, 0) }):
		return fmt.Errorf("c is %v, but must list positive numbers, such as 1, 5 and 10", options.C)
	}
	for _, instrument := range options.Instruments {
		if size := floats.Norm(instrument.Values, 2); len(instrument.Values) != len(design.Y) || !(size < 1e150) {
			return fmt.Errorf("instrument %s needs one finite value for each of the %s", instrument.Label, words.Counted(len(design.Y), "row"))
		}
	}
	return nil
}

func (r *Result) varyingInstruments() (varying []Instrument, err error) {
	var constant []string
	for _, instrument := range r.options.Instruments {
		if floats.Min(instrument.Values) == floats.Max(instrument.Values) {
			constant = append(constant, instrument.Label)
		} else {
			varying = append(varying, instrument)
		}
	}
	if len(varying) == 0 {
		return nil, errors.New(`the test needs a variable along which to look for misfit, and none varies here; add a regressor, or name one in "instruments"`)
	}
	if len(constant) > 0 {
		r.Warnings = append(r.Warnings, "Left out of the instruments as constant in the rows used: "+words.List(constant)+".")
	}
	return varying, nil
}

// tiedShare is the share of rows on the fit, beyond those that determine it, past which ties are worth a warning.
const tiedShare = 0.02

func (r *Result) fit(design *formula.Design) (err error) {
	if r.problem, err = vertex.Prepare(mat.DenseCopyOf(design.X).RawMatrix().Data, design.Y); err != nil {
		return err
	}
	n, p, tau := r.problem.Rows, r.problem.Terms, r.options.Tau
	solver := r.problem.NewSolver()
	if failure := solver.Solve(tau, nil); failure != job.OK {
		return fmt.Errorf("the quantile regression %s; rescale the columns, or leave out nearly collinear terms", failure)
	}
	r.Coefficients, r.Residuals = make([]float64, p), make([]float64, n)
	solver.Coefficients(r.Coefficients)
	solver.Residuals(r.Residuals)
	switch onFit := floats.Count(func(u float64) bool { return u == 0 }, r.Residuals); {
	case onFit == n:
		r.Warnings = append(r.Warnings, "The fit is exact: every residual is zero, so there is no misfit to find and no bootstrap.")
	case float64(onFit-p) > tiedShare*float64(n):
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s of %s lie exactly on the fit. The test assumes a continuous outcome, and such ties can make it reject a right model.",
			words.Count(onFit), words.Counted(n, "row")))
	}
	if float64(n)*min(tau, 1-tau) < float64(p) {
		r.Warnings = append(r.Warnings, fmt.Sprintf(`Fewer rows than terms lie beyond quantile %v, so the test is unreliable; choose a less extreme "tau".`, tau))
	}
	if !solver.Unique() {
		r.Warnings = append(r.Warnings, "The quantile regression is not unique; the fitted statistic is that of the solution that quantreg reports.")
	}
	return nil
}
