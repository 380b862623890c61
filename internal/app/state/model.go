package state

import (
	"cmp"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/expr"
)

// A Model is a formula as the pickers see it. Its edits keep whatever was typed that they do not touch.
type Model struct {
	// Outcome and Event are expressions as typed; an Event makes the outcome Surv(Outcome, Event).
	Outcome, Event          string
	Regressors, Instruments Side
}

// ParseModel reads a formula, which may be empty or stop just after a ~, a + or a |, as it does while being typed.
func ParseModel(formula string) (model Model, ok bool) {
	formula = strings.TrimRight(formula, " \t\n+|")
	if !strings.Contains(formula, "~") {
		formula += " ~"
	}
	if strings.HasSuffix(formula, "~") {
		formula += " 1"
	}
	parts, err := expr.ParseFormula(formula)
	if err != nil {
		return Model{}, false
	}
	model = Model{Regressors: sideOf(parts.Right), Instruments: sideOf(parts.Instruments)}
	switch outcome := parts.Outcome; {
	case outcome == nil:
	case isCall(outcome, "Surv", 2) && outcome.Args[0].Keyword != "event":
		model.Outcome, model.Event = outcome.Args[0].Typed(), outcome.Args[1].Typed()
	default:
		model.Outcome = outcome.Typed()
	}
	return model, true
}

// String writes the formula.
func (m Model) String() string {
	outcome := m.Outcome
	if m.Event != "" && outcome != "" {
		outcome = "Surv(" + outcome + ", " + m.Event + ")"
	}
	if outcome == "" && len(m.Regressors)+len(m.Instruments) == 0 {
		return ""
	}
	formula := outcome + " ~ " + cmp.Or(m.Regressors.String(), "1")
	if len(m.Instruments) > 0 {
		formula += " | " + m.Instruments.String()
	}
	return strings.TrimSpace(formula)
}

// OutcomeColumn returns the column that the outcome is, or is the logarithm of. It is "" for any other outcome.
func (m Model) OutcomeColumn() (column string, logged bool) {
	node, err := expr.Parse(m.Outcome)
	if err != nil {
		return "", false
	}
	if use := useOf(node); use.Form == Plain || use.Form == Logarithm {
		return use.Column, use.Form == Logarithm
	}
	return "", false
}

// WithOutcome makes a column, or its logarithm, the outcome, and takes it out of the regressors.
func (m Model) WithOutcome(column string, logged bool) Model {
	if m.Outcome = ""; column == "" {
		return m
	}
	use := Use{Column: column, Form: Plain}
	if logged {
		use.Form = Logarithm
	}
	m.Outcome, m.Regressors = use.terms()[0].text, m.Regressors.Without(column)
	return m
}

// fitted returns the model with only the parts that a method's formula can hold.
func (m Model) fitted(shape analysis.FormulaShape) Model {
	if !shape.Censored {
		m.Event = ""
	}
	if !shape.Instruments {
		m.Instruments = nil
	}
	if shape.NoOutcome && m.Outcome != "" {
		m.Regressors, m.Outcome = slices.Concat(Side{{text: m.Outcome}}, m.Regressors), ""
	}
	if shape.NoRegressors {
		m.Regressors = nil
	}
	return m
}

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

// With returns the side with a column entering as use says, in the place of its own terms. Interactions stay.
func (s Side) With(use Use) Side {
	own := func(part summand) bool { return !part.minus && useOf(part.node()).Column == use.Column }
	place := slices.IndexFunc(s, own)
	if place < 0 {
		place = slices.IndexFunc(s, func(part summand) bool { return part.minus && part.text == "1" })
	}
	if place < 0 {
		place = len(s)
	}
	return slices.Insert(slices.DeleteFunc(slices.Clone(s), own), place, use.terms()...)
}
