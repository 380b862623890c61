// Package widget has the fields of the page's forms. Unlike go-app's plain elements, they keep a value's spaces, and
// call the function that they were last given. Each takes a place in go-app's queue of 4,096, so a list of them needs a limit.
package widget

import "github.com/maxence-charriere/go-app/v9/pkg/app"

// Attributes sets the named attributes, each followed by its value, leaving out the empty ones.
func Attributes(element app.HTMLElem, pairs ...string) app.HTMLElem {
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			element.Attr(pairs[i], pairs[i+1])
		}
	}
	return element
}

// Redraw shows an action's effect before the browser's next event. Left to its timer, go-app would hand a quick second
// action to controls that still hold the state from before the first, and a script would read #result too early.
// Consume waits for any work begun with Context.Async, so the page starts its goroutines itself.
func Redraw(ctx app.Context) {
	if loop, ok := ctx.Dispatcher().(app.ClientDispatcher); ok {
		loop.Dispatch(app.Dispatch{Mode: app.Next, Function: func(app.Context) { loop.Consume() }})
	}
}

func flag(set bool) string {
	if set {
		return "true"
	}
	return ""
}
