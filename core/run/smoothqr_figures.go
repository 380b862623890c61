package run

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/analysis"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/lists"
	"tauscope/core/internal/report"
	"tauscope/core/resample"
	"tauscope/internal/display"
)

// mostBandwidthFigures keeps a model with many dummies from burying its other figures.
const mostBandwidthFigures = 12

func (r singleReport) figures(b *report.Builder) {
	middle := r.fits[len(r.fits)/2]
	if r.limit != nil {
		b.Figure(r.censoringFigure(middle))
	}
	columns := shownColumns(r.design)
	if slices.ContainsFunc(r.fits, func(fit singleFit) bool { return len(fit.curve) > 0 }) {
		for _, j := range columns[:min(len(columns), mostBandwidthFigures)] {
			b.Figure(r.bandwidthFigure(j))
		}
	}
	lead := r.leadingColumn(middle)
	if test := middle.tests.Terms[lead]; len(test.Draws) > 0 {
		shown := resample.Test{Statistic: test.T, Critical: math.Copysign(test.Critical, test.T), P: test.P, Draws: test.Draws}
		title := "Bootstrap t ratios of "
		if !r.options.EqualTailed {
			shown.Statistic, shown.Critical, shown.Draws = math.Abs(test.T), test.Critical, lists.Map(test.Draws, math.Abs)
			title = "Bootstrap |t| of "
		}
		b.Figure(report.TestFigure("test "+r.design.Labels[lead], title+r.design.Labels[lead]+r.suffix(middle), shown))
	}
	for _, fit := range r.fits {
		if wald := fit.tests.Wald; wald != nil && len(wald.Draws) > 0 {
			b.Figure(report.TestFigure("test restrictions"+r.suffix(fit), "Wald test of the restrictions"+r.suffix(fit), *wald))
		}
	}
}

func (r singleReport) bandwidthFigure(j int) analysis.Figure {
	label := r.design.Labels[j]
	figure := analysis.Figure{
		ID: "bandwidth " + label, Title: label + " against the bandwidth", X: analysis.Axis{Label: "Bandwidth"}, Y: analysis.Axis{Label: "Coefficient"},
	}
	critical := infer.TwoSidedCritical(r.options.Level, infer.Normal)
	low, high := math.Inf(1), math.Inf(-1)
	for colour, fit := range r.fits {
		line := analysis.Series{Label: "Estimate", Shape: analysis.Line, Colour: analysis.Colour(colour)}
		band := analysis.Band{Label: "Asymptotic " + display.Percent(r.options.Level) + " interval", Shape: analysis.Line, Colour: line.Colour, Faint: true}
		for _, point := range fit.curve {
			estimate, margin := point.Coefficients[j], critical*point.SE[j]
			line.X, line.Y = append(line.X, point.Bandwidth), append(line.Y, estimate)
			band.X, band.Lower, band.Upper = line.X, append(band.Lower, estimate-margin), append(band.Upper, estimate+margin)
			low, high = min(low, estimate), max(high, estimate)
		}
		used := analysis.Series{Label: "Bandwidth used", Shape: analysis.Points, Colour: line.Colour, X: []float64{fit.Bandwidth}, Y: []float64{fit.Coefficients[j]}}
		if len(r.fits) > 1 {
			line.Label, band.Label, used.Label = fit.label(), fit.label(), fit.label() // one entry of the legend each
		}
		figure.Series, figure.Bands = append(figure.Series, line, used), append(figure.Bands, band)
	}
	figure.Description = fmt.Sprintf("The coefficient of %s stays between %s and %s as the bandwidth goes from a quarter of the one used to three times it.",
		label, display.Number(low), display.Number(high))
	return figure
}

func (r singleReport) censoringFigure(fit singleFit) analysis.Figure {
	fitted, limit := r.fitted(fit), r.limit.Limit
	low, high := floats.Min(fitted), floats.Max(fitted)
	line := analysis.Series{Label: "Quantile " + display.Exact(fit.Tau), Shape: analysis.Line, X: []float64{low, min(max(limit, low), high), high}}
	for _, x := range line.X {
		if x > limit == r.limit.Above {
			x = limit
		}
		line.Y = append(line.Y, x)
	}
	return analysis.Figure{
		ID: "censoring", Title: r.design.Outcome + " against its fitted quantile", X: analysis.Axis{Label: "Fitted quantile before censoring"}, Y: analysis.Axis{Label: r.design.Outcome},
		Description: "The outcome against the fitted quantile, which is cut off at the limit. Only rows whose fit is clear of the limit inform the coefficients. " + r.censoring(),
		Series:      []analysis.Series{report.Scatter("Rows", fitted, r.design.Y), line},
	}
}
