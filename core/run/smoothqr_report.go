package run

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/core/quantile"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// singleReport presents the fits of smoothqr and censoredqr.
type singleReport struct {
	design *formula.Design
	// quantity is what the quantiles are of.
	quantity string
	fits     []singleFit
	options  quantile.BootstrapTOptions
	// limit is nil unless the outcome is censored.
	limit *quantile.CensoredOptions
}

// censoring is a sentence on how much of the outcome is censored.
func (r singleReport) censoring() string {
	censored, n, side := r.fits[0].Censored, len(r.design.Y), "below"
	if r.limit.Above {
		side = "above"
	}
	return fmt.Sprintf("The outcome is censored from %s at %s in %s of %s (%s).",
		side, display.Exact(r.limit.Limit), words.Count(censored), words.Counted(n, "row"), display.Percent(float64(censored)/float64(n)))
}

func (f singleFit) label() string { return tauLabel(f.Tau) }

// suffix tells a quantile's rows and figures from the others', where there are several.
func (r singleReport) suffix(fit singleFit) string {
	if len(r.fits) == 1 {
		return ""
	}
	return " " + fit.label()
}

func (r singleReport) build(b *report.Builder) *report.Builder {
	for _, fit := range r.fits {
		for _, warning := range slices.Concat(fit.Warnings, fit.tests.Warnings) {
			if len(r.fits) > 1 {
				warning = "At " + fit.label() + ": " + warning
			}
			b.Warn(warning)
		}
		r.sayFinding(b, fit)
		r.coefficients(b, fit)
		r.attach(b, fit)
	}
	r.restrictions(b)
	r.goodness(b)
	if r.limit != nil {
		b.Sayf("%s", r.censoring())
		b.Fit().Row("censored", float64(r.fits[0].Censored))
	}
	r.figures(b)
	return b
}

// sayFinding speaks of the term with the largest t ratio, and names the others that differ from zero.
func (r singleReport) sayFinding(b *report.Builder, fit singleFit) {
	lead := r.leadingColumn(fit)
	test := fit.tests.Terms[lead]
	sentence := fmt.Sprintf("At conditional quantile %s of %s, the coefficient of %s is %s",
		display.Exact(fit.Tau), r.quantity, r.design.Labels[lead], display.Number(fit.Coefficients[lead]))
	if !math.IsNaN(test.P) {
		sentence += fmt.Sprintf(" (%s interval %s to %s, %s)", display.Percent(r.options.Level),
			display.Number(test.Lower), display.Number(test.Upper), display.PClause(test.P, len(test.Draws)))
	}
	b.Sayf("%s.", sentence)
	var others []string
	for _, j := range shownColumns(r.design) {
		if j != lead && infer.Rejects(fit.tests.Terms[j].P, r.options.Level) {
			others = append(others, r.design.Labels[j])
		}
	}
	if len(others) > 0 && len(r.fits) == 1 {
		b.Sayf("Also different from zero at the %s level: %s.", display.Percent(1-r.options.Level), briefList(others))
	}
	if wald := fit.tests.Wald; wald != nil && !math.IsNaN(wald.P) {
		verdict := "not rejected"
		if infer.Rejects(wald.P, r.options.Level) {
			verdict = "rejected"
		}
		b.Sayf("The null that %s is %s there (%s).", r.null(), verdict, display.PClause(wald.P, len(wald.Draws)))
	}
}

func (r singleReport) null() string {
	return strings.ReplaceAll(words.List(r.options.Restrictions), "`", "")
}

func (r singleReport) leadingColumn(fit singleFit) int {
	columns := shownColumns(r.design)
	lead := columns[0]
	for _, j := range columns {
		if math.Abs(fit.tests.Terms[j].T) > math.Abs(fit.tests.Terms[lead].T) {
			lead = j
		}
	}
	return lead
}

