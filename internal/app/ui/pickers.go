package ui

import (
	"cmp"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/table"
	"tauscope/internal/app/preview"
	"tauscope/internal/app/state"
	"tauscope/internal/expr"
)

// A sum is one side of the formula, with the way to change it.
type sum struct {
	id, title, help string
	side            state.Side
	set             func(state.Side)
}

// modelFields are the formula and the pickers, which keep nothing of their own: typing and clicking cannot disagree.
// Whatever grows with the formula stands under it, so that the field does not move while it is being typed.
func (p *page) modelFields(entry *state.Entry) app.UI {
	shape := entry.Form.Method.Formula
	model, readable := state.ParseModel(entry.Form.Formula())
	var sums []sum
	if !shape.NoRegressors && !shape.Arithmetic {
		sums = append(sums, sum{"regressors", cmp.Or(shape.Regressors, "Regressors"), "", model.Regressors, func(side state.Side) {
			model.Regressors = side
			p.session.SetModel(model)
		}})
	}
	if shape.Instruments {
		const help = "Pick the exogenous regressors here too. A regressor that is left out counts as endogenous."
		sums = append(sums, sum{"instruments", "Instruments", help, model.Instruments, func(side state.Side) {
			model.Instruments = side
			p.session.SetModel(model)
		}})
	}
	noData := len(p.session.Source.Columns()) == 0
	return app.Div().Class("stack").Body(
		app.FieldSet().Class("pickers stack").Aria("label", "Model").Disabled(!readable).Hidden(noData).Body(
			when(!shape.NoOutcome, func() app.UI { return p.outcomePicker(model) }),
			when(shape.Censored, func() app.UI { return p.eventPicker(model) }),
			app.Div().Class("stack").Body(each(sums, func(s sum) app.UI { return p.chips(s, model) })...),
		),
		p.formulaField(entry),
		when(len(sums) > 0 && !noData, func() app.UI { return p.termLines(sums) }),
	)
}

// columnItems lists the columns, after an item that stands for none of them.
func (p *page) columnItems(none string) []item {
	items := []item{{Title: none}}
	for _, column := range p.session.Source.Columns() {
		items = append(items, item{Value: column.Name, Title: column.Name, Group: "Columns"})
	}
	return items
}

// columnMenu offers the columns, and keeps as an item of its own any expression that was typed in their place.
func (p *page) columnMenu(id, none, column, typed string, set func(column string)) app.UI {
	items := p.columnItems(none)
	if typed != "" && (column == "" || !slices.ContainsFunc(items, func(i item) bool { return i.Value == column })) {
		column, items = typed, append(items, item{Value: typed, Title: typed})
	}
	return &menu{ID: id, Items: items, Value: column, Set: set}
}

func (p *page) outcomePicker(model state.Model) app.UI {
	column, logged := model.OutcomeColumn()
	return field("outcome", "Outcome", app.Div().Class("joined").Body(
		p.columnMenu("outcome", "Choose a column", column, model.Outcome, func(name string) { p.session.SetModel(model.WithOutcome(name, false)) }),
		when(column != "", func() app.UI {
			return &checkbox{ID: "outcome-log", Label: "log", Checked: logged, Set: func(on bool) { p.session.SetModel(model.WithOutcome(column, on)) }}
		}),
	), "")
}

func (p *page) eventPicker(model state.Model) app.UI {
	column, logged := state.Model{Outcome: model.Event}.OutcomeColumn()
	if logged {
		column = ""
	}
	return app.FieldSet().Disabled(model.Outcome == "").Body(
		field("event", "Event, if the outcome is censored", p.columnMenu("event", "Not censored", column, model.Event, func(name string) {
			if model.Event = ""; name != "" {
				model.Event = expr.QuoteName(name)
			}
			p.session.SetModel(model)
		}), "A column that is 1 where the end was seen, and 0 where it was cut off."),
	)
}

