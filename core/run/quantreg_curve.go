package run

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// A quantileCurve is the outcome's fitted quantiles at one row of regressors. Sorting the fits, and the ends of their
// intervals, brings them nearer the true curve (Chernozhukov, Fernández-Val and Galichon 2009).
type quantileCurve struct {
	fitted, sorted, lower, upper []float64
	// crossings counts the neighbouring quantiles whose fits are in the wrong order.
	crossings int
	where     string
}

func (r *quantregReport) fitCurve() quantileCurve {
	curve := quantileCurve{where: "the regressors' means"}
	if at := r.options.Texts("at"); len(at) > 0 {
		curve.where = strings.Join(at, ", ")
	}
	for k, coefficients := range r.fit.Coefficients {
		fit, size := floats.Dot(r.curveRow, coefficients), 0.0
		for j, x := range r.curveRow {
			size += math.Abs(x * coefficients[j])
		}
		if k > 0 && fit < curve.fitted[k-1]-1e-12*size {
			curve.crossings++
		}
		if curve.fitted = append(curve.fitted, fit); r.inference != nil {
			margin := r.wald.Critical * r.inference.FittedSE(k, r.curveRow)
			curve.lower, curve.upper = append(curve.lower, fit-margin), append(curve.upper, fit+margin)
		}
	}
	curve.sorted = slices.Sorted(slices.Values(curve.fitted))
	if !floats.HasNaN(curve.lower) {
		slices.Sort(curve.lower)
		slices.Sort(curve.upper)
	}
	return curve
}

func (r *quantregReport) addCurve() {
	r.curve = r.fitCurve()
	columns := []analysis.Column{{ID: "estimate", Title: "Quantile"}, {ID: "unsorted", Title: "Before sorting"}}
	if r.inference != nil {
		columns = append(columns, report.IntervalColumns(r.level)...)
	}
	table := r.Table("curve", fmt.Sprintf("Fitted quantiles of %s at %s", r.fit.Design.Outcome, r.curve.where), columns...)
	if !r.options.Has("at") {
		table.Detail()
	}
	for k, tau := range r.fit.Taus {
		values := []float64{r.curve.sorted[k], r.curve.fitted[k]}
		if r.inference != nil {
			values = append(values, report.Explained(r.curve.lower[k], r.curve.upper[k])...)
		}
		table.Row(tauLabel(tau), values...)
	}
	if steps := len(r.fit.Taus) - 1; steps > 0 {
		r.Fit().Row("crossings", float64(r.curve.crossings))
		if r.curve.crossings > 0 {
			r.Warnf("At %s the fits cross in %d of the %s from one quantile to the next, so the quantile curve was sorted.",
				r.curve.where, r.curve.crossings, words.Counted(steps, "step"))
		} else {
			table.Note("The fits do not cross at these values.")
		}
	}
}

func (r *quantregReport) curveFigure() analysis.Figure {
	outcome, taus, curve := r.fit.Design.Outcome, r.fit.Taus, r.curve
	figure := analysis.Figure{
		ID: "curve", Title: fmt.Sprintf("Quantiles of %s at %s", outcome, curve.where),
		X: analysis.Axis{Label: "Quantile", Range: &[2]float64{0, 1}}, Y: analysis.Axis{Label: outcome},
		Description: fmt.Sprintf("At %s, the fitted quantiles of %s go from %s at %s to %s at %s.", curve.where, outcome,
			display.Number(curve.sorted[0]), quantileName(taus[0]), display.Number(curve.sorted[len(taus)-1]), quantileName(taus[len(taus)-1])),
		Series: []analysis.Series{{Label: "Fitted quantile", Shape: analysis.Line, X: taus, Y: curve.sorted}},
	}
	if curve.crossings > 0 {
		figure.Series = append(figure.Series, analysis.Series{Label: "Before sorting", Shape: analysis.Line, Colour: analysis.Grey, Dashed: true, X: taus, Y: curve.fitted})
	}
	if r.inference != nil {
		figure.Bands = []analysis.Band{{Label: display.Percent(r.level) + " pointwise", Shape: analysis.Line, X: taus, Lower: curve.lower, Upper: curve.upper}}
	}
	return figure
}
