package state

import (
	"strings"

	"tauscope/internal/app/prose"
	"tauscope/internal/expr"
)

// A Remedy is a way out of a fault that takes one click. It runs the analysis again.
type Remedy struct {
	Label string
	Apply func()
}

// Remedies returns the clear ways out of an entry's fault.
func (s *Session) Remedies(entry *Entry) []Remedy {
	id, fault, form := entry.ID, entry.Fault, entry.Form
	change := func(label, field, text string) []Remedy {
		return []Remedy{{label, func() {
			s.edit("", func() { s.Book.entry(id).Form = form.With(field, text) })
			s.Run(id)
		}}}
	}
	if fault.Passing {
		return []Remedy{{"Try again", func() { s.Run(id) }}}
	}
	if spot := fault.Spot; spot != nil && fault.In(form, fault.Field) && strings.Contains(fault.typed, spot.Source) {
		if name, at := s.bareName(spot); name != "" {
			corrected := spot.Source[:at] + expr.QuoteName(name) + spot.Source[at+len(name):]
			return change("Change to "+expr.QuoteName(name), fault.Field, strings.Replace(fault.typed, spot.Source, corrected, 1))
		}
		if spot.Replacement != "" {
			corrected := spot.Source[:spot.Start] + spot.Replacement + spot.Source[spot.End:]
			return change("Change to "+spot.Replacement, fault.Field, strings.Replace(fault.typed, spot.Source, corrected, 1))
		}
		if spot.Subset != "" && form.offers(subsetField) {
			return change("Use only the rows where "+spot.Subset, subsetField, both(form.field(subsetField), spot.Subset))
		}
	}
	return s.answers(fault)
}

// bareName finds the longest column name that lies across a spot without the backticks that it needs, and where it starts.
func (s *Session) bareName(spot *expr.Error) (name string, at int) {
	for _, column := range s.Source.Columns() {
		from := max(0, spot.Start-len(column.Name))
		i := strings.Index(spot.Source[from:], column.Name)
		if i < 0 || from+i > spot.Start || len(column.Name) <= len(name) || expr.QuoteName(column.Name) == column.Name {
			continue
		}
		if !strings.HasSuffix(spot.Source[:from+i], "`") {
			name, at = column.Name, from+i
		}
	}
	return name, at
}

// answers settle the doubt about how a column is read, if that is what the fault is.
func (s *Session) answers(fault *Fault) (remedies []Remedy) {
	for _, column := range s.Source.Columns() {
		if column.Question == nil || !strings.Contains(fault.cause, column.Problem) {
			continue
		}
		for _, answer := range column.Question.Answers {
			remedies = append(remedies, Remedy{prose.Capitalised(answer.Label), func() { s.SetReading(s.Source.Origin.Read.With(answer.Change)) }})
		}
	}
	return remedies
}
