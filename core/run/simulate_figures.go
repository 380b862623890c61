package run

import (
	"math"
	"slices"
	"sort"

	"tauscope/core/analysis"
	"tauscope/core/internal/infer"
	"tauscope/core/lab"
	"tauscope/internal/display"
)

// curvePoints is the number of points on the lab's curves.
const curvePoints = 100

func nominalLevel(level float64) analysis.Rule {
	return analysis.Rule{Label: "Nominal " + display.Percent(1-level), At: 1 - level, Colour: analysis.Grey, Dashed: true}
}

// runningRateFigure shows each rejection rate settling as the replications come in.
func runningRateFigure(result lab.Result, shown []int, level float64) analysis.Figure {
	figure := analysis.Figure{
		ID: "rejection rate", Title: "Rejection rate", X: analysis.Axis{Label: "Replications"}, Y: analysis.Axis{Label: "Share rejected"},
		Description: "Each test's rejection rate as the replications accumulate, with the nominal level and, where there is one, the paper's figure.",
		Rules:       []analysis.Rule{nominalLevel(level)},
	}
	for colour, j := range shown {
		r := result.Rejections[j]
		line := analysis.Series{Label: r.Test, Shape: analysis.Line, Colour: analysis.Colour(colour)}
		// The first few replications swing between 0 and 1, which would flatten the rest.
		rejected, step, first := 0.0, max(1, len(r.P)/curvePoints), len(r.P)/20
		for i, p := range r.P {
			if infer.Rejects(p, level) {
				rejected++
			}
			if done := i + 1; done >= first && (done%step == 0 || done == len(r.P)) {
				line.X, line.Y = append(line.X, float64(done)), append(line.Y, rejected/float64(done))
			}
		}
		figure.Series = append(figure.Series, line)
		if !math.IsNaN(r.Paper) {
			figure.Rules = append(figure.Rules, analysis.Rule{Label: "Paper: " + r.Test, At: r.Paper, Colour: line.Colour, Dashed: true})
		}
	}
	return figure
}

// pValueFigure is the P value plot of Davidson and MacKinnon (1998).
func pValueFigure(result lab.Result, shown []int, level float64) analysis.Figure {
	unit := &[2]float64{0, 1}
	figure := analysis.Figure{
		ID: "p values", Title: "Distribution of the p values", X: analysis.Axis{Label: "p", Range: unit}, Y: analysis.Axis{Label: "Share of p values below", Range: unit},
		Description: "The distribution of each test's p values. Under a true null a sound test follows the diagonal; above it the test rejects more often.",
		Series:      []analysis.Series{{Label: "Uniform", Shape: analysis.Line, Colour: analysis.Grey, Dashed: true, X: unit[:], Y: unit[:]}},
		Rules:       []analysis.Rule{{Vertical: true, At: 1 - level, Colour: analysis.Grey}},
	}
	for colour, j := range shown {
		sorted := slices.Sorted(slices.Values(result.Rejections[j].P))
		line := analysis.Series{Label: result.Rejections[j].Test, Shape: analysis.Line, Colour: analysis.Colour(colour)}
		for i := range curvePoints + 1 {
			p := float64(i) / curvePoints
			line.X, line.Y = append(line.X, p), append(line.Y, float64(sort.SearchFloat64s(sorted, p))/float64(len(sorted)))
		}
		figure.Series = append(figure.Series, line)
	}
	return figure
}

func (s *sweep) figure(results []lab.Result, shown []int, level float64) analysis.Figure {
	figure := analysis.Figure{
		ID: "curve " + s.option, Title: s.title, X: analysis.Axis{Label: s.option}, Y: analysis.Axis{Label: "Share rejected"},
		Description: "Each test's rejection rate against the " + s.option + ", with two Monte Carlo errors on each side. Dots are the paper's figures.",
		Rules:       []analysis.Rule{nominalLevel(level)},
	}
	for colour, j := range shown {
		line := analysis.Series{Label: results[0].Rejections[j].Test, Shape: analysis.Line, Colour: analysis.Colour(colour), X: s.values}
		paper := analysis.Series{Label: "Paper: " + line.Label, Shape: analysis.Points, Colour: line.Colour}
		band := analysis.Band{Shape: analysis.Line, Colour: line.Colour, Faint: true, X: s.values}
		for i, result := range results {
			r := result.Rejections[j]
			line.Y = append(line.Y, r.Rate)
			band.Lower, band.Upper = append(band.Lower, max(0, r.Rate-2*r.SE)), append(band.Upper, min(1, r.Rate+2*r.SE))
			if !math.IsNaN(r.Paper) {
				paper.X, paper.Y = append(paper.X, s.values[i]), append(paper.Y, r.Paper)
			}
		}
		figure.Series, figure.Bands = append(figure.Series, line), append(figure.Bands, band)
		if len(paper.X) > 0 {
			figure.Series = append(figure.Series, paper)
		}
	}
	return figure
}