func (r singleReport) coefficients(b *report.Builder, fit singleFit) {
	columns := slices.Concat(report.EstimateColumns(),
		[]analysis.Column{{ID: "t", Title: "t"}, {ID: "critical", Title: "Critical t"}, {ID: "p", Title: "p"}},
		report.IntervalColumns(r.options.Level), []analysis.Column{{ID: "p-asymptotic", Title: "Asymptotic p"}})
	t := b.Table("coefficients "+fit.label(), "Coefficients at quantile "+display.Exact(fit.Tau), columns...).
		MissingBecause(r.whyMissing())
	t.Terms(r.design.Terms, func(j int) []float64 {
		test := fit.tests.Terms[j]
		return []float64{fit.Coefficients[j], test.SE, test.T, test.Critical, test.P, test.Lower, test.Upper, test.PAsymptotic}
	})
	draws, shape := len(fit.tests.Draws), "symmetric"
	if r.options.EqualTailed {
		shape = "equal-tailed"
	}
	t.ResampledP(draws)
	switch {
	case draws == 0:
		t.Note("Without draws, critical values, p values and intervals come from the normal law.")
	case fit.Covariance == nil:
		t.Note(fmt.Sprintf("Standard errors and %s tests and intervals from %s.", shape, words.Counted(draws, "pairs draw")))
	default:
		t.Note(fmt.Sprintf("Sandwich standard errors; %s bootstrap-t tests and intervals from %s.", shape, words.Counted(draws, "pairs draw")))
	}
}

func (r singleReport) whyMissing() string {
	if r.limit != nil && r.limit.Estimator == quantile.Powell && r.options.Draws < 2 {
		return "Powell's estimator needs at least two draws for its standard errors and tests."
	}
	return "Where a standard error is zero or missing, so are the tests."
}

func (r singleReport) restrictions(b *report.Builder) {
	if len(r.options.Restrictions) == 0 {
		return
	}
	t := b.Tests("tests", "Wald test of "+r.null(), r.options.Level).
		MissingBecause("The restrictions could not be tested, because their covariance is singular or missing.")
	for _, fit := range r.fits {
		t.Test("restrictions"+r.suffix(fit), *fit.tests.Wald)
		t.Test("restrictions asymptotic"+r.suffix(fit), *fit.tests.WaldAsymptotic)
	}
}

func (r singleReport) goodness(b *report.Builder) {
	t := b.Table("goodness", "Objective and bandwidth",
		analysis.Column{ID: "objective", Title: "Objective"}, analysis.Column{ID: "bandwidth", Title: "Bandwidth"}, analysis.Column{ID: "rows", Title: "Rows with weight"})
	for _, fit := range r.fits {
		bandwidth := fit.Bandwidth
		if bandwidth == 0 {
			bandwidth = report.None()
		}
		t.Row(fit.label(), fit.Objective, bandwidth, float64(fit.Rows))
		if r.limit != nil {
			b.Sayf("At quantile %s, %s have a fit clear of the limit and carry weight.", display.Exact(fit.Tau), words.Counted(fit.Rows, "row"))
		}
	}
}

func (r singleReport) fitted(fit singleFit) []float64 {
	fitted := make([]float64, len(r.design.Y))
	for i := range fitted {
		fitted[i] = floats.Dot(r.design.X.RawRowView(i), fit.Coefficients)
	}
	return fitted
}

func (r singleReport) attach(b *report.Builder, fit singleFit) {
	at, labels := fit.label(), r.design.Labels
	if draws := fit.tests.Draws; len(draws) > 0 {
		b.AttachDraws("draws "+at, "Bootstrap coefficients at "+at, labels, draws)
	}
	if covariance := fit.tests.Covariance; covariance != nil {
		b.AttachCovariance("covariance "+at, "Covariance at "+at, labels, func() *mat.SymDense { return covariance })
	}
	b.AttachFitted("fitted "+at, "Fitted values at "+at, []string{r.design.Outcome, "fitted", "residual"}, func(i int) []float64 {
		fitted := floats.Dot(r.design.X.RawRowView(i), fit.Coefficients)
		return []float64{r.design.Y[i], fitted, r.design.Y[i] - fitted}
	})
}
