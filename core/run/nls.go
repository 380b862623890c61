package run

import (
	"context"
	"errors"
	"maps"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/core/linear"
	"tauscope/core/table"
	"tauscope/internal/display"
	"tauscope/internal/expr"
	"tauscope/internal/words"
)

func runNLS(ctx context.Context, in *input) (*report.Builder, error) {
	options, err := in.linearOptions()
	if err != nil {
		return nil, err
	}
	model, err := in.nonlinearModel()
	if err != nil {
		return nil, err
	}
	fit, err := linear.NLS(ctx, model, linear.NLSOptions{Options: options, Start: in.options.NamedNumbers("start"), Fixed: in.options.NamedNumbers("fixed")})
	if undefined, ok := errors.AsType[*linear.UndefinedError](err); ok {
		return nil, refuse("start", "%w, first at line %d; choose other values, or leave such rows out with a subset", err, in.frame.Line(undefined.Row))
	}
	if err != nil {
		return nil, err
	}
	return reportNLS(in, model, fit), nil
}

func (in *input) nonlinearModel() (linear.Model, error) {
	design, err := in.frame.Design()
	if err != nil {
		return linear.Model{}, err
	}
	model := linear.Model{Formula: in.analysis.Formula, Y: design.Y, Weights: design.Weights}
	start, scope := in.options.NamedNumbers("start"), expr.Scope{Columns: in.data.Columns}
	for _, name := range in.parts.Right.Names() {
		_, isParameter := start[name.Name]
		switch found := scope.Find(name.Name); {
		case isParameter && found != nil && found.Name == name.Name:
			in.warnings = append(in.warnings, name.Typed()+` has a starting value, so it is read as a parameter and not as the column of that name.`)
		case !isParameter && found != nil:
			column, err := in.frame.Column(name.Typed())
			if err != nil {
				return model, err
			}
			column.Name = name.Name
			model.Columns = append(model.Columns, column)
		}
	}
	return model, nil
}

func reportNLS(in *input, model linear.Model, fit *linear.NLSFit) *report.Builder {
	r := newLinearReport(in, &fit.Estimates)
	r.estimates()
	r.Fit().Row("iterations", float64(fit.Iterations))
	if fit.Null != nil {
		r.nullFit(fit.Null)
	}
	if fit.Converged {
		for j, label := range keptLabels(r.fit.Terms)[:min(len(fit.SE), 2*mostLinearSentences)] {
			r.Sayf("The estimate of %s is %s%s.", label, display.Number(fit.Coefficients[j]), r.interval(fit.Coefficients[j], fit.SE[j]))
		}
	} else {
		r.Sayf("The search did not converge, so these values are not estimates; try other starting values.")
	}
	r.sayFunctions()
	if in.options.Has("fixed") {
		r.restrictions("restrictions wald")
	} else {
		r.restrictions("restrictions")
	}
	if fit.Converged {
		r.Sayf("The search converged in %s to a sum of squares of %s; that is a local minimum, and another start may find a lower one.",
			words.Counted(fit.Iterations, "step"), display.Number(fit.SSR))
	}
	if len(model.Columns) == 1 && model.Columns[0].Kind != table.Text {
		r.fitFigure(in.parts.Outcome.Label(), model.Columns[0].Name, model.Columns[0].Numbers, model.Y)
	}
	r.residualFigures()
	return r.Builder
}

func (r *linearReport) nullFit(null *linear.NullFit) {
	r.test("restrictions", null.F)
	r.test("gauss-newton", null.GaussNewton)
	r.test("gauss-newton robust", null.GaussNewtonRobust)
	r.Fit().Row("restricted-ssr", null.SSR)
	fixed := r.in.options.NamedNumbers("fixed")
	var equations []string
	for _, name := range slices.Sorted(maps.Keys(fixed)) {
		equations = append(equations, name+" = "+display.Exact(fixed[name]))
	}
	r.Sayf("The hypothesis that %s %s by the F test, which assumes independent errors of equal variance.", words.List(equations), r.verdict(null.F))
	r.Sayf("By the robust Gauss-Newton test, which allows unequal variances, it %s.", r.verdict(null.GaussNewtonRobust))
	if se := r.in.options.Text("se"); se == "cv1" || se == "cv3" || se == "newey-west" {
		r.Warnf(`The tests of "fixed" assume independent rows; for a test with %s errors, type the same values in "restrictions".`, se)
	}
	r.Table("restricted", "Estimates under the null", analysis.Column{ID: "estimate", Title: "Estimate"}).Detail().
		Terms(r.fit.Terms, func(j int) []float64 { return null.Coefficients[j : j+1] })
	if null.Regression != nil {
		r.estimateTable("gauss-newton", "Gauss-Newton regression at the restricted fit", null.Regression).Detail().
			Note("The restricted residuals on the derivatives by each parameter, with classical errors.")
	}
}

func nlsCost(s size) Cost {
	const usualSteps, productsPerOperation = 20, 10
	s.terms = float64(len(s.options.NamedNumbers("start")))
	cost, searches := leastSquaresCost(s), 1.0
	if s.options.Has("fixed") {
		searches = 3
	}
	operations := 4 * s.terms * (s.terms + 1)
	cost.Seconds += searches * usualSteps * secondsPerProduct * s.rows * operations * productsPerOperation
	cost.Bytes *= 2
	return cost
}
