package figure

import (
	"image/color"
	"math"

	"tauscope/core/analysis"
)

// A pen is a mark without its points. The plot and the legend draw with the same ones.
type pen = Mark

func with(p pen, points ...Point) Mark {
	p.Points = points
	return p
}

// Past these numbers of points, lines get thinner and dots smaller and paler, so that density stays visible.
const (
	manyPoints = 120
	crowd      = 1000
)

func (t Theme) linePen(s analysis.Series) pen {
	width := 1.8
	if s.Colour == analysis.Grey || s.Shape == analysis.Stems {
		width = 1.3
	}
	if s.Shape != analysis.Step && len(s.X) > manyPoints && jagged(s.Y) {
		width = 1
	}
	return pen{Kind: Stroke, Size: width, Colour: t.colour(s.Colour), Dash: t.dash(s.Colour, s.Dashed)}
}

// jagged reports whether a line turns at more than a quarter of its points, as a time series does.
func jagged(y []float64) bool {
	turns := 0
	for i := 2; i < len(y); i++ {
		if (y[i]-y[i-1])*(y[i-1]-y[i-2]) < 0 {
			turns++
		}
	}
	return 4*turns > len(y)
}

func (t Theme) dotPen(c analysis.Colour, count int) pen {
	radius, opacity := 3.2, 1.0
	switch {
	case count > crowd:
		radius, opacity = 1.5, 0.35
	case count > manyPoints:
		radius, opacity = 2.2, 0.55
	case c == analysis.Grey:
		radius, opacity = 2.7, 0.75
	}
	return pen{Kind: Dots, Size: radius, Colour: faded(t.colour(c), opacity)}
}

// dots draws points as discs or, where colour alone would not tell them apart, as polygons.
func (t Theme) dots(p pen, c analysis.Colour, points ...Point) []Mark {
	shapes := [...]struct{ corners, turn float64 }{{}, {3, 0}, {4, 0.5}, {4, 0}, {3, 0.5}}
	shape := shapes[t.variant(c)%len(shapes)]
	if len(points) == 0 {
		return nil
	}
	if shape.corners == 0 {
		return []Mark{with(p, points...)}
	}
	marks := make([]Mark, len(points))
	for i, centre := range points {
		marks[i] = Mark{Kind: Area, Colour: p.Colour}
		for corner := range int(shape.corners) {
			sin, cos := math.Sincos(2 * math.Pi * (float64(corner) + shape.turn) / shape.corners)
			marks[i].Points = append(marks[i].Points, Point{centre.X + 1.35*p.Size*sin, centre.Y - 1.35*p.Size*cos})
		}
	}
	return marks
}

func (t Theme) barPen(s analysis.Series) pen {
	opacity := 0.5
	if t == Greyscale {
		opacity = [...]float64{0.25, 0.65}[t.variant(s.Colour)%2]
	}
	return pen{Kind: Area, Colour: faded(t.colour(s.Colour), opacity)}
}

func (t Theme) bandPen(b analysis.Band) pen {
	opacity := 0.24
	if b.Faint {
		opacity = 0.17 // any paler is lost on a projector
	}
	if t == Greyscale {
		opacity *= 0.75
	}
	return pen{Kind: Area, Colour: faded(t.colour(b.Colour), opacity)}
}

func (t Theme) whiskerPen(b analysis.Band) pen {
	if b.Faint {
		return pen{Kind: Stroke, Size: 1.2, Colour: faded(t.colour(b.Colour), 0.6)}
	}
	return pen{Kind: Stroke, Size: 1.6, Colour: t.colour(b.Colour)}
}

func (t Theme) rulePen(r analysis.Rule) pen {
	width := 1.5
	if r.Colour == analysis.Grey {
		width = 1
	}
	return pen{Kind: Stroke, Size: width, Colour: t.colour(r.Colour), Dash: t.dash(r.Colour, r.Dashed)}
}

// spanColours are those of a span's tint and of the strip along the axis, which shows even under a band.
func (t Theme) spanColours() (tint, strip color.NRGBA) {
	strip = t.palette().highlight
	return faded(strip, 0.11), strip
}
