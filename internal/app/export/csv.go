package export

import (
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"tauscope/core/analysis"
	"tauscope/internal/app/figure"
	"tauscope/internal/display"
)

// CSV writes the sheet for a spreadsheet. Numbers stay numbers: stars get columns of their own, and standard errors
// lose their brackets, which a spreadsheet would read as a minus sign.
func (s Sheet) CSV() string {
	starred := make([]bool, len(s.Columns))
	header := []string{""}
	for i, column := range s.Columns {
		header = append(header, inert(column))
		if starred[i] = slices.ContainsFunc(s.Rows, func(row Row) bool { return row.Cells[i].Stars != "" }); starred[i] {
			header = append(header, inert(column+" stars"))
		}
	}
	records := [][]string{header}
	for _, row := range s.Rows {
		record := []string{inert(row.Label)}
		for i, cell := range row.Cells {
			if record = append(record, cell.field()); starred[i] {
				record = append(record, cell.Stars)
			}
		}
		records = append(records, record)
	}
	for _, note := range s.Notes {
		records = append(records, append([]string{inert(note)}, make([]string, len(header)-1)...))
	}
	return csvText(records)
}

func (c Cell) field() string {
	if c.Number != "" || strings.Trim(c.Text, "()") == display.Null {
		return c.Number
	}
	return inert(c.Text)
}

// Attachment writes draws, a covariance or fitted values as CSV, to full precision. A missing value is an empty field.
func Attachment(a analysis.Attachment) string {
	var out strings.Builder
	w := csv.NewWriter(&out)
	var record []string
	if a.Labels != nil {
		record = append(record, "")
	}
	for _, column := range a.Columns {
		record = append(record, inert(column))
	}
	_ = w.Write(record) // a strings.Builder cannot fail
	for i, row := range a.Rows {
		if record = record[:0]; i < len(a.Labels) {
			record = append(record, inert(a.Labels[i]))
		}
		for _, x := range row {
			record = append(record, exact(x))
		}
		_ = w.Write(record)
	}
	w.Flush()
	return marked(out.String())
}

// Grid writes the numbers behind a figure as CSV.
func Grid(grid figure.Grid) string {
	records := make([][]string, 1+grid.Rows())
	for _, column := range grid.Columns {
		records[0] = append(records[0], inert(column.Name))
		for row := range grid.Rows() {
			field := exact(column.Values[row])
			if name, ok := column.Category(row); ok {
				field = inert(name)
			}
			records[row+1] = append(records[row+1], field)
		}
	}
	return csvText(records)
}

func exact(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func csvText(records [][]string) string {
	var out strings.Builder
	_ = csv.NewWriter(&out).WriteAll(records) // a strings.Builder cannot fail
	return marked(out.String())
}

// inert puts an apostrophe before whatever a spreadsheet would take for a formula: at the start of the field, and
// after a semicolon, where one set for decimal commas would begin a new cell.
func inert(text string) string {
	text = oneLine(text)
	if _, err := strconv.ParseFloat(text, 64); err == nil && !strings.ContainsAny(text, "iInNxX") {
		return text
	}
	parts := strings.Split(text, ";")
	for i, part := range parts {
		if start := []rune(strings.TrimLeftFunc(part, isPadding)); len(start) > 0 && strings.ContainsRune("=+-@＝＋－＠", start[0]) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

func isPadding(r rune) bool { return r == '"' || unicode.IsSpace(r) }

// marked adds the byte-order mark, without which Excel misreads UTF-8, to a text that is not plain ASCII.
func marked(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return "\ufeff" + text
	}
	return text
}
