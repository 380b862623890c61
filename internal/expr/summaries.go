package expr

import (
	"math"
	"slices"

	"tauscope/core/table"
)

// summary computes mean, sd and the like over all the table's rows that have a value, whatever subset is used later.
func (s *Scope) summary(node *Node, args []*Node) (*table.Column, error) {
	values, err := s.Numbers(args[0])
	if err != nil {
		return nil, err
	}
	present := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(present) == 0 || slices.ContainsFunc(present, func(x float64) bool { return !finite(x) }) {
		return Scalar("", math.Inf(1)), nil
	}
	slices.Sort(present) // the sums then do not depend on the order of the rows
	tau := 0.5
	switch node.Name {
	case "sum":
		return Scalar("", sum(present)), nil
	case "mean":
		return Scalar("", sum(present)/float64(len(present))), nil
	case "sd":
		return Scalar("", math.Sqrt(variance(present))), nil
	case "var":
		return Scalar("", variance(present)), nil
	case "min":
		tau = 0
	case "max":
		tau = 1
	case "quantile":
		if tau, err = s.constant(args[1], 0); err != nil || tau < 0 || tau > 1+1e-12 {
			return nil, args[1].Errorf("one share between 0 and 1 belongs here")
		}
	}
	place := min(tau, 1) * float64(len(present)-1)
	below, above := present[int(place)], present[int(math.Ceil(place))]
	return Scalar("", below+(place-math.Floor(place))*(above-below)), nil
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

func variance(values []float64) float64 {
	if len(values) < 2 {
		return math.Inf(1)
	}
	mean := sum(values) / float64(len(values))
	squares := apply(values, func(x float64) float64 { return (x - mean) * (x - mean) })
	return sum(squares) / float64(len(values)-1)
}

func (s *Scope) scale(node *Node, args []*Node) (*table.Column, error) {
	of := func(name string) *Node {
		summary := *node
		summary.Name, summary.Args = name, args[:1]
		return &summary
	}
	centred, spread := binary("-", args[0], of("mean")), of("sd")
	if args[1] != nil && args[1].Name != "TRUE" && args[1].Name != "T" {
		return nil, args[1].Errorf("scale always centres; for anything else write it out, as in I(x / sd(x))")
	}
	if args[2] == nil || args[2].Name == "TRUE" || args[2].Name == "T" {
		return s.Eval(binary("/", centred, spread))
	}
	if args[2].Name == "FALSE" || args[2].Name == "F" {
		return s.Eval(centred)
	}
	return s.Eval(binary("/", centred, args[2]))
}

// quantiles evaluates quantile(x, probs) for a list of shares, which is the quartiles and both ends if left out.
func (s *Scope) quantiles(node *Node) ([]listEntry, error) {
	args, err := arguments(node, 1, "x", "probs", "na.rm")
	if err != nil {
		return nil, err
	}
	var entries []listEntry
	if args[1] != nil {
		entries, err = s.list(args[1])
	} else {
		for quarter := range 5 {
			entries = append(entries, listEntry{node, Scalar("", float64(quarter)/4)})
		}
	}
	for i := 0; err == nil && i < len(entries); i++ {
		share := *entries[i].node
		if entries[i].value.Kind != table.Text {
			share.Kind, share.Value = Number, entries[i].value.Numbers[0]
		}
		entries[i].value, err = s.summary(node, []*Node{args[0], &share})
	}
	return entries, err
}
