// Package stage is what the gallery and the canvas in its frame agree on: the messages between them, and which stretch
// of a tall gallery the canvas covers.
package stage

import (
	"math"

	"tauscope/internal/app/figure"
)

// The events that the frame raises on its iframe element.
const (
	// Ready asks for everything, after each load of the frame.
	Ready = "plot-ready"
	// Drawn has as its detail the Arrangement now on the canvas.
	Drawn = "plot-drawn"
	// Gone says that the canvas shows nothing any more.
	Gone = "plot-gone"
)

// A View is all that the canvas is to show. The gallery posts one, encoded, on each change.
type View struct {
	// Arrangement changes whenever a panel or the frame moves.
	Arrangement int
	Panels      []Panel
}

// A Panel is one figure on the canvas.
type Panel struct {
	// Picture identifies the marks. They are left out if the view before this one had the same picture.
	Picture int
	Marks   []figure.Mark
	// Box is the panel's place in the frame, in CSS pixels.
	Box     figure.Box
	Overlay []figure.Mark
}

const (
	// mostSide is a size of texture, in the screen's pixels, that phones support too.
	mostSide = 4096
	// mostPixels bounds the memory of the canvas and the cost of one frame.
	mostPixels = 1 << 23
	// spare is how far, in CSS pixels, the canvas reaches beyond the browser's window: a panel at each end.
	spare = 800
	// grain makes the frame a whole number of the screen's pixels at the usual densities, so that it is not resampled.
	grain = 8
)

// A Site describes a gallery in CSS pixels from its top left corner.
type Site struct {
	Width, Height float64
	Panels        []figure.Box
	// Visible is the stretch, from top to bottom, that is in the browser's window.
	Visible figure.Interval
	// Density is the number of the screen's pixels to a CSS pixel.
	Density float64
}

// Sees reports whether any part of a box is in the browser's window.
func (s Site) Sees(box figure.Box) bool {
	return box.Bottom > s.Visible.Low && box.Top < s.Visible.High
}

// Covers reports whether all of a panel is inside the frame.
func Covers(frame, panel figure.Box) bool {
	return panel.Height() > 0 && panel.Top >= frame.Top && panel.Bottom <= frame.Bottom && panel.Right <= frame.Right
}

// Frame returns the box for the canvas: the whole gallery or, if that is too large, the stretch being looked at.
// It stays at its present top for as long as that covers every panel in sight.
func (s Site) Frame(top float64) figure.Box {
	up := func(x float64) float64 { return math.Ceil(x/grain) * grain }
	down := func(x float64) float64 { return math.Floor(x/grain) * grain }
	width := min(up(max(s.Width, 1)), down(mostSide/s.Density))
	height := min(up(max(s.Height, 1)), up(s.Visible.Length()+spare), down(min(mostSide, mostPixels/(width*s.Density))/s.Density))
	at := func(top float64) figure.Box {
		top = max(down(min(top, up(s.Height)-height)), 0)
		return figure.Box{Top: top, Right: width, Bottom: top + height}
	}
	first, missed := math.Inf(1), false
	for _, panel := range s.Panels {
		if s.Sees(panel) {
			first, missed = min(first, panel.Top), missed || !Covers(at(top), panel)
		}
	}
	if missed {
		return at(first)
	}
	return at(top)
}
