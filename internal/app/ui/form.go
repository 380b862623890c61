package ui

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/widget"
	"tauscope/internal/expr"
)

// form edits the selected analysis. All of it comes from the catalogue: no method has code of its own here.
func (p *page) form() app.UI {
	s := p.session
	entry := s.Book.Selected()
	var roles, usual, rare []analysis.Option
	for _, option := range entry.Form.Options() {
		switch {
		case option.Rare:
			rare = append(rare, option)
		case option.Required && option.Kind == analysis.KindExpression:
			roles = append(roles, option) // such as the treatment, which comes before the model as it does in the question
		default:
			usual = append(usual, option)
		}
	}
	return app.Section().ID("form").Class("form panel").Aria("labelledby", "form-title").Body(
		app.Div().Class("form-fields").Body(
			app.Div().Class("split").Body(
				app.H2().ID("form-title").Text("Analysis"),
				app.A().Class("help").Href(state.ManualFragment+"/methods/"+entry.Form.Method.ID).Text("About this method"),
			),
			when(len(s.Book.Entries) > 1, p.entryMenu),
			p.methodMenu(entry.Form),
			p.optionFields(entry, roles),
			when(entry.Form.NeedsData(), func() app.UI { return p.modelFields(entry) }),
			p.optionFields(entry, usual),
			app.Div().Body(
				p.rareOptions(entry, rare),
				&fold{ID: "entry-words", Summary: "Title and note", Content: func() app.UI {
					id := entry.ID
					return wordFields("entry", entry.Title, entry.Note, func(title, note string) { s.DescribeEntry(id, title, note) })
				}},
			),
		),
		app.Div().Class("form-actions").Body(
			&button{ID: "run", Class: "primary", Label: "Run", Do: p.runSelected},
			&button{Class: "narrow-only", Label: "Hide the form", Do: s.CloseForm},
		),
	)
}

func (p *page) runSelected() {
	p.session.Run(p.session.Book.Selected().ID)
	p.revealSelected()
	p.afterRender(revealFaultyField)
}

// entryMenu says which of several analyses the form edits, and moves to another.
func (p *page) entryMenu() app.UI {
	s := p.session
	var items []widget.Item
	for i, entry := range s.Book.Entries {
		items = append(items, widget.Item{Value: strconv.Itoa(entry.ID), Title: fmt.Sprintf("%d. %s", i+1, entry.Heading())})
	}
	return &widget.Menu{ID: "entry", Name: "Analysis to change", Items: items, Value: strconv.Itoa(s.Book.Selected().ID), Set: func(value string) {
		id, _ := strconv.Atoi(value)
		if s.Select(id); isWide() {
			reveal(entryID(id))
		}
	}}
}

func (p *page) methodMenu(form state.Form) app.UI {
	var items []widget.Item
	for _, method := range catalogue() {
		items = append(items, widget.Item{Value: method.ID, Title: method.Title, Group: method.Field})
	}
	return field("method", "Method", &widget.Menu{ID: "method", Items: items, Value: form.Method.ID, DescribedBy: "method-help", Set: func(id string) {
		if method, err := analysis.FindMethod(id); err == nil {
			p.session.SetMethod(method)
		}
	}}, form.Method.Help)
}

func (p *page) formulaField(entry *state.Entry) app.UI {
	box := p.box(entry, "formula", state.FormulaField, entry.Form.Formula())
	box.Class, box.Lines = "mono", 2
	// A formula is one line, however it is wrapped. Phones' keyboards add a line break even where Enter is handled.
	box.Set = func(typed string) {
		if typed = strings.ReplaceAll(strings.TrimRight(typed, "\n"), "\n", " "); typed != p.session.Book.Selected().Form.Formula() {
			p.session.SetField(state.FormulaField, typed)
		}
	}
	return p.formField(entry, "formula", state.FormulaField, "Formula", box, "For example, `"+entry.Form.Method.Formula.Example+"`.")
}

// box returns the text box of one of the form's fields.
func (p *page) box(entry *state.Entry, id, name, text string) *widget.TextBox {
	return &widget.TextBox{
		ID: id, Value: text, DescribedBy: id + "-fault " + id + "-help", Invalid: entry.Fault.In(entry.Form, name),
		Set: func(typed string) { p.session.SetField(name, typed) }, Enter: p.runSelected,
	}
}

// formField is a field with a place for its fault.
func (p *page) formField(entry *state.Entry, id, name, label string, control app.UI, help string) app.UI {
	fault := ""
	if entry.Fault.In(entry.Form, name) {
		fault = strings.TrimSuffix(entry.Fault.Message, help) // the help follows anyway
	}
	return app.Div().Class("field").Body(
		app.Label().For(id).Text(label), control,
		app.P().ID(id+"-fault").Class("help fault").Hidden(fault == "").Text(fault),
		helpText(id, help),
	)
}

