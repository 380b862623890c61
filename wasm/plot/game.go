//go:build js && wasm

package main

import (
	"fmt"
	"image"
	"math"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"tauscope/internal/app/figure"
	"tauscope/internal/app/figure/stage"
)

// A game shows the latest view.
type game struct {
	painter  *painter
	view     stage.View
	pictures map[int]*picture
	woken    chan struct{}
	// size is the screen's at the last Draw.
	size image.Point
	err  error
}

// A picture is a panel's marks. They are painted once, so that a move of the pointer costs only its overlay.
type picture struct {
	marks []figure.Mark
	image *ebiten.Image
}

func newGame(density float64) *game {
	return &game{painter: newPainter(density), woken: make(chan struct{}, 1)}
}

func (g *game) wake() {
	select {
	case g.woken <- struct{}{}:
	default:
	}
}

// receive takes a view, and keeps only the pictures that it uses.
func (g *game) receive(encoded []byte) {
	defer g.wake()
	view, err := stage.Decode(encoded)
	if err != nil {
		g.err = err
		return
	}
	pictures := map[int]*picture{}
	for _, panel := range view.Panels {
		if pictures[panel.Picture] = g.pictures[panel.Picture]; len(panel.Marks) > 0 {
			pictures[panel.Picture] = &picture{marks: panel.Marks}
		}
	}
	for id, old := range g.pictures {
		if pictures[id] != old && old.image != nil {
			old.image.Deallocate()
		}
	}
	g.view, g.pictures = view, pictures
}

// Update sleeps until there is something new to show. While it does, ebiten asks the browser for no frames.
func (g *game) Update() error {
	if g.err == nil && g.size == g.frameSize() {
		<-g.woken
	}
	return g.err
}

// frameSize is the frame's in the screen's pixels, as ebiten works it out.
func (g *game) frameSize() image.Point {
	body := js.Global().Get("document").Get("body")
	return image.Pt(g.Layout(body.Get("clientWidth").Int(), body.Get("clientHeight").Int()))
}

// Layout gives the canvas one pixel for each of the screen's.
func (g *game) Layout(width, height int) (int, int) {
	return max(int(float64(width)*g.painter.density), 1), max(int(float64(height)*g.painter.density), 1)
}

// Draw paints the view, and tells the gallery that it can be shown.
func (g *game) Draw(screen *ebiten.Image) {
	defer func() {
		// Ending the game brings the SVGs back; a crash would leave a frozen canvas over them.
		if failure := recover(); failure != nil {
			g.err = fmt.Errorf("painting failed: %v", failure)
		}
	}()
	// The frame may have been resized while Update slept. The next turn then has the right screen.
	if g.size = screen.Bounds().Size(); g.size != g.frameSize() {
		return
	}
	for _, panel := range g.view.Panels {
		corner := g.painter.pixel(figure.Point{X: panel.Box.Left, Y: panel.Box.Top})
		var options ebiten.DrawImageOptions
		options.GeoM.Translate(float64(corner.X), float64(corner.Y))
		screen.DrawImage(g.image(panel), &options)
		g.painter.paint(screen, corner, panel.Overlay)
	}
	report(stage.Drawn, g.view.Arrangement)
}

func (g *game) image(panel stage.Panel) *ebiten.Image {
	p := g.pictures[panel.Picture]
	if p.image == nil {
		pixels := func(length float64) int { return int(math.Ceil(length * g.painter.density)) }
		p.image = ebiten.NewImage(pixels(panel.Box.Width()), pixels(panel.Box.Height()))
		g.painter.paint(p.image, image.Point{}, p.marks)
	}
	return p.image
}
