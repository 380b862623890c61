package expr

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"time"

	"tauscope/core/table"
	"tauscope/internal/limit"
)

// AsText returns a value as text, with one level per distinct value in ascending order. An undefined number is missing.
func AsText(value *table.Column) *table.Column {
	if value.Kind == table.Text {
		return value
	}
	distinct := slices.DeleteFunc(slices.Clone(value.Numbers), func(x float64) bool { return !finite(x) })
	slices.Sort(distinct)
	distinct = slices.Compact(distinct)
	text := &table.Column{Kind: table.Text, Codes: make([]int32, len(value.Numbers)), Levels: make([]string, len(distinct))}
	for i, x := range distinct {
		text.Levels[i] = Spell(value.Kind, x)
	}
	for i, x := range value.Numbers {
		text.Codes[i] = -1
		if finite(x) {
			text.Codes[i] = int32(sort.SearchFloat64s(distinct, x))
		}
	}
	return text
}

// Spell writes one value of a column that is not text, as a level's name.
func Spell(kind table.Kind, x float64) string {
	switch {
	case kind == table.Logical && x != 0:
		return "TRUE"
	case kind == table.Logical:
		return "FALSE"
	case kind == table.Date:
		layout := time.DateOnly
		if x != math.Floor(x) {
			layout = time.DateTime
		}
		return time.Unix(int64(math.Round(x*secondsPerDay)), 0).UTC().Format(layout)
	case x == math.Trunc(x) && math.Abs(x) < 1e18:
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func undefinedInText(node *Node) *Error {
	return node.Errorf("%s is infinite or undefined in some rows, so it cannot name groups; guard it with ifelse()", node.Label())
}

// text evaluates an argument as a factor.
func (s *Scope) text(node *Node) (*table.Column, error) {
	value, err := s.Eval(node)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(value.Numbers, func(x float64) bool { return math.IsInf(x, 0) }) {
		return nil, undefinedInText(node)
	}
	return AsText(value), nil
}

// recoded returns text with the given levels; rows whose level is not among them become missing.
func recoded(text *table.Column, levels []string) *table.Column {
	places := make(map[string]int32, len(levels))
	for i, level := range levels {
		places[level] = int32(i) + 1
	}
	codes := make([]int32, len(text.Codes))
	for i, code := range text.Codes {
		if codes[i] = code; code >= 0 {
			codes[i] = places[text.Levels[code]] - 1
		}
	}
	return &table.Column{Kind: table.Text, Codes: codes, Levels: levels}
}

// namedLevels evaluates a list of levels, each of which text must have.
func (s *Scope) namedLevels(textNode *Node, text *table.Column, list *Node) ([]string, error) {
	entries, err := s.list(list)
	if err != nil {
		return nil, err
	}
	var levels []string
	for _, entry := range entries {
		name := AsText(entry.value)
		if name.Missing(0) || len(text.Levels) == 0 {
			return nil, entry.node.Errorf("a level of %s belongs here", textNode.Label())
		}
		place := findLevel(text.Levels, name.Levels[name.Codes[0]])
		if place < 0 {
			if doubt := absentLevel(textNode, text, entry.node, name); doubt != nil {
				return nil, doubt
			}
			return nil, entry.node.Errorf("%s has no such level", textNode.Label())
		}
		if !slices.Contains(levels, text.Levels[place]) {
			levels = append(levels, text.Levels[place])
		}
	}
	return levels, nil
}

func (s *Scope) factor(_ *Node, args []*Node) (*table.Column, error) {
	text, err := s.text(args[0])
	if err != nil || len(args) < 2 || args[1] == nil {
		return text, err
	}
	levels, err := s.namedLevels(args[0], text, args[1])
	return recoded(text, levels), err
}

func (s *Scope) relevel(_ *Node, args []*Node) (*table.Column, error) {
	text, err := s.text(args[0])
	if err != nil {
		return nil, err
	}
	base, err := s.namedLevels(args[0], text, args[1])
	if err != nil {
		return nil, err
	}
	if len(base) != 1 {
		return nil, args[1].Errorf("one base level belongs here")
	}
	others := slices.DeleteFunc(slices.Clone(text.Levels), func(level string) bool { return level == base[0] })
	return recoded(text, append(base, others...)), nil
}

func chooseText(test []float64, yes, no *table.Column) *table.Column {
	levels := slices.Concat(yes.Levels, no.Levels)
	slices.SortFunc(levels, table.CompareLevels)
	levels = slices.Compact(levels)
	indices := sequence(0, len(levels))
	chosen := choose(test, byLevel(recoded(yes, levels), indices), byLevel(recoded(no, levels), indices))
	codes := make([]int32, len(chosen))
	for i, x := range chosen {
		if codes[i] = -1; finite(x) {
			codes[i] = int32(x)
		}
	}
	return &table.Column{Kind: table.Text, Codes: codes, Levels: levels}
}

// cut puts numbers into intervals, as R's does. A number outside all of them is missing.
func (s *Scope) cut(_ *Node, args []*Node) (*table.Column, error) {
	values, err := s.Numbers(args[0])
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(values, func(x float64) bool { return math.IsInf(x, 0) }) {
		return nil, undefinedInText(args[0])
	}
	breaks, err := s.breaks(args[1], values)
	if err != nil {
		return nil, err
	}
	closeOuter, err := s.constant(args[3], 0)
	if err != nil {
		return nil, err
	}
	closeRight, err := s.constant(args[4], 1)
	if err != nil {
		return nil, err
	}
	bins := intervals{breaks: breaks, closeRight: closeRight != 0, closeOuter: closeOuter != 0}
	text := &table.Column{Kind: table.Text, Codes: make([]int32, len(values)), Levels: bins.names()}
	for i, x := range values {
		text.Codes[i] = int32(bins.find(x))
	}
	if args[2] != nil {
		text.Levels, err = s.binLabels(args[2], len(text.Levels))
	}
	return text, err
}

func (s *Scope) binLabels(node *Node, count int) ([]string, error) {
	entries, err := s.list(node)
	if err != nil {
		return nil, err
	}
	var labels []string
	for _, entry := range entries {
		if text := AsText(entry.value); !text.Missing(0) && !slices.Contains(labels, text.Levels[text.Codes[0]]) {
			labels = append(labels, text.Levels[text.Codes[0]])
		}
	}
	if len(labels) != count || len(entries) != count {
		return nil, node.Errorf("%d different labels belong here, one for each interval", count)
	}
	return labels, nil
}

// breaks evaluates a list of cut points, or a number of equal intervals over the range of values.
func (s *Scope) breaks(node *Node, values []float64) ([]float64, error) {
	entries, err := s.list(node)
	if err != nil {
		return nil, err
	}
	var breaks []float64
	for _, entry := range entries {
		if entry.value.Kind == table.Text || entry.value.Missing(0) {
			return nil, entry.node.Errorf("a number belongs here")
		}
		breaks = append(breaks, entry.value.Numbers[0])
	}
	present := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(breaks) == 1 && breaks[0] >= 2 && breaks[0] <= limit.FactorLevels && len(present) > 0 {
		count, low, high := int(breaks[0]), slices.Min(present), slices.Max(present)
		breaks = apply(sequence(0, count+1), func(i float64) float64 { return low + i*(high-low)/float64(count) })
		breaks[0], breaks[count] = low-(high-low)/1000, high+(high-low)/1000
	}
	slices.Sort(breaks)
	if len(breaks) < 2 || len(slices.Compact(slices.Clone(breaks))) < len(breaks) {
		return nil, node.Errorf("cut needs two or more different cut points, as in c(0, 12, 16, Inf), or a number of intervals")
	}
	return breaks, nil
}

type intervals struct {
	breaks                 []float64
	closeRight, closeOuter bool
}

// find returns the interval that holds x, or -1.
func (v intervals) find(x float64) int {
	last := len(v.breaks) - 2
	bin, onBreak := slices.BinarySearch(v.breaks, x)
	if !onBreak || v.closeRight {
		bin--
	}
	if onBreak && v.closeOuter {
		bin = min(max(bin, 0), last)
	}
	if bin > last {
		return -1
	}
	return bin
}

// names labels the intervals as R does, with as many digits, from three up, as tell the cut points apart.
func (v intervals) names() []string {
	ends := make([]string, len(v.breaks))
	for digits := 3; digits <= 17; digits++ {
		for i, x := range v.breaks {
			if ends[i] = strconv.FormatFloat(x, 'g', digits, 64); math.IsInf(x, 1) {
				ends[i] = "Inf"
			}
		}
		if len(slices.Compact(slices.Clone(ends))) == len(ends) {
			break
		}
	}
	names := make([]string, len(ends)-1)
	for i := range names {
		opening, closing := '(', ')'
		if !v.closeRight || v.closeOuter && i == 0 {
			opening = '['
		}
		if v.closeRight || v.closeOuter && i == len(names)-1 {
			closing = ']'
		}
		names[i] = fmt.Sprintf("%c%s,%s%c", opening, ends[i], ends[i+1], closing)
	}
	return names
}