func (p *page) optionFields(entry *state.Entry, options []analysis.Option) app.UI {
	return app.Div().Class("stack").Body(each(options, func(option analysis.Option) app.UI {
		id, help := "option-"+option.Name, option.Help
		if hint := typingHints[option.Kind]; hint != "" {
			help += " " + hint
		}
		return p.formField(entry, id, option.Name, option.Title, p.widget(entry, id, option), help)
	})...)
}

// typingHints say how to write the kinds of value that are more than a number or a name.
var typingHints = map[analysis.Kind]string{
	analysis.KindExpressions: "One on each line.",
	analysis.KindTerms:       "One on each line.",
	analysis.KindEquations:   "One on each line.",
}

// widget returns the control for an option's kind.
func (p *page) widget(entry *state.Entry, id string, option analysis.Option) app.UI {
	form := entry.Form
	unset := cmp.Or(option.Format(option.Default), option.Unset, classIf(option.Required, "required"))
	if automatic := form.Automatic(option); automatic != "" {
		unset = "automatic: " + choiceTitle(option, automatic)
	}
	box := p.box(entry, id, option.Name, form.Text(option))
	box.Placeholder = unset
	switch option.Kind {
	case analysis.KindChoice:
		var items []widget.Item
		if option.Default == nil && !option.Required {
			items = append(items, widget.Item{Title: cmp.Or(unset, "automatic")})
		}
		for _, choice := range option.Choices {
			items = append(items, widget.Item{Value: choice.Value, Title: cmp.Or(choice.Title, choice.Value)})
		}
		return &widget.Menu{ID: id, Items: items, Value: box.Value, DescribedBy: box.DescribedBy, Invalid: box.Invalid, Set: box.Set}
	case analysis.KindExpression:
		box.Class = "mono"
		return p.withColumns(box, option, box.Set)
	case analysis.KindExpressions:
		box.Class, box.Lines, box.Enter = "mono", 1, nil
		return p.withColumns(box, option, func(name string) { box.Set(strings.TrimSpace(form.Text(option) + "\n" + name)) })
	case analysis.KindTerms, analysis.KindEquations:
		box.Class, box.Lines, box.Enter = "mono", 1, nil
	case analysis.KindNamedNumbers:
		if box.Class = "mono"; option.Required {
			return p.withParameters(box, form)
		}
	}
	return box
}

// withParameters offers to fill an empty field with the formula's parameters, each at 1.
func (p *page) withParameters(box *widget.TextBox, form state.Form) app.UI {
	model, _ := state.ParseModel(form.Formula())
	names := model.Parameters(p.session.Source.Columns())
	text := strings.Join(names, " = 1, ") + " = 1"
	return app.Div().Class("stack").Body(box, when(box.Value == "" && len(names) > 0 && p.session.Source.Ready(), func() app.UI {
		return &button{Class: "small", Label: "Use " + text, Do: func() {
			box.Set(text)
			focus(box.ID)
		}}
	}))
}

// withColumns puts a menu of the columns beside a field, so that a name need not be typed.
func (p *page) withColumns(box *widget.TextBox, option analysis.Option, pick func(quoted string)) app.UI {
	return app.Div().Class("joined with-columns").Body(box, &widget.Menu{
		Name: "Pick a column for: " + option.Title, Items: p.columnItems("Pick"), Set: func(name string) { pick(expr.QuoteName(name)) },
	})
}

func choiceTitle(option analysis.Option, value string) string {
	for _, choice := range option.Choices {
		if choice.Value == value {
			return cmp.Or(choice.Title, value)
		}
	}
	return value
}

// rareOptions folds the rare options away, but says which of them are set, and opens at a fault.
func (p *page) rareOptions(entry *state.Entry, options []analysis.Option) app.UI {
	var changed []string
	faulty := entry.Fault != nil && entry.Fault.Field == state.SeedField
	for _, option := range options {
		if faulty = faulty || entry.Fault != nil && entry.Fault.Field == option.Name; entry.Form.Changed(option) {
			changed = append(changed, option.Title)
		}
	}
	return &fold{ID: "more-options", Summary: "More options", Aside: strings.Join(changed, " · "), Open: faulty, Content: func() app.UI {
		return app.Div().Class("stack").Body(
			p.optionFields(entry, options),
			p.formField(entry, "seed", state.SeedField, "Seed", p.box(entry, "seed", state.SeedField, entry.Form.Seed()),
				"Fixes the random draws, so that the same link always gives the same numbers."),
		)
	}}
}
