package report

import (
	"fmt"
	"math"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

const (
	mostBins = 60
	// MostPoints is the size past which a scatter is thinned.
	MostPoints = 4000
)

// Histogram returns the density of values as bars of the Freedman-Diaconis width. Weights may be nil.
// Values more than ten interquartile ranges beyond the quartiles go into the outermost bars.
func Histogram(label string, values, weights []float64) analysis.Series {
	bars := analysis.Series{Label: label, Shape: analysis.Bars}
	sorted := slices.DeleteFunc(infer.Sorted(values), func(x float64) bool { return math.IsInf(x, 0) })
	if len(sorted) == 0 {
		return bars
	}
	low, high := sorted[0], sorted[len(sorted)-1]
	bins := math.Sqrt(float64(len(sorted)))
	if first, third := infer.Quantile(sorted, 0.25), infer.Quantile(sorted, 0.75); third > first {
		low, high = max(low, first-10*(third-first)), min(high, third+10*(third-first))
		bins = (high - low) * math.Cbrt(float64(len(sorted))) / (2 * (third - first))
	}
	count := int(min(max(math.Ceil(bins), 5), mostBins))
	if high == low {
		half := max(math.Abs(low), 1) / 2
		low, high, count = low-half, high+half, 5
	}
	width, total := (high-low)/float64(count), 0.0
	bars.X, bars.Y = make([]float64, count), make([]float64, count)
	for i, x := range values {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		bars.Y[int(min(max((x-low)/width, 0), float64(count-1)))] += weight
		total += weight
	}
	for bin := range count {
		bars.X[bin] = low + (float64(bin)+0.5)*width
		bars.Y[bin] /= total * width
	}
	return bars
}

// TestFigure draws a resampled test's distribution, with the statistic and the critical value on it.
func TestFigure(id, title string, test resample.Test) analysis.Figure {
	figure := analysis.Figure{
		ID: id, Title: title, X: analysis.Axis{Label: "Statistic"}, Y: analysis.Axis{Label: "Density"},
		Description: fmt.Sprintf("Histogram of the statistic in %s made under the null hypothesis. The observed value is %s (%s).",
			words.Counted(len(test.Draws), "resample"), display.Number(test.Statistic), display.PClause(test.P, len(test.Draws))),
		Series: []analysis.Series{Histogram("Draws under the null", test.Draws, nil)},
	}
	for _, rule := range []analysis.Rule{
		{Label: "Critical value", Vertical: true, At: test.Critical, Colour: analysis.Grey, Dashed: true},
		{Label: "Observed", Vertical: true, At: test.Statistic, Colour: 1},
	} {
		if check.Finite(rule.At) {
			figure.Rules = append(figure.Rules, rule)
		}
	}
	return figure
}

// Scatter returns grey points. Past MostPoints it keeps evenly spaced rows, and its label says so.
func Scatter(label string, x, y []float64) analysis.Series {
	points := analysis.Series{Label: label, Shape: analysis.Points, Colour: analysis.Grey}
	count := min(len(x), MostPoints)
	if count < len(x) {
		points.Label = fmt.Sprintf("%s (%s of %s)", label, words.Count(count), words.Count(len(x)))
	}
	for i := range count {
		row := i * len(x) / count
		points.X, points.Y = append(points.X, x[row]), append(points.Y, y[row])
	}
	return points
}

// ZeroLine is the reference line of no effect.
func ZeroLine() analysis.Rule { return analysis.Rule{Colour: analysis.Grey} }

// isPlaced reports whether a figure's rules, spans and ranges are all finite.
func isPlaced(figure analysis.Figure) bool {
	var places []float64
	for _, rule := range figure.Rules {
		places = append(places, rule.At)
	}
	for _, span := range figure.Spans {
		places = append(places, span.From, span.To)
	}
	for _, ends := range []*[2]float64{figure.X.Range, figure.Y.Range} {
		if ends != nil {
			places = append(places, ends[:]...)
		}
	}
	return check.Finite(places...)
}
