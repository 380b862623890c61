package state

import (
	"cmp"
	"fmt"
	"slices"

	"tauscope/core/analysis"
	"tauscope/internal/expr"
	"tauscope/internal/limit"
)

// A Workbook is the analyses of one data set. A single analysis is a workbook of one.
type Workbook struct {
	Title, Note string
	Computed    []analysis.Computed
	Entries     []Entry
	// Work tells this workbook, at any stage of the browser's history, from others.
	Work int
	// selected is the id of the entry that the form shows.
	selected int
}

// An Entry is one analysis of a workbook.
type Entry struct {
	ID          int
	Title, Note string
	Form        Form
	// Shown is the last outcome, which the form may since have left behind. It is nil after a Fault.
	Shown *Outcome
	Fault *Fault
	// Cancelled says that the last run was stopped.
	Cancelled bool
}

// Heading is the entry's title, or else its method's.
func (e *Entry) Heading() string { return cmp.Or(e.Title, e.Form.Method.Title) }

func (w *Workbook) index(id int) int {
	return slices.IndexFunc(w.Entries, func(e Entry) bool { return e.ID == id })
}

func (w *Workbook) entry(id int) *Entry {
	if i := w.index(id); i >= 0 {
		return &w.Entries[i]
	}
	return nil
}

// Selected returns the entry that the form shows. It is nil only before any workbook is open.
func (w *Workbook) Selected() *Entry {
	if len(w.Entries) == 0 {
		return nil
	}
	return &w.Entries[max(0, w.index(w.selected))]
}

// NeedsData reports whether any analysis works on a file.
func (w *Workbook) NeedsData() bool {
	return slices.ContainsFunc(w.Entries, func(e Entry) bool { return e.Form.NeedsData() })
}

func (s *Session) newEntry(a analysis.Analysis) Entry {
	s.lastID++
	return Entry{ID: s.lastID, Title: a.Title, Note: a.Note, Form: FormOf(a)}
}

func blankAnalysis() analysis.Analysis {
	return analysis.Analysis{Version: analysis.Version, Method: analysis.Methods()[0].ID}
}

// Select brings an entry into the form.
func (s *Session) Select(id int) { s.Book.selected, s.Editing = id, true }

// CloseForm gives a narrow screen back to the results.
func (s *Session) CloseForm() { s.Editing = false }

// SetField changes one field of the selected analysis.
func (s *Session) SetField(field, text string) {
	s.edit(fmt.Sprint(s.Book.Selected().ID, field), func() {
		entry := s.Book.Selected()
		entry.Form = entry.Form.With(field, text)
	})
}

// ChangeModel applies a picker's click to the formula as it is now, which may be ahead of what is drawn.
// Each click is a step to undo. A formula that cannot be read stays as it was typed.
func (s *Session) ChangeModel(change func(Model) Model) {
	model, readable := ParseModel(s.Book.Selected().Form.Formula())
	if !readable {
		return
	}
	s.edit("", func() {
		entry := s.Book.Selected()
		entry.Form = entry.Form.With(FormulaField, change(model).String())
	})
}

// SetMethod changes the method of the selected analysis.
func (s *Session) SetMethod(method analysis.Method) {
	s.edit(fmt.Sprint(s.Book.Selected().ID, "method"), func() {
		entry := s.Book.Selected()
		entry.Form, entry.Fault = entry.Form.WithMethod(method), nil
	})
}

// Describe sets the workbook's title and note.
func (s *Session) Describe(title, note string) {
	s.edit("words", func() { s.Book.Title, s.Book.Note = title, note })
}

// DescribeEntry sets an analysis's title and note.
func (s *Session) DescribeEntry(id int, title, note string) {
	s.edit(fmt.Sprint(id, "words"), func() {
		if entry := s.Book.entry(id); entry != nil {
			entry.Title, entry.Note = title, note
		}
	})
}

// insert adds entries after the one at the given place, and reports whether there was room.
func (s *Session) insert(after int, entries ...Entry) bool {
	if len(s.Book.Entries)+len(entries) > limit.Analyses {
		s.warn(fmt.Errorf("a workbook holds at most %d analyses; delete some, or start another", limit.Analyses))
		return false
	}
	s.edit("", func() { s.Book.Entries = slices.Insert(s.Book.Entries, after+1, entries...) })
	return true
}

// Add appends an analysis to fill in.
func (s *Session) Add() {
	if entry := s.newEntry(blankAnalysis()); s.insert(len(s.Book.Entries)-1, entry) {
		s.Select(entry.ID)
	}
}

// describedColumns is the most columns that a new table of descriptives starts with.
const describedColumns = 12

// AddDescriptives appends and runs a table of descriptives: of the selected analysis's columns, or else of the first few.
func (s *Session) AddDescriptives() {
	model, _ := ParseModel(s.Book.Selected().Form.Formula())
	var used, first Side
	mentioned := model.fitted(analysis.FormulaShape{NoOutcome: true}).Regressors.Uses()
	for _, column := range s.Source.Columns() {
		term := summand{text: expr.QuoteName(column.Name)}
		if slices.ContainsFunc(mentioned, func(u Use) bool { return u.Column == column.Name }) {
			used = append(used, term)
		}
		if len(first) < describedColumns {
			first = append(first, term)
		}
	}
	if used == nil {
		used = first
	}
	entry := s.newEntry(analysis.Analysis{Version: analysis.Version, Method: "describe", Formula: Model{Regressors: used}.String()})
	if s.insert(len(s.Book.Entries)-1, entry) {
		s.Select(entry.ID)
		s.Run(entry.ID)
	}
}

// Duplicate puts a copy of an entry, result and all, under it and selects the copy.
func (s *Session) Duplicate(id int) {
	i := s.Book.index(id)
	if i < 0 {
		return
	}
	twin := s.Book.Entries[i]
	s.lastID++
	if twin.ID = s.lastID; twin.Title != "" {
		twin.Title += " (copy)"
	}
	if s.insert(i, twin) {
		s.Select(twin.ID)
	}
}

// Move takes an entry one place up (-1) or down (+1).
func (s *Session) Move(id, step int) {
	if i := s.Book.index(id); i >= 0 && i+step >= 0 && i+step < len(s.Book.Entries) {
		s.edit("", func() { s.Book.Entries[i], s.Book.Entries[i+step] = s.Book.Entries[i+step], s.Book.Entries[i] })
	}
}

// Delete removes an entry. The last one leaves a blank form behind.
func (s *Session) Delete(id int) {
	i := s.Book.index(id)
	if i < 0 {
		return
	}
	s.edit("", func() {
		if s.Book.Entries = slices.Delete(s.Book.Entries, i, i+1); len(s.Book.Entries) == 0 {
			s.Book.Entries = []Entry{s.newEntry(blankAnalysis())}
		}
	})
	s.dropOrphans()
}
