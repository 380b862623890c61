package quantile

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// An Estimator is a way to fit a quantile of a censored outcome.
type Estimator int

// The estimators.
const (
	// Smoothed is Smooth, started at Powell's fit, on the rows where that is more than a bandwidth clear of the limit.
	Smoothed Estimator = iota
	// Powell minimises the check loss about the censored fit (Powell 1984).
	Powell
	// Horowitz smooths the censoring too (Horowitz 1996, section 4), which biases it where many fits are near the limit.
	Horowitz
)

// CensoredOptions say what Censored fits.
type CensoredOptions struct {
	Tau float64
	// Limit is where the outcome is censored: from below, unless Above is set.
	Limit     float64
	Above     bool
	Estimator Estimator
	// Bandwidth, if zero, is half that of Smooth, on the rows whose unsmoothed fit is clear of the limit.
	Bandwidth float64
}

// A BeyondLimitError refuses an outcome with values that its censoring rules out.
type BeyondLimitError struct {
	// Count is the number of such rows, and First the index of the first.
	Count, First int
}

func (e *BeyondLimitError) Error() string {
	return fmt.Sprintf("the outcome is beyond its censoring limit in %s, first at index %d", words.Counted(e.Count, "row"), e.First)
}

// Censored fits a quantile of an outcome that is only seen on one side of a known limit. It refuses a quantile that
// the censoring leaves unidentified.
func Censored(ctx context.Context, design *formula.Design, options CensoredOptions) (*SingleFit, error) {
	if err := checkSingle(design, options.Tau, options.Bandwidth); err != nil {
		return nil, err
	}
	if math.IsNaN(options.Limit) || math.IsInf(options.Limit, 0) || options.Estimator < Smoothed || options.Estimator > Horowitz {
		return nil, fmt.Errorf("a censored fit needs a finite limit and a known estimator, not %v and %d", options.Limit, options.Estimator)
	}
	problem, err := newPowellProblem(design, options)
	if err != nil {
		return nil, err
	}
	search := newPowellSearch(problem)
	if err := search.minimise(ctx); err != nil {
		return nil, err
	}
	best := search.best()
	if best == nil {
		return nil, unidentified(options.Tau, tooFewClear, "")
	}
	if !search.identifies(best.Residuals, 0) {
		return nil, unidentified(options.Tau, problem.whyUnidentified(design, best.Residuals, 0), "")
	}
	problem.Start = best
	f := newSingleFit(design, options.Tau, problem.inOriginalSign(best.Coefficients), problem.ToTerms)
	f.Objective = best.Objective
	if f.Censored = floats.Count(func(excess float64) bool { return excess == 0 }, problem.Excess); f.Censored == 0 {
		f.Warnings = append(f.Warnings, fmt.Sprintf("No row is at the limit %v, so nothing is censored; check that this is the limit meant.", options.Limit))
	}
	_, clearResiduals := problem.clearRows(0)
	if f.Rows = len(clearResiduals); options.Estimator == Powell {
		if f.powell = problem; floats.Norm(clearResiduals, 1) == 0 {
			f.Warnings = append(f.Warnings, "The fit is exact on the rows clear of the limit.")
		}
	} else if f.Bandwidth = options.Bandwidth; f.settleBandwidth(clearResiduals, 3) {
		if err := f.smoothCensored(design, search, options.Estimator); err != nil {
			return nil, err
		}
	}
	if f.Rows < 10*len(f.Start) {
		f.Warnings = append(f.Warnings, fmt.Sprintf("Only %s carry weight, for %s, so the estimates are fragile; a quantile further from the limit has more.",
			words.Counted(f.Rows, "row"), words.Counted(len(f.Start), "term")))
	}
	return f, nil
}

const tooFewClear = "too few rows have a fit clear of the limit to determine every coefficient"

func unidentified(tau float64, why, otherRemedies string) error {
	return fmt.Errorf(`the censoring leaves tau = %v unidentified: %s; use %sa quantile further from the limit, or fewer terms`, tau, why, otherRemedies)
}

// whyUnidentified names the usual cause, a term that is constant in the rows more than margin clear of the limit.
func (p *powellProblem) whyUnidentified(design *formula.Design, residuals []float64, margin float64) string {
	rows := slices.DeleteFunc(lists.Span(0, len(residuals)), func(i int) bool { return !p.isClear(i, residuals[i], margin) })
	if len(rows) < len(design.Labels) {
		return tooFewClear
	}
	for j, label := range design.Labels {
		if j == 0 && design.Intercept {
			continue
		}
		if value := design.X.At(rows[0], j); !slices.ContainsFunc(rows, func(i int) bool { return design.X.At(i, j) != value }) {
			return fmt.Sprintf("%s is %s in all %s whose fit is clear of the limit", label, display.Number(value), words.Counted(len(rows), "row"))
		}
	}
	return tooFewClear
}

// fadedMargin is the fit, in bandwidths clear of the limit, up to which a row has faded out of Horowitz's objective.
// Its weight reaches zero at one so smoothly that a descent stops just short.
const fadedMargin = 1.05

// fadingShare is the share of rows in the fading zone of Horowitz's estimator past which its bias is worth a warning.
const fadingShare = 0.02

func (f *SingleFit) smoothCensored(design *formula.Design, search *powellSearch, estimator Estimator) error {
	problem := search.powellProblem
	checkClear := func(residuals []float64, margin float64) error {
		if search.identifies(residuals, margin) {
			return nil
		}
		why := fmt.Sprintf("with a margin of the bandwidth, %.4g, %s", f.Bandwidth, problem.whyUnidentified(design, residuals, margin))
		return unidentified(f.Tau, why, `a smaller bandwidth, the estimator "powell", `)
	}
	if err := checkClear(problem.Start.Residuals, f.Bandwidth); err != nil {
		return err
	}
	f.unsmoothed = func(bandwidth float64) *smoothProblem {
		if !search.identifies(problem.Start.Residuals, bandwidth) {
			return nil
		}
		smooth := &smoothProblem{
			Origin: f.Start, ToTerms: problem.inOriginalSign(problem.ToTerms), Tau: problem.Tau, Bandwidth: bandwidth,
			Rows: problem.Rows, Residuals: problem.Start.Residuals, Excess: problem.Excess,
		}
		if estimator == Smoothed {
			smooth.Rows, smooth.Residuals = problem.clearRows(bandwidth)
			smooth.Excess = nil
		}
		return smooth
	}
	if err := f.descend(); err != nil {
		return err
	}
	if f.Rows = len(f.smooth.Residuals); estimator == Smoothed {
		return nil
	}
	// The descent can lower the fit of the only rows that determine a coefficient until they carry no weight.
	if err := checkClear(f.smooth.Residuals, fadedMargin*f.Bandwidth); err != nil {
		return err
	}
	above := func(margin float64) (count int) {
		for i, u := range f.smooth.Residuals {
			if problem.Excess[i]-u > margin {
				count++
			}
		}
		return count
	}
	f.Rows = above(f.Bandwidth)
	if fading := above(0) - above(3*f.Bandwidth); float64(fading) > fadingShare*float64(above(0)) {
		f.Warnings = append(f.Warnings, fmt.Sprintf("%s have a fit within three bandwidths of the limit. Such rows bias Horowitz's estimator, by two standard errors or more "+
			`at any sample size, so its intervals may miss the truth; the estimator "smoothed" does not have that bias.`, words.Counted(fading, "row")))
	}
	return nil
}
