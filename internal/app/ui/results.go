package ui

import (
	"strconv"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/export"
	"tauscope/internal/app/prose"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/exports"
)

// results is #result, whose data attributes outside programs rely on.
func (p *page) results() app.UI {
	s := p.session
	status := s.Status()
	region := app.Div().ID("result").Class("results").TabIndex(-1).Role("region").Aria("label", "Results").DataSet("state", string(status))
	switch s.View {
	case state.HomeView:
		return region
	case state.RefusedView:
		return region.Body(p.refusal())
	}
	if status == state.Done {
		region.DataSet("seconds", strconv.FormatFloat(s.Seconds(), 'f', 3, 64))
	}
	live, stale := p.liveEntry(), false
	cards := make([]app.UI, len(s.Book.Entries))
	for i := range cards {
		entry := &s.Book.Entries[i]
		cards[i], stale = p.entryCard(i, entry, entry.ID == live), stale || s.Staleness(entry) != state.Current
	}
	return region.DataSet("draws", s.Draws()).DataSet("stale", stale).Body(
		when(s.Source.Fault != nil, func() app.UI { return faultNotice(s.Source.Fault) }),
		when(s.View == state.WorkbookView, p.dataRequest),
		p.verdict(),
		when(s.Hold != nil, p.hold),
		app.Div().Class("entries").Body(cards...),
		p.comparison(stale),
	)
}

// liveEntry is the one whose figures get the canvas: the selected one, or else the first that has any.
func (p *page) liveEntry() int {
	s := p.session
	live := 0
	for i := range s.Book.Entries {
		entry := &s.Book.Entries[i]
		if result := s.Showing(entry); result != nil && len(result.Figures) > 0 && (live == 0 || entry == s.Book.Selected()) {
			live = entry.ID
		}
	}
	if live == 0 && s.Book.Selected() != nil {
		return s.Book.Selected().ID
	}
	return live
}

func (p *page) refusal() app.UI {
	s := p.session
	back := "Go to the first screen"
	if s.Book.Selected() != nil {
		back = "Back to the workbook"
	}
	return app.Section().Class("panel stack refusal").Body(
		app.H1().Text("This cannot be opened"),
		app.P().Class("notice error").Role("alert").Text(prose.Sentence(s.Refusal.Error())),
		when(!p.embedded, func() app.UI { return app.Div().Body(&button{Label: back, Do: s.GoBack}) }),
	)
}

func (p *page) hold() app.UI {
	s := p.session
	text := "This link asks for about " + state.Roughly(time.Duration(s.Hold.Seconds*float64(time.Second))) +
		" of computing on one core, so it has not started by itself."
	if s.Hold.Crashed {
		text = "The page closed while this was being computed, so it has not started again by itself. If it ran out of memory, ask for fewer draws or terms."
	}
	return app.Div().ID("hold").Class("notice warning split").Role("alert").Body(
		app.P().Text(text),
		app.Div().Class("row").Body(&button{ID: "run-long-job", Class: "primary", Label: "Run it", Do: s.Proceed}, &button{Label: "Not now", Do: s.Cancel}),
	)
}

// comparison puts the fits side by side, once there are two.
func (p *page) comparison(stale bool) app.UI {
	var fits []*analysis.Result
	for _, entry := range p.session.Book.Entries {
		if entry.Shown != nil && export.Fits([]*analysis.Result{entry.Shown.Result}) > 0 {
			fits = append(fits, titled(entry.Shown.Result, entry.Title, entry.Note))
		}
	}
	return when(len(fits) > 1, func() app.UI {
		return app.Section().Class("panel").Body(
			app.H2().Class("visually-hidden").Text("Comparison"),
			&fold{ID: "comparison", Summary: "Fits side by side", Open: p.comparing, Content: func() app.UI {
				return app.Div().Class("stack").Body(
					app.P().Class("notice warning").Hidden(!stale).Text("Some results above are out of date. This table has them as they are shown."),
					&exports.Comparison{Results: fits, Choices: &p.exporting, Covered: p.dialog != nil},
				)
			}},
		)
	})
}

// titled returns a result under its entry's words, which the cache leaves out.
func titled(result *analysis.Result, title, note string) *analysis.Result {
	copied := *result
	copied.Analysis.Title, copied.Analysis.Note = title, note
	return &copied
}

// additions are the ways to extend the workbook.
func (p *page) additions() app.UI {
	s := p.session
	outstanding := 0
	for i := range s.Book.Entries {
		if s.Outstanding(&s.Book.Entries[i]) {
			outstanding++
		}
	}
	return app.Div().Class("additions row").Body(
		&button{ID: "add", Icon: plusIcon, Label: "Add an analysis", Do: func() {
			s.Add()
			p.showForm()
		}},
		when(s.Source.Ready(), func() app.UI {
			return &button{ID: "add-descriptives", Icon: tableIcon, Label: "Add descriptives", Do: func() {
				s.AddDescriptives()
				p.revealSelected()
			}}
		}),
		when(outstanding > 1, func() app.UI { return &button{ID: "run-all", Label: "Bring all up to date", Do: s.RunAll} }),
	)
}

func (p *page) showForm() { p.afterRender(func() { focus("method") }) }

func (p *page) revealSelected() {
	p.afterRender(func() { reveal(entryID(p.session.Book.Selected().ID)) })
}
