package expr

import (
	"math"

	"tauscope/core/table"
)

func finite(x float64) bool { return x-x == 0 }

// apply maps f over values, keeping missing and undefined values apart as Scope describes.
func apply(values []float64, f func(float64) float64) []float64 {
	results := make([]float64, len(values))
	for i, x := range values {
		if !finite(x) {
			results[i] = x
		} else if results[i] = f(x); math.IsNaN(results[i]) {
			results[i] = math.Inf(1)
		}
	}
	return results
}

// combine is apply for two values. A missing value outweighs an undefined one, since its row is dropped anyway.
func combine(left, right []float64, f func(a, b float64) float64) []float64 {
	results := make([]float64, rowsOf(len(left), len(right)))
	for i := range results {
		a, b := at(left, i), at(right, i)
		if !finite(a) || !finite(b) {
			results[i] = math.Abs(a) + math.Abs(b)
		} else if results[i] = f(a, b); math.IsNaN(results[i]) {
			results[i] = math.Inf(1)
		}
	}
	return results
}

func (s *Scope) unary(node *Node) (*table.Column, error) {
	values, err := s.Numbers(node.Args[0])
	switch {
	case err != nil:
		return nil, err
	case node.Name == "!":
		return logical(apply(values, func(x float64) float64 { return indicator(x == 0) })), nil
	case node.Name == "+":
		return numeric(values), nil
	}
	negated := make([]float64, len(values))
	for i, x := range values {
		negated[i] = -x
	}
	return numeric(negated), nil
}

func (s *Scope) binary(node *Node) (*table.Column, error) {
	switch node.Name {
	case "==", "!=", "<", "<=", ">", ">=":
		return s.compare(node)
	case "%in%":
		return s.member(node)
	case ":":
		return nil, node.Errorf("a range such as 1:5 can only follow %%in%% or stand in c(); write a product with *, and the groups of two columns as interaction(a, b)")
	}
	left, err := s.Numbers(node.Args[0])
	if err != nil {
		return nil, err
	}
	right, err := s.Numbers(node.Args[1])
	if err != nil {
		return nil, err
	}
	if node.Name == "&" || node.Name == "|" {
		return logical(connect(left, right, node.Name == "|")), nil
	}
	return numeric(combine(left, right, arithmetic(node.Name))), nil
}

func arithmetic(name string) func(a, b float64) float64 {
	switch name {
	case "+":
		return func(a, b float64) float64 { return a + b }
	case "-":
		return func(a, b float64) float64 { return a - b }
	case "*":
		return func(a, b float64) float64 { return a * b }
	case "/":
		return func(a, b float64) float64 { return a / b }
	case "%%":
		return func(a, b float64) float64 { return a - float64(b*math.Floor(a/b)) }
	case "%/%":
		return func(a, b float64) float64 { return math.Floor(a / b) }
	}
	return func(a, b float64) float64 {
		if b == 2 {
			return a * a
		}
		return math.Pow(a, b)
	}
}

// connect is R's three-valued "or" (decisive true) and "and" (decisive false): one decisive side settles the row,
// even if the other is missing or undefined.
func connect(left, right []float64, decisive bool) []float64 {
	results := combine(left, right, func(_, _ float64) float64 { return indicator(!decisive) })
	settles := func(x float64) bool { return finite(x) && (x != 0) == decisive }
	for i := range results {
		if settles(at(left, i)) || settles(at(right, i)) {
			results[i] = indicator(decisive)
		}
	}
	return results
}
