package run

import (
	"cmp"
	"fmt"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/duration"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

func (s *kmgmmStudy) addFigures(b *report.Builder, fit *duration.GMMFit, se []float64) {
	b.Figure(s.coefficientFigure(fit, se), s.distributionFigure(fit))
	if j := s.headline()[0]; fit.Draws != nil && s.in.options.Text("se") == "bootstrap" {
		draws, label := make([]float64, len(fit.Draws)), s.design.Labels[j]
		for i, draw := range fit.Draws {
			draws[i] = draw[j]
		}
		b.Figure(analysis.Figure{
			ID: "bootstrap " + label, Title: "Bootstrap draws of " + label, X: analysis.Axis{Label: "Coefficient"}, Y: analysis.Axis{Label: "Density"},
			Description: fmt.Sprintf("Histogram of the coefficient of %s in %s, around the estimate of %s.", label, words.Counted(len(draws), "refit"), display.Number(fit.Coefficients[j])),
			Series:      []analysis.Series{report.Histogram("Draws", draws, nil)},
			Rules:       []analysis.Rule{{Label: "Estimate", Vertical: true, At: fit.Coefficients[j], Colour: 1}},
		})
	}
}

func (s *kmgmmStudy) coefficientFigure(fit *duration.GMMFit, se []float64) analysis.Figure {
	const mostShown, beside = 30, 0.15
	columns := s.slopes()
	figure := analysis.Figure{
		ID: "coefficients", Title: "Coefficients", Y: analysis.Axis{Label: "Estimate"}, Rules: []analysis.Rule{report.ZeroLine()},
		Description: "The coefficients for " + s.explained() + ", with their intervals.",
	}
	if len(columns) > mostShown {
		columns, figure.Title = columns[:mostShown], fmt.Sprintf("The first %d coefficients", mostShown)
	}
	points := analysis.Series{Label: "Estimate", Shape: analysis.Points}
	naive := analysis.Series{Label: "Ignoring censoring", Shape: analysis.Points, Colour: 1}
	whiskers := analysis.Band{Label: display.Percent(s.options.Level) + " interval", Shape: analysis.Points}
	for place, j := range columns {
		figure.X.Categories = append(figure.X.Categories, s.design.Labels[j])
		points.X, points.Y = append(points.X, float64(place)), append(points.Y, fit.Coefficients[j])
		if se != nil {
			margin := infer.TwoSidedCritical(s.options.Level, infer.Normal) * se[j]
			whiskers.X, whiskers.Lower, whiskers.Upper = points.X, append(whiskers.Lower, fit.Coefficients[j]-margin), append(whiskers.Upper, fit.Coefficients[j]+margin)
		}
		if s.naive != nil {
			naive.X, naive.Y = append(naive.X, float64(place)+beside), append(naive.Y, s.naive.Coefficients[j])
		}
	}
	figure.Series = []analysis.Series{points}
	if se != nil {
		figure.Bands = []analysis.Band{whiskers}
	}
	if s.naive != nil {
		figure.Series = append(figure.Series, naive)
		figure.Description += " Beside each is what ignoring censoring would give."
	}
	return figure
}

// distributionFigure shows how much of the outcome's distribution the weights reach.
func (s *kmgmmStudy) distributionFigure(fit *duration.GMMFit) analysis.Figure {
	y, end := s.design.Y, slices.Max(s.design.Y)
	rows := make([]int, len(y))
	for i := range rows {
		rows[i] = i
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(y[a], y[b]) })
	var times, weighted, plain []float64
	sum := 0.0
	for place, i := range rows {
		if sum += fit.KaplanMeier[i]; place == len(y)-1 || y[rows[place+1]] > y[i] {
			times, weighted, plain = append(times, y[i]), append(weighted, min(sum/float64(len(y)), 1)), append(plain, float64(place+1)/float64(len(y)))
		}
	}
	figure := analysis.Figure{
		ID: "distribution", Title: "Distribution of " + s.design.Outcome, X: analysis.Axis{Label: s.design.Outcome}, Y: analysis.Axis{Label: "Share at or below", Range: &[2]float64{0, 1}},
		Description: fmt.Sprintf("The Kaplan-Meier distribution of %s, whose jumps weight the moments. It reaches %s.", s.design.Outcome, display.Percent(fit.Mass)),
		Series:      []analysis.Series{stepSeries("Kaplan-Meier", 0, times, weighted, end)},
	}
	if s.censoredRows() > 0 {
		naive := stepSeries("Ignoring censoring", 1, times, plain, end)
		naive.Dashed = true
		figure.Series = append(figure.Series, naive)
	}
	return figure
}
