package run

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
)

// coefficientFigure draws the coefficients from the given place on, with their intervals.
func (r *linearReport) coefficientFigure(title string, first int) {
	if labels := keptLabels(r.fit.Terms)[first:]; len(labels) > 0 {
		r.Figure(r.wald.Figure(title, labels, r.fit.Coefficients[first:], r.fit.SE[first:]))
	}
}

// residualFigures draws the residuals against the fitted values, and against the normal law.
func (r *linearReport) residualFigures() {
	sorted := infer.Sorted(r.fit.Residuals)
	low, high := display.Number(sorted[0]), display.Number(sorted[len(sorted)-1])
	r.Figure(analysis.Figure{
		ID: "residuals", Title: "Residuals against fitted values", X: analysis.Axis{Label: "Fitted value"}, Y: analysis.Axis{Label: "Residual"},
		Description: fmt.Sprintf("The residuals run from %s to %s. A curve suggests a missing term, and a fan unequal variances.", low, high),
		Series:      []analysis.Series{report.Scatter("Rows", r.fit.Fitted, r.fit.Residuals)}, Rules: []analysis.Rule{report.ZeroLine()},
	})
	const mostQuantiles = 400
	count := min(len(sorted), mostQuantiles)
	points := analysis.Series{Label: "Residuals", Shape: analysis.Points}
	for i := range count {
		rank := (2*i + 1) * len(sorted) / (2 * count)
		points.X = append(points.X, distuv.UnitNormal.Quantile((float64(rank)+0.5)/float64(len(sorted))))
		points.Y = append(points.Y, sorted[rank])
	}
	slope, middle := infer.IQR(sorted)/(2*distuv.UnitNormal.Quantile(0.75)), (infer.Quantile(sorted, 0.25)+infer.Quantile(sorted, 0.75))/2
	ends := analysis.Numbers{points.X[0], points.X[count-1]}
	line := analysis.Series{
		Label: "Normal errors", Shape: analysis.Line, Colour: analysis.Grey, Dashed: true, X: ends, Y: analysis.Numbers{middle + slope*ends[0], middle + slope*ends[1]},
	}
	r.Figure(analysis.Figure{
		ID: "normal quantiles", Title: "Residuals against the normal law", X: analysis.Axis{Label: "Normal quantile"}, Y: analysis.Axis{Label: "Residual"},
		Description: "Quantiles of the residuals against those of the normal law. Normal errors would follow the line through the quartiles.",
		Series:      []analysis.Series{line, points},
	})
}

// loneRegressor returns the one regressor of a design beside its intercept, or nil if there are more or none.
func loneRegressor(design *formula.Design) (label string, x []float64) {
	last := len(design.Labels) - 1
	if design.Intercept && last == 1 || !design.Intercept && last == 0 {
		return design.Labels[last], mat.Col(nil, last, design.X)
	}
	return "", nil
}

// fittedCurve joins the fitted values in the order of x, thinned to a few hundred.
func fittedCurve(label string, x, fitted []float64) analysis.Series {
	const mostPoints = 300
	curve := analysis.Series{Label: label, Shape: analysis.Line}
	low, high := slices.Min(x), slices.Max(x)
	rows := slices.Repeat([]int{-1}, mostPoints+1)
	for i, value := range x {
		if bin := int(mostPoints * (value - low) / max(high-low, 1e-300)); rows[bin] < 0 || value < x[rows[bin]] {
			rows[bin] = i
		}
	}
	for _, i := range rows {
		if i >= 0 {
			curve.X, curve.Y = append(curve.X, x[i]), append(curve.Y, fitted[i])
		}
	}
	return curve
}

// fitFigure draws the fit through the scatter of the outcome against its one regressor.
func (r *linearReport) fitFigure(outcome, regressor string, x, y []float64) {
	curve := fittedCurve("Fit", x, r.fit.Fitted)
	last := len(curve.X) - 1
	r.Figure(analysis.Figure{
		ID: "fit", Title: outcome + " against " + regressor, X: analysis.Axis{Label: regressor}, Y: analysis.Axis{Label: outcome},
		Description: fmt.Sprintf("The data and the fit, which goes from %s where %s is %s to %s where it is %s.",
			display.Number(curve.Y[0]), regressor, display.Number(curve.X[0]), display.Number(curve.Y[last]), display.Number(curve.X[last])),
		Series: []analysis.Series{report.Scatter("Rows", x, y), curve},
	})
}
