//go:build js && wasm

package main

import (
	"fmt"
	"image"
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
	// size and arrangement are the screen's at the last Draw.
	size        image.Point
	arrangement int
	err         error
}

// A picture is a panel's marks. They are painted once, so that a move of the pointer costs only its overlay.
type picture struct {
	marks []figure.Mark
	image *ebiten.Image
	// onScreen is set while the screen holds the image with nothing over it.
	onScreen bool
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
		resume := stopTimers()
		<-g.woken
		resume()
	}
	return g.err
}

// stopTimers keeps Go's runtime from setting the browser's timers. Ebiten polls ten times a second for the sake of
// audio, which would be the only work of an idle page. Timers that fall due meanwhile fire on the next event.
func stopTimers() (resume func()) {
	setTimeout, nothing := js.Global().Get("setTimeout"), js.Global().Get("Function").Get("prototype")
	js.Global().Set("setTimeout", nothing)
	return func() { js.Global().Set("setTimeout", setTimeout) }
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
	if size := screen.Bounds().Size(); size != g.size || g.view.Arrangement != g.arrangement {
		g.size, g.arrangement = size, g.view.Arrangement
		screen.Clear()
		for _, p := range g.pictures {
			p.onScreen = false
		}
	}
	// The frame may have been resized while Update slept. The next turn then has the right screen.
	if g.size != g.frameSize() {
		return
	}
	for _, panel := range g.view.Panels {
		if p := g.pictures[panel.Picture]; !p.onScreen || len(panel.Overlay) > 0 {
			g.drawPanel(screen, panel, p)
		}
	}
	// Ebiten presents a frame only if something was drawn in it, and a resize wipes the canvas even if the size stays.
	screen.SubImage(image.Rect(0, 0, 1, 1)).(*ebiten.Image).Clear()
	report(stage.Drawn, g.arrangement)
}

func (g *game) drawPanel(screen *ebiten.Image, panel stage.Panel, p *picture) {
	if p.image == nil {
		size := g.painter.pixel(figure.Point{X: panel.Box.Width(), Y: panel.Box.Height()})
		p.image = ebiten.NewImage(size.X, size.Y)
		p.image.Fill(p.marks[0].Colour) // the paper, without a faded edge
		g.painter.paint(p.image, image.Point{}, p.marks[1:])
	}
	corner := g.painter.pixel(figure.Point{X: panel.Box.Left, Y: panel.Box.Top})
	options := ebiten.DrawImageOptions{Blend: ebiten.BlendCopy}
	options.GeoM.Translate(float64(corner.X), float64(corner.Y))
	screen.DrawImage(p.image, &options)
	g.painter.paint(screen.SubImage(p.image.Bounds().Add(corner)).(*ebiten.Image), corner, panel.Overlay)
	p.onScreen = len(panel.Overlay) == 0
}
