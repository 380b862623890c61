package gallery

import (
	"bytes"
	"slices"
	"strconv"
	"sync"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/browser"
	"tauscope/internal/app/figure"
	"tauscope/internal/app/figure/stage"
)

// A canvas is the gallery's end of the iframe in which ebiten paints. It is shown only while what it has drawn is
// known to lie exactly over the SVGs; at all other times, and for panels outside it, the SVGs are seen.
type canvas struct {
	root    app.Value
	changed func()

	iframe app.Value
	subscriptions
	ready, paused bool

	box figure.Box
	// places are the panels' boxes, or zero for those outside the frame.
	places []figure.Box
	// arrangement numbers the present box and places; drawn is the last that the frame has drawn.
	arrangement, drawn int
	// held are the pictures that the frame has, and posted the last view without their marks.
	held   map[int]bool
	posted []byte
}

// hasWebGL is asked first, because ebiten exits without it, and the download would be wasted.
var hasWebGL = sync.OnceValue(func() bool {
	context := document().Call("createElement", "canvas").Call("getContext", "webgl2")
	if !context.Truthy() {
		return false
	}
	if extension := context.Call("getExtension", "WEBGL_lose_context"); extension.Truthy() {
		extension.Call("loseContext")
	}
	return true
})

// want makes or removes the iframe.
func (c *canvas) want(wanted bool) {
	switch {
	case wanted && c.iframe == nil && hasWebGL():
		c.iframe = document().Call("createElement", "iframe")
		c.iframe.Set("title", "Figures")
		c.iframe.Set("tabIndex", -1)
		c.iframe.Set("inert", true)
		c.iframe.Set("src", browser.Asset("plot.html"))
		c.listen(c.iframe, stage.Ready, func(app.Value) { c.restart(true) })
		c.listen(c.iframe, stage.Gone, func(app.Value) { c.restart(false) })
		c.listen(c.iframe, stage.Drawn, func(event app.Value) {
			if drawn := event.Get("detail").Int(); drawn != c.drawn {
				c.drawn = drawn
				c.changed()
			}
		})
		find(c.root, ".gallery-stage").Call("append", c.iframe)
	case !wanted && c.iframe != nil:
		c.end()
		c.iframe.Call("remove")
		c.iframe = nil
		c.restart(false)
	}
}

// restart forgets what the frame was told: it has just loaded, or gone.
func (c *canvas) restart(ready bool) {
	c.ready, c.held, c.posted, c.box = ready, nil, nil, figure.Box{}
	c.rearranged()
	c.changed()
}

// pause leaves the frame asleep and out of sight, or ends that.
func (c *canvas) pause(paused bool) {
	if paused != c.paused {
		c.paused = paused
		c.rearranged()
	}
}

func (c *canvas) active() bool { return c.ready && !c.paused }

func (c *canvas) rearranged() {
	c.arrangement++
	c.root.Call("toggleAttribute", "data-canvas", false)
}

// arrange puts the frame over the panels in sight, and reports whether anything has moved.
func (c *canvas) arrange(site stage.Site) bool {
	box := site.Frame(c.box.Top)
	places := make([]figure.Box, len(site.Panels))
	for i, place := range site.Panels {
		if stage.Covers(box, place) {
			places[i] = place
		}
	}
	if !c.active() || box == c.box && slices.Equal(places, c.places) {
		return false
	}
	c.box, c.places = box, places
	c.rearranged()
	pixels := func(x float64) string { return strconv.Itoa(int(x)) + "px" }
	style := c.iframe.Get("style")
	style.Set("top", pixels(box.Top))
	style.Set("width", pixels(box.Width()))
	style.Set("height", pixels(box.Height()))
	return true
}

func (c *canvas) covers(i int) bool { return c.active() && stage.Covers(c.box, c.places[i]) }

// shows reports whether the reader sees a panel on the canvas.
func (c *canvas) shows(i int) bool { return c.drawn == c.arrangement && c.covers(i) }

// post sends the frame its view, if that has changed.
func (c *canvas) post(panels []*panel) {
	if !c.active() {
		return
	}
	c.root.Call("toggleAttribute", "data-canvas", c.drawn == c.arrangement)
	view := stage.View{Arrangement: c.arrangement}
	var scenes []*figure.Scene
	for i, p := range panels {
		if c.covers(i) && p.scene != nil {
			left, top := c.places[i].Left, c.places[i].Top-c.box.Top
			box := figure.Box{Left: left, Top: top, Right: left + p.scene.Width, Bottom: top + p.scene.Height}
			view.Panels, scenes = append(view.Panels, stage.Panel{Picture: p.picture, Box: box, Overlay: p.overlay}), append(scenes, p.scene)
		}
	}
	outline := stage.Encode(view)
	if bytes.Equal(outline, c.posted) {
		return
	}
	held := map[int]bool{}
	for i, p := range view.Panels {
		if held[p.Picture] = true; !c.held[p.Picture] {
			view.Panels[i].Marks = scenes[i].Marks
		}
	}
	c.held, c.posted = held, outline
	encoded := stage.Encode(view)
	array := app.Window().Get("Uint8Array").New(len(encoded))
	app.CopyBytesToJS(array, encoded)
	c.iframe.Get("contentWindow").Call("postMessage", array, "/")
}
