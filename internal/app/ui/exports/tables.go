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
	id, title     string
	rows, columns []export.Item
	// usual is the choice of columns until the author makes one.
	usual export.Choices
	sheet func(export.TableOptions) export.Sheet
}

func ownTable(table analysis.Table) tableSource {
	rows, columns := export.TableItems(table)
	return tableSource{table.ID, table.Title, rows, columns, nil, func(o export.TableOptions) export.Sheet { return export.Table(table, o) }}
}

func sideBySide(id, title string, results []*analysis.Result) tableSource {
	rows, columns := export.SideBySideItems(results)
	return tableSource{id, title, rows, columns, export.UsualColumns(results), func(o export.TableOptions) export.Sheet { return export.SideBySide(results, o) }}
}

type tablesTab struct {
	chosen int
	editor tableEditor
}

func (p *Panel) renderTables(result *analysis.Result) []app.UI {
	var sources []tableSource
	own := []*analysis.Result{result}
	if export.Fits(own) > 0 {
		sources = append(sources, sideBySide("regression table", "Regression table", own))
	}
	if export.Fits(p.Results) > export.Fits(own) {
		sources = append(sources, sideBySide("workbook", "Regression table of the whole workbook", p.Results))
	}
	for _, table := range result.Tables {
		sources = append(sources, ownTable(table))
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
	e.edit(sources[t.chosen])
	return slices.Concat([]app.UI{menu("Table", titles, &t.chosen)}, e.options(), []app.UI{e.actions(&p.status), e.preview()})
}

// roundings are the choices of digits. The first is how the page shows numbers.
var roundings = []export.TableOptions{
	{Digits: 4}, {Digits: 2}, {Digits: 3}, {Digits: 5}, {Digits: 6}, {Digits: export.MostDigits},
	{Digits: 1, Decimals: true}, {Digits: 2, Decimals: true}, {Digits: 3, Decimals: true}, {Digits: 4, Decimals: true}, {Digits: 6, Decimals: true},
}

// A tableEditor holds an author's choices. Rows' labels, digits and stars carry over from one table to the next.
type tableEditor struct {
	source           tableSource
	rows             export.Choices
	own              map[string]*ownChoices
	rounding, format int
	stars            bool
}

// ownChoices belong to one table.
type ownChoices struct {
	title, note string
	columns     export.Choices
}

func (e *tableEditor) edit(source tableSource) {
	if e.source = source; e.own == nil {
		e.own = map[string]*ownChoices{}
	}
	if e.own[source.id] == nil {
		e.own[source.id] = &ownChoices{columns: export.Choices{}}
	}
	columns := e.own[source.id].columns
	for key, choice := range source.usual {
		if _, made := columns[key]; !made {
			columns[key] = choice
		}
	}
}

func (e *tableEditor) sheet() export.Sheet {
	options, own := roundings[e.rounding], e.own[e.source.id]
	options.Rows, options.Stars = e.rows, e.stars
	options.Title, options.Note, options.Columns = own.title, own.note, own.columns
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
	own := e.own[e.source.id]
	return []app.UI{
		app.Div().Class("fields").Body(textField("Title", &own.title), textField("Note", &own.note), menu("Digits", digits, &e.rounding)),
		checkbox("Stars for significance", &e.stars),
		app.Div().Class("exports-choosers").Body(
			chooser("Choose and label rows", e.source.rows, &e.rows),
			chooser("Choose and label columns", e.source.columns, &own.columns),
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

	editor tableEditor
	status
}

// Render shows the table, with the options folded under it.
func (c *Comparison) Render() app.UI {
	c.editor.edit(sideBySide("workbook", "", c.Results))
	columns := c.editor.source.columns
	return app.Div().Class("exports stack").Body(
		c.editor.preview(),
		app.Details().Body(app.Summary().Text("Columns"+share(columns, c.editor.own[c.editor.source.id].columns)+", labels, digits and stars"), app.Div().Class("stack").Body(c.editor.options()...)),
		c.editor.actions(&c.status),
		c.status.render(),
	)
}
