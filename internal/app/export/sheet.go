// Package export writes results as files for papers: tables, figures, the numbers behind them, and a whole report.
//
// Labels and titles are someone's text. Each format escapes them, so that they can become neither markup nor a formula.
package export

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/app/prose"
	"tauscope/internal/display"
)

// MostDigits is as many as a float64 holds.
const MostDigits = 15

// A Sheet is a table with every cell written out, ready for any format.
type Sheet struct {
	Title   string
	Columns []string
	Rows    []Row
	Notes   []string
}

// A Row is a label and one cell for each column.
type Row struct {
	Label string
	Cells []Cell
	// Continued marks the standard errors under a row of estimates. Its label is for formats that need one on each row.
	Continued bool
	// Ruled marks the first row of a table's foot.
	Ruled bool
}

// A Cell is one value as it is printed.
type Cell struct {
	Text string
	// Number is the bare number for a spreadsheet, without brackets or a bound, or "" if the cell holds none.
	Number string
	Stars  string
}

// TableOptions are an author's choices. The zero value gives the table as the page shows it.
type TableOptions struct {
	// Title replaces the table's own.
	Title string
	// Rows are keyed by their label, and Columns by their id.
	Rows, Columns Choices
	// Digits are significant digits, or with Decimals places after the point. Zero means display.Digits.
	Digits   int
	Decimals bool
	Stars    bool
	Note     string
}

// Choices holds an author's choice for some of a table's rows or columns.
type Choices map[string]Choice

// A Choice leaves out a row or column, or gives it another label.
type Choice struct {
	Omit  bool
	Label string
}

// An Item is a row or column that can be chosen: its key in Choices, and its usual label.
type Item struct{ Key, Label string }

// Apply returns the items that are kept, with their chosen labels.
func (c Choices) Apply(items []Item) []Item {
	var chosen []Item
	for _, item := range items {
		if choice := c[item.Key]; !choice.Omit {
			chosen = append(chosen, Item{item.Key, cmp.Or(choice.Label, item.Label)})
		}
	}
	return chosen
}

// TableItems lists what can be chosen in a table.
func TableItems(table analysis.Table) (rows, columns []Item) {
	for _, row := range table.Rows {
		rows = append(rows, Item{row.Label, prose.Unquoted(row.Label)})
	}
	for _, column := range display.Columns(table) {
		columns = append(columns, Item{column.ID, column.Title})
	}
	return rows, columns
}

// Table writes out one of a result's tables.
func Table(table analysis.Table, options TableOptions) Sheet {
	sheet := Sheet{Title: cmp.Or(options.Title, prose.Unquoted(table.Title)), Notes: slices.Clone(table.Notes)}
	_, columns := TableItems(table)
	columns = options.Columns.Apply(columns)
	starred, fractional := "", make([]bool, len(columns))
	for i, column := range columns {
		sheet.Columns, fractional[i] = append(sheet.Columns, column.Label), isFractional(table, column.Key)
		if starred == "" && (column.Key == "estimate" || column.Key == "statistic") && slices.ContainsFunc(table.Rows, hasP) {
			starred = column.Key
		}
	}
	for _, row := range table.Rows {
		choice := options.Rows[row.Label]
		if choice.Omit {
			continue
		}
		written := Row{Label: cmp.Or(choice.Label, prose.Unquoted(row.Label))}
		for i, column := range columns {
			cell := options.cell(row, column.Key, fractional[i])
			if options.Stars && column.Key == starred {
				cell.Stars = stars(row)
			}
			written.Cells = append(written.Cells, cell)
		}
		sheet.Rows = append(sheet.Rows, written)
	}
	sheet.Notes = append(sheet.Notes, options.notes(starred != "")...)
	return sheet
}

// isFractional reports whether a whole number in a column is whole by chance, and so is written like its neighbours.
// A column "value" mixes counts with measures.
func isFractional(table analysis.Table, column string) bool {
	return column != "value" && slices.ContainsFunc(table.Rows, func(row analysis.Row) bool {
		x, _ := row.Values[column].Number()
		return x != math.Trunc(x)
	})
}

func (o TableOptions) cell(row analysis.Row, column string, fractional bool) Cell {
	digits := min(max(cmp.Or(o.Digits, display.Digits), 1), MostDigits)
	cell := Cell{Text: display.Cell(row, column, digits)}
	x, isNumber := row.Values[column].Number()
	switch isP := column == "p" || strings.HasPrefix(column, "p-"); {
	case !isNumber:
	case isP:
		cell.Number = display.Significant(x, digits)
		if least := math.Pow10(-digits); o.Decimals && x >= least {
			cell.Text = strconv.FormatFloat(x, 'f', digits, 64)
		} else if o.Decimals && (x > 0 || row.Draws == 0 || column != "p") {
			cell.Text = "< " + strconv.FormatFloat(least, 'f', digits, 64)
		}
	case o.Decimals && (fractional || x != math.Trunc(x)):
		if cell.Text = strconv.FormatFloat(x, 'f', digits, 64); x != 0 && strings.Trim(cell.Text, "-0.") == "" {
			cell.Text = display.Significant(x, 1) // a standard error of 0.000 would say nothing
		}
		cell.Number = cell.Text
	default:
		cell.Number = cell.Text
	}
	return cell
}

func hasP(row analysis.Row) bool {
	_, ok := row.Values["p"].Number()
	return ok
}

// stars takes a resampled p of zero for what it shows, which is only that p is below 1/draws.
func stars(row analysis.Row) string {
	p, ok := row.Values["p"].Number()
	marks := ""
	for _, level := range [...]float64{0.1, 0.05, 0.01} {
		if ok && p < level && (row.Draws == 0 || 1/float64(row.Draws) <= level) {
			marks += "*"
		}
	}
	return marks
}

func (o TableOptions) notes(starred bool) []string {
	var notes []string
	if o.Stars && starred {
		notes = append(notes, "* p < 0.1, ** p < 0.05, *** p < 0.01.")
	}
	if note := strings.TrimSpace(o.Note); note != "" {
		notes = append(notes, note)
	}
	return notes
}

// printedLabel is the row's label where the layout itself shows that a row is continued.
func (r Row) printedLabel() string {
	if r.Continued {
		return ""
	}
	return r.Label
}

// numeric reports whether a column holds any number, and so is aligned on the right.
func (s Sheet) numeric(column int) bool {
	return slices.ContainsFunc(s.Rows, func(row Row) bool { return row.Cells[column].Number != "" })
}

// oneLine makes each run of spaces and control characters one space.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "\ufffd"), func(r rune) bool {
		return r <= ' ' || r >= 0x7f && r <= 0x9f || r == '\u2028' || r == '\u2029'
	}), " ")
}
