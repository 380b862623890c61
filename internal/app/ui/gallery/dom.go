package gallery

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/figure"
)

// subscriptions are listeners and observers that end together. They bypass go-app, whose handlers run too late to
// cancel an event and render the component again after each.
type subscriptions []func()

func callback(handle func(argument app.Value)) app.Func {
	return app.FuncOf(func(_ app.Value, arguments []app.Value) any {
		handle(arguments[0])
		return nil
	})
}

// listen captures, so that it also hears the events that do not bubble.
func (s *subscriptions) listen(target app.Value, name string, handle func(event app.Value)) {
	listener, options := callback(handle), map[string]any{"capture": true, "passive": false}
	target.Call("addEventListener", name, listener, options)
	*s = append(*s, func() {
		target.Call("removeEventListener", name, listener, options)
		listener.Release()
	})
}

// observe starts a ResizeObserver or a MutationObserver.
func (s *subscriptions) observe(kind string, handle func(), arguments ...any) {
	listener := callback(func(app.Value) { handle() })
	observer := app.Window().Get(kind).New(listener)
	observer.Call("observe", arguments...)
	*s = append(*s, func() {
		observer.Call("disconnect")
		listener.Release()
	})
}

func (s *subscriptions) end() {
	for _, end := range *s {
		end()
	}
	*s = nil
}

func document() app.Value { return app.Window().Get("document") }

func find(root app.Value, selector string) app.Value { return root.Call("querySelector", selector) }

// boxOf returns an element's place in the browser's window.
func boxOf(element app.Value) figure.Box {
	r := element.Call("getBoundingClientRect")
	return figure.Box{Left: r.Get("left").Float(), Top: r.Get("top").Float(), Right: r.Get("right").Float(), Bottom: r.Get("bottom").Float()}
}

func darkScheme() app.Value { return app.Window().Call("matchMedia", "(prefers-color-scheme: dark)") }

func pageTheme() figure.Theme {
	chosen := document().Get("documentElement").Call("getAttribute", "data-theme").String()
	if chosen == "dark" || chosen != "light" && darkScheme().Get("matches").Bool() {
		return figure.Dark
	}
	return figure.Light
}
