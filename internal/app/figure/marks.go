// Package figure turns an analysis.Figure into marks, and writes marks as SVG.
//
// Layout makes every decision: ranges, ticks, colours, clipping and where each word goes. A back end (SVG here, the
// canvas in wasm/plot) only paints four kinds of mark, so all of them show the same picture.
package figure

import (
	"image/color"
	"math"
	"slices"

	"tauscope/core/analysis"
)

// A Point is a place in CSS pixels from the top left corner.
type Point struct{ X, Y float64 }

// Distance is the length of the line from p to q.
func (p Point) Distance(q Point) float64 { return math.Hypot(q.X-p.X, q.Y-p.Y) }

// towards returns the point that is the given share of the way from p to q.
func (p Point) towards(q Point, share float64) Point {
	return Point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

// A Box is an upright rectangle in CSS pixels.
type Box struct{ Left, Top, Right, Bottom float64 }

// Width is the distance from the left edge to the right.
func (b Box) Width() float64 { return b.Right - b.Left }

// Height is the distance from the top edge to the bottom.
func (b Box) Height() float64 { return b.Bottom - b.Top }

// Contains reports whether p is inside the box or on its edge.
func (b Box) Contains(p Point) bool {
	return p.X >= b.Left && p.X <= b.Right && p.Y >= b.Top && p.Y <= b.Bottom
}

func (b Box) grown(by float64) Box { return Box{b.Left - by, b.Top - by, b.Right + by, b.Bottom + by} }

// Corners returns the box as a polygon.
func (b Box) Corners() []Point {
	return []Point{{b.Left, b.Top}, {b.Right, b.Top}, {b.Right, b.Bottom}, {b.Left, b.Bottom}}
}

// A Kind is a way of painting a mark's points.
type Kind uint8

// The kinds of mark.
const (
	// Area fills the polygon of the points.
	Area Kind = iota
	// Stroke joins the points with a line of width Size.
	Stroke
	// Dots puts a disc of radius Size on each point.
	Dots
	// Label writes Text in type of height Size, with its baseline through the one point.
	Label
)

// An Anchor says which part of a label stands on its point.
type Anchor uint8

// The anchors.
const (
	Start Anchor = iota
	Middle
	End
)

// A Mark is one thing to paint. It is already clipped.
type Mark struct {
	Kind   Kind
	Points []Point
	Colour color.NRGBA
	Size   float64
	// Dash holds a stroke's alternate lengths of ink and gap, or nothing for a solid line.
	Dash []float64

	Text   string
	Anchor Anchor
	Bold   bool
	// Angle turns a label clockwise about its point, in degrees.
	Angle float64
}

// Moved returns copies of marks, with their origin at a point.
func Moved(marks []Mark, origin Point) []Mark {
	marks = slices.Clone(marks)
	for i := range marks {
		marks[i].Points = slices.Clone(marks[i].Points)
		for j, p := range marks[i].Points {
			marks[i].Points[j] = Point{origin.X + p.X, origin.Y + p.Y}
		}
	}
	return marks
}

// Pieces returns the stretches of a stroke that carry ink, for a back end without dashes of its own.
func (m Mark) Pieces() [][]Point {
	if len(m.Dash) == 0 || len(m.Points) == 0 {
		return [][]Point{m.Points}
	}
	var pieces [][]Point
	from, piece := m.Points[0], []Point{m.Points[0]}
	phase, left := 0, m.Dash[0]
	for _, to := range m.Points[1:] {
		for from.Distance(to) > left {
			from = from.towards(to, left/from.Distance(to))
			if phase%2 == 0 {
				pieces = append(pieces, append(piece, from))
			}
			phase++
			piece, left = []Point{from}, m.Dash[phase%len(m.Dash)]
		}
		left -= from.Distance(to)
		from, piece = to, append(piece, to)
	}
	if phase%2 == 0 {
		pieces = append(pieces, piece)
	}
	return pieces
}

// A Scene is a figure laid out: marks in the order of painting, the paper first, and the scales that placed them.
type Scene struct {
	Width, Height float64
	Marks         []Mark
	// Title and Description are the figure's, for readers who cannot see it.
	Title, Description string
	// Plot is the area inside the axes, and Window the values that it spans.
	Plot   Box
	Window Window

	fig   analysis.Figure
	theme Theme
}

// Place returns where the values x and y are drawn.
func (s *Scene) Place(x, y float64) Point {
	return Point{
		s.Plot.Left + s.Plot.Width()*s.Window.X.share(x),
		s.Plot.Bottom - s.Plot.Height()*s.Window.Y.share(y),
	}
}

// Values is the inverse of Place.
func (s *Scene) Values(p Point) (x, y float64) {
	return s.Window.X.At((p.X - s.Plot.Left) / s.Plot.Width()), s.Window.Y.At((s.Plot.Bottom - p.Y) / s.Plot.Height())
}
