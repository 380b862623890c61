//go:build js && wasm

// Command plot paints a gallery's figures with ebiten, in an iframe that lies over them.
//
// It only paints. The frame lets every event through to the gallery, which posts back the marks to show; so the page
// scrolls, tabs and takes dropped files over a plot as it does anywhere else.
package main

import (
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"tauscope/internal/app/figure/stage"
)

func main() {
	window := js.Global()
	density := window.Get("devicePixelRatio").Float()
	g := newGame(density)

	listen("message", func(event js.Value) {
		if data := event.Get("data"); event.Get("source").Equal(window.Get("parent")) && data.InstanceOf(window.Get("Uint8Array")) {
			encoded := make([]byte, data.Length())
			js.CopyBytesToGo(encoded, data)
			g.receive(encoded)
		}
	})
	listen("pagehide", func(js.Value) { report(stage.Gone, 0) })
	// Ebiten clears its canvas on each of these, before the callbacks here are called.
	listen("resize", func(js.Value) { g.wake() })
	window.Get("ResizeObserver").New(callback(func(js.Value) { g.wake() })).Call("observe", window.Get("document").Call("querySelector", "canvas"))
	// It also reads the screen's density only once, so a change of screen or of the browser's zoom needs a new start.
	window.Call("matchMedia", "(resolution: "+window.Call("String", density).String()+"dppx)").
		Call("addEventListener", "change", callback(func(js.Value) { window.Get("location").Call("reload") }))

	report(stage.Ready, 0)
	ebiten.SetScreenClearedEveryFrame(false)
	ebiten.SetTPS(ebiten.SyncWithFPS)
	err := ebiten.RunGameWithOptions(g, &ebiten.RunGameOptions{InitUnfocused: true, ScreenTransparent: true})
	report(stage.Gone, 0)
	if err != nil {
		window.Get("console").Call("warn", "The figures stay as SVG: "+err.Error())
	}
}

func callback(handle func(event js.Value)) js.Func {
	return js.FuncOf(func(_ js.Value, arguments []js.Value) any {
		handle(arguments[0])
		return nil
	})
}

func listen(name string, handle func(event js.Value)) {
	js.Global().Call("addEventListener", name, callback(handle))
}

// report raises one of package stage's events for the gallery.
func report(name string, detail int) {
	if frame := js.Global().Get("frameElement"); frame.Truthy() {
		frame.Call("dispatchEvent", js.Global().Get("CustomEvent").New(name, map[string]any{"detail": detail}))
	}
}
