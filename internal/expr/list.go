package expr

import (
	"math"

	"tauscope/core/table"
	"tauscope/internal/limit"
)

// A listEntry is one constant of a list, with the node that made it.
type listEntry struct {
	node  *Node
	value *table.Column
}

// list evaluates c(...), from:to, seq(from, to, by), quantile(x, probs) or a single constant.
func (s *Scope) list(node *Node) ([]listEntry, error) {
	switch node = node.Bare(); {
	case node.Kind == Call && node.Name == "c":
		var entries []listEntry
		for _, arg := range node.Args {
			more, err := s.list(arg)
			if err != nil {
				return nil, err
			}
			if entries = append(entries, more...); len(entries) > limit.ListLength {
				return nil, node.Errorf("a list takes at most %d entries", limit.ListLength)
			}
		}
		return entries, nil
	case node.Is(":"), node.Kind == Call && node.Name == "seq":
		return s.steps(node)
	case node.Kind == Call && node.Name == "quantile":
		return s.quantiles(node)
	}
	value, err := s.Eval(node)
	if err != nil {
		return nil, err
	}
	if Length(value) != 1 {
		return nil, node.Errorf("a constant belongs here, not the column %s", node.Label())
	}
	return []listEntry{{node, value}}, nil
}

func (s *Scope) steps(node *Node) ([]listEntry, error) {
	args, err := arguments(node, 2, "from", "to", "by")
	if err != nil {
		return nil, err
	}
	var given [3]float64
	for i, arg := range args {
		if given[i], err = s.constant(arg, math.Copysign(1, given[1]-given[0])); err != nil {
			return nil, err
		}
	}
	from, to, by := given[0], given[1], given[2]
	last := math.Floor((to-from)/by + 1e-9)
	if !(last >= 0 && last < limit.ListLength) {
		return nil, node.Errorf("a range must have between 1 and %d entries; for a longer one write x >= a & x <= b", limit.ListLength)
	}
	entries := make([]listEntry, int(last)+1)
	for i := range entries {
		entries[i] = listEntry{node, Scalar("", from+float64(float64(i)*by))}
	}
	return entries, nil
}

// constant evaluates an argument that must be one number, or returns fallback if the argument was left out.
func (s *Scope) constant(node *Node, fallback float64) (float64, error) {
	if node == nil {
		return fallback, nil
	}
	values, err := s.Numbers(node)
	if err != nil {
		return 0, err
	}
	if len(values) != 1 || math.IsNaN(values[0]) {
		return 0, node.Errorf("a single number belongs here")
	}
	return values[0], nil
}

func sequence(from, to int) []float64 {
	values := make([]float64, to-from)
	for i := range values {
		values[i] = float64(from + i)
	}
	return values
}
