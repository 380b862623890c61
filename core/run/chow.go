package run

import (
	"context"
	"fmt"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/linear"
	"tauscope/internal/words"
)

func runChow(ctx context.Context, in *input) (*report.Builder, error) {
	groups, err := in.frame.TwoGroups(in.options.Text("group"))
	if err != nil {
		return nil, &analysis.OptionError{Option: "group", Err: err}
	}
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	names := groupNames(in.options.Text("group"), groups)
	options := linear.ChowOptions{Label: "second", Level: in.options.Number("level"), Asymptotic: in.options.Text("law") == "normal"}
	for _, code := range groups.Codes {
		options.Second = append(options.Second, code == 1)
	}
	if options.Columns, err = in.termColumns(design); err != nil {
		return nil, err
	}
	fit, err := linear.Chow(design, options)
	if err != nil {
		return nil, err
	}
	build := func(bootstrap *linear.Bootstrap) *report.Builder {
		return reportChow(in, design, groups, names, fit, bootstrap)
	}
	resampling, wanted := in.linearBootstrap()
	if !wanted {
		return build(nil), nil
	}
	bootstrap, err := fit.Bootstrap(showFromEstimates(ctx, in, build, resampling.Draws), resampling)
	if err != nil {
		return nil, err
	}
	return build(bootstrap), nil
}

// groupNames words the two values of an expression, as in "region is south".
func groupNames(expression string, groups formula.Groups) [2]string {
	if groups.Levels[0] == "FALSE" && groups.Levels[1] == "TRUE" {
		return [2]string{expression + " is false", expression + " is true"}
	}
	return [2]string{expression + " is " + groups.Levels[0], expression + " is " + groups.Levels[1]}
}

// splitByGroup returns the values of each of two groups, or nil for nil.
func splitByGroup(values []float64, groups formula.Groups) (split [2][]float64) {
	for i, value := range values {
		split[groups.Codes[i]] = append(split[groups.Codes[i]], value)
	}
	return split
}

func reportChow(in *input, design *formula.Design, groups formula.Groups, names [2]string, fit *linear.ChowFit, bootstrap *linear.Bootstrap) *report.Builder {
	r := newLinearReport(in, &fit.Estimates)
	r.test("chow", fit.Classical)
	r.test("chow robust", fit.Robust)
	what := "coefficients"
	if in.options.Has("terms") {
		what = "coefficient on " + words.List(in.options.Texts("terms"))
	}
	r.Sayf("The hypothesis that the two groups have the same %s %s by the F test, which assumes equal variances.", what, r.verdict(fit.Classical))
	r.Sayf("With robust errors it %s.", r.verdict(fit.Robust))
	if bootstrap != nil && bootstrap.Restrictions != nil {
		r.Warn(bootstrap.Warnings...)
		r.Fit().Row("draws", float64(bootstrap.Draws))
		r.bootstrapTest("chow bootstrap", "the two groups have the same "+what, "Bootstrap test of no break", "F statistic", *bootstrap.Restrictions)
	}
	r.Sayf("The groups are the rows where %s and where %s; the p values hold only if that split was chosen before looking at the outcome.", names[0], names[1])
	r.estimateTable("coefficients", "Coefficients of the first group, and the second's differences", r.fit).
		Note(fmt.Sprintf("The first group is where %s, the second where %s. With robust (hc1) standard errors.", names[0], names[1]))

	fitted := splitByGroup(fit.Fitted, groups)
	r.Fit().Row("n first", float64(len(fitted[0])))
	r.Fit().Row("n second", float64(len(fitted[1])))
	r.Fit().Row("ssr pooled", fit.PooledSSR)
	r.Fit().Row("ssr", fit.SSR)
	r.Fit().Row("ssr first", fit.GroupSSR[0])
	r.Fit().Row("ssr second", fit.GroupSSR[1])
	if regressor, x := loneRegressor(design); x != nil {
		r.Figure(chowLines(design.Outcome, regressor, names, splitByGroup(x, groups), splitByGroup(design.Y, groups), fitted))
	}
	r.coefficientFigure("Second group's coefficients less the first's", len(design.Labels))
	r.attachFit()
	return r.Builder
}

func chowLines(outcome, regressor string, names [2]string, x, y, fitted [2][]float64) analysis.Figure {
	figure := analysis.Figure{
		ID: "fit", Title: outcome + " against " + regressor + ", by group", X: analysis.Axis{Label: regressor}, Y: analysis.Axis{Label: outcome},
		Description: fmt.Sprintf("The data and the fitted line where %s, and where %s. Without a break the two lines would be one.", names[0], names[1]),
	}
	var lines []analysis.Series
	for g, name := range names {
		points, line := report.Scatter(name, x[g], y[g]), fittedCurve("", x[g], fitted[g])
		points.Colour, line.Colour = analysis.Colour(g), analysis.Colour(g)
		figure.Series, lines = append(figure.Series, points), append(lines, line)
	}
	figure.Series = append(figure.Series, lines...)
	return figure
}

func chowCost(s size) Cost {
	s.terms *= 2
	cost := leastSquaresCost(s)
	perDraw := s.rows*(2*s.terms+20) + cubed(s.terms)
	if s.options.Text("bootstrap") == "wild" {
		perDraw += s.rows * s.terms * s.terms / 4
	}
	draws := float64(s.options.Integer("draws"))
	return Cost{Seconds: 2*cost.Seconds + draws*perDraw*secondsPerProduct, Bytes: 2*cost.Bytes + 32*draws}
}
