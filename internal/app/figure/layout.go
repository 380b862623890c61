package figure

import (
	"image/color"
	"math"

	"tauscope/core/analysis"
)

// PixelsPerInch is the size of a CSS pixel on paper.
const PixelsPerInch = 96

// The usual widths in CSS pixels. WideWidth is for a figure that asks for a whole row.
const (
	UsualWidth = 520
	WideWidth  = 780
	leastWidth = 200
)

// Sizes of type and spaces, in CSS pixels.
const (
	titleSize = 14
	axisSize  = 13
	smallSize = 12
	leading   = 1.3 // the distance between baselines, in heights of type
	padding   = 12
	tickSize  = 4
	slant     = 40 // degrees by which crowded names of categories are turned
)

// A Style says how to draw a figure. The zero value suits a page of a paper.
type Style struct {
	Theme Theme
	// Width is in CSS pixels; zero means UsualWidth or WideWidth. The height follows from it and from the labels.
	Width float64
	// Window, if not nil, is the part of the figure to show.
	Window *Window
}

// A drawing is a scene being made.
type drawing struct {
	Scene
	colours *palette
}

// Layout turns a figure into marks. It accepts any figure: values that are not finite leave gaps.
func Layout(fig analysis.Figure, style Style) Scene {
	d := drawing{Scene: Scene{fig: fig, theme: style.Theme}, colours: style.Theme.palette()}
	d.Title, d.Description, d.Width = printable(fig.Title), printable(fig.Description), style.width(fig)
	x, y := reachOf(fig)
	d.Window = Window{x.interval(fig.X), y.interval(fig.Y)}
	if w := style.Window; w != nil && w.X.Drawable() && w.Y.Drawable() {
		d.Window = *w
	}

	d.Marks = []Mark{{}} // the paper goes here, once its height is known
	d.Plot.Top = d.title()
	d.Plot.Bottom = d.Plot.Top + plotHeight(fig, d.Width)
	d.Plot.Right = d.Width - padding - 4
	vertical := d.verticalAxis(y.whole())
	horizontal := d.horizontalAxis(x.whole())

	d.grid(horizontal, vertical)
	d.layers()
	d.drawVertical(vertical)
	d.Height = math.Ceil(d.legend(d.drawHorizontal(horizontal)) + padding)
	d.Marks[0] = Mark{Kind: Area, Points: Box{Right: d.Width, Bottom: d.Height}.Corners(), Colour: d.colours.paper}
	return d.Scene
}

func (s Style) width(fig analysis.Figure) float64 {
	switch {
	case s.Width > 0:
		return max(s.Width, leastWidth)
	case fig.Wide:
		return WideWidth
	}
	return UsualWidth
}

func plotHeight(fig analysis.Figure, width float64) float64 {
	height := min(max(0.54*width, 170), 340)
	if fig.Wide {
		height = min(height, 260)
	}
	return math.Round(max(height, min(20*float64(len(fig.Y.Categories)), 900)))
}

// title writes the title, and returns where the plot can begin.
func (d *drawing) title() float64 {
	bottom := float64(padding)
	for _, line := range wrap(d.fig.Title, titleSize*boldness, d.Width-2*padding, 3) {
		d.add(Mark{Kind: Label, Points: []Point{{padding, bottom + titleSize}}, Text: line, Size: titleSize, Bold: true, Colour: d.colours.ink})
		bottom += titleSize * leading
	}
	if d.Title != "" {
		bottom += 10
	}
	return math.Round(bottom)
}

func (d *drawing) add(marks ...Mark) { d.Marks = append(d.Marks, marks...) }

func label(text string, at Point, size float64, anchor Anchor, colour color.NRGBA) Mark {
	return Mark{Kind: Label, Points: []Point{at}, Text: text, Size: size, Anchor: anchor, Colour: colour}
}

func hairline(colour color.NRGBA, points ...Point) Mark {
	return Mark{Kind: Stroke, Points: points, Size: 1, Colour: colour}
}

// crisp moves a coordinate to the middle of its pixel, where a line one pixel wide is not blurred.
func crisp(x float64) float64 { return math.Floor(x) + 0.5 }
