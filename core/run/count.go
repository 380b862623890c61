package run

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/analysis"
	"tauscope/core/count"
	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

var (
	countModels    = map[string]count.Model{"static": count.Static, "glarma": count.GLARMA, "loglinear": count.LogLinear, "linear": count.Linear}
	countErrors    = map[string]count.Errors{"robust": count.Robust, "poisson": count.Poisson, "quasi": count.Quasi, "hac": count.HAC}
	countScalings  = map[string]count.Scaling{"diagonal": count.Diagonal, "identity": count.Identity, "newey-west": count.NeweyWest}
	countResiduals = map[string]count.Residuals{"multiplicative": count.Multiplicative, "pearson": count.Pearson}
)

func countCost(s size) Cost {
	const steps = 30
	parameters := s.terms + float64(len(s.options.Integers("ar"))+len(s.options.Integers("ma")))
	products := s.rows * parameters * (steps*(3*parameters+40) + parameters*parameters + 1000)
	bytes := 8 * s.rows * (8*parameters + 40)
	if s.options.Text("scaling") == "newey-west" {
		lags := float64(slices.Max(s.options.Integers("lags"))) + parameters + math.Sqrt(s.rows)
		products, bytes = products+lags*lags*(s.rows+10*lags), bytes+32*lags*lags
	}
	return Cost{Seconds: secondsPerProduct * products, Bytes: bytes}
}

// A countRun is a fitted series, ready to report.
type countRun struct {
	series  *series
	design  *formula.Design
	options count.Options
	level   float64
	fit     *count.Result
	// tests is nil for an exact fit.
	tests *count.Tests
}

func runCount(_ context.Context, in *input) (*report.Builder, error) {
	r := countRun{level: in.options.Number("level"), options: count.Options{
		Model: countModels[in.options.Text("model")], Errors: countErrors[in.options.Text("se")],
		AR: slices.Sorted(slices.Values(in.options.Integers("ar"))), MA: slices.Sorted(slices.Values(in.options.Integers("ma"))),
	}}
	var err error
	if r.series, err = in.series(); err != nil {
		return nil, err
	}
	if r.design, err = in.frame.Design(); err != nil {
		return nil, err
	}
	if in.options.Has("offset") {
		if r.options.Offset, err = in.frame.Numbers(in.options.Text("offset")); err != nil {
			return nil, err
		}
	}
	r.options.Lines = r.series.lines
	if r.fit, err = count.Fit(r.design, r.options); err != nil {
		return nil, err
	}
	if !r.fit.Exact {
		r.tests, err = r.fit.Test(count.TestOptions{
			Lags: in.options.Integers("lags"), Level: r.level,
			Scaling: countScalings[in.options.Text("scaling")], Residuals: countResiduals[in.options.Text("residuals")],
		})
		if err != nil {
			return nil, &analysis.OptionError{Option: "lags", Err: err}
		}
	}
	return r.report(in.report()), nil
}

// terms lists the formula's terms and then the lags, each with its place among the parameters.
func (r countRun) terms() []formula.Term {
	terms, next := slices.Clone(r.design.Terms), len(r.design.Labels)
	for kind, lags := range [][]int{r.options.AR, r.options.MA} {
		for _, lag := range lags {
			terms, next = append(terms, formula.Term{Label: fmt.Sprint([]string{"ar", "ma"}[kind], lag), Column: next}), next+1
		}
	}
	return terms
}

func (r countRun) report(b *report.Builder) *report.Builder {
	b.Warn(r.fit.Warnings...)
	wald := report.NewWald(r.level, infer.Normal)
	coefficient := func(j int) []float64 { return wald.Values(r.fit.Parameters[j], math.Sqrt(r.fit.Covariance.At(j, j))) }
	b.Table("coefficients", "Coefficients", report.CoefficientColumns(r.level)...).
		MissingBecause("A coefficient whose standard error is zero has no t or p value.").
		Note("p values and intervals use the normal law.").
		Terms(r.terms(), coefficient)
	b.Fit().Row("log-likelihood", r.fit.LogLikelihood)
	b.Fit().Row("aic", r.fit.AIC)
	b.Fit().Row("bic", r.fit.BIC)
	b.Fit().Row("dispersion", r.fit.Dispersion)
	b.Figure(r.fittedFigure())
	if r.tests == nil {
		b.Sayf("The model reproduces all %s exactly.", words.Counted(len(r.design.Y), "count"))
	} else {
		b.Warn(r.tests.Warnings...)
		r.sayCoefficients(b, coefficient)
		r.sayTests(b)
		r.testTables(b)
		b.Figure(r.correlogram(false), r.correlogram(true))
	}
	r.attach(b)
	return b
}

