// Package handover is what the workbook and Stata readers share with programs that do not link them: the test of
// whether a file needs them, and the form in which they return it.
package handover

import (
	"bytes"
	"compress/gzip"
	"io"
	"sort"

	"tauscope/core/table"
)

// A Format is a kind of file.
type Format int

// The formats.
const (
	Text Format = iota
	Workbook
	Stata
)

// HeadBytes is how much of a file's start FormatOf needs.
const HeadBytes = 4096

// FormatOf tells a file's format from its first bytes, looking inside gzip. All but Text need convert.ToCSV.
func FormatOf(head []byte) Format {
	if packed, err := gzip.NewReader(bytes.NewReader(head)); err == nil {
		// A head that stops short still yields its first bytes.
		head, _ = io.ReadAll(io.LimitReader(packed, 16))
	}
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return Workbook
	case bytes.HasPrefix(head, []byte("<stata_dta>")), isOldStata(head):
		return Stata
	}
	return Text
}

// isOldStata looks for a release up to 115, a byte order and the file type 1.
func isOldStata(head []byte) bool {
	return len(head) > 3 && head[0] >= 102 && head[0] <= 115 && head[1] <= 2 && head[2] == 1
}

// A CSV is a workbook's sheet or a Stata file as text, row for row. All but Bytes travels as JSON.
type CSV struct {
	Bytes []byte `json:"-"`
	// Options are those given to the reader, with what the format settles filled in.
	Options table.Options `json:"options"`
	// Sheets names all the sheets of a workbook.
	Sheets   []string `json:"sheets,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// Labelled holds, for each column that is written as its value labels, a sighting of each number behind them.
	Labelled map[string][]Sighting `json:"labelled,omitempty"`
}

// A Sighting is a number, and the first line that has it.
type Sighting struct {
	Line   int     `json:"line"`
	Number float64 `json:"number"`
}

// Table reads the text.
func (c *CSV) Table() (*table.Table, error) {
	data, err := table.Read(c.Bytes, c.Options)
	if err != nil {
		return nil, err
	}
	data.Warnings = append(data.Warnings, c.Warnings...)
	for _, column := range data.Columns {
		if sightings := c.Labelled[column.Name]; sightings != nil && column.Kind == table.Text {
			column.LevelNumbers = levelNumbers(data, column, sightings)
		}
	}
	return data, nil
}

// levelNumbers returns nil unless each level has just one number.
func levelNumbers(data *table.Table, column *table.Column, sightings []Sighting) []float64 {
	numbers := map[int32]float64{}
	for _, seen := range sightings {
		row := sort.Search(data.Rows, func(row int) bool { return data.Line(row) >= seen.Line })
		if row == data.Rows || data.Line(row) != seen.Line || column.Missing(row) {
			continue
		}
		if _, taken := numbers[column.Codes[row]]; taken {
			return nil
		}
		numbers[column.Codes[row]] = seen.Number
	}
	if len(numbers) < len(column.Levels) {
		return nil
	}
	list := make([]float64, len(numbers))
	for code, number := range numbers {
		list[code] = number
	}
	return list
}
