package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/display"
)

// near is how close, in CSS pixels, the pointer must come to a dot of a scatter.
const near = 10

// A Reading is what every layer of a figure says at one x.
type Reading struct {
	X       float64
	Heading string
	Lines   []ReadingLine
}

// A ReadingLine is one layer's value, such as "0.25" or "0.1 to 0.4".
type ReadingLine struct {
	Label, Value string
	key          key
	// dot is where to mark the value, if anywhere.
	dot    *Point
	colour analysis.Colour
}

// String writes the reading as sentences, for a screen reader.
func (r Reading) String() string {
	parts := []string{r.Heading}
	for _, line := range r.Lines {
		parts = append(parts, strings.TrimSuffix(line.Label+": "+line.Value, ": "))
	}
	return strings.Join(parts, ". ") + "."
}

// Read returns the values at the pointer. Where a figure was computed at some x only, as a path is at its quantiles,
// it reads the nearest of them and does not make up a value in between. Steps and straight lines are read anywhere.
func (s *Scene) Read(pointer Point) Reading {
	x, _ := s.Values(pointer)
	if knot, ok := nearest(s.knots(), x); ok && !s.hasSteps() {
		x = knot
	}
	return s.read(x, &pointer)
}

// ReadAt returns the values at x, which is usually one of Stops.
func (s *Scene) ReadAt(x float64) Reading { return s.read(x, nil) }

// Stops returns, in order, the values of x in the window through which a keyboard steps.
func (s *Scene) Stops() []float64 {
	const most, even = 100, 20
	stops := s.knots()
	slices.Sort(stops)
	stops = slices.Compact(stops)
	if len(stops) == 0 {
		for i := range even + 1 {
			stops = append(stops, s.Window.X.At(float64(i)/even))
		}
	}
	kept := make([]float64, min(len(stops), most))
	for i := range kept {
		kept[i] = stops[i*(len(stops)-1)/max(len(kept)-1, 1)]
	}
	return kept
}

// isScatter tells a cloud of observations from estimates drawn as dots, one at each x.
func isScatter(series analysis.Series) bool {
	if series.Shape != analysis.Points {
		return false
	}
	for i := 1; i < len(series.X); i++ {
		if series.X[i] <= series.X[i-1] {
			return true
		}
	}
	return false
}

func (s *Scene) hasSteps() bool {
	return slices.ContainsFunc(s.fig.Series, func(series analysis.Series) bool { return series.Shape == analysis.Step })
}

// knots returns the values of x in the window at which something was computed.
func (s *Scene) knots() []float64 {
	var knots []float64
	gather := func(shape analysis.Shape, x []float64) {
		if straight := shape == analysis.Line && len(x) == 2; !straight {
			knots = append(knots, x...)
		}
	}
	for _, series := range s.fig.Series {
		if !isScatter(series) {
			gather(series.Shape, series.X)
		}
	}
	for _, band := range s.fig.Bands {
		gather(band.Shape, band.X)
	}
	return slices.DeleteFunc(knots, func(x float64) bool { return !s.Window.X.Contains(x) })
}

func nearest(values []float64, x float64) (best float64, ok bool) {
	for _, value := range values {
		if finite(value) && (!ok || math.Abs(value-x) < math.Abs(best-x)) {
			best, ok = value, true
		}
	}
	return best, ok
}

