// Package explore holds the state of a figure that a reader is looking into: its zoom, and the values pointed at.
// It knows nothing of the browser, nor of which back end paints the marks.
package explore

import (
	"tauscope/core/analysis"
	"tauscope/internal/app/figure"
)

// zoomStep is how much one press of a key or a button zooms.
const zoomStep = 1.5

// A Viewer is one figure with its zoom and pointer. The zero value shows an empty figure.
type Viewer struct {
	fig   analysis.Figure
	style figure.Style
	// scene is nil when it must be laid out again.
	scene *figure.Scene

	// At most one of pointer and stop, the keyboard's value of x, is set.
	pointer *figure.Point
	stop    *float64
	drag    *drag
	fingers []finger
}

// Show replaces the figure. A newer version of the same figure keeps the zoom, as long as something is left in it.
func (v *Viewer) Show(fig analysis.Figure) {
	same := fig.ID == v.fig.ID && fig.X.Label == v.fig.X.Label && fig.Y.Label == v.fig.Y.Label
	if !same {
		v.Leave()
	}
	if v.Zoomed() && !(same && overlap(*v.style.Window, figure.Extent(fig))) {
		v.style.Window = nil
	}
	v.fig, v.scene = fig, nil
}

func overlap(a, b figure.Window) bool {
	return a.X.Low < b.X.High && b.X.Low < a.X.High && a.Y.Low < b.Y.High && b.Y.Low < a.Y.High
}

// Fit sets the width and the theme.
func (v *Viewer) Fit(width float64, theme figure.Theme) {
	if width != v.style.Width || theme != v.style.Theme {
		v.style.Width, v.style.Theme, v.scene = width, theme, nil
	}
}

// Scene returns the figure laid out. The pointer is the same for as long as the picture is.
func (v *Viewer) Scene() *figure.Scene {
	if v.scene == nil {
		v.scene = new(figure.Layout(v.fig, v.style))
	}
	return v.scene
}

// Current reports whether Scene would return the given one, without the cost of laying out another.
func (v *Viewer) Current(scene *figure.Scene) bool { return scene != nil && scene == v.scene }

// Reading returns the values at the pointer or at the keyboard's stop, if there is either.
func (v *Viewer) Reading() (figure.Reading, bool) {
	switch {
	case v.pointer != nil && v.Scene().Plot.Contains(*v.pointer):
		return v.Scene().Read(*v.pointer), true
	case v.stop != nil && v.Scene().Window.X.Contains(*v.stop):
		return v.Scene().ReadAt(*v.stop), true
	}
	return figure.Reading{}, false
}

// Overlay returns the marks to paint on top of the scene.
func (v *Viewer) Overlay() []figure.Mark {
	if box, ok := v.selection(); ok {
		return v.Scene().Selection(box)
	}
	if reading, ok := v.Reading(); ok {
		return v.Scene().Callout(reading)
	}
	return nil
}

// Window returns the part that is zoomed to, or nil.
func (v *Viewer) Window() *figure.Window { return v.style.Window }

// Zoomed reports whether only a part of the figure is shown.
func (v *Viewer) Zoomed() bool { return v.style.Window != nil }

// Reset shows the whole figure.
func (v *Viewer) Reset() {
	if v.Zoomed() {
		v.style.Window, v.scene = nil, nil
	}
}

// ZoomIn magnifies by one step, about the keyboard's stop or else the middle.
func (v *Viewer) ZoomIn() { v.Zoom(v.focus(), zoomStep) }

// ZoomOut undoes ZoomIn.
func (v *Viewer) ZoomOut() { v.Zoom(v.focus(), 1/zoomStep) }

func (v *Viewer) focus() figure.Point {
	scene := v.Scene()
	x := scene.Window.X.At(0.5)
	if v.stop != nil && scene.Window.X.Contains(*v.stop) {
		x = *v.stop
	}
	return scene.Place(x, scene.Window.Y.At(0.5))
}

// Zoom magnifies by a factor, and keeps the values at the point where they are.
func (v *Viewer) Zoom(at figure.Point, factor float64) { v.transform(at, at, factor) }

// transform brings the values at one point to another, and magnifies about them.
func (v *Viewer) transform(from, to figure.Point, factor float64) {
	plot := v.Scene().Plot
	v.show(figure.Box{
		Left: from.X + (plot.Left-to.X)/factor, Right: from.X + (plot.Right-to.X)/factor,
		Top: from.Y + (plot.Top-to.Y)/factor, Bottom: from.Y + (plot.Bottom-to.Y)/factor,
	})
}

// show makes a box of the present picture fill the plot, but never leaves the figure's extent.
func (v *Viewer) show(box figure.Box) {
	var window figure.Window
	window.X.Low, window.Y.Low = v.Scene().Values(figure.Point{X: box.Left, Y: box.Bottom})
	window.X.High, window.Y.High = v.Scene().Values(figure.Point{X: box.Right, Y: box.Top})
	extent := figure.Extent(v.fig)
	switch window = (figure.Window{X: within(window.X, extent.X), Y: within(window.Y, extent.Y)}); {
	case window == extent:
		v.Reset()
	case window.X.Drawable() && window.Y.Drawable():
		v.style.Window, v.scene = &window, nil
	}
}

func within(part, whole figure.Interval) figure.Interval {
	if part.Length() >= 0.999*whole.Length() {
		return whole
	}
	low := min(max(part.Low, whole.Low), whole.High-part.Length())
	return figure.Interval{Low: low, High: low + part.Length()}
}
