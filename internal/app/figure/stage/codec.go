package stage

import (
	"encoding/binary"
	"errors"
	"image/color"
	"math"

	"tauscope/internal/app/figure"
)

// A view travels on every move of the pointer, and may hold thousands of points. So it is a plain run of 32-bit words,
// which also keeps the reflecting encoders out of the canvas's download.

// Encode writes a view.
func Encode(view View) []byte {
	var w writer
	w.whole(view.Arrangement, len(view.Panels))
	for _, panel := range view.Panels {
		w.whole(panel.Picture)
		w.number(panel.Box.Left, panel.Box.Top, panel.Box.Right, panel.Box.Bottom)
		w.marks(panel.Marks)
		w.marks(panel.Overlay)
	}
	return w
}

// Decode reads what Encode wrote.
func Decode(data []byte) (View, error) {
	r := reader{data: data}
	view := View{Arrangement: r.whole()}
	for range r.count() {
		view.Panels = append(view.Panels, Panel{
			Picture: r.whole(),
			Box:     figure.Box{Left: r.number(), Top: r.number(), Right: r.number(), Bottom: r.number()},
			Marks:   r.marks(),
			Overlay: r.marks(),
		})
	}
	if r.short {
		return View{}, errors.New("the view is cut short")
	}
	return view, nil
}

type writer []byte

func (w *writer) whole(values ...int) {
	for _, n := range values {
		*w = binary.LittleEndian.AppendUint32(*w, uint32(n))
	}
}

func (w *writer) number(values ...float64) {
	for _, x := range values {
		*w = binary.LittleEndian.AppendUint32(*w, math.Float32bits(float32(x)))
	}
}

func (w *writer) marks(marks []figure.Mark) {
	w.whole(len(marks))
	for _, m := range marks {
		var bold byte
		if m.Bold {
			bold = 1
		}
		*w = append(*w, byte(m.Kind), byte(m.Anchor), bold, 0, m.Colour.R, m.Colour.G, m.Colour.B, m.Colour.A)
		w.number(m.Size, m.Angle)
		w.whole(len(m.Text))
		*w = append(*w, m.Text...)
		w.whole(len(m.Dash))
		w.number(m.Dash...)
		w.whole(len(m.Points))
		for _, p := range m.Points {
			w.number(p.X, p.Y)
		}
	}
}

// A reader gives zeros once the data has run short.
type reader struct {
	data  []byte
	short bool
}

func (r *reader) take(size int) []byte {
	if size > len(r.data) {
		r.data, r.short = nil, true
		return make([]byte, size)
	}
	taken := r.data[:size]
	r.data = r.data[size:]
	return taken
}

func (r *reader) whole() int { return int(binary.LittleEndian.Uint32(r.take(4))) }

func (r *reader) number() float64 { return float64(math.Float32frombits(uint32(r.whole()))) }

func (r *reader) count() int {
	n := r.whole()
	if n > len(r.data) {
		r.data, r.short = nil, true
		return 0
	}
	return n
}

func (r *reader) marks() (marks []figure.Mark) {
	for range r.count() {
		head := r.take(8)
		m := figure.Mark{
			Kind: figure.Kind(head[0]), Anchor: figure.Anchor(head[1]), Bold: head[2] == 1,
			Colour: color.NRGBA{R: head[4], G: head[5], B: head[6], A: head[7]},
			Size:   r.number(), Angle: r.number(), Text: string(r.take(r.count())),
		}
		for range r.count() {
			m.Dash = append(m.Dash, r.number())
		}
		for range r.count() {
			m.Points = append(m.Points, figure.Point{X: r.number(), Y: r.number()})
		}
		marks = append(marks, m)
	}
	return marks
}
