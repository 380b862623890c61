package run

import (
	"fmt"
	"math"

	"tauscope/core/analysis"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
)

func (r countRun) fittedFigure() analysis.Figure {
	observed := report.Scatter("Observed", r.series.positions, r.design.Y)
	fitted := report.Scatter("Fitted mean", r.series.positions, r.fit.Means)
	fitted.Shape, fitted.Colour = analysis.Line, 0
	return analysis.Figure{
		ID: "fitted", Title: "Fitted against observed", Wide: true,
		Description: fmt.Sprintf("%s in each period as dots, and the model's conditional mean as a line.", r.design.Outcome),
		X:           analysis.Axis{Label: r.series.axis}, Y: analysis.Axis{Label: r.design.Outcome},
		Series: []analysis.Series{observed, fitted},
	}
}

// correlogram draws the autocorrelations before or after the transform. Both share one scale, to be compared.
func (r countRun) correlogram(transformed bool) analysis.Figure {
	bound := infer.TwoSidedCritical(r.level, infer.Normal) / math.Sqrt(float64(len(r.design.Y)))
	figure := analysis.Figure{ID: "correlogram raw", Title: "Correlogram before the transform", X: analysis.Axis{Label: "Lag"}}
	stems := analysis.Series{Label: "Autocorrelation", Shape: analysis.Stems, Colour: 1, Y: r.tests.Raw}
	bounds := "Usual " + display.Percent(r.level) + " bounds, which ignore the estimation"
	if transformed {
		figure.ID, figure.Title = "correlogram transformed", "Correlogram after the transform"
		stems.Colour, stems.Y, bounds = 0, r.tests.Transformed, display.Percent(r.level)+" bounds"
	}
	reach, outside := bound, 0
	for j, correlation := range stems.Y {
		stems.X = append(stems.X, float64(j+1))
		reach = max(reach, math.Abs(r.tests.Raw[j]), math.Abs(r.tests.Transformed[j]))
		if math.Abs(correlation) > bound {
			outside++
		}
	}
	const margin = 1.1
	figure.Y = analysis.Axis{Label: "Autocorrelation", Range: &[2]float64{-margin * reach, margin * reach}}
	figure.Description = fmt.Sprintf("The residuals' autocorrelation at each lag. %d of %d lie outside the bounds of ±%s.", outside, len(stems.Y), display.Number(bound))
	figure.Series, figure.Rules = []analysis.Series{stems}, []analysis.Rule{report.ZeroLine()}
	figure.Bands = []analysis.Band{{
		Label: bounds, Shape: analysis.Line, Colour: analysis.Grey, Faint: true,
		X: analysis.Numbers{0.5, float64(len(stems.Y)) + 0.5}, Lower: analysis.Numbers{-bound, -bound}, Upper: analysis.Numbers{bound, bound},
	}}
	return figure
}
