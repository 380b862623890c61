package run

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/duration"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

const (
	// mostSteps is the size past which a step function is thinned.
	mostSteps   = 600
	overlapBins = 30

	treatedColour, untreatedColour analysis.Colour = 0, 1
)

func (s *treatmentStudy) addFigures(b *report.Builder) {
	b.Figure(s.effectFigure(), s.distributionsFigure())
	if figure, drawn := s.quantileFigure(); drawn {
		b.Figure(figure)
	}
	if s.hasCovariates() {
		b.Figure(s.overlapFigure())
	}
	if s.naive != nil {
		b.Figure(s.naiveFigure())
	}
	if s.effects.Draws > 0 {
		test, _ := s.effects.Tests.Find("distribution KS")
		b.Figure(report.TestFigure("test distribution KS", "Test of no effect (KS)", test))
	}
}

// effectColumn returns one field of each effect.
func effectColumn(effects []duration.Effect, field func(duration.Effect) float64) analysis.Numbers {
	column := make(analysis.Numbers, len(effects))
	for j, e := range effects {
		column[j] = field(e)
	}
	return column
}

// addEffects draws the effects with whichever of their bands exist, and the line of no effect.
func (s *treatmentStudy) addEffects(figure *analysis.Figure, effects []duration.Effect, shape analysis.Shape) {
	level := display.Percent(s.level())
	estimate := analysis.Series{
		Label: "Effect", Shape: shape,
		X: effectColumn(effects, func(e duration.Effect) float64 { return e.At }),
		Y: effectColumn(effects, func(e duration.Effect) float64 { return e.Estimate }),
	}
	uniform := analysis.Band{
		Label: level + " uniform band", Shape: shape, Faint: true, X: estimate.X,
		Lower: effectColumn(effects, func(e duration.Effect) float64 { return e.BandLower }),
		Upper: effectColumn(effects, func(e duration.Effect) float64 { return e.BandUpper }),
	}
	if s.effects.Draws < s.in.options.Integer("draws") {
		uniform.Label += " (" + words.Counted(s.effects.Draws, "draw") + ")"
	}
	pointwise := analysis.Band{
		Label: level + " pointwise", Shape: shape, X: estimate.X,
		Lower: effectColumn(effects, func(e duration.Effect) float64 { return e.Lower }),
		Upper: effectColumn(effects, func(e duration.Effect) float64 { return e.Upper }),
	}
	for _, band := range []analysis.Band{uniform, pointwise} {
		if slices.ContainsFunc(band.Lower, func(x float64) bool { return !math.IsNaN(x) }) {
			figure.Bands = append(figure.Bands, band)
		}
	}
	figure.Series, figure.Rules = append(figure.Series, estimate), append(figure.Rules, report.ZeroLine())
}

// curveShape is steps, unless there is only one point to draw.
func curveShape(points int) analysis.Shape {
	if points == 1 {
		return analysis.Points
	}
	return analysis.Step
}

func (s *treatmentStudy) effectFigure() analysis.Figure {
	outcome, curve := s.design.Outcome, s.effects.Curve
	figure := analysis.Figure{
		ID: "effect", Title: "Effect on the distribution", X: analysis.Axis{Label: outcome}, Y: analysis.Axis{Label: "Treated less untreated share"},
		Description: fmt.Sprintf("The treated distribution of %s less the untreated one, from the 2nd to the 98th percentile of the observed values. Below zero the treatment raises %[1]s. %s", outcome, s.finding()),
	}
	s.addEffects(&figure, curve, curveShape(len(curve)))
	for _, r := range significantStretches(curve) {
		// A step holds until the next point.
		figure.Spans = append(figure.Spans, analysis.Span{Label: "Band excludes zero", From: curve[r.first].At, To: curve[min(r.last+1, len(curve)-1)].At})
	}
	return figure
}

// stepSeries draws a distribution that starts from zero and holds until end. Past mostSteps it keeps evenly spaced steps.
func stepSeries(label string, colour analysis.Colour, times, shares []float64, end float64) analysis.Series {
	series := analysis.Series{Label: label, Shape: analysis.Step, Colour: colour, X: analysis.Numbers{times[0]}, Y: analysis.Numbers{0}}
	steps, last := min(len(times), mostSteps), len(times)-1
	for j := range steps {
		place := j * last / max(steps-1, 1)
		series.X, series.Y = append(series.X, times[place]), append(series.Y, shares[place])
	}
	if end > times[last] {
		series.X, series.Y = append(series.X, end), append(series.Y, shares[last])
	}
	return series
}

func (s *treatmentStudy) distributionsFigure() analysis.Figure {
	f, outcome, widest := s.fit, s.design.Outcome, largestEffect(s.effects.Curve)
	end := min(f.Horizon, slices.Max(s.design.Y))
	figure := analysis.Figure{
		ID: "distributions", Title: "Distributions with and without the treatment", X: analysis.Axis{Label: outcome}, Y: analysis.Axis{Label: "Share at or below"},
		Description: fmt.Sprintf("The distribution of %s%s with and without the treatment, as step functions. They are furthest apart near %s, at %s treated and %s untreated.",
			outcome, s.population(), display.Number(widest.At), display.Percent(widest.Treated), display.Percent(widest.Untreated)),
		Series: []analysis.Series{
			stepSeries("Untreated", untreatedColour, f.Times, f.Untreated.Distribution, end),
			stepSeries("Treated", treatedColour, f.Times, f.Treated.Distribution, end),
		},
	}
	figure.Series[0].Dashed = true
	if s.isCut() {
		figure.Rules = []analysis.Rule{{Label: "Horizon", Vertical: true, At: f.Horizon, Colour: analysis.Grey, Dashed: true}}
	}
	return figure
}

