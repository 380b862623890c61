package ui

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/ui/reading"
	"tauscope/internal/app/ui/widget"
	"tauscope/internal/words"
)

// dataPanel shows the file and how it was read. It is open until the first run, and whenever the file cannot be read.
func (p *page) dataPanel() app.UI {
	s := p.session
	read := s.Source.Preview()
	aside := "not read"
	switch {
	case s.Source.Loading():
		aside = "reading…"
	case read != nil:
		aside = words.Counted(read.Rows, "row") + ", " + words.Counted(len(read.Columns), "column")
	}
	return app.Section().Class("data").Aria("label", "Data").Hidden(s.Source.File == nil).Body(&fold{
		ID: "data", Class: "panel", Summary: "Data: " + s.Source.Origin.Name, Aside: aside,
		Open: s.Source.File != nil && (s.Untried() || s.Source.Fault != nil), Content: p.dataDetails,
	})
}

func (p *page) dataDetails() app.UI {
	s := p.session
	read := s.Source.Preview()
	example, isExample := s.Source.Example()
	return app.Div().Class("stack").Body(
		when(isExample, func() app.UI {
			return app.P().Class("help").Text(example.Title + ". Source: " + example.Credit + ". Licence: " + example.Licence + ".")
		}),
		when(read != nil || s.Source.Fault != nil, func() app.UI {
			return &reading.Panel{Preview: read, Chosen: s.Source.Origin.Read, Computed: len(s.Book.Computed), OnChange: func(options table.Options) {
				p.act(func() { s.SetReading(options) })
			}}
		}),
		when(read != nil, func() app.UI { return &columnCards{Table: read} }),
		app.Div().Body(
			when(read != nil, func() app.UI {
				return &fold{Summary: "First rows", Content: func() app.UI { return &firstRows{Table: read} }}
			}),
			when(read != nil || len(s.Book.Computed) > 0 || s.Source.Loading(), func() app.UI {
				return &fold{ID: "computed", Summary: "Computed columns", Aside: computedNames(s.Book.Computed), Content: p.computed}
			}),
		),
		app.Div().Class("split").Body(
			p.dataButtons("Change file"),
			when(read != nil && !isExample, func() app.UI {
				return &widget.Checkbox{ID: "keep", Label: "Keep this file in this browser", Checked: s.Source.Kept, Set: s.Keep}
			}),
		),
	)
}

func computedNames(computed []analysis.Computed) string {
	var names []string
	for _, column := range computed {
		names = append(names, column.Name)
	}
	return words.List(names)
}

func (p *page) computed() app.UI {
	s, drafts := p.session, &p.drafts
	add := func() {
		s.AddComputed(analysis.Computed{Name: drafts.name, Expression: drafts.expression}, func() { drafts.name, drafts.expression = "", "" })
	}
	return app.Div().Class("stack").Body(
		app.Ul().Class("choices").Body(each(s.Book.Computed, func(column analysis.Computed) app.UI {
			return app.Li().Class("split").Body(
				app.Code().Text(column.Name+" = "+column.Expression),
				iconButton(binIcon, "Remove "+column.Name, func() { s.RemoveComputed(column.Name) }),
			)
		})...),
		app.Div().Class("new-column").Body(
			field("computed-name", "Name", &widget.TextBox{
				ID: "computed-name", Class: "mono", Value: drafts.name, Placeholder: "high", Set: func(text string) { drafts.name = text }, Enter: add,
			}, ""),
			field("computed-expression", "Expression", &widget.TextBox{
				ID: "computed-expression", Class: "mono", Value: drafts.expression, Placeholder: "income > median(income)",
				Invalid: s.Source.ComputedFault != nil, Set: func(text string) { drafts.expression = text }, Enter: add,
			}, ""),
			&button{Icon: plusIcon, Label: "Add column", Disabled: !s.Source.Ready(), Do: add},
		),
		when(s.Source.ComputedFault != nil, func() app.UI { return faultNotice(s.Source.ComputedFault) }),
	)
}
