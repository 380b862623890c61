package explore

import (
	"math"
	"testing"

	"tauscope/internal/app/figure"
	"tauscope/internal/app/figure/specimen"
)

func onPath() *Viewer {
	v := &Viewer{}
	v.Show(specimen.Path())
	return v
}

func (v *Viewer) mouse(x, y float64) Contact { return Contact{At: v.Scene().Place(x, y)} }

func (v *Viewer) dragged(from, to Contact) {
	v.Press(from)
	v.Move(to)
	v.Release(to)
}

func expect(t *testing.T, got figure.Interval, low, high float64) {
	t.Helper()
	if math.Abs(got.Low-low) > 1e-9 || math.Abs(got.High-high) > 1e-9 {
		t.Errorf("the axis is %v, want %v to %v", got, low, high)
	}
}

func TestDragZoomsToItsBoxAndShiftDragMoves(t *testing.T) {
	v := onPath()
	v.dragged(v.mouse(0.6, 0.1), v.mouse(0.2, 0.5))
	expect(t, v.Scene().Window.X, 0.2, 0.6)
	expect(t, v.Scene().Window.Y, 0.1, 0.5)

	from := v.mouse(0.5, 0.3)
	from.Shift = true
	v.dragged(from, v.mouse(0.4, 0.3))
	expect(t, v.Scene().Window.X, 0.3, 0.7)
}

func TestAClickDoesNotZoomAndALevelDragKeepsTheHeight(t *testing.T) {
	v := onPath()
	whole := v.Scene().Window
	if v.dragged(v.mouse(0.5, 0.3), v.mouse(0.505, 0.3)); v.Zoomed() {
		t.Error("a click zoomed")
	}
	v.dragged(v.mouse(0.5, 0.3), v.mouse(0.75, 0.3))
	expect(t, v.Scene().Window.X, 0.5, 0.75)
	expect(t, v.Scene().Window.Y, whole.Y.Low, whole.Y.High)
}

func TestTwoFingersZoomAndOneDoesNot(t *testing.T) {
	v := onPath()
	touch := func(id int, x float64) Contact { return Contact{At: v.mouse(x, 0.4).At, Finger: true, ID: id} }
	if v.dragged(touch(1, 0.2), touch(1, 0.8)); v.Zoomed() {
		t.Error("one finger zoomed")
	}
	v.Press(touch(2, 0.5))
	v.dragged(touch(3, 0.6), touch(3, 0.7))
	expect(t, v.Scene().Window.X, 0.25, 0.75)
}

func TestKeys(t *testing.T) {
	v := onPath()
	for _, c := range []struct {
		key  string
		want float64
	}{{"ArrowRight", 0.05}, {"ArrowLeft", 0.05}, {"ArrowRight", 0.1}, {"End", 0.95}, {"ArrowLeft", 0.9}, {"+", 0.9}} {
		v.Key(c.key, false)
		if reading, _ := v.Reading(); reading.X != c.want {
			t.Errorf("after %s the reading is at %v, want %v", c.key, reading.X, c.want)
		}
	}
	expect(t, v.Scene().Window.X, 0.3, 0.3+2.0/3)
	for range 20 {
		v.Key("ArrowLeft", true)
	}
	expect(t, v.Scene().Window.X, 0, 2.0/3)
	if v.Key("-", false); v.Zoomed() {
		t.Error("minus did not undo plus")
	}
	for _, key := range []string{"Tab", "ArrowDown", "PageDown", " "} {
		if v.Key(key, false) {
			t.Errorf("the plot takes %q from the page", key)
		}
	}
}

func TestZoomStopsBeforeRoundingShows(t *testing.T) {
	v := onPath()
	for range 200 {
		v.ZoomIn()
	}
	if window := v.Scene().Window; !window.X.Drawable() || window.X.Length() > 1e-9 {
		t.Errorf("the deepest window is %v", window)
	}
}

func TestZoomSurvivesANewerVersionOnly(t *testing.T) {
	v := onPath()
	v.dragged(v.mouse(0.2, 0.1), v.mouse(0.6, 0.5))
	newer := specimen.Path()
	newer.Bands = nil
	v.Show(newer)
	v.Fit(300, figure.Dark)
	expect(t, v.Scene().Window.X, 0.2, 0.6)

	newer.Rules = nil
	for i := range newer.Series[0].Y {
		newer.Series[0].Y[i] += 100
	}
	if v.Show(newer); v.Zoomed() {
		t.Error("the zoom stays where nothing is left to see")
	}
	v.ZoomIn()
	newer.ID = "path age"
	if v.Show(newer); v.Zoomed() {
		t.Error("the zoom passed to another figure")
	}
}
