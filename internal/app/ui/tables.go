package ui

import (
	"strconv"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/ui/widget"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// mostCells is how many cells of a result are put in the page unasked, and how many of any one table on request.
const mostCells = 20_000

// tables shows a result's tables, with the detailed ones folded, and then its sources.
type tables struct {
	app.Compo
	Result    *analysis.Result
	Citations []string

	// chosen is the id of the table that was asked for, among those that did not fit.
	chosen string
}

func (t *tables) Render() app.UI {
	final := t.Result.Partial == nil
	var main, details []app.UI
	var others []widget.Item
	room := mostCells
	for i := range t.Result.Tables {
		table := &t.Result.Tables[i]
		switch cells := len(table.Rows) * len(table.Columns); {
		case table.Detail && !final: // not worth drawing again at every step of a run
		case cells > room:
			others = append(others, widget.Item{Value: table.ID, Title: table.Title})
		case table.Detail:
			details, room = append(details, tableView(*table)), room-cells
		default:
			main, room = append(main, tableView(*table)), room-cells
		}
	}
	return app.Div().Class("stack").Body(
		app.Div().Class("tables").Body(main...),
		when(len(others) > 0 && final, func() app.UI { return t.onRequest(others) }),
		app.Div().Body(
			when(len(details) > 0, func() app.UI {
				return app.Details().Body(app.Summary().Text(words.Counted(len(details), "more table")), app.Div().Class("tables").Body(details...))
			}),
			when(final && len(t.Citations) > 0, func() app.UI {
				return &fold{Summary: "Sources", Content: func() app.UI {
					return app.Ul().Class("help").Body(each(t.Citations, func(text string) app.UI { return app.Li().Text(text) })...)
				}}
			}),
		),
	)
}

// onRequest shows one at a time of the tables that are too many or too large to show together.
func (t *tables) onRequest(others []widget.Item) app.UI {
	none := widget.Item{Title: "Choose from " + words.Counted(len(others), "further table")}
	return app.Div().Class("stack").Body(
		&widget.Menu{Name: "Further tables", Items: append([]widget.Item{none}, others...), Value: t.chosen, Set: func(id string) { t.chosen = id }},
		when(t.Result.Table(t.chosen) != nil, func() app.UI {
			table := *t.Result.Table(t.chosen)
			if rows := max(1, mostCells/max(1, len(table.Columns))); rows < len(table.Rows) {
				cut := "These are the first " + words.Count(rows) + " of " + words.Counted(len(table.Rows), "row") + ". Export the table for all of them."
				table.Rows, table.Notes = table.Rows[:rows], append([]string{cut}, table.Notes...)
			}
			return tableView(table)
		}),
	)
}

func tableView(table analysis.Table) app.UI {
	table.Columns = display.Columns(table)
	columns := make([]cellColumn, len(table.Columns))
	head := []app.UI{app.Th().Scope("col").Body(app.Span().Class("visually-hidden").Text("Row"))}
	for j, column := range table.Columns {
		columns[j] = layOut(table, column.ID)
		head = append(head, app.Th().Scope("col").Class(classIf(!columns[j].words, "number")).Text(column.Title))
	}
	rows := make([]app.UI, len(table.Rows))
	for i, row := range table.Rows {
		cells := []app.UI{app.Th().Scope("row").Body(app.Span().Text(row.Label))}
		for _, column := range columns {
			cells = append(cells, app.Td().Class(column.class(i)).Text(column.texts[i]))
		}
		rows[i] = app.Tr().Body(cells...)
	}
	return app.Div().Class("table").Body(
		app.Div().Class("scroll").TabIndex(0).Role("group").Aria("label", table.Title).Body(
			app.Table().DataSet("id", table.ID).Body(
				app.Caption().Body(app.Span().Text(table.Title)), app.THead().Body(app.Tr().Body(head...)), app.TBody().Body(rows...),
			),
		),
		app.Div().Body(each(table.Notes, func(text string) app.UI { return app.P().Class("help").Text(text) })...),
	)
}

// A cellColumn is a column's cells as text.
type cellColumn struct {
	texts []string
	// words says that the column holds no number; longest is the most characters after a decimal point.
	words   bool
	longest int
}

// widestPad is the last of the pad classes in the style sheet.
const widestPad = 9

func layOut(table analysis.Table, id string) cellColumn {
	column := cellColumn{words: true}
	for _, row := range table.Rows {
		text := display.Cell(row, id, display.Digits)
		column.texts = append(column.texts, text)
		if row.Values[id].Text() == "" {
			column.longest = max(column.longest, decimals(text))
		}
		if _, isNumber := row.Values[id].Number(); isNumber {
			column.words = false
		}
	}
	return column
}

// class pads a cell on the right, so that the column's decimal points line up while its text stays a plain number.
func (c cellColumn) class(row int) string {
	own := decimals(c.texts[row])
	switch {
	case c.words:
		return "words"
	case own >= c.longest || strings.ContainsAny(c.texts[row], " /"):
		return "number"
	}
	return "number pad-" + strconv.Itoa(min(c.longest-own, widestPad)) + classIf(own == 0, " whole")
}

func decimals(text string) int {
	_, fraction, _ := strings.Cut(text, ".")
	return len(fraction)
}
