package gallery

import (
	"fmt"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/figure"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// pageOfRows is how many rows of numbers are added at a time.
const pageOfRows = 100

// details is the figure in words and numbers. The tables exist only while it is unfolded.
func (g *Gallery) details(i int) app.UI {
	fig := g.Figures[i]
	body := []app.UI{
		app.Summary().Aria("label", "Details: "+fig.Title).Text("Details"),
		app.P().Class("gallery-description").Text(fig.Description),
	}
	if g.rows[i] > 0 {
		for j, grid := range figure.Grids(fig) {
			body = append(body, g.numbers(i, j, grid))
		}
		body = append(body, references(fig))
	}
	return app.Details().Class("gallery-details").Body(body...).On("toggle", func(ctx app.Context, _ app.Event) {
		if delete(g.rows, i); ctx.JSSrc().Get("open").Bool() {
			g.rows[i] = pageOfRows
		}
	})
}

func (g *Gallery) numbers(i, j int, grid figure.Grid) app.UI {
	rows := make([]app.UI, min(g.rows[i], grid.Rows()))
	for row := range rows {
		rows[row] = app.Tr().Body(app.Range(grid.Columns).Slice(func(column int) app.UI {
			text, named := grid.Columns[column].Category(row)
			if !named {
				text = display.Number(grid.Columns[column].Values[row])
			}
			if column == 0 {
				return app.Th().Attr("scope", "row").Text(text)
			}
			return app.Td().Text(text)
		}))
	}
	name := fmt.Sprintf("Numbers of %s: %s", g.Figures[i].Title, grid.Columns[1].Name)
	return app.Div().Class("gallery-numbers").Body(
		app.Div().Class("scroll").TabIndex(0).Role("group").Aria("label", name).Body(app.Table().Body(
			app.Caption().Class("visually-hidden").Text(name),
			app.THead().Body(app.Tr().Body(app.Range(grid.Columns).Slice(func(column int) app.UI {
				return app.Th().Attr("scope", "col").Text(grid.Columns[column].Name)
			}))),
			app.TBody().Body(rows...),
		)),
		app.Div().Class("row").Body(
			tool("CSV", "Save as CSV. "+name).OnClick(func(app.Context, app.Event) { g.saveNumbers(i, j) }),
			app.If(len(rows) < grid.Rows(),
				app.Button().Type("button").Class("button quiet small").Text("Show more").OnClick(func(app.Context, app.Event) { g.rows[i] += pageOfRows }),
				app.Span().Class("help").Text(words.Count(len(rows))+" of "+words.Counted(grid.Rows(), "row")),
			),
		),
	)
}

// references lists the named lines and stretches, which have no column in a table.
func references(fig analysis.Figure) app.UI {
	var items []app.UI
	for _, rule := range fig.Rules {
		if rule.Label != "" {
			items = append(items, app.Li().Text(rule.Label+": "+display.Number(rule.At)))
		}
	}
	for _, span := range fig.Spans {
		if span.Label != "" {
			items = append(items, app.Li().Text(span.Label+": "+display.Number(span.From)+" to "+display.Number(span.To)))
		}
	}
	return app.Ul().Hidden(len(items) == 0).Body(items...)
}
