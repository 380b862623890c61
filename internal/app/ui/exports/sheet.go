package exports

import (
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/export"
)

// SheetView shows a sheet as a paper would print it.
func SheetView(sheet export.Sheet) app.UI {
	return app.Div().Class("sheet").Body(
		app.Table().Body(
			app.Caption().Text(sheet.Title),
			app.THead().Body(app.Tr().Body(app.Td(), app.Range(sheet.Columns).Slice(func(i int) app.UI {
				return app.Th().Attr("scope", "col").Text(sheet.Columns[i])
			}))),
			app.TBody().Body(app.Range(sheet.Rows).Slice(func(i int) app.UI { return rowView(sheet.Rows[i]) })),
		),
		help(strings.Join(sheet.Notes, " ")),
	)
}

func rowView(row export.Row) app.UI {
	class, labelClass := "", ""
	switch {
	case row.Continued:
		class, labelClass = "continued", "visually-hidden"
	case row.Ruled:
		class = "ruled"
	}
	return app.Tr().Class(class).Body(
		app.Th().Attr("scope", "row").Body(app.Span().Class(labelClass).Text(row.Label)),
		app.Range(row.Cells).Slice(func(i int) app.UI {
			return app.Td().Body(app.Text(row.Cells[i].Typeset()), app.Span().Class("stars").Text(row.Cells[i].Stars))
		}),
	)
}