func (s *Scene) read(x float64, pointer *Point) Reading {
	r := Reading{X: x, Heading: printable(cmp.Or(s.fig.X.Label, "x")) + " = " + position(s.fig.X, s.Window.X, x)}
	if len(s.fig.X.Categories) > 0 {
		r.Heading = position(s.fig.X, s.Window.X, x)
	}
	for _, series := range s.fig.Series {
		line := ReadingLine{Label: printable(seriesName(s.fig, series)), key: s.theme.seriesKey(series), colour: series.Colour}
		if isScatter(series) {
			if i, ok := s.nearestDot(series, pointer); ok {
				line.Value, line.dot = position(s.fig.X, s.Window.X, series.X[i])+", "+s.height(series.Y[i]), new(s.Place(series.X[i], series.Y[i]))
			}
		} else if y := s.valueAt(series.Shape, series.X, series.Y, x); finite(y) {
			line.Value, line.dot = s.height(y), new(s.Place(x, y))
			if knot, _ := nearest(series.X, x); series.Shape == analysis.Points || series.Shape == analysis.Stems {
				*line.dot = s.Place(knot, y)
			}
		}
		if line.Value != "" {
			r.Lines = append(r.Lines, line)
		}
	}
	for _, band := range s.fig.Bands {
		if lower, upper := s.valueAt(band.Shape, band.X, band.Lower, x), s.valueAt(band.Shape, band.X, band.Upper, x); !math.IsNaN(lower) && !math.IsNaN(upper) {
			r.Lines = append(r.Lines, ReadingLine{Label: printable(bandName(s.fig, band)), Value: s.height(lower) + " to " + s.height(upper), key: s.theme.bandKey(band, s.fig.Bands)})
		}
	}
	for _, rule := range s.fig.Rules {
		if rule.Label != "" && finite(rule.At) {
			r.Lines = append(r.Lines, ReadingLine{Label: printable(rule.Label), Value: display.Number(rule.At), key: s.theme.ruleKey(rule)})
		}
	}
	if i := slices.IndexFunc(s.fig.Spans, func(span analysis.Span) bool { return span.Label != "" && x >= span.From && x <= span.To }); i >= 0 {
		r.Lines = append(r.Lines, ReadingLine{Label: printable(s.fig.Spans[i].Label), key: s.theme.spanKey()})
	}
	return r
}

func (s *Scene) height(y float64) string { return position(s.fig.Y, s.Window.Y, y) }

// position writes a value on an axis: its category's name, or the number with more digits the narrower the view.
func position(axis analysis.Axis, view Interval, x float64) string {
	if i := math.Round(x); i >= 0 && i < float64(len(axis.Categories)) {
		return printable(axis.Categories[int(i)])
	}
	switch {
	case math.IsInf(x, 1):
		return "∞"
	case math.IsInf(x, -1):
		return "-∞"
	case len(display.Exact(x)) <= 5: // a quantile reads 0.25, not 0.2500
		return display.Exact(x)
	}
	return display.Significant(x, int(min(max(math.Log10(math.Abs(x)/view.Length())+3.5, display.Digits), 15)))
}

func seriesName(fig analysis.Figure, series analysis.Series) string {
	return cmp.Or(series.Label, namedAfter(fig, series.Colour, cmp.Or(string(series.Shape), "line")), fig.Y.Label, "Value")
}

func bandName(fig analysis.Figure, band analysis.Band) string {
	return cmp.Or(band.Label, namedAfter(fig, band.Colour, "band"), "Band")
}

// namedAfter calls a layer without a label after the series of its colour, if there is one.
func namedAfter(fig analysis.Figure, colour analysis.Colour, kind string) string {
	if i := slices.IndexFunc(fig.Series, func(s analysis.Series) bool { return s.Colour == colour && s.Label != "" }); i >= 0 {
		return fig.Series[i].Label + ", " + kind
	}
	return ""
}

func (s *Scene) nearestDot(series analysis.Series, pointer *Point) (index int, ok bool) {
	if pointer == nil {
		return 0, false
	}
	least := float64(near)
	for i := range min(len(series.X), len(series.Y)) {
		if distance := s.Place(series.X[i], series.Y[i]).Distance(*pointer); distance <= least {
			index, least, ok = i, distance, true
		}
	}
	return index, ok
}

// valueAt returns the height at x of a layer as it is drawn, or NaN where it has none.
func (s *Scene) valueAt(shape analysis.Shape, xs, ys []float64, x float64) float64 {
	xs = xs[:min(len(xs), len(ys))]
	if shape == analysis.Points || shape == analysis.Stems || shape == analysis.Bars {
		// Dots set a little apart, so as not to hide each other, are read together.
		reach := min(barWidth(xs)/2, near*s.Window.X.Length()/s.Plot.Width())
		if len(s.fig.X.Categories) > 0 {
			reach = 0.5
		} else if shape == analysis.Bars {
			reach = barWidth(xs) / 2
		}
		if knot, ok := nearest(xs, x); ok && math.Abs(knot-x) <= reach {
			return ys[slices.Index(xs, knot)]
		}
		return math.NaN()
	}
	// From the right, so that a step with several values at one x gives the last.
	for i := len(xs) - 1; i >= 0; i-- {
		switch between := i+1 < len(xs) && xs[i] < x && x < xs[i+1]; {
		case xs[i] == x, between && shape == analysis.Step:
			return ys[i]
		case between:
			return ys[i] + (ys[i+1]-ys[i])*(x-xs[i])/(xs[i+1]-xs[i])
		}
	}
	return math.NaN()
}
