package exports

import (
	"context"
	"fmt"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/export"
	"tauscope/internal/app/ui/save"
)

// A tableSource is a table that can be exported.
type tableSource struct {
	key           tableKey
	title         string
	rows, columns []export.Item
	// usual is the choice of columns until the author makes one.
	usual export.Choices
	sheet func(export.TableOptions) export.Sheet
}

func ownTable(key tableKey, table analysis.Table) tableSource {
	rows, columns := export.TableItems(table)
	return tableSource{key, table.Title, rows, columns, nil, func(o export.TableOptions) export.Sheet { return export.Table(table, o) }}
}

func sideBySide(key tableKey, title string, results []*analysis.Result) tableSource {
	rows, columns := export.SideBySideItems(results)
	return tableSource{key, title, rows, columns, export.UsualColumns(results), func(o export.TableOptions) export.Sheet { return export.SideBySide(results, o) }}
}

type tablesTab struct {
	chosen int
	editor tableEditor
}

func (p *Panel) renderTables(result *analysis.Result) []app.UI {
	var sources []tableSource
	own := []*analysis.Result{result}
	if export.Fits(own) > 0 {
		sources = append(sources, sideBySide(tableKey{p.ID, "regression table"}, "Regression table", own))
	}
	if export.Fits(p.Results) > export.Fits(own) {
		sources = append(sources, sideBySide(workbookTable, "Regression table of the whole workbook", p.Results))
	}
	for _, table := range result.Tables {
		sources = append(sources, ownTable(tableKey{p.ID, table.ID}, table))
	}
	if len(sources) == 0 {
		return []app.UI{help("This result has no tables.")}
	}
	var titles []string
	for _, source := range sources {
		titles = append(titles, source.title)
	}
	t := &p.tables
	t.chosen = min(t.chosen, len(sources)-1)
	e := &t.editor
	e.edit(sources[t.chosen], p.Choices)
	return slices.Concat([]app.UI{menu("Table", titles, &t.chosen)}, e.options(), []app.UI{e.actions(&p.status), e.preview()})
}

// roundings are the choices of digits. The first is how the page shows numbers.
var roundings = []export.TableOptions{
	{Digits: 4}, {Digits: 2}, {Digits: 3}, {Digits: 5}, {Digits: 6}, {Digits: export.MostDigits},
	{Digits: 1, Decimals: true}, {Digits: 2, Decimals: true}, {Digits: 3, Decimals: true}, {Digits: 4, Decimals: true}, {Digits: 6, Decimals: true},
}

// A tableEditor is a table with the author's choices. It is changed in place, because the buttons' handlers keep it.
type tableEditor struct {
	source tableSource
	*Choices
	own *tableChoices
}

func (e *tableEditor) edit(source tableSource, c *Choices) {
	own := held(&c.tables, source.key)
	if own.columns == nil {
		own.columns = export.Choices{}
	}
	for key, choice := range source.usual {
		if _, made := own.columns[key]; !made {
			own.columns[key] = choice
		}
	}
	*e = tableEditor{source, c, own}
}

func (e *tableEditor) sheet() export.Sheet {
	options := roundings[e.rounding]
	options.Rows, options.Stars = e.rows, e.stars
	options.Title, options.Note, options.Columns = e.own.title, e.own.note, e.own.columns
	return e.source.sheet(options)
}

func (e *tableEditor) options() []app.UI {
	var digits []string
	for _, rounding := range roundings {
		name := fmt.Sprint(rounding.Digits, " significant")
		if rounding.Decimals {
			name = fmt.Sprint(rounding.Digits, " after the point")
		}
		digits = append(digits, name)
	}
	return []app.UI{
		app.Div().Class("fields").Body(textField("Title", &e.own.title), textField("Note", &e.own.note), menu("Digits", digits, &e.rounding)),
		checkbox("Stars for significance", &e.stars),
		app.Div().Class("exports-choosers").Body(
			chooser("Choose and label rows", e.source.rows, &e.rows),
			chooser("Choose and label columns", e.source.columns, &e.own.columns),
		),
	}
}

func (e *tableEditor) actions(outcome *status) app.UI {
	var names []string
	for _, format := range export.Formats() {
		names = append(names, format.Name)
	}
	return app.Div().Class("row exports-actions").Body(
		menu("Format", names, &e.format),
		button("Download", func(app.Context, app.Event) {
			sheet, format := e.sheet(), export.Formats()[e.format]
			save.Text(export.FileName(sheet.Title, format.Extension), format.MediaType, format.Write(sheet))
		}).Class("primary"),
		button("Copy", func(ctx app.Context, _ app.Event) {
			sheet, format := e.sheet(), export.Formats()[e.format]
			outcome.attempt(ctx, "Copied.", func(ctx context.Context) error {
				if format.MediaType == export.RTFType {
					return save.CopyRich(ctx, sheet.HTML(), sheet.Markdown())
				}
				return browser.Copy(ctx, format.Write(sheet))
			})
		}),
	)
}

func (e *tableEditor) preview() app.UI {
	if format := export.Formats()[e.format]; format.MediaType != export.RTFType {
		return preview("Preview", app.Pre().Text(format.Write(e.sheet())))
	}
	return preview("Preview", SheetView(e.sheet()))
}

// A Comparison is the regression table of several results, with its exports.
type Comparison struct {
	app.Compo
	// Results may hold nil, and results without coefficients.
	Results []*analysis.Result
	Choices *Choices
	// Covered says that a dialog is open. That may change the choices, so its closing draws the table again.
	Covered bool

	editor tableEditor
	status
}

// Render shows the table, with the options folded under it.
func (c *Comparison) Render() app.UI {
	e := &c.editor
	e.edit(sideBySide(workbookTable, "", c.Results), c.Choices)
	summary := "Rows" + share(e.source.rows, e.rows) + ", columns" + share(e.source.columns, e.own.columns) + ", labels, digits and stars"
	return app.Div().Class("exports stack").Body(
		preview("Preview", SheetView(e.sheet())),
		app.Details().Body(app.Summary().Text(summary), app.Div().Class("stack").Body(e.options()...)),
		e.actions(&c.status),
		c.status.render(),
	)
}
