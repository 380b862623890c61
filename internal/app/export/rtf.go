package export

import (
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Widths in twips, of which 1,440 make an inch.
const (
	pageWidth      = 9000
	characterWidth = 105
	cellMargin     = 90
)

// RTF writes the sheet as rich text, which every word processor opens as a table that can be edited.
func (s Sheet) RTF() string {
	var out strings.Builder
	out.WriteString(`{\rtf1\ansi\deff0\uc1{\fonttbl{\f0\froman Times New Roman;}}\fs20` + "\n")
	out.WriteString(`{\pard\keepn\sa120\b ` + rtfText(s.Title) + `\par}` + "\n")
	header := Row{Ruled: true}
	for _, column := range s.Columns {
		header.Cells = append(header.Cells, Cell{Text: column})
	}
	rows := append([]Row{header}, s.Rows...)
	edges := columnEdges(rows)
	alignment := make([]string, len(s.Columns))
	for i := range alignment {
		if alignment[i] = `\ql`; s.numeric(i) {
			alignment[i] = `\qr`
		}
	}
	for i, row := range rows {
		fmt.Fprintf(&out, `\trowd\trgaph%d`, cellMargin)
		for _, edge := range edges {
			if row.Ruled || i == 1 {
				out.WriteString(`\clbrdrt\brdrs\brdrw10`)
			}
			if i == len(rows)-1 {
				out.WriteString(`\clbrdrb\brdrs\brdrw10`)
			}
			fmt.Fprintf(&out, `\cellx%d`, edge)
		}
		out.WriteString("\n" + `\pard\intbl\ql ` + rtfText(row.printedLabel()) + `\cell`)
		for j, cell := range row.Cells {
			out.WriteString(`\pard\intbl` + alignment[j] + " " + rtfText(cell.Typeset()+cell.Stars) + `\cell`)
		}
		out.WriteString(`\row` + "\n")
	}
	out.WriteString(`{\pard\sb120\fs18 ` + rtfText(strings.Join(s.Notes, " ")) + `\par}` + "\n}\n")
	return out.String()
}

// Typeset returns the cell's text with a true minus sign in a number.
func (c Cell) Typeset() string {
	if c.Number == "" {
		return c.Text
	}
	return strings.ReplaceAll(c.Text, "-", "−")
}

// columnEdges gives each column room for its longest cell, and shrinks them all alike if the page is too narrow.
func columnEdges(rows []Row) []int {
	edges := make([]int, 1+len(rows[0].Cells))
	for _, row := range rows {
		edges[0] = max(edges[0], utf8.RuneCountInString(row.printedLabel()))
		for i, cell := range row.Cells {
			edges[i+1] = max(edges[i+1], utf8.RuneCountInString(cell.Text+cell.Stars))
		}
	}
	total := 0
	for i, characters := range edges {
		total += min(characters, 40)*characterWidth + 2*cellMargin
		edges[i] = total
	}
	for i := range edges {
		edges[i] = edges[i] * min(total, pageWidth) / total
	}
	return edges
}

func rtfText(text string) string {
	var out strings.Builder
	for _, unit := range utf16.Encode([]rune(oneLine(text))) {
		switch {
		case unit == '\\' || unit == '{' || unit == '}':
			out.WriteString(`\` + string(rune(unit)))
		case unit < utf8.RuneSelf:
			out.WriteByte(byte(unit))
		default:
			fmt.Fprintf(&out, `\u%d ?`, int16(unit))
		}
	}
	return out.String()
}
