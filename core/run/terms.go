package run

import (
	"fmt"
	"slices"
	"strings"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/internal/display"
	"tauscope/internal/expr"
	"tauscope/internal/nearest"
	"tauscope/internal/words"
)

// briefList names a few things, and counts many.
func briefList(labels []string) string {
	if len(labels) > 4 {
		return fmt.Sprintf("%s and %s", labels[0], words.Counted(len(labels)-1, "other term"))
	}
	return words.List(labels)
}

func tauLabel(tau float64) string { return "tau=" + display.Exact(tau) }

// keptLabels names the terms that have a coefficient.
func keptLabels(terms []formula.Term) (labels []string) {
	for _, term := range terms {
		if term.Column >= 0 {
			labels = append(labels, term.Label)
		}
	}
	return labels
}

// slopeColumns lists the columns of X but the intercept.
func slopeColumns(design *formula.Design) []int {
	if design.Intercept {
		return lists.Span(1, len(design.Labels))
	}
	return lists.Span(0, len(design.Labels))
}

// shownColumns lists the columns of X to speak of and draw: the intercept only if it is alone.
func shownColumns(design *formula.Design) []int {
	if len(design.Labels) == 1 {
		return []int{0}
	}
	return slopeColumns(design)
}

// termColumns returns the places in X of the labels in the option "terms", each once, or nil if it is not set.
func (in *input) termColumns(design *formula.Design) (columns []int, err error) {
	for _, typed := range in.options.Texts("terms") {
		spellings := []string{typed, expr.Compact(typed), expr.QuoteName(typed), expr.Compact(strings.Trim(typed, "`"))}
		place := slices.IndexFunc(design.Terms, func(term formula.Term) bool {
			return slices.Contains(spellings, term.Label) || expr.QuoteName(term.Label) == typed
		})
		switch {
		case place < 0:
			return nil, refuse("terms", "the model has no term %q; did you mean %q?", typed, nearest.Name(typed, design.Labels))
		case design.Terms[place].Column < 0:
			return nil, refuse("terms", "%s was left out as collinear with earlier terms, so it has no coefficient; remove it here", typed)
		case !slices.Contains(columns, design.Terms[place].Column):
			columns = append(columns, design.Terms[place].Column)
		}
	}
	return columns, nil
}
