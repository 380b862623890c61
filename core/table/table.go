// Package table holds typed columns and reads them from files as people save them.
package table

import (
	"cmp"
	"fmt"
	"math"
	"sort"
	"strings"
	"unicode/utf8"
)

// A Kind is the type of a column.
type Kind string

// The kinds of column.
const (
	Number  Kind = "number"
	Text    Kind = "text"
	Logical Kind = "logical"
	Date    Kind = "date"
)

// A Column is one variable.
type Column struct {
	Name string
	Kind Kind
	// Unnamed is set if the file's header leaves this column without a name, as it does row names and notes at the side.
	Unnamed bool
	// Numbers holds every kind but Text: 0 and 1 for Logical, days since 1970-01-01 for Date. NaN is a missing value.
	Numbers []float64
	// Codes holds a Text column as indices into Levels, which are sorted by CompareLevels. -1 is a missing value.
	Codes  []int32
	Levels []string
	// LevelNumbers holds the number behind each level, where the levels are a file's value labels, and is otherwise nil.
	LevelNumbers []float64
	// Problem, if not nil, is why the column cannot be used as it was read, such as a stray word among numbers.
	// It stops only the analyses that use this column. Read sets it to a *Question.
	Problem error
	// Warnings are doubts to pass on to any analysis that uses this column, such as a spike at -99.
	Warnings []string
}

// CompareLevels is the order of a text column's levels: alphabetical whatever the letter case, lower case first at a tie.
func CompareLevels(a, b string) int {
	for i := range min(len(a), len(b)) {
		if a[i]|b[i] >= utf8.RuneSelf {
			return cmp.Or(strings.Compare(strings.ToLower(a[i:]), strings.ToLower(b[i:])), strings.Compare(b, a))
		}
		if x, y := lower(a[i]), lower(b[i]); x != y {
			return int(x) - int(y)
		}
	}
	return cmp.Or(len(a)-len(b), strings.Compare(b, a))
}

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}

// Missing reports whether the given row has no value.
func (c *Column) Missing(row int) bool {
	if c.Kind == Text {
		return c.Codes[row] < 0
	}
	return math.IsNaN(c.Numbers[row])
}

// A Table is a set of columns of equal length, with distinct names.
type Table struct {
	Columns []*Column
	Rows    int
	// Read says how the file was read, with everything that was detected filled in.
	Read Options
	// Warnings are doubts about the file as a whole, to pass on to every analysis of it.
	Warnings []string

	runs []run
}

// A run is a stretch of rows on consecutive lines of the file.
type run struct{ row, line int }

// Line is the number that a spreadsheet shows beside the given row of the table.
func (t *Table) Line(row int) int {
	next := sort.Search(len(t.runs), func(i int) bool { return t.runs[i].row > row })
	if next == 0 {
		return row + 2
	}
	return t.runs[next-1].line + row - t.runs[next-1].row
}

// A Question is the Problem of a column that only its owner can settle.
type Question struct {
	// Column, Line and Value are the first cell at fault.
	Column string `json:"column"`
	Line   int    `json:"line"`
	Value  string `json:"value"`
	// Doubt says what is wrong with Value, as in "is not a number".
	Doubt   string   `json:"doubt"`
	Answers []Answer `json:"answers"`
}

// An Answer is one way to settle a Question.
type Answer struct {
	// Label completes "you can ...", as in "treat it as missing".
	Label string `json:"label"`
	// Change is to be laid over the table's options with Options.With.
	Change Options `json:"change"`
}

func (q *Question) Error() string {
	ways := make([]string, len(q.Answers))
	for i, answer := range q.Answers {
		ways[i] = fmt.Sprintf("%s (%s)", answer.Label, answer.Change.flags())
	}
	return fmt.Sprintf("column %q, line %d: %q %s; correct the file, or %s", q.Column, q.Line, q.Value, q.Doubt, strings.Join(ways, ", or "))
}
