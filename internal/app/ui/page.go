// Package ui draws a state.Session with go-app, and turns the user's actions into calls of its methods.
//
// go-app matches children by position, so whatever comes and goes keeps its place through when. It keeps an element's
// first handler for ever, so closures go to the controls of controls.go and package widget, never straight to an element.
package ui

import (
	"cmp"
	"context"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/browser"
	"tauscope/internal/app/engine"
	"tauscope/internal/app/prose"
	"tauscope/internal/app/state"
	"tauscope/internal/app/storage"
	"tauscope/internal/app/ui/exports"
	"tauscope/internal/app/ui/widget"
)

// Run shows the page. It does not return.
func Run() {
	mendAddress()
	restoreTheme()
	app.RouteWithRegexpFunc(".*", func() app.Composer { return newPage() })
	app.RunWhenOnBrowser()
}

// page is the root component. Its own fields are what is too fleeting for the session.
type page struct {
	app.Compo
	session *state.Session
	// ctx draws the whole page again, and bar only the progress bar.
	ctx, bar app.Context
	// embedded is the view for course pages: the results alone.
	embedded bool

	dialog *dialog
	// place is what was last in view, so that a move to another can scroll and take the focus.
	place    place
	scrolled map[place]float64
	// drafts holds the fields that the session hears of only when they are submitted.
	drafts struct{ name, expression, pasted, address string }
	// exporting holds the choices for the exports of the workbook whose Work is exported.
	exporting exports.Choices
	exported  int

	dragging, copied, retitling, comparing bool
}

// A place is a view, and what it shows.
type place struct {
	view         state.View
	workbook     int
	page, anchor string
	loaded       bool
}

func newPage() *page {
	p := &page{embedded: isEmbedded(), scrolled: map[place]float64{}}
	var store state.Store
	if !p.embedded {
		store = storage.Open()
	}
	workers := engine.Start(func(text string) {
		p.Post(func() { p.session.Tell(state.Notice{Text: prose.Sentence(text), Warning: true}) })
	})
	p.session = state.New(workers, store, p)
	return p
}

func (p *page) OnMount(ctx app.Context) {
	p.ctx = ctx
	p.listen()
	p.session.Start(currentFragment())
}

// Post, PostProgress, SetFragment, Fetch and FetchAsset make the page the session's host.
func (p *page) Post(change func()) { p.ctx.Dispatch(func(app.Context) { change() }) }

func (p *page) PostProgress(change func()) {
	if p.bar != nil {
		p.bar.Dispatch(func(app.Context) { change() })
	}
}

func (p *page) SetFragment(fragment string, newStep bool) { setFragment(fragment, newStep) }

func (p *page) Fetch(ctx context.Context, url string) (*browser.File, error) {
	return browser.Fetch(ctx, url)
}

func (p *page) FetchAsset(ctx context.Context, path string) (*browser.File, error) {
	return browser.FetchAsset(ctx, path)
}

// act is Post for what the user did outside the controls, which redraw by themselves.
func (p *page) act(change func()) {
	p.Post(change)
	widget.Redraw(p.ctx)
}

// afterRender runs an action once the page shows the present state.
func (p *page) afterRender(action func()) { p.ctx.Defer(func(app.Context) { action() }) }

// Render keeps the file input and #result the same elements in every view.
func (p *page) Render() app.UI {
	s := p.session
	p.follow()
	inBook := s.View == state.WorkbookView
	return app.Div().Class("page", classIf(p.embedded, "embedded")).DataSet("view", string(s.View)).Body(
		when(!p.embedded, p.header),
		app.Main().ID("main").TabIndex(-1).Body(
			app.Input().Type("file").ID("file").Class("visually-hidden").TabIndex(-1).
				Aria("label", "Data file or workbook").OnChange(p.onFileChosen),
			p.notices(),
			when(s.View == state.HomeView, p.home),
			when(s.View == state.ManualView, p.manual),
			app.Div().Class("workbook", classIf(s.Editing, "editing")).Hidden(s.View == state.ManualView).Body(
				when(inBook, p.heading),
				when(inBook && !p.embedded, p.dataPanel),
				when(inBook && !p.embedded, p.form),
				p.results(),
				when(inBook && !p.embedded, p.additions),
			),
			when(s.Busy() || s.Source.Arriving(), p.progress),
			app.P().Class("visually-hidden").Role("status").Text(p.announcement()),
		),
		p.footer(),
		p.modal(),
		when(p.dragging, func() app.UI { return app.Div().Class("drop-cover").Text("Drop the file to open it") }),
	)
}

// follow names the tab. On a move to another view it starts at the top, as a page load would, or where the user left off.
func (p *page) follow() {
	s := p.session
	title, here := "Tauscope: what x does to the whole distribution of y", place{view: s.View}
	switch s.View {
	case state.WorkbookView:
		title, here.workbook = p.bookTitle()+" – Tauscope", s.Opened
	case state.ManualView:
		title = "Manual – Tauscope"
		here.page, here.anchor, here.loaded = s.Manual.Page, s.Manual.Anchor, s.Manual.HTML != ""
	}
	setTitle(title)
	if p.exported != s.Book.Work {
		p.exporting, p.exported = exports.Choices{}, s.Book.Work
	}
	left := p.place
	if p.ctx == nil || here == left {
		return
	}
	if p.place, p.retitling, p.comparing = here, false, false; left == (place{}) {
		return
	}
	if left.view != state.ManualView {
		p.scrolled[left] = app.Window().Get("scrollY").Float()
	}
	p.afterRender(func() {
		p.closeDialog()
		jumpTo(p.scrolled[here], here.anchor)
	})
}

func (p *page) bookTitle() string {
	s := p.session
	var wanted string
	if s.Source.Wanted != nil {
		wanted = s.Source.Wanted.Name
	}
	if !s.Book.NeedsData() {
		return cmp.Or(s.Book.Title, "Simulations")
	}
	return cmp.Or(s.Book.Title, s.Source.Origin.Name, wanted, "Workbook")
}

func (p *page) notices() app.UI {
	return app.Div().Class("stack notices").Role("status").Body(each(p.session.Notices, func(notice state.Notice) app.UI {
		return app.Div().Class("notice split", classIf(notice.Warning, "warning")).Body(
			app.P().Text(notice.Text),
			iconButton(closeIcon, "Dismiss", func() { p.session.Dismiss(notice) }),
		)
	})...)
}

// announcement tells a screen reader when a run starts and ends. Faults announce themselves.
func (p *page) announcement() string {
	s := p.session
	switch status := s.Status(); {
	case p.copied:
		return "The link has been copied."
	case status == state.Running:
		return "Computing."
	case status == state.Done && s.Book.Selected().Shown != nil && len(s.Book.Selected().Shown.Result.Summary) > 0:
		return "Finished. " + s.Book.Selected().Shown.Result.Summary[0]
	case status == state.Done:
		return "Finished."
	}
	return ""
}

func (p *page) onFileChosen(ctx app.Context, _ app.Event) {
	input := ctx.JSSrc()
	if files := input.Get("files"); files.Length() > 0 {
		p.take(files.Index(0))
	}
	input.Set("value", "") // so that the same file can be chosen again once it has been mended
}

// take opens a file that was picked, dropped or pasted.
func (p *page) take(picked app.Value) {
	go func() {
		file, err := copyFile(picked)
		p.act(func() {
			p.closeDialog()
			p.session.OpenFile(file, err)
		})
	}()
}
