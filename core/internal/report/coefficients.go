package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/analysis"
	"tauscope/core/internal/infer"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// EstimateColumns heads an estimate and its standard error.
func EstimateColumns() []analysis.Column {
	return []analysis.Column{{ID: "estimate", Title: "Estimate"}, {ID: "se", Title: "Std. error"}}
}

// IntervalColumns heads a pointwise interval.
func IntervalColumns(level float64) []analysis.Column {
	return []analysis.Column{{ID: "lower", Title: "Lower " + display.Percent(level)}, {ID: "upper", Title: "Upper " + display.Percent(level)}}
}

// BandColumns heads a uniform band.
func BandColumns() []analysis.Column {
	return []analysis.Column{{ID: "band-lower", Title: "Band lower"}, {ID: "band-upper", Title: "Band upper"}}
}

// CoefficientColumns heads what Wald.Values returns: estimate, se, t, p, lower, upper.
func CoefficientColumns(level float64) []analysis.Column {
	return append(append(EstimateColumns(), analysis.Column{ID: "t", Title: "t"}, analysis.Column{ID: "p", Title: "p"}), IntervalColumns(level)...)
}

// Wald makes the usual inference from an estimate and its standard error.
type Wald struct {
	level, df float64
	// Critical is the multiple of the standard error on each side of an interval.
	Critical float64
}

// NewWald uses the t law with df degrees of freedom, which may be infer.Normal.
func NewWald(level, df float64) Wald {
	return Wald{level: level, df: df, Critical: infer.TwoSidedCritical(level, df)}
}

// Values returns the cells under CoefficientColumns. With a zero standard error, t and p are missing.
func (w Wald) Values(estimate, se float64) []float64 {
	t := estimate / se
	if se == 0 {
		t = math.NaN()
	}
	return []float64{estimate, se, t, infer.TwoSidedP(t, w.df), estimate - w.Critical*se, estimate + w.Critical*se}
}

// A Rival is another estimate of the same coefficients.
type Rival struct {
	Label     string
	Estimates []float64
}

// Figure draws coefficients side by side, with their intervals unless se is nil.
func (w Wald) Figure(title string, labels []string, estimates, se []float64, rivals ...Rival) analysis.Figure {
	const mostLegible, widestRatio, rivalGap = 12, 50, 0.15
	if len(labels) > mostLegible {
		title += fmt.Sprintf(" (first %d of %d)", mostLegible, len(labels))
		labels, se = labels[:mostLegible], se[:min(len(se), mostLegible)]
	}
	figure := analysis.Figure{
		ID: "coefficients", Title: title, Description: "Each estimate, in its own term's units.",
		X: analysis.Axis{Label: "Term", Categories: labels}, Y: analysis.Axis{Label: "Coefficient"}, Rules: []analysis.Rule{ZeroLine()},
	}
	units := slices.Repeat([]float64{1}, len(labels))
	// On one axis, a term in small units would look like a precise zero beside one in large units.
	if se != nil && slices.Min(se) > 0 && slices.Max(se) > widestRatio*slices.Min(se) {
		units, figure.Y.Label = se, "Coefficient over its standard error"
		figure.Title += ", as t ratios"
		figure.Description = "Each estimate, in standard errors because the terms' units differ widely."
	}
	for colour, set := range append([]Rival{{"Estimate", estimates}}, rivals...) {
		points := analysis.Series{Label: set.Label, Shape: analysis.Points, Colour: analysis.Colour(colour)}
		for j, unit := range units {
			points.X, points.Y = append(points.X, float64(j)+rivalGap*float64(colour)), append(points.Y, set.Estimates[j]/unit)
		}
		figure.Series = append(figure.Series, points)
	}
	if se != nil {
		w.addIntervals(&figure, floats.DivTo(make([]float64, len(se)), se, units))
	}
	for _, rival := range rivals {
		figure.Description += " Beside each is that from " + strings.ToLower(rival.Label) + "."
	}
	return figure
}

func (w Wald) addIntervals(figure *analysis.Figure, se []float64) {
	points := figure.Series[0]
	whiskers := analysis.Band{Label: display.Percent(w.level) + " interval", Shape: analysis.Points, X: points.X}
	var clearOfZero []string
	for j, estimate := range points.Y {
		lower, upper := estimate-w.Critical*se[j], estimate+w.Critical*se[j]
		whiskers.Lower, whiskers.Upper = append(whiskers.Lower, lower), append(whiskers.Upper, upper)
		if lower > 0 || upper < 0 {
			clearOfZero = append(clearOfZero, figure.X.Categories[j])
		}
	}
	finding := " No interval excludes zero."
	if clearOfZero != nil {
		finding = " The interval excludes zero for " + words.List(clearOfZero) + "."
	}
	figure.Bands, figure.Description = []analysis.Band{whiskers}, figure.Description+finding
}
