package ui

import (
	"net/url"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"
)

// embedQuery, in the page's address, asks for the embedded view.
const embedQuery = "embed"

func document() app.Value { return app.Window().Get("document") }

func href() string { return app.Window().Get("location").Get("href").String() }

// pageAddress is the page's address without its query and fragment.
func pageAddress() string {
	address, _, _ := strings.Cut(href(), "#")
	address, _, _ = strings.Cut(address, "?")
	return address
}

// currentFragment returns the fragment with its #, which tells an empty fragment from none.
func currentFragment() string {
	if _, fragment, found := strings.Cut(href(), "#"); found {
		return "#" + fragment
	}
	return ""
}

func setFragment(fragment string, newStep bool) {
	method := "replaceState"
	if newStep {
		method = "pushState"
	}
	address, _, _ := strings.Cut(href(), "#")
	attempt(func() { app.Window().Get("history").Call(method, nil, "", address+fragment) })
}

// mendAddress escapes a stray % in the fragment, on which go-app would stop before the page could say "damaged".
func mendAddress() {
	if _, err := url.Parse(href()); err != nil {
		setFragment(strings.ReplaceAll(currentFragment(), "%", "%25"), false)
	}
}

func isEmbedded() bool {
	address, err := url.Parse(href())
	return err == nil && address.Query().Has(embedQuery)
}

// isLocal reports whether the page's address means another machine to each reader.
func isLocal() bool {
	host := app.Window().Get("location").Get("hostname").String()
	return host == "localhost" || host == "127.0.0.1" || host == "[::1]"
}

// attempt calls what a browser may forbid, and that the page can do without.
func attempt(call func()) {
	defer func() { _ = recover() }()
	call()
}

func setTitle(title string) {
	if document().Get("title").String() != title {
		document().Set("title", title)
	}
}

func withElement(id string, use func(app.Value)) {
	if element := app.Window().GetElementByID(id); element.Truthy() {
		use(element)
	}
}

func focus(id string) { withElement(id, func(element app.Value) { element.Call("focus") }) }

// focusInPlace moves the focus without scrolling, for when the control that had it is gone.
func focusInPlace(element app.Value) { element.Call("focus", map[string]any{"preventScroll": true}) }

// jumpTo goes to an anchor, or without one to the given height.
func jumpTo(height float64, anchor string) {
	withElement("main", focusInPlace)
	app.Window().Call("scrollTo", 0, height)
	withElement(anchor, func(heading app.Value) { heading.Call("scrollIntoView") })
}

// reveal scrolls to an element, unless its top is in the upper part of a wide window already.
func reveal(id string) {
	withElement(id, func(element app.Value) {
		top := element.Call("getBoundingClientRect").Get("top").Float()
		if !isWide() || top < 0 || top > 0.6*app.Window().Get("innerHeight").Float() {
			element.Call("scrollIntoView")
		}
	})
}

// goToTables scrolls to the first table of a card, and gives it the focus.
func goToTables(id string) {
	if first := document().Call("querySelector", "#"+id+" .table > .scroll"); first.Truthy() {
		first.Call("scrollIntoView")
		focusInPlace(first)
	}
}

// revealFaultyField scrolls the form, where it stands beside the results, to a field that was refused.
func revealFaultyField() {
	if field := document().Call("querySelector", "#form .field:has([aria-invalid=true])"); field.Truthy() && isWide() {
		field.Call("scrollIntoView", map[string]any{"block": "nearest"})
	}
}

// isWide reports whether the form stands beside the results, as the style sheet decides.
func isWide() bool {
	return app.Window().Call("matchMedia", "(min-width: 60.01rem)").Get("matches").Bool()
}

func chooseFile() { withElement("file", func(input app.Value) { input.Call("click") }) }

const themeKey = "tauscope theme"

func setTheme(theme string) {
	document().Get("documentElement").Call("setAttribute", "data-theme", theme)
}

func restoreTheme() {
	attempt(func() {
		if theme := app.Window().Get("localStorage").Call("getItem", themeKey); theme.Truthy() {
			setTheme(theme.String())
		}
	})
}

func switchTheme() {
	dark := app.Window().Call("matchMedia", "(prefers-color-scheme: dark)").Get("matches").Bool()
	if chosen := document().Get("documentElement").Call("getAttribute", "data-theme"); chosen.Truthy() {
		dark = chosen.String() == "dark"
	}
	theme := "dark"
	if dark {
		theme = "light"
	}
	setTheme(theme)
	attempt(func() { app.Window().Get("localStorage").Call("setItem", themeKey, theme) })
}
