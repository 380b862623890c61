package ui

import (
	"context"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/prose"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/widget"
)

func (p *page) header() app.UI {
	s := p.session
	inBook := s.View == state.WorkbookView
	return app.Header().Class("top").Body(
		when(inBook, func() app.UI {
			return &button{Class: "skip", Label: "Skip to the results", Do: func() { focus("result") }}
		}),
		&button{ID: "home", Class: "quiet brand", Icon: logoIcon, Label: "Tauscope", Name: "Tauscope: first screen", Do: s.GoHome},
		when(inBook, func() app.UI {
			return app.Div().Class("row").Body(
				iconButton(undoIcon, "Undo", s.Undo).disabledIf(!s.CanUndo()),
				iconButton(redoIcon, "Redo", s.Redo).disabledIf(!s.CanRedo()),
			)
		}),
		app.Nav().Class("row").Aria("label", "Page").Body(
			app.A().Class("button quiet shrinks").Href(state.ManualFragment).Body(bookIcon.render(), app.Span().Text("Manual")),
			iconButton(themeIcon, "Switch between light and dark", switchTheme),
			when(inBook, p.copyButton),
			when(inBook, func() app.UI {
				return &button{ID: "share", Class: "shrinks", Icon: shareIcon, Label: "Share", Do: p.openSharing}
			}),
		),
	)
}

// copiedTime is how long a button says that it has copied.
const copiedTime = 2 * time.Second

func (p *page) copyButton() app.UI {
	if p.copied {
		return &button{ID: "copy-link", Class: "shrinks", Icon: tickIcon, Label: "Link copied", Do: p.copyLink}
	}
	return &button{ID: "copy-link", Class: "shrinks", Icon: linkIcon, Label: "Copy link", Do: p.copyLink}
}

// copyLink copies the link in the address bar. Where the browser forbids that, the sharing dialog shows it.
func (p *page) copyLink() {
	snapshot := p.session.Snapshot()
	go func() {
		address, err := snapshot.Link(context.Background(), pageAddress(), snapshot.HoldsData())
		if err == nil {
			err = browser.Copy(context.Background(), address)
		}
		if err != nil {
			p.Post(p.openSharing)
			return
		}
		p.Post(func() { p.copied = true })
		time.Sleep(copiedTime)
		p.Post(func() { p.copied = false })
	}()
}

func (p *page) footer() app.UI {
	if p.embedded {
		return app.Footer().Class("bottom").Body(
			app.A().Href(pageAddress() + currentFragment()).Target("_blank").Rel("noopener").Text("Open in Tauscope to change it"),
		)
	}
	return app.Footer().Class("bottom").Body(
		app.P().Text("Tauscope "+analysis.Engine+" computes in this browser. Your data is sent nowhere."),
		&button{ID: "forget", Class: "quiet small", Icon: binIcon, Label: "Forget my data", Do: p.session.Forget},
	)
}

// heading shows the workbook's title and note, or the fields that change them.
func (p *page) heading() app.UI {
	s := p.session
	toggle := iconButton(penIcon, "Edit the workbook's title and note", func() {
		if p.retitling = !p.retitling; p.retitling {
			p.afterRender(func() { focus("book-title") })
		}
	})
	toggle.ID, toggle.Pressed = "retitle", pressed(p.retitling)
	return app.Div().Class("heading stack").Body(
		app.Div().Class("title").Body(app.H1().Text(p.bookTitle()), when(!p.embedded, func() app.UI { return toggle })),
		when(p.retitling, func() app.UI {
			return app.Div().Class("panel").Body(wordFields("book", s.Book.Title, s.Book.Note, s.Describe))
		}),
		&note{Text: s.Book.Note},
	)
}

func wordFields(id, title, text string, set func(title, note string)) app.UI {
	return app.Div().Class("stack").Body(
		field(id+"-title", "Title", &widget.TextBox{ID: id + "-title", Value: title, Words: true, Set: func(typed string) { set(typed, text) }}, ""),
		field(id+"-note", "Note", &widget.TextBox{
			ID: id + "-note", Value: text, Lines: 4, Words: true, DescribedBy: id + "-note-help", Set: func(typed string) { set(title, typed) },
		}, "An empty line starts a paragraph, and a dash a list. Write `**bold**` for **bold**, and put code in backticks."),
	)
}

func pressed(on bool) string {
	if on {
		return "true"
	}
	return "false"
}

func (p *page) manual() app.UI {
	s := p.session
	back := "Back to the first screen"
	if s.Book.Selected() != nil {
		back = "Back to the workbook"
	}
	return app.Div().Class("manual stack").Body(
		app.Nav().Class("row").Aria("label", "Manual").Body(
			&button{ID: "leave-manual", Class: "small", Icon: backIcon, Label: back, Do: s.GoBack},
			app.A().Class("button quiet small").Href(state.ManualFragment).Text("Contents"),
		),
		when(s.Manual.Err != nil, func() app.UI {
			return app.P().Class("notice error").Role("alert").Text("This page of the manual cannot be shown. " + prose.Sentence(s.Manual.Err.Error()))
		}),
		when(s.Manual.HTML != "", func() app.UI { return app.Raw(`<article class="panel prose">` + s.Manual.HTML + `</article>`) }),
	)
}
