package run

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/linear"
	"tauscope/internal/display"
	"tauscope/internal/expr"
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
	bootstrap, err := fit.Bootstrap(showFromEstimates(ctx, in, build, resampling.Draws), resampling)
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
	first := shownColumns(design)[0]
	r.saySlopes(design, first, bootstrap)
	r.sayFunctions()
	if regressor, x := loneRegressor(design); x != nil {
		r.fitFigure(design.Outcome, regressor, x, design.Y)
	} else if name, column := loneColumn(in.frame); column != nil { // a curve, such as poly(x, 2)
		r.fitFigure(design.Outcome, name, column.Numbers, design.Y)
	}
	r.coefficientFigure("Coefficients", first)
	if bootstrap != nil {
		r.bootstrapTable(bootstrap)
	}
	r.restrictions("restrictions")
	if bootstrap != nil && bootstrap.Restrictions != nil {
		r.bootstrapTest("restrictions bootstrap", words.List(in.options.Texts("restrictions")), "Bootstrap test of the restrictions", "Wald statistic / q", *bootstrap.Restrictions)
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
		r.Sayf("These are differences in the conditional mean, with any other terms held fixed; they are effects only if the regressors are unrelated to everything else that moves %s.", design.Outcome)
	}
	r.residualFigures()
	return r.Builder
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
	for _, j := range columns[:min(len(columns), mostLinearSentences)] {
		resampled := ""
		if bootstrap != nil && !math.IsNaN(bootstrap.Coefficients[j].Zero.P) {
			zero := bootstrap.Coefficients[j].Zero
			resampled = fmt.Sprintf("; the %s bootstrap gives %s", r.in.options.Text("bootstrap"), display.PClause(zero.P, len(zero.Draws)))
		}
		r.Sayf("%s%s.", r.slopeInWords(design, j), resampled)
	}
}

// slopeInWords says what a coefficient means, where it means something on its own.
func (r *linearReport) slopeInWords(design *formula.Design, j int) string {
	label, estimate := design.Labels[j], r.fit.Coefficients[j]
	interval := r.interval(estimate, r.fit.SE[j])
	x := mat.Col(nil, j, design.X)
	dummy := !slices.ContainsFunc(x, func(value float64) bool { return value != 0 && value != 1 })
	if sharesAColumn(design, j) || dummy && !design.Intercept || design.Intercept && j == 0 {
		return fmt.Sprintf("The coefficient of %s, which must be read with the other terms, is %s%s", label, display.Number(estimate), interval)
	}
	change := display.Number(estimate) + " higher"
	if estimate < 0 {
		change = display.Number(-estimate) + " lower"
		interval = strings.Replace(interval, "(", "(coefficient "+display.Number(estimate)+", ", 1)
	}
	if dummy {
		return fmt.Sprintf("The mean of %s is %s %s%s", design.Outcome, change, r.contrast(label, slices.Index(x, 1)), interval)
	}
	return fmt.Sprintf("The mean of %s is %s for each unit more of %s%s", design.Outcome, change, label, interval)
}

// contrast words the groups that a dummy compares, given a row in which it is one.
func (r *linearReport) contrast(label string, row int) string {
	variable := withoutLevels(label)
	groups, err := r.in.frame.Groups(variable)
	if err != nil {
		return "in rows with " + label + " than in the base group"
	}
	return fmt.Sprintf("where %s is %s than where it is %s", variable, groups.Levels[groups.Codes[row]], groups.Levels[0])
}

// sharesAColumn reports whether a term is an interaction or a polynomial, or names a column that a different variable names too, as x
// and I(x^2) do. The levels of one factor count as one variable.
func sharesAColumn(design *formula.Design, j int) bool {
	own, err := expr.Parse(withoutLevels(design.Labels[j]))
	if err != nil || own.Is(":") || own.Kind == expr.Call && own.Name == "poly" {
		return true
	}
	return slices.ContainsFunc(design.Labels, func(label string) bool {
		other, err := expr.Parse(withoutLevels(label))
		return err == nil && other.Source != own.Source && slices.ContainsFunc(own.Names(), func(name *expr.Node) bool { return other.Mentions(name.Name) })
	})
}

// withoutLevels turns region[south]:age into region:age.
func withoutLevels(label string) string {
	before, rest, found := strings.Cut(label, "[")
	if !found {
		return label
	}
	_, after, _ := strings.Cut(rest, "]")
	after = strings.TrimPrefix(after, "]") // the level was an interval, such as (0,12]
	return before + withoutLevels(after)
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
		products = s.clusters * s.terms * (targets + 1)
		cost.Bytes += 16 * s.clusters * s.terms * targets
	case scheme == "pairs" && summed:
		products = min(s.rows, s.clusters*(s.terms+1))*(s.terms*s.terms/4+3*s.terms+40) + 2*cubed(s.terms)
	case scheme == "pairs" && (se == "" || se == "classical"):
		products = s.rows*(s.terms*s.terms/6+s.terms+8) + cubed(s.terms)
	case scheme == "pairs":
		products = s.rows*(s.terms*s.terms/3+2*s.terms+12) + 2*cubed(s.terms)
	case clusters == 2:
		products = (s.rows*(10*s.terms+s.terms*s.terms/2) + 30*cubed(s.terms)) * (targets + 1)
	default:
		products = s.rows * (s.terms + 8) * (targets + 1)
	}
	const secondsPerTarget, secondsPerFunction = 1.5e-6, 10e-6
	cost.Seconds += draws * (products*secondsPerProduct + targets*secondsPerTarget + functions*secondsPerFunction)
	cost.Bytes += 8 * targets * (8*draws + s.rows)
	return cost
}
