//go:build js && wasm

package main

import (
	"image"
	"math"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/vector"

	"tauscope/internal/app/figure"
)

// A painter is the canvas's back end for marks.
type painter struct {
	// density is the number of the screen's pixels to a CSS pixel.
	density float64
	sprites *sprites
}

func newPainter(density float64) *painter { return &painter{density, newSprites(density)} }

func (p *painter) pixel(at figure.Point) image.Point {
	return image.Pt(int(math.Round(at.X*p.density)), int(math.Round(at.Y*p.density)))
}

// paint draws marks with their origin at a pixel of the target.
func (p *painter) paint(target *ebiten.Image, origin image.Point, marks []figure.Mark) {
	place := func(at figure.Point) (x, y float64) {
		return float64(origin.X) + at.X*p.density, float64(origin.Y) + at.Y*p.density
	}
	for _, mark := range marks {
		var colour ebiten.ColorScale
		colour.ScaleWithColor(mark.Colour)
		switch mark.Kind {
		case figure.Area, figure.Stroke:
			var path vector.Path
			for _, piece := range mark.Pieces() {
				for i, at := range piece {
					if x, y := place(at); i == 0 {
						path.MoveTo(float32(x), float32(y))
					} else {
						path.LineTo(float32(x), float32(y))
					}
				}
			}
			options := &vector.DrawPathOptions{AntiAlias: true, ColorScale: colour}
			if mark.Kind == figure.Area {
				path.Close()
				vector.FillPath(target, &path, nil, options)
			} else {
				vector.StrokePath(target, &path, &vector.StrokeOptions{Width: float32(mark.Size * p.density), LineJoin: vector.LineJoinBevel}, options)
			}
		case figure.Dots:
			disc := p.sprites.disc(mark.Size)
			for _, at := range mark.Points {
				x, y := place(at)
				disc.draw(target, x, y, colour)
			}
		case figure.Label:
			x, y := place(mark.Points[0])
			p.sprites.label(mark).draw(target, math.Round(x), math.Round(y), colour)
		}
	}
}
