package run

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/linear"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

func runOLS(ctx context.Context, in *input) (*report.Builder, error) {
	options, err := in.linearOptions()
	if err != nil {
		return nil, err
	}
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	resampling, wanted := in.linearBootstrap()
	if resampling.Columns, err = in.termColumns(design); err != nil {
		return nil, err
	}
	fit, err := linear.OLS(design, options)
	if err != nil {
		return nil, err
	}
	build := func(bootstrap *linear.Bootstrap) *report.Builder { return reportOLS(in, design, fit, bootstrap) }
	if !wanted {
		return build(nil), nil
	}
	in.show(func() *report.Builder { return build(nil) }, 0, resampling.Draws)
	bootstrap, err := fit.Bootstrap(showEach(ctx, in, build), resampling)
	if err != nil {
		return nil, err
	}
	return build(bootstrap), nil
}

func reportOLS(in *input, design *formula.Design, fit *linear.OLSFit, bootstrap *linear.Bootstrap) *report.Builder {
	r := newLinearReport(in, &fit.Estimates)
	r.Fit().Row("r2", fit.R2)
	r.Fit().Row("adjusted-r2", fit.AdjustedR2)
	r.estimates()
	first := firstSlope(design)
	r.saySlopes(design, first, bootstrap)
	r.sayFunctions()
	if regressor, x := loneRegressor(design); x != nil {
		r.fitFigure(design.Outcome, regressor, x, design.Y)
	}
	r.coefficientFigure("Coefficients", first)
	if bootstrap != nil {
		r.bootstrapTable(bootstrap)
	}
	r.restrictions("restrictions")
	if bootstrap != nil && bootstrap.Restrictions != nil {
		r.bootstrapTest("restrictions bootstrap", "Bootstrap test of the restrictions", "Wald statistic / q", *bootstrap.Restrictions)
	}
	if fit.Slopes != nil {
		r.test("all slopes", *fit.Slopes)
	}
	switch {
	case math.IsNaN(fit.R2) || design.Intercept && first == 0:
	case design.Intercept:
		r.Sayf("The model accounts for %s of the variance of %s in %s, with %s.", display.Percent(fit.R2), design.Outcome, words.Counted(len(design.Y), "row"), r.errorsName())
	default:
		r.Sayf("The model has no intercept, so its R-squared of %s is uncentred; it has %s.", display.Number(fit.R2), r.errorsName())
	}
	if len(design.Labels) > 1 {
		r.Sayf("These are differences in the conditional mean; they are effects only if the regressors are unrelated to everything else that moves %s.", design.Outcome)
	}
	r.residualFigures()
	return r.Builder
}

// firstSlope is the place of the first coefficient worth showing: the intercept only if it is alone.
func firstSlope(design *formula.Design) int {
	if design.Intercept && len(design.Labels) > 1 {
		return 1
	}
	return 0
}

func (r *linearReport) saySlopes(design *formula.Design, first int, bootstrap *linear.Bootstrap) {
	if design.Intercept && first == 0 {
		r.Sayf("The mean of %s is %s%s.", design.Outcome, display.Number(r.fit.Coefficients[0]), r.interval(r.fit.Coefficients[0], r.fit.SE[0]))
		return
	}
	columns, _ := r.in.termColumns(design) // checked before the fit
	for j := first; j < len(design.Labels) && !r.in.options.Has("terms"); j++ {
		columns = append(columns, j)
	}
	others := ""
	if len(design.Labels) > first+1 {
		others = ", with the other terms held fixed"
	}
	for _, j := range columns[:min(len(columns), mostLinearSentences)] {
		estimate, resampled := r.fit.Coefficients[j], ""
		if bootstrap != nil && !math.IsNaN(bootstrap.Coefficients[j].Zero.P) {
			zero := bootstrap.Coefficients[j].Zero
			resampled = fmt.Sprintf("; the %s bootstrap gives %s", r.in.options.Text("bootstrap"), display.PClause(zero.P, len(zero.Draws)))
		}
		r.Sayf("One unit more of %s goes with a change of %s in the mean of %s%s%s%s.",
			design.Labels[j], display.Number(estimate), design.Outcome, others, r.interval(estimate, r.fit.SE[j]), resampled)
		others = ""
	}
}

// mostBootstrapFigures keeps a model with many dummies from filling the page.
const mostBootstrapFigures = 24

