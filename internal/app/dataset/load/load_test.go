package load_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/convert/xlsxtest"
	"tauscope/internal/app/dataset/load"
	"tauscope/internal/examples/data"
)

// A variation writes records as some program or person would.
type variation struct {
	separator, lineEnd string
	// number and word rewrite the cells under the header.
	number, word func(string) string
	// lines and file rewrite the whole.
	lines func(lines []string, padding string) []string
	file  func(string) string
}

var lastGroup = regexp.MustCompile(`^(-?\d+)(\d{3})`)

func grouped(thousands, decimal string) func(string) string {
	return func(number string) string {
		if strings.Contains(number, "e") {
			return strings.Replace(number, ".", decimal, 1)
		}
		whole, fraction, _ := strings.Cut(number, ".")
		for thousands != "" && lastGroup.MatchString(whole) {
			whole = lastGroup.ReplaceAllString(whole, "${1}"+thousands+"${2}")
		}
		return whole + decimal + fraction + "0"
	}
}

func quoted(cell string) string { return `"` + cell + `"` }

func variations() map[string]variation {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
		return func(text string) string {
			encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
			return encoded
		}
	}
	return map[string]variation{
		"German Excel":    {separator: ";", lineEnd: "\r\n", number: grouped(".", ",")},
		"French Windows":  {separator: ";", number: func(n string) string { return grouped("\xa0", ",")(n) + "\xa0\x80" }},
		"accounting":      {number: func(n string) string { return quoted(" $" + grouped(",", ".")(n) + " ") }},
		"typeset":         {separator: "\t", number: func(n string) string { return strings.Replace(n, "-", "−", 1) }},
		"percent":         {separator: " | ", lineEnd: "\r", number: func(n string) string { return n + "%" }},
		"aligned":         {separator: "    ", word: quoted, number: grouped("", ",")},
		"all quoted":      {separator: ", ", number: quoted, word: quoted, file: func(text string) string { return "\uFEFF" + text }},
		"shouted answers": {word: strings.NewReplacer("yes", "YES").Replace},
		"Unicode text":    {separator: "\t", lineEnd: "\r\n", file: utf16(unicode.LittleEndian, unicode.UseBOM)},
		"UTF-16 unmarked": {file: utf16(unicode.BigEndian, unicode.IgnoreBOM)},
		"sep line":        {separator: ";", file: func(text string) string { return "sep=;\n" + text }},
		"report": {lines: func(lines []string, padding string) []string {
			units := strings.Repeat("(unit),", len(padding)) + "(unit)"
			return slices.Concat([]string{"Table 1" + padding, "Exported on,2024-01-31", padding, lines[0], units}, lines[1:9],
				[]string{padding, "Second wave, continued from the page before"}, lines[9:], []string{"Total" + strings.Repeat(",1", len(padding)), "", "Source: own data" + padding, padding})
		}},
		"gzip": {file: func(text string) string {
			var packed bytes.Buffer
			for _, member := range []string{text[:len(text)/2], text[len(text)/2:]} {
				packer := gzip.NewWriter(&packed)
				_, _ = packer.Write([]byte(member))
				packer.Close()
			}
			return packed.String()
		}},
		"workbook": {file: func(text string) string {
			return string(xlsxtest.Zip(xlsxtest.Parts(xlsxtest.FromCSV("Data", "A title\n\n"+text))))
		}},
	}
}

func (v variation) write(records [][]string) []byte {
	if v.separator == "" {
		v.separator = ","
	}
	if v.lineEnd == "" {
		v.lineEnd = "\n"
	}
	lines := make([]string, len(records))
	for i, record := range records {
		cells := slices.Clone(record)
		for j, cell := range cells {
			if _, err := strconv.ParseFloat(cell, 64); i > 0 && err == nil && v.number != nil {
				cells[j] = v.number(cell)
			} else if i > 0 && err != nil && v.word != nil {
				cells[j] = v.word(cell)
			}
		}
		lines[i] = strings.Join(cells, v.separator)
	}
	if v.lines != nil {
		lines = v.lines(lines, strings.Repeat(",", len(records[0])-1))
	}
	text := strings.Join(lines, v.lineEnd) + v.lineEnd
	if v.file != nil {
		text = v.file(text)
	}
	return []byte(text)
}

// holds compares a column with the clean file's cells, as encoding/csv and strconv read them.
func holds(column *table.Column, records [][]string, j int) bool {
	for i, record := range records[1:] {
		want, err := strconv.ParseFloat(record[j], 64)
		switch {
		case column.Missing(i) != (record[j] == "NA" || record[j] == ""):
			return false
		case column.Missing(i):
		case err != nil && (column.Kind != table.Text || column.Levels[column.Codes[i]] != record[j]),
			err == nil && (column.Kind != table.Number || math.Float64bits(column.Numbers[i]) != math.Float64bits(want)):
			return false
		}
	}
	return column.Name == records[0][j] && column.Problem == nil
}

func TestVariationsOfTheExamplesGiveTheCleanTable(t *testing.T) {
	for _, example := range []string{"engel", "barro", "cps1988", "cigarettessw", "guns", "psid1976", "seatbelts", "veteran", "synthetic-censored"} {
		file, err := data.File(example)
		if err != nil {
			t.Fatal(err)
		}
		records, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		records = records[:min(len(records), 300)]
		for name, v := range variations() {
			got, err := load.Table(v.write(records), analysis.Data{})
			if err != nil || got.Rows != len(records)-1 || len(got.Columns) != len(records[0]) {
				t.Errorf("%s, %s: the table has another shape (%v)", example, name, err)
				continue
			}
			for j, column := range got.Columns {
				if !holds(column, records, j) {
					t.Errorf("%s, %s: column %q differs (%v)", example, name, column.Name, column.Problem)
				}
			}
		}
	}
}
