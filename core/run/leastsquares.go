package run

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/core/linear"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/expr"
	"tauscope/internal/words"
)

// This file holds what the adapters of ols, chow, iv and nls share.

var (
	linearCovariances = map[string]linear.Covariance{
		"classical": linear.Classical, "hc0": linear.HC0, "hc1": linear.HC1, "hc2": linear.HC2, "hc3": linear.HC3,
		"cv1": linear.CV1, "cv3": linear.CV3, "newey-west": linear.NeweyWest,
	}
	linearSchemes = map[string]linear.Scheme{"pairs": linear.Pairs, "residual": linear.Residual, "wild": linear.Wild}
	wildLaws      = map[string]resample.Law{"rademacher": resample.Rademacher, "webb": resample.Webb, "mammen": resample.Mammen}
)

// linearOptions reads the errors, the level and the hypotheses.
func (in *input) linearOptions() (linear.Options, error) {
	o := linear.Options{
		Level: in.options.Number("level"), Asymptotic: in.options.Text("law") == "normal",
		Restrictions: in.options.Texts("restrictions"), Functions: in.options.Texts("functions"),
	}
	for _, expression := range in.options.Texts("cluster") {
		codes, _, err := in.clustersBy(expression)
		if err != nil {
			return o, err
		}
		o.Errors.Clusters = append(o.Errors.Clusters, codes)
		chosen(in, "se", "cv1")
	}
	chosen(in, "se", "classical")
	se := in.options.Text("se")
	if o.Errors.Covariance = linearCovariances[se]; se == "newey-west" {
		chosen(in, "lags", linear.DefaultLags(len(in.frame.Rows)))
		o.Errors.Lags = in.options.Integer("lags")
		if rows := in.frame.Rows; rows[len(rows)-1]-rows[0] >= len(rows) {
			in.warnings = append(in.warnings, "Rows are left out inside the series; the newey-west errors treat the rows on each side of a gap as neighbours.")
		}
	}
	if o.Errors.Clusters != nil && se != "cv1" && se != "cv3" {
		in.warnings = append(in.warnings, fmt.Sprintf("The %s standard errors ignore the clusters; choose cv1 or cv3 to allow for them.", se))
	}
	if se == "classical" && in.options.Has("weights") {
		in.warnings = append(in.warnings, "Classical errors hold only if each weight is the inverse of its row's variance; for sampling weights choose hc1.")
	}
	return o, nil
}

// linearBootstrap reads the bootstrap's options, and reports whether there is one to run.
func (in *input) linearBootstrap() (linear.BootstrapOptions, bool) {
	scheme, wanted := linearSchemes[in.options.Text("bootstrap")]
	o := linear.BootstrapOptions{Scheme: scheme, Law: wildLaws[in.options.Text("multiplier")], Draws: in.options.Integer("draws"), Seed: in.seed}
	return o, wanted && o.Draws > 0
}

const noStandardError = "Where a standard error is zero or missing, so are the tests and intervals that need it."

// A linearReport fills in the parts of a result that all least-squares fits have.
type linearReport struct {
	*report.Builder
	in    *input
	fit   *linear.Estimates
	level float64
	wald  report.Wald
	tests *report.Table
}

func newLinearReport(in *input, fit *linear.Estimates) *linearReport {
	level := in.options.Number("level")
	r := &linearReport{Builder: in.report(), in: in, fit: fit, level: level, wald: report.NewWald(level, fit.DF)}
	r.Warn(fit.Warnings...)
	r.Fit().MissingBecause("A measure of fit does not exist where the outcome is constant, or the terms are as many as the rows.")
	if rows := fit.FullLeverage; len(rows) > 0 && len(fit.Residuals) > len(fit.Coefficients) {
		r.Warnf("Leverage is one in %s, first at line %d: the fit passes through such a row whatever its outcome, "+
			"so robust errors cannot show the noise of the terms that it decides.", words.Counted(len(rows), "row"), in.frame.Line(rows[0]))
	}
	return r
}

func (r *linearReport) errorsName() string {
	switch se := r.in.options.Text("se"); se {
	case "classical":
		return "classical standard errors"
	case "cv1", "cv3":
		return fmt.Sprintf("standard errors clustered by %s (%s)", words.List(r.in.options.Texts("cluster")), strings.ToUpper(se))
	case "newey-west":
		return "Newey-West standard errors with " + words.Counted(r.in.options.Integer("lags"), "lag")
	default:
		return "robust (" + strings.ToUpper(se) + ") standard errors"
	}
}

func (r *linearReport) lawName() string {
	if math.IsInf(r.fit.DF, 1) {
		return "the normal law"
	}
	return "t(" + display.Number(r.fit.DF) + ")"
}

// estimateTable adds a table with one row per term of a fit.
func (r *linearReport) estimateTable(id, title string, fit *linear.Estimates) *report.Table {
	t := r.Table(id, title, report.CoefficientColumns(r.level)...).MissingBecause(noStandardError)
	wald := report.NewWald(r.level, fit.DF)
	t.Terms(fit.Terms, func(j int) []float64 { return wald.Values(fit.Coefficients[j], fit.SE[j]) })
	return t
}

