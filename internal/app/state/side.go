package state

import (
	"slices"
	"strconv"
	"strings"

	"tauscope/internal/expr"
)

// A Side is the sum on the right of a formula, or after its bar.
type Side []summand

type summand struct {
	text  string
	minus bool
}

func sideOf(node *expr.Node) Side {
	switch {
	case node == nil, node.Typed() == "1":
		return nil
	case node.Is("+"), node.Is("-"):
		return append(sideOf(node.Args[0]), summand{text: node.Args[1].Typed(), minus: node.Is("-")})
	}
	return Side{{text: node.Typed()}}
}

// String writes the sum.
func (s Side) String() string {
	var sum strings.Builder
	for i, part := range s {
		switch {
		case part.minus && i == 0:
			sum.WriteString("1 - ")
		case part.minus:
			sum.WriteString(" - ")
		case i > 0:
			sum.WriteString(" + ")
		}
		sum.WriteString(part.text)
	}
	return sum.String()
}

func (p summand) node() *expr.Node {
	node, err := expr.Parse(p.text)
	if err != nil {
		return &expr.Node{Kind: expr.Text}
	}
	return node
}

func (p summand) mentions(column string) bool {
	return slices.ContainsFunc(p.node().Names(), func(name *expr.Node) bool { return name.Name == column })
}

// Uses says how each column enters, in the order of first mention.
func (s Side) Uses() []Use {
	var uses []Use
	for _, part := range s {
		if part.minus {
			continue
		}
		node := part.node()
		own := useOf(node)
		for _, name := range node.Names() {
			switch i := slices.IndexFunc(uses, func(u Use) bool { return u.Column == name.Name }); {
			case i < 0 && own.Form != WithSquare:
				uses = append(uses, Use{Column: name.Name, Form: own.Form, Base: own.Base})
			case i < 0:
				uses = append(uses, Use{Column: name.Name})
			case own.Form == WithSquare && uses[i].Form == Plain:
				uses[i].Form = WithSquare
			}
		}
	}
	return uses
}

// Without returns the side less every term that mentions the column.
func (s Side) Without(column string) Side {
	return slices.DeleteFunc(slices.Clone(s), func(part summand) bool { return part.mentions(column) })
}

// With returns the side with a column entering as use says, in the place of its own terms and in its interactions.
func (s Side) With(use Use) Side {
	own := func(part summand) bool { return !part.minus && useOf(part.node()).Column == use.Column }
	place := slices.IndexFunc(s, own)
	if place < 0 {
		return s.plus(use.terms()...)
	}
	changed := s.renamed(s[place].text, use.terms()[0].text)
	return slices.Insert(slices.DeleteFunc(changed, own), place, use.terms()...)
}

// Toggled takes a column out if it is in, and adds it otherwise.
func (s Side) Toggled(column string) Side {
	if slices.ContainsFunc(s.Uses(), func(use Use) bool { return use.Column == column }) {
		return s.Without(column)
	}
	return s.With(Use{Column: column, Form: Plain})
}

// plus adds terms at the end, but before any - 1.
func (s Side) plus(terms ...summand) Side {
	place := slices.Index(s, summand{text: "1", minus: true})
	if place < 0 {
		place = len(s)
	}
	return slices.Insert(slices.Clone(s), place, terms...)
}

// mentions reports whether any term names the column.
func (s Side) mentions(column string) bool {
	return slices.ContainsFunc(s, func(part summand) bool { return part.mentions(column) })
}

// less returns the terms that the other side lacks.
func (s Side) less(other Side) Side {
	return slices.DeleteFunc(slices.Clone(s), func(part summand) bool {
		return slices.ContainsFunc(other, func(o summand) bool { return o.minus == part.minus && expr.Compact(o.text) == expr.Compact(part.text) })
	})
}

// spelledOut writes a sum of plain terms with its coefficients, b0 + b1*x, as the start of a curve.
// Any other sum may be a curve already, and stays as it is.
func (s Side) spelledOut() Side {
	curve := Side{{text: "b0"}}
	for i, part := range s {
		name := "b" + strconv.Itoa(i+1)
		if part.minus || useOf(part.node()).Column == "" || s.mentions("b0") || s.mentions(name) {
			return s
		}
		curve = append(curve, summand{text: name + "*" + part.text})
	}
	if len(s) == 0 {
		return s
	}
	return curve
}
