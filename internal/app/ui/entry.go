package ui

import (
	"slices"
	"strconv"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/widget"
	"tauscope/internal/words"
)

func entryID(id int) string { return "entry-" + strconv.Itoa(id) }

// entryCard shows one analysis. Its heading describes the result shown, which the form may have left behind.
func (p *page) entryCard(place int, entry *state.Entry, live bool) app.UI {
	s := p.session
	id, result, staleness := entryID(entry.ID), s.Showing(entry), s.Staleness(entry)
	method, formula, roles := entry.Form.Method, entry.Form.Formula(), ""
	if result != nil {
		method = catalogue()[slices.IndexFunc(catalogue(), func(m analysis.Method) bool { return m.ID == result.Analysis.Method })]
		formula, roles = result.Analysis.Formula, state.Roles(method, result.Analysis.Options)
	}
	title, subtitle := entry.Title, method.Title
	if title == "" {
		title, subtitle = subtitle, ""
	}
	selected := len(s.Book.Entries) > 1 && entry == s.Book.Selected() && !p.embedded
	return app.Article().ID(id).Class("entry panel", classIf(selected, "selected")).
		Aria("labelledby", id+"-title").DataSet("entry", entry.ID).OnClick(p.onEntryClicked).Body(
		app.Div().Class("entry-top").Body(
			app.Div().Body(
				app.H2().ID(id+"-title").Text(title),
				app.P().Class("subtitle").Body(
					app.Span().Hidden(subtitle == "").Text(subtitle+" "),
					app.Span().Class("mono").Hidden(method.Formula.None).Text(formula),
				),
				app.P().Class("help roles").Hidden(roles == "").Text(roles),
			),
			when(!p.embedded, func() app.UI { return p.entryActions(place, entry) }),
		),
		&note{Text: entry.Note},
		p.entryState(entry, result, staleness),
		p.finding(result, method, staleness, live),
	)
}

// onEntryClicked brings a card into the form that stands beside it. The card's own buttons decide for themselves.
func (p *page) onEntryClicked(ctx app.Context, event app.Event) {
	if target := event.Get("target"); isWide() && !p.embedded && target.Get("isConnected").Bool() && !target.Call("closest", "button").Truthy() {
		id, _ := strconv.Atoi(ctx.JSSrc().Get("dataset").Get("entry").String())
		p.session.Select(id)
		widget.Redraw(ctx)
	}
}

// figuresInSight is one row of figures. More push the tables off the screen.
const figuresInSight = 2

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
		when(entry.Shown != nil && len(entry.Shown.Result.Figures) > figuresInSight, func() app.UI {
			return &button{Class: "small", Icon: tableIcon, Label: "Tables", Do: func() { goToTables(entryID(id)) }}
		}),
		when(entry.Shown != nil, func() app.UI {
			return &button{Class: "small", Icon: downloadIcon, Label: "Export", Disabled: s.JobOf(entry) != nil || s.Waiting(entry), Do: func() { p.openExports(id) }}
		}),
		when(entry.Shown != nil && len(s.Groupings(entry.Form)) > 0, func() app.UI {
			return &button{Class: "small", Icon: groupsIcon, Label: "By group", Do: func() { p.openGrouping(entry) }}
		}),
		app.Div().Class("entry-tools").Body(
			iconButton(copyIcon, "Duplicate", func() {
				s.Duplicate(id)
				p.revealSelected()
			}),
			mover(upIcon, "Move up", -1),
			mover(downIcon, "Move down", +1),
			iconButton(binIcon, "Delete", func() {
				s.Delete(id)
				p.afterRender(func() { withElement("result", focusInPlace) })
			}),
		),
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
		return faultNotice(entry.Fault, s.Remedies(entry)...)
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

// faultNotice shows a fault with its spot marked, and any remedies.
func faultNotice(fault *state.Fault, remedies ...state.Remedy) app.UI {
	return app.Div().Class("notice error stack").Role("alert").Body(
		app.P().Text(fault.Message),
		when(fault.Spot != nil, func() app.UI {
			spot := fault.Spot
			return app.P().Class("mono spot").Body(
				app.Text(spot.Source[:spot.Start]), app.Mark().Text(spot.Source[spot.Start:spot.End]), app.Text(spot.Source[spot.End:]),
			)
		}),
		app.Div().Class("row").Hidden(len(remedies) == 0).Body(each(remedies, func(remedy state.Remedy) app.UI {
			return &button{Class: "small", Label: remedy.Label, Do: func() {
				remedy.Apply()
				withElement("result", focusInPlace)
			}}
		})...),
	)
}
