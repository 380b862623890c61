package formula

import (
	"fmt"
	"slices"
	"strings"

	"tauscope/internal/expr"
	"tauscope/internal/limit"
)

// A term is a product of variables, such as a or a:log(b).
type term []*expr.Node

func (t term) has(variable *expr.Node) bool {
	return slices.ContainsFunc(t, func(own *expr.Node) bool { return own.Label() == variable.Label() })
}

// key is equal for terms with the same variables in any order.
func (t term) key() string {
	labels := make([]string, len(t))
	for i, variable := range t {
		labels[i] = variable.Label()
	}
	slices.Sort(labels)
	return strings.Join(labels, "\x00")
}

func (t term) times(other term) term {
	product := slices.Clone(t)
	for _, variable := range other {
		if !t.has(variable) {
			product = append(product, variable)
		}
	}
	return product
}

// A side is the right side of a formula, or its instruments, with the operators of Wilkinson and Rogers (1973) expanded.
type side struct {
	intercept bool
	terms     []term
	warnings  []string
	// others is what a dot stands for.
	others []term
}

func expandSide(node *expr.Node, others []term) (*side, error) {
	s := &side{intercept: true, others: others}
	terms, err := s.expand(node, false)
	slices.SortStableFunc(terms, func(a, b term) int { return len(a) - len(b) })
	s.terms = terms
	if len(terms) == 1 && terms[0][0] == node && node.Kind == expr.Binary && (node.Args[0].Is("+") || node.Args[1].Is("+")) {
		s.warnings = append(s.warnings, fmt.Sprintf("As in R, all of %s is one condition. Beside other terms, put a condition inside I(), as in x + I(z > 0).", node.Label()))
	}
	return s, err
}

// expand returns the terms of node; removed says that they stand after a minus.
func (s *side) expand(node *expr.Node, removed bool) ([]term, error) {
	switch node = node.Bare(); {
	case node.Kind == expr.Number && (node.Value == 0 || node.Value == 1):
		s.intercept = (node.Value == 1) != removed
		return nil, nil
	case node.Kind == expr.Number:
		return nil, node.Errorf("a number is not a term; put arithmetic inside I(), as in I(x/100)")
	case node.Kind == expr.Text:
		err := node.Errorf("text in quotes is not a term; a column's name goes bare or in backticks")
		err.Replacement = expr.QuoteName(node.Name)
		return nil, err
	case node.Kind == expr.Name && node.Typed() == ".":
		return slices.Clone(s.others), nil
	case node.Kind == expr.Unary && node.Name == "+":
		return s.expand(node.Args[0], removed)
	case node.Kind == expr.Unary && node.Name == "-":
		terms, err := s.expand(node.Args[0], !removed)
		if err == nil && len(terms) > 0 {
			err = node.Errorf("a minus removes a term, and there is none before it; for a negative write I(%s)", node.Typed())
		}
		return nil, err
	case node.Is("^"):
		return s.power(node)
	case node.Is("+"), node.Is("-"), node.Is("*"), node.Is(":"), node.Is("/"):
		return s.join(node, removed)
	case node.Is("|") && node.Args[0].Kind == expr.Number:
		return nil, node.Errorf(`random effects are not available; write factor(%s) for fixed ones, or give it as the option "cluster"`, node.Args[1].Typed())
	}
	return []term{{node}}, nil
}

func (s *side) join(node *expr.Node, removed bool) ([]term, error) {
	left, err := s.expand(node.Args[0], removed)
	if err != nil {
		return nil, err
	}
	right, err := s.expand(node.Args[1], removed != node.Is("-"))
	switch {
	case err != nil:
		return nil, err
	case node.Is("+"):
		return add(node, left, right)
	case node.Is("-"):
		return s.remove(node, left, right), nil
	case len(left) == 0 || len(right) == 0:
		return nil, asArithmetic(node)
	case node.Is("/"):
		s.warnings = append(s.warnings, fmt.Sprintf("%s nests the second term in the first, as in R. For a ratio write I(%[1]s).", node.Label()))
		var all term
		for _, t := range left {
			all = all.times(t)
		}
		nested, _ := cross(node, []term{all}, right) // no more than right, which is within the limit
		return add(node, left, nested)
	}
	products, err := cross(node, left, right)
	if err != nil || node.Is(":") {
		return products, err
	}
	return add(node, left, slices.Concat(right, products))
}

func (s *side) remove(node *expr.Node, from, unwanted []term) []term {
	for _, t := range unwanted {
		key, before := t.key(), len(from)
		if from = slices.DeleteFunc(from, func(own term) bool { return own.key() == key }); len(from) == before {
			s.warnings = append(s.warnings, fmt.Sprintf("In a formula a minus removes a term, so - %s did nothing. "+
				"For a difference write I(a - b).", node.Args[1].Label()))
		}
	}
	return from
}

// power expands (a + b + c)^2. R reads x^2 as plain x without a word; here that is refused.
func (s *side) power(node *expr.Node) ([]term, error) {
	base, err := s.expand(node.Args[0], false)
	if err != nil {
		return nil, err
	}
	order := node.Args[1].Bare()
	if len(base) < 2 || order.Kind != expr.Number || order.Value < 1 || order.Value > limit.Terms || order.Value != float64(int(order.Value)) {
		return nil, asArithmetic(node)
	}
	terms := base
	for range min(int(order.Value), len(base)) - 1 {
		if terms, err = cross(node, terms, base); err != nil {
			return nil, err
		}
	}
	return terms, nil
}

func asArithmetic(node *expr.Node) error {
	err := node.Errorf("%s has a special meaning in a formula; for arithmetic write I(%s)", node.Name, node.Typed())
	err.Replacement = "I(" + node.Typed() + ")"
	return err
}

func cross(node *expr.Node, left, right []term) ([]term, error) {
	// Repeats shrink a product, so it may start out above the limit, but not without bound.
	if len(left)*len(right) > 10*limit.Terms {
		return nil, tooManyTerms(node)
	}
	var products []term
	for _, a := range left {
		for _, b := range right {
			products = append(products, a.times(b))
		}
	}
	return add(node, products, nil)
}

// add joins two lists of terms, keeping the first of any repeat.
func add(node *expr.Node, left, right []term) ([]term, error) {
	seen := map[string]bool{}
	distinct := slices.DeleteFunc(slices.Concat(left, right), func(t term) bool {
		key := t.key()
		repeat := seen[key]
		seen[key] = true
		return repeat
	})
	if len(distinct) > limit.Terms {
		return nil, tooManyTerms(node)
	}
	return distinct, nil
}

func tooManyTerms(node *expr.Node) error {
	return node.Errorf("this makes more than %d terms, which is the limit; use fewer interactions", limit.Terms)
}
