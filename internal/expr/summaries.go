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
		return Scalar("", standardDeviation(present)), nil
	case "min":
		tau = 0
	case "max":
		tau = 1
	case "quantile":
		if tau, err = s.constant(args[1], 0); err != nil || tau < 0 || tau > 1 {
			return nil, args[1].Errorf("one share between 0 and 1 belongs here")
		}
	}
	place := tau * float64(len(present)-1)
	below, above := present[int(place)], present[int(math.Ceil(place))]
	return Scalar("", below+(place-math.Floor(place))*(above-below)), nil
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

func standardDeviation(values []float64) float64 {
	if len(values) < 2 {
		return math.Inf(1)
	}
	mean := sum(values) / float64(len(values))
	squares := apply(values, func(x float64) float64 { return (x - mean) * (x - mean) })
	return math.Sqrt(sum(squares) / float64(len(values)-1))
}

func (s *Scope) scale(node *Node, args []*Node) (*table.Column, error) {
	of := func(name string) *Node {
		summary := *node
		summary.Name = name
		return &summary
	}
	return s.Eval(binary("/", binary("-", args[0], of("mean")), of("sd")))
}