// estimates adds the coefficients, the functions, the measures of fit and the attachments.
func (r *linearReport) estimates() {
	r.estimateTable("coefficients", "Coefficients", r.fit).Note(fmt.Sprintf("With %s; p values and intervals from %s.", r.errorsName(), r.lawName()))
	r.functionTable()
	r.Fit().Row("sigma", r.fit.Sigma)
	r.Fit().Row("ssr", r.fit.SSR)
	var counts []float64
	for _, expression := range r.in.options.Texts("cluster") {
		_, count, _ := r.in.clustersBy(expression) // checked when the options were read
		counts = append(counts, float64(count))
	}
	if counts != nil {
		r.Fit().Row("clusters", slices.Min(counts))
	}
	for i := 0; len(counts) > 1 && i < len(counts); i++ {
		r.Fit().Row("clusters "+expr.Compact(r.in.options.Texts("cluster")[i]), counts[i])
	}
	r.attachFit()
}

func (r *linearReport) functionTable() {
	if len(r.fit.Functions) == 0 {
		return
	}
	columns := append(report.CoefficientColumns(r.level),
		analysis.Column{ID: "transformed-lower", Title: "Transformed lower"}, analysis.Column{ID: "transformed-upper", Title: "Transformed upper"})
	t := r.Table("functions", "Functions of the coefficients", columns...).MissingBecause(noStandardError).
		Note("Errors are by the delta method. The transformed interval is the function of a coefficient's interval; only a monotone function of one coefficient has it.")
	for _, f := range r.fit.Functions {
		values := r.wald.Values(f.Estimate, f.SE)
		for _, end := range []float64{f.Lower, f.Upper} {
			if !check.Finite(end) {
				end = report.None()
			}
			values = append(values, end)
		}
		t.Row(f.Label, values...)
	}
}

func (r *linearReport) attachFit() {
	r.AttachCovariance("covariance", "Covariance of the coefficients", keptLabels(r.fit.Terms), r.fit.Covariance)
	r.AttachFitted("fitted", "Fitted values and residuals", []string{"fitted", "residual"}, func(i int) []float64 {
		return []float64{r.fit.Fitted[i], r.fit.Residuals[i]}
	})
}

// test adds a row to the table "tests".
func (r *linearReport) test(label string, test resample.Test) {
	if r.tests == nil {
		r.tests = r.Tests("tests", "Tests", r.level).
			MissingBecause("A test has no statistic where the fit is exact or the covariance that it needs is singular, as with fewer clusters than restrictions.")
	}
	r.tests.Test(label, test)
}

// verdict words the outcome of a test, with its p value.
func (r *linearReport) verdict(test resample.Test) string {
	if math.IsNaN(test.P) {
		return "could not be tested"
	}
	outcome := "is not rejected"
	if infer.Rejects(test.P, r.level) {
		outcome = "is rejected"
	}
	return fmt.Sprintf("%s at the %s level (%s)", outcome, display.Percent(1-r.level), display.PClause(test.P, len(test.Draws)))
}

// restrictions reports the test of the option "restrictions" under the given label.
func (r *linearReport) restrictions(label string) {
	if test := r.fit.Restrictions; test != nil {
		r.test(label, *test)
		r.Leadf("The hypothesis that %s %s.", words.List(r.in.options.Texts("restrictions")), r.verdict(*test))
	}
}

// interval words an estimate's interval and p value, in brackets after a space, or is empty without a standard error.
func (r *linearReport) interval(estimate, se float64) string {
	if !(se > 0) {
		return ""
	}
	return fmt.Sprintf(" (%s interval %s to %s, %s)", display.Percent(r.level), display.Number(estimate-r.wald.Critical*se),
		display.Number(estimate+r.wald.Critical*se), display.PClause(infer.TwoSidedP(estimate/se, r.fit.DF), 0))
}

func (r *linearReport) sayFunctions() {
	for _, f := range r.fit.Functions[:min(len(r.fit.Functions), mostLinearSentences)] {
		r.Sayf("The estimate of %s is %s%s.", f.Label, display.Number(f.Estimate), r.interval(f.Estimate, f.SE))
	}
}

// mostLinearSentences is how many coefficients or functions the summary spells out.
const mostLinearSentences = 3

// leastSquaresCost is that of one fit with its covariance.
func leastSquaresCost(s size) Cost {
	cost := Cost{Seconds: secondsPerProduct * s.rows * (4*s.terms*s.terms + 200), Bytes: 8 * (s.rows*(3*s.terms+8) + 8*s.terms*s.terms)}
	if s.options.Text("se") == "cv3" {
		cost.Seconds += 10 * secondsPerProduct * s.clusters * cubed(s.terms+5)
	}
	return cost
}

func cubed(x float64) float64 { return x * x * x }
