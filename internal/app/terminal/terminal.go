// Package terminal prints results as plain text.
package terminal

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"tauscope/core/analysis"
	"tauscope/internal/display"
)

// Result returns the findings, the warnings and every table, as text.
func Result(result *analysis.Result) string {
	var blocks []string
	a := result.Analysis
	heading := strings.TrimSpace(a.Method + "  " + a.Formula)
	if a.Title != "" {
		blocks = append(blocks, lines("", a.Title, heading))
	} else {
		blocks = append(blocks, lines("", heading))
	}
	blocks = append(blocks, lines("", result.Summary...))
	if len(result.Warnings) > 0 {
		blocks = append(blocks, lines("Warning: ", result.Warnings...))
	}
	for _, table := range result.Tables {
		if len(table.Rows) > 0 {
			blocks = append(blocks, Table(table))
		}
	}
	return strings.Join(blocks, "\n")
}

// Table returns a table under its title, with each column aligned on the decimal point.
func Table(table analysis.Table) string {
	columns := [][]string{{""}}
	for _, row := range table.Rows {
		columns[0] = append(columns[0], Printable(row.Label))
	}
	for _, column := range display.Columns(table) {
		cells := make([]string, len(table.Rows))
		for i, row := range table.Rows {
			cells[i] = Printable(display.Cell(row, column.ID, display.Digits))
		}
		columns = append(columns, append([]string{Printable(column.Title)}, alignPoints(cells)...))
	}
	rows := make([]string, 1+len(table.Rows))
	for j, column := range columns {
		width := widest(column)
		for i, cell := range column {
			if padding := strings.Repeat(" ", width-utf8.RuneCountInString(cell)); j == 0 {
				rows[i] = cell + padding
			} else {
				rows[i] += "  " + padding + cell
			}
		}
	}
	return lines("", table.Title) + lines("  ", rows...) + lines("  ", table.Notes...)
}

// alignPoints pads cells on the right, so that their decimal points line up when they are set flush right.
func alignPoints(cells []string) []string {
	tails := make([]string, len(cells))
	for i, cell := range cells {
		if point := strings.LastIndex(cell, "."); point >= 0 {
			tails[i] = cell[point:]
		}
	}
	width := widest(tails)
	for i, tail := range tails {
		cells[i] += strings.Repeat(" ", width-utf8.RuneCountInString(tail))
	}
	return cells
}

func widest(texts []string) (width int) {
	for _, text := range texts {
		width = max(width, utf8.RuneCountInString(text))
	}
	return width
}

func lines(prefix string, texts ...string) string {
	var block strings.Builder
	for _, text := range texts {
		block.WriteString(strings.TrimRight(prefix+Printable(text), " ") + "\n")
	}
	return block.String()
}

// Printable replaces control characters with spaces, so that a name from someone's file cannot steer the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
