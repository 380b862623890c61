package state

import (
	"slices"
	"strings"

	"tauscope/internal/expr"
)

// mostCrossed is how many terms are offered in pairs. Their pairs grow with its square.
const mostCrossed = 12

// Interactions returns the side's terms of the form a:b.
func (s Side) Interactions() (terms []string) {
	for _, part := range s {
		if !part.minus && part.node().Is(":") {
			terms = append(terms, part.text)
		}
	}
	return terms
}

// Pairs returns the interactions of two columns that the side could still take.
func (s Side) Pairs() (terms []string) {
	var mains Side
	for _, part := range s {
		if use := useOf(part.node()); !part.minus && use.Column != "" && use.Form != WithSquare && len(mains) < mostCrossed {
			mains = append(mains, part)
		}
	}
	for i, a := range mains {
		for _, b := range mains[i+1:] {
			if orders := (Side{{text: a.text + ":" + b.text}, {text: b.text + ":" + a.text}}); len(orders.less(s)) == len(orders) {
				terms = append(terms, orders[0].text)
			}
		}
	}
	return terms
}

// WithTerm returns the side with one more term.
func (s Side) WithTerm(term string) Side { return s.plus(summand{text: term}) }

// WithoutTerm returns the side less one term.
func (s Side) WithoutTerm(term string) Side { return s.less(Side{{text: term}}) }

// renamed returns a copy in which one factor of the interactions is written another way.
func (s Side) renamed(from, to string) Side {
	s = slices.Clone(s)
	for i, part := range s {
		if factors := factorsOf(part.node()); len(factors) > 1 && slices.Contains(factors, from) {
			factors[slices.Index(factors, from)] = to
			s[i].text = strings.Join(factors, ":")
		}
	}
	return s
}

func factorsOf(node *expr.Node) []string {
	if node.Is(":") {
		return append(factorsOf(node.Args[0]), factorsOf(node.Args[1])...)
	}
	return []string{node.Typed()}
}
