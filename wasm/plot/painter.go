//go:build js && wasm

package main

import (
	"image"
	"image/color"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"tauscope/internal/app/figure"
	"tauscope/internal/app/figure/mesh"
)

// A painter is the canvas's back end for marks.
type painter struct {
	// density is the number of the screen's pixels to a CSS pixel.
	density float64
	sprites *sprites
	white   *ebiten.Image

	mesh     mesh.Mesh
	vertices []ebiten.Vertex
}

func newPainter(density float64) *painter {
	white := ebiten.NewImage(3, 3)
	white.Fill(color.White)
	return &painter{density: density, sprites: newSprites(density), white: white}
}

// pixel returns the corner of a pixel that is nearest to a point.
func (p *painter) pixel(at figure.Point) image.Point {
	return image.Pt(int(math.Round(at.X*p.density)), int(math.Round(at.Y*p.density)))
}

// paint draws marks with their origin at a pixel of the target.
func (p *painter) paint(target *ebiten.Image, origin image.Point, marks []figure.Mark) {
	place := func(points []figure.Point) []figure.Point {
		placed := make([]figure.Point, len(points))
		for i, at := range points {
			placed[i] = figure.Point{X: float64(origin.X) + at.X*p.density, Y: float64(origin.Y) + at.Y*p.density}
		}
		return placed
	}
	for _, mark := range marks {
		switch mark.Kind {
		case figure.Area:
			p.mesh.Area(place(mark.Points))
			p.flush(target, mark.Colour)
		case figure.Stroke:
			for _, piece := range mark.Pieces() {
				p.mesh.Line(place(piece), mark.Size*p.density)
			}
			p.flush(target, mark.Colour)
		case figure.Dots:
			disc := p.sprites.disc(mark.Size)
			for _, at := range place(mark.Points) {
				disc.draw(target, at, mark.Colour)
			}
		case figure.Label:
			at := origin.Add(p.pixel(mark.Points[0]))
			p.sprites.label(mark).draw(target, figure.Point{X: float64(at.X), Y: float64(at.Y)}, mark.Colour)
		}
	}
}

// flush paints the mesh in one colour, and empties it.
func (p *painter) flush(target *ebiten.Image, colour color.NRGBA) {
	p.vertices = p.vertices[:0]
	for _, v := range p.mesh.Vertices {
		p.vertices = append(p.vertices, ebiten.Vertex{
			DstX: float32(v.X), DstY: float32(v.Y), SrcX: 1.5, SrcY: 1.5,
			ColorR: float32(colour.R) / 0xff, ColorG: float32(colour.G) / 0xff, ColorB: float32(colour.B) / 0xff,
			ColorA: float32(colour.A) / 0xff * float32(v.Cover),
		})
	}
	target.DrawTriangles32(p.vertices, p.mesh.Indices, p.white, nil)
	p.mesh.Reset()
}
