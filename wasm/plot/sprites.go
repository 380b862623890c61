//go:build js && wasm

package main

import (
	"image"
	"image/color"
	"math"
	"strconv"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"tauscope/internal/app/figure"
)

// mostSprites bounds the cache, which the changing numbers under the pointer would fill without end.
const mostSprites = 600

// A sprite is a white shape, to be tinted and stamped.
type sprite struct {
	image *ebiten.Image
	// origin is the pixel that goes on the mark's point.
	origin image.Point
}

func (s sprite) draw(target *ebiten.Image, at figure.Point, colour color.NRGBA) {
	options := ebiten.DrawImageOptions{Filter: ebiten.FilterLinear}
	options.ColorScale.ScaleWithColor(colour)
	options.GeoM.Translate(at.X-float64(s.origin.X), at.Y-float64(s.origin.Y))
	target.DrawImage(s.image, &options)
}

// A shape identifies a sprite: a label's type, or a disc's radius alone.
type shape struct {
	text        string
	size, angle float64
	anchor      figure.Anchor
	bold        bool
}

// sprites has the browser draw words and discs. Its fonts cover every script and match the SVG's, and ebiten's own
// text package with one font would make this program half as large again.
type sprites struct {
	density float64
	context js.Value
	cache   map[shape]sprite
}

func newSprites(density float64) *sprites {
	canvas := js.Global().Get("document").Call("createElement", "canvas")
	return &sprites{density, canvas.Call("getContext", "2d", map[string]any{"willReadFrequently": true}), map[shape]sprite{}}
}

func (s *sprites) disc(radius float64) sprite {
	key := shape{size: radius}
	if found, ok := s.cache[key]; ok {
		return found
	}
	reach := int(radius*s.density) + 2
	return s.capture(key, image.Rect(-reach, -reach, reach, reach), func() {
		s.context.Call("arc", 0, 0, radius*s.density, 0, 2*math.Pi)
		s.context.Call("fill")
	})
}

func (s *sprites) label(m figure.Mark) sprite {
	key := shape{m.Text, m.Size, m.Angle, m.Anchor, m.Bold}
	if found, ok := s.cache[key]; ok {
		return found
	}
	size, turn := m.Size*s.density, m.Angle*math.Pi/180
	font := strconv.FormatFloat(size, 'f', 2, 64) + "px " + figure.FontFamily
	if m.Bold {
		font = "bold " + font
	}
	s.context.Set("font", font)
	width := s.context.Call("measureText", m.Text).Get("width").Float()
	left := math.Round(-width * [...]float64{figure.Start: 0, figure.Middle: 0.5, figure.End: 1}[m.Anchor])

	var bounds image.Rectangle
	sin, cos := math.Sincos(turn)
	for _, x := range [...]float64{left, left + width} {
		for _, y := range [...]float64{-1.1 * size, 0.35 * size} {
			corner := image.Pt(int(x*cos-y*sin), int(x*sin+y*cos))
			bounds = bounds.Union(image.Rectangle{Min: corner, Max: corner}.Inset(-2))
		}
	}
	return s.capture(key, bounds, func() {
		s.context.Set("font", font)
		s.context.Call("rotate", turn)
		s.context.Call("fillText", m.Text, left, 0)
	})
}

// capture keeps what draw puts within bounds, which lie about the origin.
func (s *sprites) capture(key shape, bounds image.Rectangle, draw func()) sprite {
	canvas := s.context.Get("canvas")
	canvas.Set("width", bounds.Dx())
	canvas.Set("height", bounds.Dy())
	s.context.Call("translate", -bounds.Min.X, -bounds.Min.Y)
	draw()

	pixels := make([]byte, 4*bounds.Dx()*bounds.Dy())
	js.CopyBytesToGo(pixels, s.context.Call("getImageData", 0, 0, bounds.Dx(), bounds.Dy()).Get("data"))
	for i := 0; i < len(pixels); i += 4 {
		coverage := pixels[i+3]
		pixels[i], pixels[i+1], pixels[i+2] = coverage, coverage, coverage
	}
	if len(s.cache) >= mostSprites {
		clear(s.cache)
	}
	made := sprite{ebiten.NewImage(bounds.Dx(), bounds.Dy()), bounds.Min.Mul(-1)}
	made.image.WritePixels(pixels)
	s.cache[key] = made
	return made
}
