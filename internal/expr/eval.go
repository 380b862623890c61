package expr

import (
	"math"
	"slices"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/nearest"
)

// A Scope gives names their values.
//
// Every value is a column; one of length one stands for any number of rows. NaN is a missing value. An infinity is
// an undefined one, such as log(0) or sqrt(-1), and stays so through later arithmetic, so that it can be refused
// instead of being dropped as missing.
type Scope struct {
	Columns []*table.Column
	// Noun is what a name stands for, in messages. Empty means "column".
	Noun string
	// Used, if set, is told of each column that an expression reads.
	Used func(*table.Column)
	// Warn, if set, is told of doubts.
	Warn func(string)
}

// Scalar returns a named number, to stand in a Scope.
func Scalar(name string, x float64) *table.Column {
	return &table.Column{Name: name, Kind: table.Number, Numbers: []float64{x}}
}

// Length is the number of rows of a value.
func Length(value *table.Column) int { return max(len(value.Numbers), len(value.Codes)) }

// Eval evaluates an expression. The result may be one of the scope's own columns: do not change it.
func (s *Scope) Eval(node *Node) (*table.Column, error) {
	switch node.Kind {
	case Number:
		return Scalar("", node.Value), nil
	case Text:
		return &table.Column{Kind: table.Text, Codes: []int32{0}, Levels: []string{node.Name}}, nil
	case Name:
		return s.lookUp(node)
	case Paren:
		return s.Eval(node.Args[0])
	case Unary:
		return s.unary(node)
	case Binary:
		return s.binary(node)
	}
	return s.call(node)
}

// Numbers evaluates an expression that must be numeric. A logical or yes/no value counts as 0 and 1.
func (s *Scope) Numbers(node *Node) ([]float64, error) {
	value, err := s.Eval(node)
	if err != nil {
		return nil, err
	}
	return AsNumbers(node, value)
}

// Find returns the column with the given name or, failing that, the only one that differs from it just in letter case.
func (s *Scope) Find(name string) *table.Column {
	var folded []*table.Column
	for _, column := range s.Columns {
		if column.Name == name {
			return column
		}
		if strings.EqualFold(column.Name, name) {
			folded = append(folded, column)
		}
	}
	if len(folded) == 1 {
		return folded[0]
	}
	return nil
}

func (s *Scope) lookUp(node *Node) (*table.Column, error) {
	column := s.Find(node.Name)
	if constant := Constant(node.Name); constant != nil && (column == nil || column.Name != node.Name && len(node.Name) > 1) {
		return constant, nil
	}
	if column == nil {
		return nil, s.unknown(node)
	}
	if column.Problem != nil {
		return nil, column.Problem
	}
	if s.Used != nil {
		s.Used(column)
	}
	return column, nil
}

// Constant returns the value of one of R's constants, or nil for any other name. A column of the same name hides it.
func Constant(name string) *table.Column {
	switch name {
	case "TRUE", "T", "true":
		return logical([]float64{1})
	case "FALSE", "F", "false":
		return logical([]float64{0})
	case "NA":
		return logical([]float64{math.NaN()})
	case "Inf":
		return Scalar("", math.Inf(1))
	case "pi":
		return Scalar("", math.Pi)
	}
	return nil
}

func (s *Scope) unknown(node *Node) *Error {
	if err := s.stataName(node); err != nil {
		return err
	}
	noun := s.Noun
	if noun == "" {
		noun = "column"
	}
	names := make([]string, len(s.Columns))
	for i, column := range s.Columns {
		if names[i] = column.Name; slices.Contains(column.Levels, node.Name) {
			err := node.Errorf("there is no %s %q; to mean that value of %q, put it in quotes", noun, node.Name, column.Name)
			err.Replacement = QuoteText(node.Name)
			return err
		}
	}
	if len(names) == 0 {
		return node.Errorf("there is no %s %q", noun, node.Name)
	}
	guess := QuoteName(nearest.Name(node.Name, names))
	err := node.Errorf("there is no %s %q; did you mean %s?", noun, node.Name, guess)
	err.Replacement = guess
	return err
}

// AsNumbers returns the numbers of node's value. A logical or yes/no value counts as 0 and 1, and any other with
// value labels as the numbers behind them.
func AsNumbers(node *Node, value *table.Column) ([]float64, error) {
	if value.Kind != table.Text {
		return value.Numbers, nil
	}
	numbers := make([]float64, len(value.Levels))
	for i, level := range value.Levels {
		switch level {
		case "no":
		case "yes":
			numbers[i] = 1
		default:
			if value.LevelNumbers != nil {
				return byLevel(value, value.LevelNumbers), nil
			}
			return nil, node.Errorf("%s is text, such as %q, where numbers are needed; choose a numeric column, or compare it, as in I(%s == %s)",
				node.Label(), level, node.Label(), QuoteText(level))
		}
	}
	return byLevel(value, numbers), nil
}

// byLevel gives each row of a text value the number of its level.
func byLevel(value *table.Column, numbers []float64) []float64 {
	rows := make([]float64, len(value.Codes))
	for i, code := range value.Codes {
		rows[i] = math.NaN()
		if code >= 0 {
			rows[i] = numbers[code]
		}
	}
	return rows
}

func numeric(values []float64) *table.Column {
	return &table.Column{Kind: table.Number, Numbers: values}
}

func logical(values []float64) *table.Column {
	return &table.Column{Kind: table.Logical, Numbers: values}
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// at reads row i of a value that may be a scalar.
func at[T any](values []T, i int) T { return values[min(i, len(values)-1)] }

// rowsOf is the length of a result made from values of the given lengths, where one stands for any number.
func rowsOf(lengths ...int) int {
	if slices.Min(lengths) == 0 {
		return 0
	}
	return slices.Max(lengths)
}
