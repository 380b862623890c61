package figure

import (
	"math"

	"tauscope/core/analysis"
)

const (
	// largest keeps the difference of two values finite.
	largest = 1e300
	// finest is the narrowest interval, relative to its ends, whose ticks float64 can still tell apart.
	finest = 1e-11
	// margin is the share of the data's range that is left free at each end of an axis.
	margin = 0.04
)

// An Interval is a stretch of one axis.
type Interval struct{ Low, High float64 }

// Length is the distance between the ends.
func (i Interval) Length() float64 { return i.High - i.Low }

// At returns the value that lies the given share of the way from Low to High.
func (i Interval) At(share float64) float64 { return i.Low + share*i.Length() }

// Contains reports whether x is between the ends or on one.
func (i Interval) Contains(x float64) bool { return x >= i.Low && x <= i.High }

// Drawable reports whether the interval is wide enough to be an axis.
func (i Interval) Drawable() bool {
	return i.Length() > max(finest*max(math.Abs(i.Low), math.Abs(i.High)), 1/largest) && i.Length() <= 4*largest
}

// share is the inverse of At. It stays finite however far outside x lies.
func (i Interval) share(x float64) float64 { return min(max((x-i.Low)/i.Length(), -1e12), 1e12) }

// A Window is the part of the plane that a figure shows.
type Window struct{ X, Y Interval }

// String says what the window shows, for a screen reader.
func (w Window) String() string {
	ends := func(i Interval) string {
		return position(analysis.Axis{}, i, i.Low) + " to " + position(analysis.Axis{}, i, i.High)
	}
	return "Showing " + ends(w.X) + " across, and " + ends(w.Y) + " up."
}

// Extent returns the window that shows all of a figure.
func Extent(fig analysis.Figure) Window {
	x, y := reachOf(fig)
	return Window{x.interval(fig.X), y.interval(fig.Y)}
}

// A reach gathers the values that one axis must cover.
type reach struct {
	Interval
	filled bool
	// fractional is set by any value that is not a whole number, grounded by bars, which stand on zero.
	fractional, grounded bool
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (r *reach) cover(values ...float64) {
	for _, x := range values {
		if !finite(x) {
			continue
		}
		x = min(max(x, -largest), largest)
		if !r.filled {
			r.Interval, r.filled = Interval{x, x}, true
		}
		r.Low, r.High = min(r.Low, x), max(r.High, x)
		r.fractional = r.fractional || x != math.Trunc(x)
	}
}

// whole reports whether the axis counts something, so that ticks between whole numbers would mean nothing.
func (r reach) whole() bool { return !r.fractional && r.Length() >= 2 }

func reachOf(fig analysis.Figure) (x, y reach) {
	for _, series := range fig.Series {
		x.cover(series.X...)
		y.cover(series.Y...)
		if series.Shape == analysis.Bars || series.Shape == analysis.Stems {
			y.cover(0)
		}
		if series.Shape == analysis.Bars && len(series.X) > 0 {
			half, fractional := barWidth(series.X)/2, x.fractional
			x.cover(series.X[0]-half, series.X[len(series.X)-1]+half)
			x.fractional, y.grounded = fractional, true
		}
	}
	for _, band := range fig.Bands {
		x.cover(band.X...)
		y.cover(band.Lower...)
		y.cover(band.Upper...)
	}
	for _, rule := range fig.Rules {
		if rule.Vertical {
			x.cover(rule.At)
		} else {
			y.cover(rule.At)
		}
	}
	for _, span := range fig.Spans {
		x.cover(span.From, span.To)
	}
	return x, y
}

func (r reach) interval(axis analysis.Axis) Interval {
	if axis.Range != nil {
		if fixed := (Interval{axis.Range[0], axis.Range[1]}); fixed.Drawable() {
			return fixed
		}
	}
	switch {
	case len(axis.Categories) > 0:
		return Interval{-0.5, float64(len(axis.Categories)) - 0.5}
	case !r.filled:
		return Interval{0, 1}
	case !r.Drawable() && math.Abs(r.Low) < 1e3/largest:
		return Interval{-1, 1}
	case !r.Drawable():
		half := math.Abs(r.Low) / 10
		return Interval{r.Low - half, r.High + half}
	case r.grounded && r.Low == 0:
		return Interval{0, r.At(1 + margin)}
	}
	return Interval{r.At(-margin), r.At(1 + margin)}
}

// barWidth is the least distance between neighbouring bars.
func barWidth(x []float64) float64 {
	width := math.Inf(1)
	for i := 1; i < len(x); i++ {
		if gap := math.Abs(x[i] - x[i-1]); gap > 0 && gap < width {
			width = gap
		}
	}
	if math.IsInf(width, 0) {
		return 1
	}
	return width
}