const (
	// mostChips is how many columns are offered as buttons. A wider table gets a menu.
	mostChips = 30
	// mostTerms is how many picked columns get controls. The rest are edited as text.
	mostTerms = 100
)

// chips add columns to a sum and take them out.
func (p *page) chips(s sum, model state.Model) app.UI {
	uses, columns := s.side.Uses(), p.session.Source.Columns()
	outcome, _ := model.OutcomeColumn()
	add := func(name string) { s.set(s.side.With(state.Use{Column: name, Form: state.Plain})) }
	var chips []app.UI
	unused := []item{{Title: "Add a column"}}
	for _, column := range columns {
		switch name := column.Name; {
		case slices.ContainsFunc(uses, func(u state.Use) bool { return u.Column == name }):
			chips = append(chips, &button{Class: "chip", Label: name, Pressed: pressed(true), Do: func() { s.set(s.side.Without(name)) }})
		case len(columns) <= mostChips:
			chips = append(chips, &button{Class: "chip", Label: name, Pressed: pressed(false), Disabled: name == outcome, Do: func() { add(name) }})
		case name != outcome:
			unused = append(unused, item{Value: name, Title: name, Group: "Columns"})
		}
	}
	return app.FieldSet().ID(s.id).Class("field").Body(
		app.Legend().Text(s.title),
		app.Div().Class("chips").Body(chips[:min(len(chips), mostTerms)]...),
		when(len(unused) > 1, func() app.UI { return &menu{Name: "Add to " + s.title, Items: unused, Set: add} }),
		helpText(s.id, s.help),
	)
}

func (p *page) termLines(sums []sum) app.UI {
	return &fold{Class: "terms-fold", Summary: "Logs, squares and base levels", Open: p.session.Untried(), Content: func() app.UI {
		var lines []app.UI
		for _, s := range sums {
			uses := s.side.Uses()
			if len(uses) > 0 && len(sums) > 1 {
				lines = append(lines, app.P().Class("help").Text(s.title))
			}
			for _, use := range uses[:min(len(uses), mostTerms)] {
				lines = append(lines, p.termLine(use, s))
			}
		}
		if lines == nil {
			return app.P().Class("help").Text("Each column that you pick appears here.")
		}
		return app.Div().Class("terms").Body(lines...)
	}}
}

// termLine chooses how a column enters and, for categories, their base level.
func (p *page) termLine(use state.Use, s sum) app.UI {
	columns := p.session.Source.Columns()
	i := slices.IndexFunc(columns, func(c preview.Column) bool { return c.Name == use.Column })
	if i < 0 || use.Form == state.AsTyped {
		return app.Text("")
	}
	column := columns[i]
	forms := []item{
		{Value: string(state.Plain), Title: "as it is"},
		{Value: string(state.Logarithm), Title: "its logarithm"},
		{Value: string(state.WithSquare), Title: "with its square"},
	}
	if len(column.Values) > 0 || use.Form == state.Categories {
		forms = append(forms, item{Value: string(state.Categories), Title: "as categories"})
	}
	return app.Div().Class("term").Body(
		app.Span().Class("clipped").Text(column.Name),
		when(column.Kind != table.Text, func() app.UI {
			return &menu{Name: "How " + column.Name + " enters", Items: forms, Value: string(use.Form), Set: func(form string) {
				s.set(s.side.With(state.Use{Column: use.Column, Form: state.TermForm(form)}))
			}}
		}),
		when(len(column.Values) > 0 && (column.Kind == table.Text || use.Form == state.Categories), func() app.UI {
			var levels []item
			for _, level := range column.Values {
				levels = append(levels, item{Value: level, Title: "base: " + level})
			}
			return &menu{Name: "Base level of " + column.Name, Items: levels, Value: cmp.Or(use.Base, column.Values[0]), Set: func(base string) {
				if use.Base = base; base == column.Values[0] {
					use.Base = ""
				}
				s.set(s.side.With(use))
			}}
		}),
	)
}
