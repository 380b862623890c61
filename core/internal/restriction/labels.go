package restriction

import (
	"slices"
	"strings"

	"tauscope/core/formula"
	"tauscope/internal/expr"
	"tauscope/internal/nearest"
)

// bindLabels returns the expression with each mention of a term turned into a name that is exactly its label.
// A label such as log(x) may go without backticks where it can mean nothing else.
func bindLabels(typed *expr.Node, terms []formula.Term) (bound *expr.Node, err error) {
	bound = typed.Replace(func(part *expr.Node) *expr.Node {
		term, fault := termOf(part, terms)
		if err == nil && fault != nil {
			err = fault
		}
		if term == nil {
			return nil
		}
		return &expr.Node{Kind: expr.Name, Name: term.Label, Source: part.Source, Start: part.Start, End: part.End}
	})
	return bound, err
}

// termOf returns the term that a part of an expression stands for, if any.
func termOf(part *expr.Node, terms []formula.Term) (*formula.Term, error) {
	var term *formula.Term
	switch {
	case part.Kind == expr.Name:
		term = find(terms, part.Name, expr.QuoteName(part.Name), expr.Compact(part.Name), "("+part.Name+")")
		if term == nil && expr.Constant(part.Name) == nil {
			return nil, unknownLabel(part, terms)
		}
	case part.Kind == expr.Call || part.Is(":"):
		term = find(terms, part.Label())
		isTerm := func(name *expr.Node) bool { return find(terms, name.Name) != nil }
		if term != nil && part.Kind == expr.Call && part.Name != "I" && slices.ContainsFunc(part.Names(), isTerm) {
			err := part.Errorf("this could be a term or a function of a coefficient; put the term in backticks, or double the function's brackets")
			err.Replacement = expr.QuoteName(term.Label)
			return nil, err
		}
	}
	if term != nil && term.Column < 0 {
		return nil, part.Errorf("%s was left out as collinear with earlier terms, so it has no coefficient; remove it here", term.Label)
	}
	return term, nil
}

// find returns the term with one of the spellings or, failing that, the only one that differs just in letter case.
func find(terms []formula.Term, spellings ...string) *formula.Term {
	var folded []*formula.Term
	for _, spelling := range spellings {
		for i := range terms {
			if terms[i].Label == spelling {
				return &terms[i]
			}
			if strings.EqualFold(terms[i].Label, spelling) && !slices.Contains(folded, &terms[i]) {
				folded = append(folded, &terms[i])
			}
		}
	}
	if len(folded) == 1 {
		return folded[0]
	}
	return nil
}

func unknownLabel(name *expr.Node, terms []formula.Term) error {
	labels := make([]string, len(terms))
	for i, term := range terms {
		labels[i] = term.Label
	}
	guess := expr.QuoteName(nearest.Name(name.Name, labels))
	err := name.Errorf("there is no coefficient %q; did you mean %s?", name.Name, guess)
	err.Replacement = guess
	return err
}
