package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"math"
	"slices"
	"strconv"
)

// Read reads a file's bytes into a table.
func Read(file []byte, options Options) (*Table, error) {
	records, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(records) < 2 {
		return nil, errors.New("the file has no rows")
	}
	t := &Table{Rows: len(records) - 1, Read: options}
	for j, name := range records[0] {
		cells := make([]string, t.Rows)
		for i := range cells {
			cells[i] = records[i+1][j]
		}
		t.Columns = append(t.Columns, columnOf(name, cells))
	}
	return t, nil
}

func columnOf(name string, cells []string) *Column {
	numbers := make([]float64, len(cells))
	for i, cell := range cells {
		var err error
		if cell == "" || cell == "NA" {
			numbers[i] = math.NaN()
		} else if numbers[i], err = strconv.ParseFloat(cell, 64); err != nil {
			levels := slices.DeleteFunc(slices.Compact(slices.SortedFunc(slices.Values(cells), CompareLevels)), func(s string) bool { return s == "" || s == "NA" })
			codes := make([]int32, len(cells))
			for i, cell := range cells {
				codes[i] = int32(slices.Index(levels, cell))
			}
			return &Column{Name: name, Kind: Text, Codes: codes, Levels: levels}
		}
	}
	return &Column{Name: name, Kind: Number, Numbers: numbers}
}
