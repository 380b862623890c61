package ui

import (
	"cmp"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/table"
	"tauscope/internal/app/preview"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/widget"
)

// termLines say how each picked column enters. With crossed, the first sum may have interactions too.
func (p *page) termLines(sums []sum, crossed bool) app.UI {
	return &fold{Class: "terms-fold", Summary: "Logs, squares, base levels" + classIf(crossed, ", interactions"), Open: p.session.Untried(), Content: func() app.UI {
		var lines []app.UI
		for i, s := range sums {
			uses := s.side.Uses()
			if len(uses) > 0 && len(sums) > 1 {
				lines = append(lines, app.P().Class("help").Text(s.title))
			}
			for _, use := range uses[:min(len(uses), mostTerms)] {
				lines = append(lines, p.termLine(use, s))
			}
			if crossed && i == 0 {
				lines = append(lines, p.interactionLines(s)...)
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
	forms := []widget.Item{
		{Value: string(state.Plain), Title: "as it is"},
		{Value: string(state.Logarithm), Title: "its logarithm"},
		{Value: string(state.WithSquare), Title: "with its square"},
	}
	if len(column.Values) > 0 || use.Form == state.Categories {
		forms = append(forms, widget.Item{Value: string(state.Categories), Title: "as categories"})
	}
	return app.Div().Class("term").Body(
		app.Span().Class("clipped").Text(column.Name),
		when(column.Kind != table.Text, func() app.UI {
			return &widget.Menu{Name: "How " + column.Name + " enters", Items: forms, Value: string(use.Form), Set: func(form string) {
				p.setUse(s, state.Use{Column: use.Column, Form: state.TermForm(form)})
			}}
		}),
		when(len(column.Values) > 0 && (column.Kind == table.Text || use.Form == state.Categories), func() app.UI {
			var levels []widget.Item
			for _, level := range column.Values {
				levels = append(levels, widget.Item{Value: level, Title: "base: " + level})
			}
			return &widget.Menu{Name: "Base level of " + column.Name, Items: levels, Value: cmp.Or(use.Base, column.Values[0]), Set: func(base string) {
				if use.Base = base; base == column.Values[0] {
					use.Base = ""
				}
				p.setUse(s, use)
			}}
		}),
	)
}

func (p *page) setUse(s sum, use state.Use) {
	p.changeSum(s, func(now state.Side) state.Side { return now.With(use) })
}

func (p *page) interactionLines(s sum) []app.UI {
	present := s.side.Interactions()
	lines := each(present[:min(len(present), mostTerms)], func(term string) app.UI {
		return app.Div().Class("joined").Body(
			app.Span().Class("clipped").Text(term),
			iconButton(binIcon, "Remove "+term, func() { p.changeSum(s, func(now state.Side) state.Side { return now.WithoutTerm(term) }) }),
		)
	})
	items := []widget.Item{{Title: "Add an interaction"}}
	for _, term := range s.side.Pairs() {
		items = append(items, widget.Item{Value: term, Title: term})
	}
	if len(items) == 1 {
		return lines
	}
	return append(lines, app.Div().Class("term").Body(&widget.Menu{Name: items[0].Title, Items: items, Set: func(term string) {
		p.changeSum(s, func(now state.Side) state.Side { return now.WithTerm(term) })
	}}))
}
