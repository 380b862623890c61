package state

import (
	"slices"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/app/preview"
	"tauscope/internal/expr"
)

// mostGroups is the most copies that repeating by group makes.
const mostGroups = 12

// Groupings returns the columns by whose groups an analysis can be repeated.
func (s *Session) Groupings(form Form) []preview.Column {
	if !form.offers(subsetField) {
		return nil
	}
	splitBy := form.SplitBy()
	return slices.DeleteFunc(slices.Clone(s.Source.Columns()), func(c preview.Column) bool {
		return len(c.Values) < 2 || len(c.Values) > mostGroups || c.Kind == table.Date || slices.Contains(splitBy, c.Name)
	})
}

// RepeatByGroup adds and runs a copy of an entry for each value of a column, and selects the first.
// The column is constant within a group, so the copies leave it out of their regressors.
func (s *Session) RepeatByGroup(id int, column preview.Column) {
	original := s.Book.entry(id)
	if original == nil {
		return
	}
	form := original.Form
	if model, ok := ParseModel(form.Formula()); ok && !form.Method.Formula.Arithmetic {
		model.Regressors, model.Instruments = model.Regressors.withoutMain(column.Name), model.Instruments.withoutMain(column.Name)
		form = form.With(FormulaField, model.String())
	}
	var copies []Entry
	var ids []int
	for _, value := range column.Values {
		s.lastID++
		title := column.Name + " = " + value
		if original.Title != "" {
			title = original.Title + ": " + title
		}
		copies = append(copies, Entry{ID: s.lastID, Title: title, Form: form.With(subsetField, both(form.field(subsetField), equals(column, value)))})
		ids = append(ids, s.lastID)
	}
	if s.insert(s.Book.index(id), copies...) {
		s.Book.selected = ids[0]
		s.Run(ids...)
	}
}

// withoutMain drops the terms that are of the given column alone.
func (s Side) withoutMain(column string) Side {
	return slices.DeleteFunc(slices.Clone(s), func(part summand) bool { return part.mentions(column) && len(part.node().Names()) == 1 })
}

// equals returns the condition that a column has the given value.
func equals(column preview.Column, value string) string {
	if column.Kind == table.Text {
		value = expr.QuoteText(value)
	}
	return expr.QuoteName(column.Name) + " == " + value
}

// both returns a row filter that also asks for a condition.
func both(subset, condition string) string {
	if subset = strings.TrimSpace(subset); subset == "" {
		return condition
	}
	return "(" + subset + ") & " + condition
}
