package ui

import (
	"strconv"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/gallery"
	"tauscope/internal/words"
)

func entryID(id int) string { return "entry-" + strconv.Itoa(id) }

// entryCard shows one analysis. Its heading describes the result shown, which the form may have left behind.
func (p *page) entryCard(place int, entry *state.Entry, live bool) app.UI {
	s := p.session
	id, result, staleness := entryID(entry.ID), s.Showing(entry), s.Staleness(entry)
	method, formula := entry.Form.Method, entry.Form.Formula()
	if result != nil {
		formula = result.Analysis.Formula
		for _, known := range catalogue() {
			if known.ID == result.Analysis.Method {
				method = known
			}
		}
	}
	title, subtitle := entry.Title, method.Title
	if title == "" {
		title, subtitle = subtitle, ""
	}
	selected := len(s.Book.Entries) > 1 && entry == s.Book.Selected() && !p.embedded
	return app.Article().ID(id).Class("entry panel", classIf(selected, "selected")).Aria("labelledby", id+"-title").Body(
		app.Div().Class("entry-top").Body(
			app.Div().Body(
				app.H2().ID(id+"-title").Text(title),
				app.P().Class("subtitle").Body(
					app.Span().Hidden(subtitle == "").Text(subtitle+" "),
					app.Span().Class("mono").Hidden(method.Formula.None).Text(formula),
				),
			),
			when(!p.embedded, func() app.UI { return p.entryActions(place, entry) }),
		),
		&note{Text: entry.Note},
		p.entryState(entry, result, staleness),
		p.finding(result, method, staleness, live),
	)
}

// leadingFindings is how many sentences of a long summary stand before the figures. The rest follow them.
const leadingFindings = 2

// finding shows a result. The gallery stays mounted even without one, because its canvas is slow to start.
func (p *page) finding(result *analysis.Result, method analysis.Method, staleness state.Staleness, live bool) app.UI {
	var figures []analysis.Figure
	var first, rest []string
	if result != nil {
		figures, first = result.Figures, result.Summary
	}
	if len(figures) > 0 && len(first) > leadingFindings+1 {
		first, rest = first[:leadingFindings], first[leadingFindings:]
	}
	return app.Div().Class("finding", classIf(staleness != state.Current, "stale")).Hidden(result == nil).Body(
		when(result != nil, func() app.UI { return &summary{Findings: first, Warnings: result.Warnings} }),
		&gallery.Gallery{Figures: figures, Live: live, Busy: p.session.Busy()},
		when(len(rest) > 0, func() app.UI { return &summary{Findings: rest} }),
		when(result != nil, func() app.UI { return &tables{Result: result, Citations: method.Citations} }),
	)
}

func (p *page) entryActions(place int, entry *state.Entry) app.UI {
	s, id := p.session, entry.ID
	several := len(s.Book.Entries) > 1
	mover := func(picture icon, name string, step int) app.UI {
		own := func(id int) string { return entryID(id) + "-move" + strconv.Itoa(step) }
		move := iconButton(picture, name, func() {
			s.Move(id, step)
			p.afterRender(func() { focus(own(id)) })
		})
		move.ID = own(id)
		return when(several, func() app.UI { return move.disabledIf(place+step < 0 || place+step >= len(s.Book.Entries)) })
	}
	return app.Div().Class("entry-actions").Role("group").Aria("label", "Actions for "+entry.Heading()).Body(
		&button{Class: "small " + classIf(!several, "narrow-only"), Icon: penIcon, Label: "Change", Do: func() {
			s.Select(id)
			p.showForm()
		}},
		when(entry.Shown != nil, func() app.UI {
			return &button{Class: "small", Icon: downloadIcon, Label: "Export", Disabled: s.JobOf(entry) != nil || s.Waiting(entry), Do: func() { p.openExports(id) }}
		}),
		when(entry.Shown != nil && len(s.Groupings(entry.Form)) > 0, func() app.UI {
			return &button{Class: "small", Icon: groupsIcon, Label: "By group", Do: func() { p.openGrouping(entry) }}
		}),
		iconButton(copyIcon, "Duplicate", func() {
			s.Duplicate(id)
			p.afterRender(func() { reveal(entryID(s.Book.Selected().ID)) })
		}),
		mover(upIcon, "Move up", -1),
		mover(downIcon, "Move down", +1),
		iconButton(binIcon, "Delete", func() {
			s.Delete(id)
			p.afterRender(func() { withElement("result", focusInPlace) })
		}),
	)
}

