package expr

import (
	"cmp"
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
	text, codes := &table.Column{Kind: table.Text, Codes: make([]int32, len(value.Numbers))}, make([]int32, len(distinct))
	for i, x := range distinct {
		// Numbers that differ only by rounding are one level, as in R.
		if level := Spell(value.Kind, x); i == 0 || level != text.Levels[codes[i-1]] {
			text.Levels = append(text.Levels, level)
		}
		codes[i] = int32(len(text.Levels) - 1)
	}
	for i, x := range value.Numbers {
		text.Codes[i] = -1
		if finite(x) {
			text.Codes[i] = codes[sort.SearchFloat64s(distinct, x)]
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
	case x != math.Trunc(x):
		return strconv.FormatFloat(x, 'g', 15, 64)
	case math.Abs(x) < 1e18:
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

// namedLevel returns the level of text that an entry names. If there is none, it returns the entry's own text and a doubt.
func namedLevel(textNode *Node, text *table.Column, entry listEntry) (string, *Error) {
	name := AsText(entry.value)
	if name.Missing(0) {
		return "", entry.node.Errorf("a level of %s belongs here", textNode.Label())
	}
	typed := name.Levels[name.Codes[0]]
	if place := findLevel(text.Levels, typed); place >= 0 {
		return text.Levels[place], nil
	}
	return typed, cmp.Or(absentLevel(textNode, text, entry.node, name), entry.node.Errorf("%s has no level %q", textNode.Label(), typed))
}

func (s *Scope) factor(_ *Node, args []*Node) (*table.Column, error) {
	text, err := s.text(args[0])
	if err != nil || len(args) == 1 {
		return text, err
	}
	if args[1] != nil {
		entries, err := s.list(args[1])
		if err != nil {
			return nil, err
		}
		var levels []string
		for _, entry := range entries {
			level, doubt := namedLevel(args[0], text, entry)
			if doubt != nil {
				s.warn(doubt)
			}
			if !slices.Contains(levels, level) {
				levels = append(levels, level)
			}
		}
		text = recoded(text, levels)
	}
	if args[2] == nil {
		return text, nil
	}
	labels, err := s.labels(args[2], len(text.Levels), "level")
	return &table.Column{Kind: table.Text, Codes: text.Codes, Levels: labels}, err
}

func (s *Scope) relevel(_ *Node, args []*Node) (*table.Column, error) {
	text, err := s.text(args[0])
	if err != nil {
		return nil, err
	}
	base, err := s.baseLevel(args[0], text, args[1])
	if err != nil {
		return nil, err
	}
	others := slices.DeleteFunc(slices.Clone(text.Levels), func(level string) bool { return level == base })
	return recoded(text, slices.Insert(others, 0, base)), nil
}

// baseLevel reads a small number as a place among the levels, as R does, and anything else as a level.
func (s *Scope) baseLevel(textNode *Node, text *table.Column, ref *Node) (string, error) {
	entries, err := s.list(ref)
	if err != nil {
		return "", err
	}
	if len(entries) != 1 {
		return "", ref.Errorf("one base level belongs here")
	}
	named, doubt := namedLevel(textNode, text, entries[0])
	place := -1
	if entries[0].value.Kind == table.Number {
		place = slices.Index(sequence(1, len(text.Levels)+1), entries[0].value.Numbers[0])
	}
	switch {
	case place < 0 && doubt != nil:
		return "", doubt
	case place < 0:
		return named, nil
	case doubt == nil && named != text.Levels[place]:
		s.warn(ref.Errorf("%s counts the levels, as in R, so the base is %q; for the level %q, put it in quotes.", ref.Typed(), text.Levels[place], named))
	}
	return text.Levels[place], nil
}

// interaction makes one level of each combination that occurs, with the first argument varying fastest, as in R.
func (s *Scope) interaction(node *Node) (*table.Column, error) {
	if len(node.Args) < 2 || slices.ContainsFunc(node.Args, func(arg *Node) bool { return arg.Keyword != "" }) {
		return nil, node.Errorf("interaction takes two or more columns, and nothing else")
	}
	joint, err := s.text(node.Args[0])
	for _, arg := range node.Args[1:] {
		if err != nil {
			break
		}
		var next *table.Column
		if next, err = s.text(arg); err == nil {
			joint = crossed(joint, next)
		}
	}
	return joint, err
}

func crossed(fast, slow *table.Column) *table.Column {
	count := len(fast.Levels)
	cells := combine(byLevel(fast, sequence(0, count)), byLevel(slow, sequence(0, len(slow.Levels))),
		func(a, b float64) float64 { return a + b*float64(count) })
	joint := AsText(numeric(cells))
	for row, code := range joint.Codes {
		if code >= 0 {
			joint.Levels[code] = fast.Levels[at(fast.Codes, row)] + "." + slow.Levels[at(slow.Codes, row)]
		}
	}
	return joint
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
	digits, err := s.constant(args[5], 3)
	if err != nil {
		return nil, err
	}
	bins := intervals{breaks: breaks, closeRight: closeRight != 0, closeOuter: closeOuter != 0}
	text := &table.Column{Kind: table.Text, Codes: make([]int32, len(values)), Levels: bins.names(int(min(max(digits, 1), 17)))}
	for i, x := range values {
		text.Codes[i] = int32(bins.find(x))
	}
	switch labels := args[2]; {
	case labels == nil:
	case labels.Kind == Name && (labels.Name == "FALSE" || labels.Name == "F"):
		return numeric(byLevel(text, sequence(1, len(text.Levels)+1))), nil
	default:
		text.Levels, err = s.labels(labels, len(text.Levels), "interval")
	}
	return text, err
}

func (s *Scope) labels(node *Node, count int, noun string) ([]string, error) {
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
		return nil, node.Errorf("%d different labels belong here, one for each %s", count, noun)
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

// names labels the intervals as R does, with as many digits, from the fewest up, as tell the cut points apart.
func (v intervals) names(fewest int) []string {
	ends := make([]string, len(v.breaks))
	for digits := fewest; digits <= 17; digits++ {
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
