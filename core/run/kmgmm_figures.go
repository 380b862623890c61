package run

import (
	"cmp"
	"fmt"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/duration"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/lists"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

func (s *kmgmmStudy) addFigures(b *report.Builder, fit *duration.GMMFit, se []float64) {
	b.Figure(s.coefficientFigure(fit, se), s.distributionFigure(fit))
	if j := s.headline(fit)[0]; fit.Draws != nil && s.in.options.Text("se") == "bootstrap" {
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
	shown := shownColumns(s.design)
	var rivals []report.Rival
	if s.naive != nil {
		rivals = append(rivals, report.Rival{Label: "Ignoring censoring", Estimates: lists.Pick(s.naive.Coefficients, shown)})
	}
	return report.NewWald(s.options.Level, infer.Normal).
		Figure("Coefficients", lists.Pick(s.design.Labels, shown), lists.Pick(fit.Coefficients, shown), lists.Pick(se, shown), rivals...)
}

// distributionFigure shows how much of the outcome's distribution the weights reach.
func (s *kmgmmStudy) distributionFigure(fit *duration.GMMFit) analysis.Figure {
	y, end := s.design.Y, slices.Max(s.design.Y)
	rows := lists.Span(0, len(y))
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
