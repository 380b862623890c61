// Package preview describes a table in a few kilobytes, for a page that does not hold the table itself.
package preview

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"time"

	"tauscope/core/table"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/limit"
	"tauscope/internal/words"
)

const (
	headRows  = 20
	bins      = 16
	topLevels = 6
	// fewNumbers is the most distinct numbers that are listed: past it, a column is no use as a group or a factor.
	fewNumbers = 60
)

// An Origin is what is known of the file itself.
type Origin struct {
	// SHA256 is the hash of the file's bytes, in hexadecimal.
	SHA256 string
	Format handover.Format
	// Sheets names the sheets of a workbook.
	Sheets []string
}

// A Table says what was read from a file.
type Table struct {
	Origin
	Rows int
	// Read has everything that was detected filled in.
	Read     table.Options
	Warnings []string
	Columns  []Column
	// Head holds the first rows as text, with "" for a missing value.
	Head [][]string
}

// A Column summarises one variable.
type Column struct {
	Name    string
	Kind    table.Kind
	Missing int
	// Histogram counts the finite values of a number or date column in equal bins from Min to Max.
	Min, Max  float64
	Histogram []int
	// Top holds the most frequent values of a text or logical column, the commonest first.
	Top []Level
	// Distinct counts the different values. It is zero for numbers and dates that have more than a few.
	Distinct int
	// Values lists the different values in order, if they are few enough to choose from.
	Values []string
	// Problem, if not empty, is why the column cannot be used as it was read.
	Problem string
	// Question is the problem with its possible answers, if it has any.
	Question *table.Question
	Warnings []string
}

// A Level is a value and the number of rows that have it.
type Level struct {
	Value string
	Count int
}

// Of describes a table read from a file.
func Of(data *table.Table, origin Origin) *Table {
	t := &Table{Origin: origin, Rows: data.Rows, Read: data.Read, Warnings: data.Warnings, Head: make([][]string, min(headRows, data.Rows))}
	for _, column := range data.Columns {
		t.Columns = append(t.Columns, summarise(column))
		for row := range t.Head {
			t.Head[row] = append(t.Head[row], cell(column, row))
		}
	}
	return t
}

func summarise(source *table.Column) Column {
	c := Column{Name: source.Name, Kind: source.Kind, Warnings: source.Warnings}
	if source.Problem != nil {
		c.Problem = words.WithoutFlags(source.Problem.Error())
		c.Question, _ = errors.AsType[*table.Question](source.Problem)
	}
	if source.Kind == table.Text {
		c.countLevels(source)
	} else {
		c.countNumbers(source.Numbers)
	}
	return c
}

func (c *Column) countLevels(source *table.Column) {
	counts := make([]int, len(source.Levels))
	for _, code := range source.Codes {
		if code < 0 {
			c.Missing++
		} else {
			counts[code]++
		}
	}
	c.Distinct, c.Top = len(source.Levels), commonest(source.Levels, counts)
	if c.Distinct <= limit.FactorLevels {
		c.Values = source.Levels
	}
}

func commonest(values []string, counts []int) []Level {
	var top []Level
	for i, count := range counts {
		if len(top) < topLevels || count > top[topLevels-1].Count {
			top = append(top, Level{values[i], count})
			slices.SortStableFunc(top, func(a, b Level) int { return cmp.Compare(b.Count, a.Count) })
			top = top[:min(len(top), topLevels)]
		}
	}
	return top
}

func (c *Column) countNumbers(numbers []float64) {
	values, counts := tally(numbers)
	for _, x := range values {
		c.Values = append(c.Values, format(c.Kind, x))
	}
	c.Distinct = len(values)
	low, high := math.MaxFloat64, -math.MaxFloat64
	for _, x := range numbers {
		if math.IsNaN(x) {
			c.Missing++
		}
		if x < low && x >= -math.MaxFloat64 {
			low = x
		}
		if x > high && x <= math.MaxFloat64 {
			high = x
		}
	}
	switch {
	case c.Kind == table.Logical:
		c.Top = commonest(c.Values, counts)
	case low <= high:
		c.Min, c.Max, c.Histogram = low, high, histogram(numbers, low, high, c.Distinct)
	}
}

// tally returns the distinct numbers in order with their counts, or nothing if there are more than a few.
func tally(numbers []float64) (values []float64, counts []int) {
	for _, x := range numbers {
		if math.IsNaN(x) {
			continue
		}
		place := 0
		for place < len(values) && values[place] < x {
			place++
		}
		if place == len(values) || values[place] != x {
			if len(values) == fewNumbers {
				return nil, nil
			}
			values, counts = slices.Insert(values, place, x), slices.Insert(counts, place, 0)
		}
		counts[place]++
	}
	return values, counts
}

func histogram(numbers []float64, low, high float64, distinct int) []int {
	size := bins
	if distinct > 0 && high-low < 2*bins && high-low == math.Trunc(high-low) && distinct <= int(high-low)+1 {
		size = int(high-low) + 1 // a bin for each whole number, or they would alias into a comb
	}
	counts := make([]int, size)
	halfRange := high/2 - low/2 // the whole range may overflow
	for _, x := range numbers {
		switch {
		case x >= low && x < high && halfRange > 0:
			counts[min(size-1, int((x/2-low/2)/halfRange*float64(size)))]++
		case x >= low && x <= high:
			counts[size-1]++
		}
	}
	return counts
}

func cell(column *table.Column, row int) string {
	switch {
	case column.Missing(row):
		return ""
	case column.Kind == table.Text:
		return column.Levels[column.Codes[row]]
	}
	return format(column.Kind, column.Numbers[row])
}

func format(kind table.Kind, x float64) string {
	switch {
	case kind == table.Date:
		return time.Unix(int64(math.Floor(x))*24*60*60, 0).UTC().Format(time.DateOnly)
	case kind == table.Logical && x != 0:
		return "TRUE"
	case kind == table.Logical:
		return "FALSE"
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
