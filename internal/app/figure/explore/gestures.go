package explore

import (
	"math"
	"slices"

	"tauscope/internal/app/figure"
)

// leastDrag is the distance, in CSS pixels, below which a drag is a click.
const leastDrag = 8

// A Contact is a mouse, a pen or a finger, at a place in the scene.
type Contact struct {
	At figure.Point
	// Finger is set for a touch, and ID then tells the fingers apart.
	Finger bool
	ID     int
	Shift  bool
}

// A drag of the mouse selects a box or, with Shift, moves the picture.
type drag struct {
	from, to figure.Point
	pans     bool
}

type finger struct {
	id int
	at figure.Point
}

// Press begins a drag, or puts a finger down. One finger reads values; two zoom and move.
func (v *Viewer) Press(c Contact) {
	v.pointer, v.stop = &c.At, nil
	switch {
	case c.Finger:
		v.lift(c.ID)
		v.fingers = append(v.fingers, finger{c.ID, c.At})
	case v.Scene().Plot.Contains(c.At):
		v.drag = &drag{from: c.At, to: c.At, pans: c.Shift}
	}
}

// Move follows a contact, pressed or not.
func (v *Viewer) Move(c Contact) {
	v.pointer, v.stop = &c.At, nil
	switch i := slices.IndexFunc(v.fingers, func(f finger) bool { return f.id == c.ID }); {
	case c.Finger && i >= 0 && len(v.fingers) == 2:
		v.pinch(v.fingers[i].at, c.At, v.fingers[1-i].at)
		v.fingers[i].at, v.pointer = c.At, nil
	case c.Finger && i >= 0:
		v.fingers[i].at = c.At
	case v.drag != nil:
		if v.drag.pans {
			v.transform(v.drag.to, c.At, 1)
		}
		v.drag.to = c.At
	}
}

func (v *Viewer) pinch(from, to, other figure.Point) {
	middle := func(p figure.Point) figure.Point { return figure.Point{X: (p.X + other.X) / 2, Y: (p.Y + other.Y) / 2} }
	v.transform(middle(from), middle(to), max(to.Distance(other), leastDrag)/max(from.Distance(other), leastDrag))
}

// Release ends a drag, or lifts a finger. The values stay on show, since a finger hides them while it is down.
func (v *Viewer) Release(c Contact) {
	if box, ok := v.selection(); ok {
		v.show(box)
	}
	v.drag = nil
	v.lift(c.ID)
}

func (v *Viewer) lift(id int) {
	v.fingers = slices.DeleteFunc(v.fingers, func(f finger) bool { return f.id == id })
}

// Leave forgets the pointer and any gesture under way. The zoom stays.
func (v *Viewer) Leave() { v.pointer, v.stop, v.drag, v.fingers = nil, nil, nil, nil }

// selection is the box of the drag under way. A drag along one axis alone takes all of the other.
func (v *Viewer) selection() (figure.Box, bool) {
	if v.drag == nil || v.drag.pans {
		return figure.Box{}, false
	}
	box, from, to := v.Scene().Plot, v.drag.from, v.drag.to
	wide, tall := math.Abs(to.X-from.X) >= leastDrag, math.Abs(to.Y-from.Y) >= leastDrag
	if wide {
		box.Left, box.Right = max(box.Left, min(from.X, to.X)), min(box.Right, max(from.X, to.X))
	}
	if tall {
		box.Top, box.Bottom = max(box.Top, min(from.Y, to.Y)), min(box.Bottom, max(from.Y, to.Y))
	}
	return box, wide || tall
}

// Key acts on a key, named as in a browser's events, and reports whether it has a use here. The up and down arrows
// are left to scroll the page unless Shift is held.
func (v *Viewer) Key(name string, shift bool) bool {
	if direction, ok := arrows[name]; ok && shift {
		plot := v.Scene().Plot
		v.transform(figure.Point{X: direction.X * plot.Width() / 8, Y: direction.Y * plot.Height() / 8}, figure.Point{}, 1)
		return true
	}
	switch name {
	case "ArrowLeft", "ArrowRight":
		v.step(name == "ArrowRight")
	case "Home", "End":
		v.stop = nil
		v.step(name == "Home")
	case "+", "=":
		v.ZoomIn()
	case "-", "_":
		v.ZoomOut()
	case "0":
		v.Reset()
	case "Escape":
		v.Leave()
		v.Reset()
	default:
		return false
	}
	return true
}

var arrows = map[string]figure.Point{"ArrowLeft": {X: -1}, "ArrowRight": {X: 1}, "ArrowUp": {Y: -1}, "ArrowDown": {Y: 1}}

// step goes to the next stop in one direction, or from nowhere to the first in that direction.
func (v *Viewer) step(right bool) {
	stops := v.Scene().Stops()
	if !right {
		slices.Reverse(stops)
	}
	next := slices.IndexFunc(stops, func(x float64) bool { return v.stop == nil || right && x > *v.stop || !right && x < *v.stop })
	if next < 0 {
		next = len(stops) - 1
	}
	v.pointer, v.stop = nil, &stops[next]
}