func (r *linearReport) bootstrapTable(bootstrap *linear.Bootstrap) {
	r.Warn(bootstrap.Warnings...)
	r.Fit().Row("draws", float64(bootstrap.Draws))
	columns := slices.Concat(report.EstimateColumns(), report.IntervalColumns(r.level), []analysis.Column{
		{ID: "p", Title: "p"}, {ID: "percentile-lower", Title: "Percentile lower"}, {ID: "percentile-upper", Title: "Percentile upper"},
		{ID: "symmetric-lower", Title: "Symmetric lower"}, {ID: "symmetric-upper", Title: "Symmetric upper"},
	})
	t := r.Table("bootstrap", "Bootstrap ("+r.in.options.Text("bootstrap")+")", columns...).
		MissingBecause("Bootstrap values are missing where the sample's standard error is zero or missing, or fewer than two draws have a value.").
		Note("Lower and upper are the studentised, equal-tailed interval. The symmetric one is the estimate give or take " +
			display.Number(r.wald.Critical) + " bootstrap standard errors. p tests that the value is zero.")
	if bootstrap.Enumerated {
		t.Note(fmt.Sprintf("Each of the %s patterns of signs was taken once, so the seed does not matter.", words.Count(bootstrap.Draws)))
	}
	var rows []*linear.Bootstrapped
	add := func(row *linear.Bootstrapped, estimate float64) {
		reach := r.wald.Critical * row.SE
		t.Row(row.Label, estimate, row.SE, row.Lower, row.Upper, row.Zero.P, row.PercentileLower, row.PercentileUpper, estimate-reach, estimate+reach).Draws = len(row.Zero.Draws)
		if !row.Zero.Imposed && row.Draws != nil && r.in.options.Text("bootstrap") != "pairs" {
			t.Note(fmt.Sprintf("No fit with %s = 0 was found, so its p comes from unrestricted draws centred at the estimate.", row.Label))
		}
		rows = append(rows, row)
	}
	for _, term := range r.fit.Terms {
		switch {
		case term.Column < 0 && !r.in.options.Has("terms"):
			t.Row(term.Label)
		case term.Column >= 0 && bootstrap.Coefficients[term.Column] != nil:
			add(bootstrap.Coefficients[term.Column], r.fit.Coefficients[term.Column])
		}
	}
	for i, row := range bootstrap.Functions {
		// A function that is just a term's name already has its row.
		if !slices.ContainsFunc(rows, func(other *linear.Bootstrapped) bool { return other.Label == row.Label }) {
			add(row, r.fit.Functions[i].Estimate)
		}
	}
	if len(rows) > mostBootstrapFigures {
		t.Note(fmt.Sprintf(`The first %d tests are drawn; name others in the option "terms".`, mostBootstrapFigures))
	}
	r.bootstrapDraws(rows)
}

func (r *linearReport) bootstrapDraws(rows []*linear.Bootstrapped) {
	var labels []string
	var draws [][]float64
	for i, row := range rows {
		labels, draws = append(labels, row.Label), append(draws, row.Draws)
		if i < mostBootstrapFigures && len(row.Zero.Draws) > 0 {
			figure := report.TestFigure("bootstrap "+row.Label, "Bootstrap test that "+row.Label+" is zero", row.Zero.Test)
			figure.X.Label = "|t|"
			r.Figure(figure)
		}
	}
	r.Attach(func() analysis.Attachment { return drawsAttachment("draws", "Bootstrap estimates", labels, draws) })
}

// bootstrapTest adds a joint test's row, sentence, figure and draws.
func (r *linearReport) bootstrapTest(label, title, axis string, test linear.BootstrapTest) {
	r.test(label, test.Test)
	r.Sayf("By the %s bootstrap it %s.", r.in.options.Text("bootstrap"), r.verdict(test.Test))
	if !test.Imposed && r.in.options.Text("bootstrap") != "pairs" {
		r.Warn("No fit that meets the restrictions was found, so their bootstrap test uses unrestricted draws centred at the estimates.")
	}
	if len(test.Draws) == 0 {
		return
	}
	figure := report.TestFigure(label, title, test.Test)
	figure.X.Label = axis
	r.Figure(figure)
	r.Attach(func() analysis.Attachment {
		return drawsAttachment("draws "+label, title+": draws in order of size", []string{"statistic"}, [][]float64{test.Draws})
	})
}

func olsCost(s size) Cost {
	cost := leastSquaresCost(s)
	scheme, se, draws := s.options.Text("bootstrap"), s.options.Text("se"), float64(s.options.Integer("draws"))
	targets := s.terms
	if s.options.Has("terms") {
		targets = float64(len(s.options.Texts("terms")))
	}
	functions := float64(len(s.options.Texts("functions")) + len(s.options.Texts("restrictions")))
	targets += functions
	clusters := len(s.options.Texts("cluster"))
	summed := clusters == 1 && (se == "" || se == "cv1" || se == "cv3")
	var products float64
	switch {
	case scheme == "none":
		return cost
	case scheme == "wild" && summed:
		products = 2 * assumedClusters(s) * s.terms * (targets + 1)
		cost.Bytes += 16 * assumedClusters(s) * s.terms * targets
	case scheme == "pairs" && summed:
		products = min(s.rows, assumedClusters(s)*(s.terms+1))*(s.terms*s.terms/4+3*s.terms+10) + 2*math.Pow(s.terms, 3)
	case scheme == "pairs":
		products = s.rows*(s.terms*s.terms/3+3*s.terms+15) + 2*math.Pow(s.terms, 3)
	case clusters == 2:
		products = (s.rows*(10*s.terms+s.terms*s.terms/2) + 30*math.Pow(s.terms, 3)) * (targets + 1)
	default:
		products = s.rows * (s.terms + 8) * (targets + 1)
	}
	const secondsPerTarget, secondsPerFunction = 1.5e-6, 10e-6
	cost.Seconds += draws * (products*secondsPerProduct + targets*secondsPerTarget + functions*secondsPerFunction)
	cost.Bytes += 8 * targets * (8*draws + s.rows)
	return cost
}