func (s *treatmentStudy) quantileFigure() (figure analysis.Figure, drawn bool) {
	effects := slices.DeleteFunc(slices.Clone(s.effects.Quantiles), func(e duration.Effect) bool { return math.IsNaN(e.Estimate) })
	if len(effects) == 0 {
		return figure, false
	}
	slices.SortFunc(effects, func(a, b duration.Effect) int { return cmp.Compare(a.At, b.At) })
	first, last := effects[0], effects[len(effects)-1]
	figure = analysis.Figure{
		ID: "quantile effects", Title: "Effect on the quantiles", X: analysis.Axis{Label: "Quantile", Range: &[2]float64{0, 1}}, Y: analysis.Axis{Label: "Effect on " + s.design.Outcome},
		Description: fmt.Sprintf("Each unconditional quantile of %s with the treatment, less the same quantile without. The effect is %s at %s",
			s.design.Outcome, display.Number(first.Estimate), display.Exact(first.At)),
	}
	if len(effects) > 1 {
		figure.Description += fmt.Sprintf(" and %s at %s", display.Number(last.Estimate), display.Exact(last.At))
	}
	figure.Description += "."
	const fewestForLine = 4
	shape := analysis.Line
	if len(effects) < fewestForLine {
		shape = analysis.Points
	}
	s.addEffects(&figure, effects, shape)
	return figure, true
}

// overlapFigure mirrors the two groups' histograms of the propensity score.
func (s *treatmentStudy) overlapFigure() analysis.Figure {
	scores, groups, labels := s.fit.PropensityScore, s.treatment.values, [2]string{"Untreated", "Treated"}
	reversed := s.fit.TakeUp != nil && s.fit.TakeUp.Reversed
	if s.fit.TakeUp != nil {
		groups, labels = s.instrument.values, [2]string{"Not encouraged", "Encouraged"}
	}
	var bars [2]analysis.Series
	for side, colour := range []analysis.Colour{untreatedColour, treatedColour} {
		bars[side] = analysis.Series{Label: labels[side], Shape: analysis.Bars, Colour: colour, Y: make([]float64, overlapBins)}
		for bin := range overlapBins {
			bars[side].X = append(bars[side].X, (float64(bin)+0.5)/overlapBins)
		}
	}
	for i, p := range scores {
		if bin := min(int(p*overlapBins), overlapBins-1); groups[i] != reversed {
			bars[1].Y[bin]++
		} else {
			bars[0].Y[bin]--
		}
	}
	return analysis.Figure{
		ID: "overlap", Title: "Overlap of the propensity scores", Series: []analysis.Series{bars[1], bars[0]}, Rules: []analysis.Rule{report.ZeroLine()},
		X: analysis.Axis{Label: "Propensity score", Range: &[2]float64{0, 1}}, Y: analysis.Axis{Label: "Rows (" + strings.ToLower(labels[0]) + " downwards)"},
		Description: fmt.Sprintf("Histograms of the propensity score, which runs from %s to %s. %s rows point up and the others down; a bar with nothing opposite has no rows to be compared with.",
			display.Number(slices.Min(scores)), display.Number(slices.Max(scores)), labels[1]),
	}
}

// distributionGaps returns the treated distribution less the untreated one at each of the times.
func distributionGaps(fit *duration.TreatmentFit, times []float64) []float64 {
	gaps := make([]float64, len(times))
	for j, t := range times {
		if place := sort.Search(len(fit.Times), func(place int) bool { return fit.Times[place] > t }) - 1; place >= 0 {
			gaps[j] = fit.Treated.Distribution[place] - fit.Untreated.Distribution[place]
		}
	}
	return gaps
}

func (s *treatmentStudy) naiveFigure() analysis.Figure {
	// Every exit time is among the naive fit's times, so both curves are read at the same points.
	times := s.naiveFit.Times
	proper := stepSeries("Allowing for censoring", 0, times, distributionGaps(s.fit, times), times[len(times)-1])
	naive := stepSeries("Ignoring censoring", 1, times, distributionGaps(s.naiveFit, times), times[len(times)-1])
	naive.Dashed = true
	return analysis.Figure{
		ID: "ignoring censoring", Title: "What ignoring censoring would do", X: analysis.Axis{Label: s.design.Outcome}, Y: analysis.Axis{Label: "Treated less untreated share"},
		Description: fmt.Sprintf("The effect on the distribution, beside what it would seem to be if the %s were taken for exits.", words.Counted(s.censoredRows(), "censored row")),
		Series:      []analysis.Series{naive, proper}, Rules: []analysis.Rule{report.ZeroLine()},
	}
}
