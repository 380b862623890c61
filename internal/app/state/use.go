package state

import "tauscope/internal/expr"

// A Use is the way that one column enters a model.
type Use struct {
	Column string
	Form   TermForm
	// Base is the level that the others are compared with, or "" for the first.
	Base string
}

// A TermForm is one of the ways of entering that can be picked by clicking.
type TermForm string

// The forms. AsTyped is any other.
const (
	AsTyped    TermForm = ""
	Plain      TermForm = "plain"
	Logarithm  TermForm = "log"
	WithSquare TermForm = "square"
	Categories TermForm = "factor"
)

func isCall(node *expr.Node, name string, args int) bool {
	return node.Kind == expr.Call && node.Name == name && len(node.Args) == args
}

// useOf recognises the terms that Use.terms writes. For any other it returns the zero Use.
func useOf(node *expr.Node) Use {
	wrapped := func(inner *expr.Node, form TermForm) Use {
		if inner.Kind != expr.Name {
			return Use{}
		}
		return Use{Column: inner.Name, Form: form}
	}
	switch {
	case isCall(node, "log", 1):
		return wrapped(node.Args[0], Logarithm)
	case isCall(node, "factor", 1):
		return wrapped(node.Args[0], Categories)
	case isCall(node, "I", 1) && node.Args[0].Is("^") && node.Args[0].Args[1].Typed() == "2":
		return wrapped(node.Args[0].Args[0], WithSquare)
	case isCall(node, "relevel", 2):
		use, base := useOf(node.Args[0]), node.Args[1]
		if use.Base = base.Typed(); base.Kind == expr.Text {
			use.Base = base.Name
		}
		return use
	}
	return wrapped(node, Plain)
}

func (u Use) terms() []summand {
	term := expr.QuoteName(u.Column)
	switch u.Form {
	case Logarithm:
		return []summand{{text: "log(" + term + ")"}}
	case WithSquare:
		return []summand{{text: term}, {text: "I(" + term + "^2)"}}
	case Categories:
		term = "factor(" + term + ")"
	}
	if u.Base != "" {
		term = "relevel(" + term + ", " + expr.QuoteText(u.Base) + ")"
	}
	return []summand{{text: term}}
}