// entryState says why a card shows what it does, where that is not simply the result of its form.
func (p *page) entryState(entry *state.Entry, result *analysis.Result, staleness state.Staleness) app.UI {
	s, id := p.session, entry.ID
	underWay := s.JobOf(entry) != nil || s.Waiting(entry)
	offer := func(class, text, label string) app.UI {
		return app.Div().Class("notice split", class).Body(app.P().Text(text), &button{Class: "small", Label: label, Do: func() { s.Run(id) }})
	}
	remark := func(text string) app.UI { return app.P().Class("remark").Text(text) }
	cancelled := classIf(entry.Cancelled, "Cancelled. ")
	switch {
	case entry.Fault != nil:
		return faultNotice(entry.Fault, p.fixButton(entry))
	case result != nil && result.Partial != nil:
		return app.P().Class("notice provisional").Text(provisional(*result.Partial) + classIf(staleness != state.Current, " The form has changed since this run began."))
	case underWay && result != nil:
		return remark("This is the earlier result. The new one is on its way.")
	case underWay && s.JobOf(entry) != nil:
		return remark("Computing…")
	case underWay:
		return remark("Waiting to run.")
	case staleness == state.OtherData:
		return offer("warning", cancelled+"Out of date: the data has changed since this result was computed.", "Update")
	case staleness == state.OtherForm:
		return offer("warning", cancelled+"Out of date: the form has changed since this result was computed.", "Update")
	case entry.Cancelled && result == nil:
		return offer("", "Cancelled. The data and the form are as you left them.", "Start again")
	case result == nil && entry.Form.Blank():
		return remark("Pick an outcome and what may explain it, or type a formula. Then press Run.")
	case result == nil:
		return remark("Press Run to see the result here.")
	}
	return app.Text("")
}

func provisional(partial analysis.Partial) string {
	switch {
	case partial.Draws > 0:
		return "Provisional: this rests on " + words.Count(partial.Draws) + " of " + words.Counted(partial.Of, "draw") + " so far."
	case partial.Of > 0:
		return "Provisional: these are the estimates, with 0 of " + words.Counted(partial.Of, "draw") + " so far."
	}
	return "Provisional: these are the estimates, and the rest is on its way."
}

func (p *page) fixButton(entry *state.Entry) app.UI {
	id := entry.ID
	if _, fixable := entry.Fault.Fix(entry.Form); !fixable {
		return when(entry.Fault.Passing, func() app.UI {
			return app.Div().Body(&button{Class: "small", Label: "Try again", Do: func() { p.session.Run(id) }})
		})
	}
	return app.Div().Body(&button{Class: "small fix", Icon: tickIcon, Label: "Change to " + entry.Fault.Spot.Replacement, Do: func() {
		p.session.ApplyFix(id)
		withElement("result", focusInPlace)
	}})
}

// faultNotice shows a fault with its spot marked, and any remedy.
func faultNotice(fault *state.Fault, remedy app.UI) app.UI {
	return app.Div().Class("notice error stack").Role("alert").Body(
		app.P().Text(fault.Message),
		when(fault.Spot != nil, func() app.UI {
			spot := fault.Spot
			return app.P().Class("mono spot").Body(
				app.Text(spot.Source[:spot.Start]), app.Mark().Text(spot.Source[spot.Start:spot.End]), app.Text(spot.Source[spot.End:]),
			)
		}),
		remedy,
	)
}

// A summary is the findings in words, with the warnings in sight under them.
type summary struct {
	app.Compo
	Findings, Warnings []string
}

func (s *summary) Render() app.UI {
	return app.Div().Class("stack").Body(
		app.Div().Class("summary").Body(each(s.Findings, func(text string) app.UI { return app.P().Text(text) })...),
		when(len(s.Warnings) > 0, func() app.UI {
			return app.Ul().Class("notice warning warnings").Aria("label", "Warnings").Body(each(s.Warnings, func(text string) app.UI { return app.Li().Text(text) })...)
		}),
	)
}
