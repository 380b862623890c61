package figure

import (
	"math"
	"slices"

	"tauscope/core/analysis"
)

// stripHeight is that of the strip that marks a span along the axis.
const stripHeight = 3

// layers draws the data, from the back to the front.
func (d *drawing) layers() {
	for _, span := range d.fig.Spans {
		d.span(span)
	}
	for _, band := range d.fig.Bands {
		d.band(band)
	}
	// Bars would veil a rule, so they alone go under the rules.
	for _, series := range d.fig.Series {
		if series.Shape == analysis.Bars {
			d.bars(series)
		}
	}
	for _, rule := range d.fig.Rules {
		d.rule(rule)
	}
	// The groups of one scatter have dots of one size, or the smaller group would look the weightier.
	scattered := 0
	for _, series := range d.fig.Series {
		if isScatter(series) {
			scattered += len(d.visible(d.placed(series)))
		}
	}
	for _, series := range d.fig.Series {
		switch series.Shape {
		case analysis.Bars:
		case analysis.Points:
			if isScatter(series) {
				d.add(d.theme.dots(d.theme.dotPen(series.Colour, scattered), series.Colour, d.visible(d.placed(series))...)...)
			} else {
				d.points(series.Colour, d.placed(series))
			}
		case analysis.Stems:
			d.stems(series)
		default:
			d.curve(series)
		}
	}
}

func (d *drawing) area(p pen, polygon ...Point) {
	if polygon = thin(d.Plot.clipArea(polygon)); len(polygon) > 2 {
		d.add(with(p, polygon...))
	}
}

func (d *drawing) stroke(p pen, line ...Point) {
	for _, stretch := range d.Plot.grown(0.5).clipLine(line) {
		if stretch = thin(stretch); len(stretch) > 1 {
			d.add(with(p, stretch...))
		}
	}
}

func (d *drawing) visible(points []Point) []Point {
	box := d.Plot.grown(0.5)
	return slices.DeleteFunc(points, func(p Point) bool { return !box.Contains(p) })
}

func (d *drawing) points(c analysis.Colour, points []Point) {
	points = d.visible(points)
	d.add(d.theme.dots(d.theme.dotPen(c, len(points)), c, points...)...)
}

// placed returns the points of a series that exist.
func (d *drawing) placed(s analysis.Series) []Point {
	var points []Point
	for i := range min(len(s.X), len(s.Y)) {
		if finite(s.X[i]) && finite(s.Y[i]) {
			points = append(points, d.Place(s.X[i], s.Y[i]))
		}
	}
	return points
}

// A run is the indices [from, to) between two gaps.
type run struct{ from, to int }

func runs(count int, exists func(i int) bool) []run {
	var found []run
	for i := 0; i < count; i++ {
		from := i
		for i < count && exists(i) {
			i++
		}
		if i > from {
			found = append(found, run{from, i})
		}
	}
	return found
}

// trace returns the line through a run. A step holds its last value up to the x at which the gap begins.
func (d *drawing) trace(shape analysis.Shape, x, y []float64, r run) []Point {
	var line []Point
	for i := r.from; i < r.to; i++ {
		line = append(line, d.Place(x[i], y[i]))
		if shape == analysis.Step && i+1 < len(x) && finite(x[i+1]) {
			line = append(line, d.Place(x[i+1], y[i]))
		}
	}
	return line
}

func (d *drawing) curve(s analysis.Series) {
	var alone []Point
	p := d.theme.linePen(s)
	for _, r := range runs(min(len(s.X), len(s.Y)), func(i int) bool { return finite(s.X[i]) && finite(s.Y[i]) }) {
		if line := d.trace(s.Shape, s.X, s.Y, r); len(line) == 1 {
			alone = append(alone, line[0])
		} else {
			d.stroke(p, line...)
		}
	}
	d.points(s.Colour, alone)
}

func (d *drawing) stems(s analysis.Series) {
	tops, zero, p := d.placed(s), d.Place(0, 0).Y, d.theme.linePen(s)
	for _, top := range tops {
		d.stroke(p, Point{top.X, zero}, top)
	}
	d.points(s.Colour, tops)
}

func (d *drawing) bars(s analysis.Series) {
	half := min(barWidth(s.X)/d.Window.X.Length(), 1e12) * d.Plot.Width() / 2
	if half > 2 {
		half -= 0.5 // a sliver of paper between neighbours
	}
	half = max(half, 0.5) // draws far from the observed statistic must still show
	zero := d.Place(0, 0).Y
	for _, top := range d.placed(s) {
		d.area(d.theme.barPen(s), Box{top.X - half, top.Y, top.X + half, zero}.Corners()...)
	}
}

// band draws an infinite bound as far as the plot's edge.
func (d *drawing) band(b analysis.Band) {
	exists := func(i int) bool { return finite(b.X[i]) && !math.IsNaN(b.Lower[i]) && !math.IsNaN(b.Upper[i]) }
	for _, r := range runs(min(len(b.X), len(b.Lower), len(b.Upper)), exists) {
		lower, upper := d.trace(b.Shape, b.X, b.Lower, r), d.trace(b.Shape, b.X, b.Upper, r)
		if b.Shape == analysis.Points || len(lower) == 1 {
			d.whiskers(b, lower, upper)
			continue
		}
		slices.Reverse(upper)
		d.area(d.theme.bandPen(b), append(lower, upper...)...)
	}
}

func (d *drawing) whiskers(b analysis.Band, lower, upper []Point) {
	p, serif := d.theme.whiskerPen(b), min(4, d.Plot.Width()/float64(4*len(b.X)))
	for i := range lower {
		d.stroke(p, lower[i], upper[i])
		for _, end := range [...]Point{lower[i], upper[i]} {
			d.stroke(p, Point{end.X - serif, end.Y}, Point{end.X + serif, end.Y})
		}
	}
}

func (d *drawing) rule(r analysis.Rule) {
	if !finite(r.At) {
		return
	}
	at := d.Place(r.At, r.At)
	if r.Vertical {
		d.stroke(d.theme.rulePen(r), Point{crisp(at.X), d.Plot.Bottom}, Point{crisp(at.X), d.Plot.Top})
	} else {
		d.stroke(d.theme.rulePen(r), Point{d.Plot.Left, crisp(at.Y)}, Point{d.Plot.Right, crisp(at.Y)})
	}
}

func (d *drawing) span(s analysis.Span) {
	if math.IsNaN(s.From) || math.IsNaN(s.To) {
		return
	}
	left, right := d.Place(min(s.From, s.To), 0).X, d.Place(max(s.From, s.To), 0).X
	if right-left < 2 { // a span of one point must still show
		left, right = (left+right)/2-1, (left+right)/2+1
	}
	tint, strip := d.theme.spanColours()
	d.area(pen{Kind: Area, Colour: tint}, Box{left, d.Plot.Top, right, d.Plot.Bottom}.Corners()...)
	d.area(pen{Kind: Area, Colour: strip}, Box{left, d.Plot.Bottom - stripHeight, right, d.Plot.Bottom}.Corners()...)
}
