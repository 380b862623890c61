package ui

import (
	"cmp"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/widget"
)

// A sum is a list of terms in the formula, with the way to change it.
type sum struct {
	id, title, help string
	side            state.Side
	// taken are the columns that have another role.
	taken []string
	read  func(state.Model) state.Side
	write func(state.Model, state.Side) state.Model
}

func (p *page) changeSum(s sum, change func(state.Side) state.Side) {
	p.session.ChangeModel(func(now state.Model) state.Model { return s.write(now, change(s.read(now))) })
}

// sumsOf returns the regressors and then the instruments, as far as the method has them.
func sumsOf(model state.Model, shape analysis.FormulaShape, taken []string) []sum {
	if shape.NoRegressors || shape.Arithmetic {
		return nil
	}
	outcome, _ := model.OutcomeColumn()
	taken = append(taken, outcome, model.EventColumn())
	sums := []sum{{
		id: "regressors", title: cmp.Or(shape.Regressors, "Regressors"), side: model.Regressors, taken: taken,
		read: func(m state.Model) state.Side { return m.Regressors }, write: state.Model.WithRegressors,
	}}
	if !shape.Instruments {
		return sums
	}
	for _, use := range model.Regressors.Uses() {
		taken = append(taken, use.Column)
	}
	return append(sums, sum{
		id: "instruments", title: "Instruments", help: "Columns that move the endogenous regressors, but not the outcome directly.",
		side: model.Excluded(), taken: taken, read: state.Model.Excluded, write: state.Model.WithExcluded,
	})
}

// modelFields are the formula and the pickers, which keep nothing of their own: typing and clicking cannot disagree.
// Whatever grows with the formula stands under it, so that the field does not move while it is being typed.
func (p *page) modelFields(entry *state.Entry) app.UI {
	shape := entry.Form.Method.Formula
	model, readable := state.ParseModel(entry.Form.Formula())
	sums, noData := sumsOf(model, shape, entry.Form.SplitBy()), len(p.session.Source.Columns()) == 0
	return app.Div().Class("stack").Body(
		app.FieldSet().Class("pickers stack").Aria("label", "Model").Disabled(!readable).Hidden(noData).Body(
			when(!shape.NoOutcome, func() app.UI { return p.outcomePicker(model) }),
			when(shape.Censored, func() app.UI { return p.eventPicker(model) }),
			when(len(sums) > 0, func() app.UI { return p.chips(sums[0]) }),
			when(shape.Instruments, func() app.UI { return p.endogenousPicker(model) }),
			when(shape.Instruments, func() app.UI { return p.chips(sums[1]) }),
		),
		p.formulaField(entry),
		when(len(sums) > 0 && !noData, func() app.UI { return p.termLines(sums, shape.Regressors == "") }),
	)
}

// columnItems lists the columns, after an item that stands for none of them.
func (p *page) columnItems(none string) []widget.Item {
	items := []widget.Item{{Title: none}}
	for _, column := range p.session.Source.Columns() {
		items = append(items, widget.Item{Value: column.Name, Title: column.Name, Group: "Columns"})
	}
	return items
}

// columnMenu offers the columns, and keeps as an item of its own any expression that was typed in their place.
func (p *page) columnMenu(id, none, column, typed string, set func(column string)) app.UI {
	items := p.columnItems(none)
	if typed != "" && (column == "" || !slices.ContainsFunc(items, func(i widget.Item) bool { return i.Value == column })) {
		column, items = typed, append(items, widget.Item{Value: typed, Title: typed})
	}
	return &widget.Menu{ID: id, Items: items, Value: column, Set: set}
}

func (p *page) outcomePicker(model state.Model) app.UI {
	column, logged := model.OutcomeColumn()
	return field("outcome", "Outcome", app.Div().Class("joined").Body(
		p.columnMenu("outcome", "Choose a column", column, model.Outcome, func(name string) {
			p.session.ChangeModel(func(now state.Model) state.Model { return now.WithOutcome(name, false) })
		}),
		when(column != "", func() app.UI {
			return &widget.Checkbox{ID: "outcome-log", Label: "log", Checked: logged, Set: func(on bool) {
				p.session.ChangeModel(func(now state.Model) state.Model { return now.WithLoggedOutcome(on) })
			}}
		}),
	), "")
}

func (p *page) eventPicker(model state.Model) app.UI {
	return app.FieldSet().Disabled(model.Outcome == "").Body(
		field("event", "Event, if the outcome is censored", p.columnMenu("event", "Not censored", model.EventColumn(), model.Event, func(name string) {
			p.session.ChangeModel(func(now state.Model) state.Model { return now.WithEvent(name) })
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
func (p *page) chips(s sum) app.UI {
	uses, columns := s.side.Uses(), p.session.Source.Columns()
	toggle := func(name string) { p.changeSum(s, func(now state.Side) state.Side { return now.Toggled(name) }) }
	var chips []app.UI
	unused := []widget.Item{{Title: "Add a column"}}
	for _, column := range columns {
		switch name := column.Name; {
		case slices.ContainsFunc(uses, func(u state.Use) bool { return u.Column == name }):
			chips = append(chips, chip(name, true, func() { toggle(name) }))
		case len(columns) <= mostChips:
			chips = append(chips, chip(name, false, func() { toggle(name) }).disabledIf(slices.Contains(s.taken, name)))
		case !slices.Contains(s.taken, name):
			unused = append(unused, widget.Item{Value: name, Title: name, Group: "Columns"})
		}
	}
	return chipField(s.id, s.title, s.help, chips, when(len(unused) > 1, func() app.UI { return &widget.Menu{Name: "Add to " + s.title, Items: unused, Set: toggle} }))
}

func (p *page) endogenousPicker(model state.Model) app.UI {
	endogenous := model.Endogenous()
	chips := each(model.Regressors.Uses(), func(use state.Use) app.UI {
		return chip(use.Column, slices.Contains(endogenous, use.Column), func() {
			p.session.ChangeModel(func(now state.Model) state.Model {
				return now.WithEndogenous(use.Column, !slices.Contains(now.Endogenous(), use.Column))
			})
		})
	})
	return chipField("endogenous", "Endogenous", "Of the regressors, those that may be related to the error.", chips, nil)
}

func chip(name string, on bool, toggle func()) *button {
	return &button{Class: "chip", Label: name, Pressed: pressed(on), Do: toggle}
}

func chipField(id, title, help string, chips []app.UI, more app.UI) app.UI {
	return app.FieldSet().ID(id).Class("field").Body(
		app.Legend().Text(title), app.Div().Class("chips").Body(chips[:min(len(chips), mostTerms)]...), helpText(id, help), more,
	)
}
