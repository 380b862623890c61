package expr

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"tauscope/core/table"
	"tauscope/internal/nearest"
)

const secondsPerDay = 24 * 60 * 60

func (s *Scope) compare(node *Node) (*table.Column, error) {
	left, err := s.Eval(node.Args[0])
	if err != nil {
		return nil, err
	}
	right, err := s.Eval(node.Args[1])
	if err != nil {
		return nil, err
	}
	a, b, err := comparableNumbers(node.Args[0], left, node.Args[1], right)
	if err != nil {
		return nil, err
	}
	if doubt := absentLevel(node.Args[0], left, node.Args[1], right); doubt != nil {
		if node.Name == "==" {
			return nil, doubt
		}
		if node.Name == "!=" {
			s.warn(doubt)
		}
	}
	return logical(combine(a, b, func(a, b float64) float64 { return indicator(holds(node.Name, cmp.Compare(a, b))) })), nil
}

func (s *Scope) warn(doubt *Error) {
	if s.Warn != nil {
		s.Warn(fmt.Sprintf("In %s, %s", doubt.Source, doubt.Message))
	}
}

func holds(comparison string, order int) bool {
	switch comparison {
	case "==":
		return order == 0
	case "!=":
		return order != 0
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	}
	return order >= 0
}

// comparableNumbers turns two values into numbers that compare as they do.
func comparableNumbers(leftNode *Node, left *table.Column, rightNode *Node, right *table.Column) (a, b []float64, err error) {
	switch {
	case left.Kind == table.Text && right.Kind == table.Text:
		leftLevels, rightLevels := spelledAs(left, right), spelledAs(right, left)
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(leftLevels, rightLevels))))
		return byLevel(left, ranks(leftLevels, all)), byLevel(right, ranks(rightLevels, all)), nil
	case left.Kind == table.Text:
		a, err = parseLevels(leftNode, left)
		return a, right.Numbers, cmp.Or(err, checkDates(left, rightNode, right))
	case right.Kind == table.Text:
		b, err = parseLevels(rightNode, right)
		return left.Numbers, b, cmp.Or(err, checkDates(right, leftNode, left))
	}
	return left.Numbers, right.Numbers, nil
}

// checkDates refuses to compare a typed date with a column of numbers, which may count years or another calendar's days.
func checkDates(text *table.Column, columnNode *Node, column *table.Column) error {
	if !isLiteral(text) || columnNode.Kind != Name || column.Kind != table.Number {
		return nil
	}
	if _, err := time.Parse(time.DateOnly, text.Levels[0]); err == nil {
		return columnNode.Errorf("%s holds numbers, not dates; compare it with a number, or set its type to date", columnNode.Label())
	}
	return nil
}

func isLiteral(value *table.Column) bool {
	return value.Name == "" && len(value.Codes) == 1 && len(value.Levels) == 1
}

// spelledAs returns value's levels; a typed text takes the letter case in which other has it.
func spelledAs(value, other *table.Column) []string {
	if isLiteral(value) && !isLiteral(other) {
		if level := findLevel(other.Levels, value.Levels[0]); level >= 0 {
			return other.Levels[level : level+1]
		}
	}
	return value.Levels
}

// findLevel looks for the exact text, then for it in any letter case, and returns -1 if neither is there.
func findLevel(levels []string, text string) int {
	if exact := slices.Index(levels, text); exact >= 0 {
		return exact
	}
	return slices.IndexFunc(levels, func(level string) bool { return strings.EqualFold(level, text) })
}

func ranks(levels, sorted []string) []float64 {
	places := make([]float64, len(levels))
	for i, level := range levels {
		place, _ := slices.BinarySearch(sorted, level)
		places[i] = float64(place)
	}
	return places
}

// absentLevel describes a typed text that the column it is compared with never takes, or returns nil.
func absentLevel(columnNode *Node, column *table.Column, textNode *Node, text *table.Column) *Error {
	if isLiteral(column) {
		columnNode, column, textNode, text = textNode, text, columnNode, column
	}
	if !isLiteral(text) || isLiteral(column) || len(column.Levels) == 0 || findLevel(column.Levels, text.Levels[0]) >= 0 {
		return nil
	}
	guess := QuoteText(nearest.Name(text.Levels[0], column.Levels))
	doubt := textNode.Errorf("%s is never %q; did you mean %s?", columnNode.Label(), text.Levels[0], guess)
	doubt.Replacement = guess
	return doubt
}

// parseLevels reads a text value as numbers, dates written 2020-01-31, or truth values.
func parseLevels(node *Node, value *table.Column) ([]float64, error) {
	if value.LevelNumbers != nil {
		return byLevel(value, value.LevelNumbers), nil
	}
	numbers := make([]float64, len(value.Levels))
	for i, level := range value.Levels {
		var ok bool
		if numbers[i], ok = parseLevel(level); !ok {
			return nil, node.Errorf("%s holds the text %q where a number or a date such as \"2020-01-31\" is needed; "+
				"compare text with text in quotes", node.Label(), level)
		}
	}
	return byLevel(value, numbers), nil
}

func parseLevel(level string) (float64, bool) {
	switch strings.ToLower(level) {
	case "yes", "true":
		return 1, true
	case "no", "false":
		return 0, true
	}
	if date, err := time.Parse(time.DateOnly, level); err == nil {
		return float64(date.Unix() / secondsPerDay), true
	}
	x, err := strconv.ParseFloat(level, 64)
	return x, err == nil && finite(x)
}

// member is x %in% set. A missing x stays missing, so that its row is counted as dropped, unless the set holds NA.
func (s *Scope) member(node *Node) (*table.Column, error) {
	value, err := s.Eval(node.Args[0])
	if err != nil {
		return nil, err
	}
	set, err := s.list(node.Args[1])
	if err != nil {
		return nil, err
	}
	if value.LevelNumbers != nil && !slices.ContainsFunc(set, func(entry listEntry) bool { return entry.value.Kind == table.Text }) {
		value = numeric(byLevel(value, value.LevelNumbers))
	}
	rows := value.Numbers
	if value.Kind == table.Text {
		rows = byLevel(value, sequence(0, len(value.Levels)))
	}
	wanted, takesMissing := map[float64]bool{}, false
	for _, entry := range set {
		if entry.value.Missing(0) {
			takesMissing = true
			continue
		}
		key, err := s.memberKey(node.Args[0], value, entry)
		if err != nil {
			return nil, err
		}
		wanted[key] = true
	}
	results := apply(rows, func(x float64) float64 { return indicator(wanted[x]) })
	for i, x := range results {
		if takesMissing && math.IsNaN(x) {
			results[i] = 1
		}
	}
	return logical(results), nil
}

// memberKey is what a row of value holds when it equals the entry: a number, or the index of a level.
func (s *Scope) memberKey(node *Node, value *table.Column, entry listEntry) (float64, error) {
	if value.Kind == table.Text {
		text := AsText(entry.value)
		if doubt := absentLevel(node, value, entry.node, text); doubt != nil {
			s.warn(doubt)
		}
		return float64(findLevel(value.Levels, text.Levels[0])), nil
	}
	_, key, err := comparableNumbers(node, value, entry.node, entry.value)
	if err != nil {
		return 0, err
	}
	return key[0], nil
}
