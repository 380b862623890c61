// Package formula turns R-style formulas and a table into the matrices that estimators take.
//
// A Formula and a table give a Frame, which knows the rows used and why others were dropped; the Frame gives the
// Design. Build does both steps at once.
package formula

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/expr"
)

// A Formula is a parsed model, such as log(wage) ~ education + factor(year) | instruments.
type Formula struct {
	parts expr.Formula
}

// Parse reads a formula. Its errors point at the spot.
func Parse(text string) (*Formula, error) {
	parts, err := expr.ParseFormula(text)
	if err != nil {
		return nil, err
	}
	return &Formula{parts: parts}, nil
}

// Build returns the design of a formula on all complete rows of a table, and warnings about rows and terms left out.
func Build(text string, data *table.Table) (design *Design, warnings []string, err error) {
	f, err := Parse(text)
	if err != nil {
		return nil, nil, err
	}
	frame, err := f.Frame(data, Selection{})
	if err != nil {
		return nil, nil, err
	}
	design, err = frame.Design()
	return design, frame.Warnings, err
}

// AddColumn returns a table with one more column, computed from the others. The given table is left as it was.
// A column with undefined values is added, but refused by any analysis that uses those rows.
func AddColumn(data *table.Table, name, expression string) (*table.Table, error) {
	if name = strings.TrimSpace(name); name == "" {
		return nil, fmt.Errorf("the computed column %s needs a name", expression)
	}
	if slices.ContainsFunc(data.Columns, func(c *table.Column) bool { return strings.EqualFold(c.Name, name) }) {
		return nil, fmt.Errorf("there is already a column %q; give the computed column another name", name)
	}
	var doubts []string
	scope := expr.Scope{
		Columns: data.Columns,
		Used:    func(c *table.Column) { doubts = append(doubts, c.Warnings...) },
		Warn:    func(doubt string) { doubts = append(doubts, doubt) },
	}
	node, err := expr.Parse(expression)
	var value *table.Column
	if err == nil {
		value, err = scope.Eval(node)
	}
	if err != nil {
		return nil, fmt.Errorf("computed column %q: %w", name, err)
	}
	column := *spread(value, data.Rows)
	column.Name, column.Unnamed, column.Warnings = name, false, doubts
	extended := *data
	extended.Columns = append(slices.Clip(data.Columns), &column)
	return &extended, nil
}

// spread repeats a constant for each row.
func spread(value *table.Column, rows int) *table.Column {
	if expr.Length(value) == rows {
		return value
	}
	return &table.Column{Kind: value.Kind, Numbers: slices.Repeat(value.Numbers, rows), Codes: slices.Repeat(value.Codes, rows), Levels: value.Levels}
}

func undefined(value *table.Column, row int) bool {
	return value.Kind != table.Text && math.IsInf(value.Numbers[row], 0)
}