func (r countRun) sayTests(b *report.Builder) {
	omnibus, chosen := r.tests.Omnibus, r.tests.DataDriven
	verdict := "The omnibus test finds no autocorrelation left in the residuals at the %s level (%s)."
	if infer.Rejects(omnibus.P, r.level) {
		verdict = "The residuals are autocorrelated at the %s level (omnibus test, %s): the model misses some dependence on the past, so add or change lags."
	}
	b.Sayf(verdict, display.Percent(1-r.level), display.PClause(omnibus.P, 0))
	const shortSeries = 300
	doubt := ""
	if len(r.design.Y) < shortSeries && infer.Rejects(chosen.P, r.level) {
		doubt = "; in a series this short it rejects somewhat too often"
	}
	b.Sayf("The data-driven test chooses %s and gives %s%s.", words.Counted(r.tests.ChosenLags, "lag"), display.PClause(chosen.P, 0), doubt)
	const overdispersed = 1.5
	if r.fit.Dispersion > overdispersed {
		b.Sayf("The counts vary %s times as much as Poisson counts would.", display.Significant(r.fit.Dispersion, 2))
		if r.options.Errors == count.Poisson {
			b.Warn(`The counts are overdispersed, so the Poisson errors are too small; set "se" to robust.`)
		}
	}
}

// sayCoefficients words the first few regressors whose intervals exclude zero, if they can change on their own.
func (r countRun) sayCoefficients(b *report.Builder, coefficient func(int) []float64) {
	const mostSaid = 3
	held := "the other terms"
	if len(r.options.AR)+len(r.options.MA) > 0 {
		held += " and the past"
	}
	for j, said := 1, 0; j < len(r.design.Labels) && said < mostSaid; j++ {
		values := coefficient(j)
		estimate, p := values[0], values[3]
		if !infer.Rejects(p, r.level) || sharesAColumn(r.design, j) {
			continue
		}
		change := "multiplied by " + display.Number(math.Exp(estimate))
		if r.options.Model == count.Linear {
			change = "changed by " + display.Number(estimate)
		}
		b.Sayf("Given %s, one unit more of %s goes with an expected count %s (%s).", held, r.design.Labels[j], change, display.PClause(p, 0))
		said++
	}
}

func (r countRun) testTables(b *report.Builder) {
	tests := b.Tests("tests", "Tests that the residuals are uncorrelated", r.level).
		Note("The transformed tests allow for the estimation. The classical ones do not, and have no df or p where s does not exceed the number of ar and ma terms.")
	tests.Test("omnibus", r.tests.Omnibus)
	tests.Test("data-driven", r.tests.DataDriven)
	for _, p := range r.tests.Portmanteau {
		tests.Test(fmt.Sprintf("transformed box-pierce s=%d", p.Lags), p.TransformedBoxPierce)
		tests.Test(fmt.Sprintf("transformed ljung-box s=%d", p.Lags), p.TransformedLjungBox)
		tests.Test(fmt.Sprintf("box-pierce s=%d", p.Lags), p.BoxPierce)
		tests.Test(fmt.Sprintf("ljung-box s=%d", p.Lags), p.LjungBox)
	}
	correlations := b.Table("autocorrelations", "Autocorrelations of the residuals",
		analysis.Column{ID: "raw", Title: "Raw"}, analysis.Column{ID: "transformed", Title: "Transformed"}).Detail()
	for j, raw := range r.tests.Raw {
		correlations.Row(fmt.Sprint(j+1), raw, r.tests.Transformed[j])
	}
}

func (r countRun) attach(b *report.Builder) {
	b.AttachCovariance("covariance", "Covariance of the coefficients", keptLabels(r.terms()), func() *mat.SymDense { return r.fit.Covariance })
	b.AttachFitted("fitted", "Fitted means", []string{r.design.Outcome, "mean"}, func(t int) []float64 { return []float64{r.design.Y[t], r.fit.Means[t]} })
}
