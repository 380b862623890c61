package formula

import (
	"fmt"
	"math"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/expr"
	"tauscope/internal/words"
)

// Sizes past which the squares and products inside an estimator could overflow or vanish.
const (
	largestSize  = 1e60
	smallestSize = 1e-60
)

// Groups gives each row used a group: an index into Levels, which are sorted and all occur.
type Groups struct {
	Codes  []int
	Levels []string
}

// Column returns an expression's values on the rows used. Levels that no used row has are gone.
// The expression should be one of the Selection's, or in the formula's columns; one with missing values is refused.
func (f *Frame) Column(expression string) (*table.Column, error) {
	v, err := f.complete(expression)
	if err != nil {
		return nil, err
	}
	return f.used(v), nil
}

// Numbers is Column for a numeric expression. A logical or yes/no value counts as 0 and 1.
func (f *Frame) Numbers(expression string) ([]float64, error) {
	v, err := f.complete(expression)
	if err != nil {
		return nil, err
	}
	return f.numbers(v)
}

// Groups is Column for an expression of any kind, each of whose values makes a group.
func (f *Frame) Groups(expression string) (Groups, error) {
	column, err := f.Column(expression)
	if err != nil {
		return Groups{}, err
	}
	text := expr.AsText(column)
	groups := Groups{Codes: make([]int, len(text.Codes)), Levels: text.Levels}
	for i, code := range text.Codes {
		groups.Codes[i] = int(code)
	}
	return groups, nil
}

// TwoGroups is Groups for an expression that must take exactly two values.
func (f *Frame) TwoGroups(expression string) (Groups, error) {
	groups, err := f.Groups(expression)
	switch {
	case err != nil || len(groups.Levels) == 2:
		return groups, err
	case len(groups.Levels) == 1:
		return groups, fmt.Errorf("%s is %s in every row used, but two groups are needed; choose another column, or widen the subset", expression, groups.Levels[0])
	}
	shown := strings.Join(groups.Levels[:min(len(groups.Levels), 5)], ", ")
	if len(groups.Levels) > 5 {
		shown += ", ..."
	}
	example := groups.Levels[1]
	if column, _ := f.Column(expression); column.Kind == table.Text {
		example = expr.QuoteText(example)
	}
	return groups, fmt.Errorf("%s takes %s values (%s), but two groups are needed; write a condition, such as %s == %s, or keep two values with a subset",
		expression, words.Count(len(groups.Levels)), shown, expression, example)
}

func (f *Frame) complete(expression string) (*variable, error) {
	node, err := expr.Parse(expression)
	if err != nil {
		return nil, err
	}
	v, err := f.evaluate(node)
	if err != nil {
		return nil, err
	}
	if count, first := countRows(f.Rows, v.value.Missing); count > 0 {
		return nil, node.Errorf("%s is missing in %s, first at line %d; leave them out with a subset", v.label, words.Counted(count, "row"), f.data.Line(first))
	}
	return v, f.checkDefined(v)
}

// used returns a copy of the variable on the rows used.
func (f *Frame) used(v *variable) *table.Column {
	column := &table.Column{Name: v.label, Kind: v.value.Kind}
	if v.value.Kind != table.Text {
		column.Numbers = make([]float64, len(f.Rows))
		for i, row := range f.Rows {
			column.Numbers[i] = v.value.Numbers[row]
		}
		return column
	}
	renumbered := make([]int32, len(v.value.Levels))
	for place, code := range f.usedLevels(v) {
		renumbered[code] = int32(place)
		column.Levels = append(column.Levels, v.value.Levels[code])
		if v.value.LevelNumbers != nil {
			column.LevelNumbers = append(column.LevelNumbers, v.value.LevelNumbers[code])
		}
	}
	column.Codes = make([]int32, len(f.Rows))
	for i, row := range f.Rows {
		column.Codes[i] = renumbered[v.value.Codes[row]]
	}
	return column
}

// usedLevels returns the codes of a text variable's levels that some used row has.
func (f *Frame) usedLevels(v *variable) []int32 {
	occurs := make([]bool, len(v.value.Levels))
	for _, row := range f.Rows {
		occurs[v.value.Codes[row]] = true
	}
	var codes []int32
	for code, found := range occurs {
		if found {
			codes = append(codes, int32(code))
		}
	}
	return codes
}

func (f *Frame) numbers(v *variable) ([]float64, error) {
	values, err := expr.AsNumbers(v.node, f.used(v))
	if err != nil {
		return nil, err
	}
	size := 0.0
	for _, x := range values {
		size = max(size, math.Abs(x))
	}
	return values, checkSize(v.label, size)
}

func checkSize(label string, size float64) error {
	if size > largestSize || size > 0 && size < smallestSize {
		return fmt.Errorf("the largest value of %s is %.3g in size, too extreme to compute with; rescale it to between %g and %g",
			label, size, smallestSize, largestSize)
	}
	return nil
}

// zeroOne returns a variable that must be 0/1, logical or yes/no, on the rows used. A refusal ends with advice.
func (f *Frame) zeroOne(v *variable, advice string) ([]bool, error) {
	values, err := expr.AsNumbers(v.node, f.used(v))
	if err != nil {
		return nil, err
	}
	flags := make([]bool, len(values))
	for i, x := range values {
		if flags[i] = x == 1; x != 0 && x != 1 {
			return nil, v.node.Errorf("%s is %v at line %d, but must be 0/1, true/false or yes/no; %s", v.label, x, f.Line(i), advice)
		}
	}
	return flags, nil
}
