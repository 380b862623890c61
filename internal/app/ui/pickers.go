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

// pickers write the formula by clicks. They keep nothing of their own, so typing and clicking cannot disagree.
func (p *page) pickers(form state.Form) app.UI {
	s := p.session
	shape := form.Method.Formula
	model, readable := state.ParseModel(form.Formula())
	hasTerms := !shape.NoRegressors && !shape.Arithmetic
	return app.FieldSet().Class("pickers stack").Aria("label", "Model").Disabled(!readable).Hidden(len(s.Source.Columns()) == 0).Body(
		when(!shape.NoOutcome, func() app.UI { return p.outcomePicker(model) }),
		when(shape.Censored, func() app.UI { return p.eventPicker(model) }),
		when(hasTerms, func() app.UI {
			return p.sidePicker("regressors", cmp.Or(shape.Regressors, "Regressors"), "", model, model.Regressors, func(side state.Side) {
				model.Regressors = side
				s.SetModel(model)
			})
		}),
		when(shape.Instruments, func() app.UI {
			const help = "Pick the exogenous regressors here too. A regressor that is left out counts as endogenous."
			return p.sidePicker("instruments", "Instruments", help, model, model.Instruments, func(side state.Side) {
				model.Instruments = side
				s.SetModel(model)
			})
		}),
	)
}

// columnMenu offers the columns, and keeps as an item of its own any expression that was typed in their place.
func (p *page) columnMenu(id, none, column, typed string, set func(column string)) app.UI {
	items := []item{{Title: none}}
	for _, c := range p.session.Source.Columns() {
		items = append(items, item{Value: c.Name, Title: c.Name})
	}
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
	// mostTerms is how many picked columns get controls. A longer formula is edited as text.
	mostTerms = 100
)

func (p *page) sidePicker(id, title, help string, model state.Model, side state.Side, set func(state.Side)) app.UI {
	uses, columns := side.Uses(), p.session.Source.Columns()
	outcome, _ := model.OutcomeColumn()
	add := func(name string) { set(side.With(state.Use{Column: name, Form: state.Plain})) }
	var chips []app.UI
	unused := []item{{Title: "Add a column"}}
	for _, column := range columns {
		used := slices.ContainsFunc(uses, func(u state.Use) bool { return u.Column == column.Name })
		chip := &button{Class: "chip", Label: column.Name, Pressed: pressed(used), Do: func() { add(column.Name) }}
		switch {
		case used:
			chip.Do = func() { set(side.Without(column.Name)) }
		case column.Name == outcome:
			continue
		case len(columns) > mostChips:
			unused = append(unused, item{Value: column.Name, Title: column.Name})
			continue
		}
		chips = append(chips, chip)
	}
	return app.FieldSet().ID(id).Class("field").Body(
		app.Legend().Text(title),
		app.Div().Class("chips").Body(chips[:min(len(chips), mostTerms)]...),
		when(len(unused) > 1, func() app.UI { return &menu{Name: "Add to " + title, Items: unused, Set: add} }),
		when(len(uses) > 0 && len(uses) <= mostTerms, func() app.UI {
			return &fold{Class: "terms-fold", Summary: "Logs, squares and base levels", Open: p.session.Untried(), Content: func() app.UI {
				return app.Div().Class("terms").Body(each(uses, func(use state.Use) app.UI { return p.termLine(use, side, set) })...)
			}}
		}),
		helpText(id, help),
	)
}

// termLine chooses how a column enters and, for categories, their base level.
func (p *page) termLine(use state.Use, side state.Side, set func(state.Side)) app.UI {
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
				set(side.With(state.Use{Column: use.Column, Form: state.TermForm(form)}))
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
				set(side.With(use))
			}}
		}),
	)
}
