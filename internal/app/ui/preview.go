package ui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/table"
	"tauscope/internal/app/preview"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// firstCards is how many columns are shown before the user asks for more; each request triples it.
const firstCards = 36

// columnCards shows each column's type, missing count and shape.
type columnCards struct {
	app.Compo
	Table *preview.Table

	shown int
}

func (c *columnCards) Render() app.UI {
	columns := c.Table.Columns
	shown := min(len(columns), max(c.shown, firstCards))
	return app.Div().Class("stack").Body(
		app.Ul().ID("columns").Class("columns").TabIndex(0).Aria("label", "Columns").Body(each(columns[:shown], columnCard)...),
		when(shown < len(columns), func() app.UI {
			return app.Div().Body(&button{Class: "small", Label: "Show more of the " + words.Counted(len(columns), "column"), Do: func() { c.shown = 3 * shown }})
		}),
	)
}

func columnCard(column preview.Column) app.UI {
	counts, extent := column.Histogram, extentOf(column)
	for _, level := range column.Top {
		counts = append(slices.Clip(counts), level.Count)
	}
	return app.Li().Class(classIf(column.Problem != "" || len(column.Warnings) > 0, "doubted")).Body(
		app.Strong().Text(column.Name),
		app.Span().Class("help").Body(
			app.Text(string(column.Kind)+", "),
			app.Span().Class(classIf(column.Missing > 0, "missing")).Text(words.Count(column.Missing)+" missing"),
		),
		histogram(counts),
		app.Span().Class("help clipped").Attr("title", extent).Text(extent),
	)
}

// extentOf says what a column's histogram covers.
func extentOf(column preview.Column) string {
	var commonest []string
	for _, level := range column.Top {
		commonest = append(commonest, level.Value)
	}
	day := func(x float64) string { return time.Unix(int64(x)*24*60*60, 0).UTC().Format(time.DateOnly) }
	switch {
	case column.Distinct > len(commonest) && len(commonest) > 0:
		return words.Count(column.Distinct) + " values: " + strings.Join(commonest, ", ") + ", …"
	case len(commonest) > 0:
		return strings.Join(commonest, ", ")
	case len(column.Histogram) == 0:
		return "no values"
	case column.Kind == table.Date:
		return day(column.Min) + " to " + day(column.Max)
	}
	return display.Number(column.Min) + " to " + display.Number(column.Max)
}

func histogram(counts []int) app.UI {
	const height, thinnest = 30, 1.0 // a bin that holds anything can be seen
	var bars strings.Builder
	for i, count := range counts {
		if count > 0 {
			fmt.Fprintf(&bars, "M%d %dv-%.1fh9V%[2]dz", 10*i, height, max(thinnest, height*float64(count)/float64(slices.Max(counts))))
		}
	}
	return app.Raw(fmt.Sprintf(`<svg class="histogram" viewBox="0 0 %d %d" preserveAspectRatio="none" aria-hidden="true"><path d="%s"/></svg>`,
		10*max(len(counts), 6), height, bars.String()))
}

// headColumns is the most columns whose first rows are shown.
const headColumns = 100

// firstRows shows the top of the table as it was read.
type firstRows struct {
	app.Compo
	Table *preview.Table
}

func (f *firstRows) Render() app.UI {
	columns := f.Table.Columns[:min(len(f.Table.Columns), headColumns)]
	return app.Div().Class("scroll tall").TabIndex(0).Role("group").Aria("label", "First rows").Body(app.Table().Class("head").Body(
		app.THead().Body(app.Tr().Body(each(columns, func(c preview.Column) app.UI { return app.Th().Scope("col").Text(c.Name) })...)),
		app.TBody().Body(each(f.Table.Head, func(row []string) app.UI {
			return app.Tr().Body(each(row[:len(columns)], func(cell string) app.UI {
				if cell == "" {
					cell = display.Null
				}
				return app.Td().Text(cell)
			})...)
		})...),
	))
}
