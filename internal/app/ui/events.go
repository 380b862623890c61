package ui

import (
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/link"
	"tauscope/internal/app/state"
)

// listen follows the events of the whole window, for as long as the page lives.
func (p *page) listen() {
	// go-app would take over links and the history, and parse every fragment as a route.
	app.Window().Set("onclick", nil)
	app.Window().Set("onpopstate", nil)
	moved := func(app.Value) { p.act(func() { p.session.Navigate(currentFragment()) }) }
	on("popstate", moved)
	on("hashchange", moved)
	on("dragover", p.onDrag)
	on("dragleave", p.onDragLeave)
	on("drop", p.onDrop)
	on("paste", p.onPaste)
	on("keydown", p.onKey)
}

func on(event string, handle func(app.Value)) {
	app.Window().Call("addEventListener", event, app.FuncOf(func(_ app.Value, args []app.Value) any {
		handle(args[0])
		return nil
	}))
}

func (p *page) setDragging(dragging bool) {
	if dragging != p.dragging {
		p.Post(func() { p.dragging = dragging })
	}
}

func (p *page) onDrag(event app.Value) {
	if transfer := event.Get("dataTransfer"); transfer.Truthy() && transfer.Get("types").Call("includes", "Files").Bool() {
		event.Call("preventDefault")
		p.setDragging(true)
	}
}

func (p *page) onDragLeave(event app.Value) {
	if !event.Get("relatedTarget").Truthy() {
		p.setDragging(false)
	}
}

func (p *page) onDrop(event app.Value) {
	p.setDragging(false)
	p.takeFirst(event, event.Get("dataTransfer"))
}

func (p *page) takeFirst(event, transfer app.Value) {
	if transfer.Truthy() && transfer.Get("files").Length() > 0 {
		event.Call("preventDefault")
		p.take(transfer.Get("files").Index(0))
	}
}

// onPaste takes a table or a link pasted outside any field, unless that would replace data that is in view.
func (p *page) onPaste(event app.Value) {
	clipboard := event.Get("clipboardData")
	if !clipboard.Truthy() || inField(event) || p.session.View != state.HomeView && p.session.Source.File != nil {
		return
	}
	// A spreadsheet puts a picture of the cells beside their text, so the text comes first.
	if text := clipboard.Call("getData", "text/plain").String(); strings.Contains(strings.TrimSpace(text), "\n") || link.Is(text) {
		p.act(func() { p.session.Paste(text) })
		return
	}
	p.takeFirst(event, clipboard)
}

func (p *page) onKey(event app.Value) {
	command := event.Get("ctrlKey").Truthy() || event.Get("metaKey").Truthy()
	if !command || p.session.View != state.WorkbookView || p.dialog != nil || p.embedded {
		return
	}
	var action func()
	switch key := strings.ToLower(event.Get("key").String()); {
	case key == "enter":
		action = p.runSelected
	case inField(event): // a field has an undo of its own
	case key == "y", key == "z" && event.Get("shiftKey").Truthy():
		action = p.session.Redo
	case key == "z":
		action = p.session.Undo
	}
	if action != nil {
		event.Call("preventDefault")
		p.act(action)
	}
}

func inField(event app.Value) bool {
	tag := event.Get("target").Get("tagName").String()
	return tag == "INPUT" || tag == "TEXTAREA"
}
