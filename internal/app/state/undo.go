package state

import "slices"

// undoDepth is the number of edits that can be undone.
const undoDepth = 200

// history holds the workbook as it was before each edit, and after each edit that was undone.
type history struct {
	past, future []Workbook
	// topic names what was last edited, so that a run of keystrokes in one field is one step.
	topic string
}

// edit makes a change to the workbook that can be undone. An empty topic always starts a new step.
func (s *Session) edit(topic string, change func()) {
	h := &s.history
	if topic == "" || topic != h.topic {
		h.past = append(h.past[max(0, len(h.past)+1-undoDepth):], s.Book)
		s.Book.Entries = slices.Clone(s.Book.Entries)
	}
	h.topic, h.future = topic, nil
	change()
	s.refreshBlocked()
	s.changed()
}

// CanUndo reports whether there is an edit to undo.
func (s *Session) CanUndo() bool { return len(s.history.past) > 0 }

// CanRedo reports whether there is an undone edit to make again.
func (s *Session) CanRedo() bool { return len(s.history.future) > 0 }

// Undo takes back the last edit.
func (s *Session) Undo() { s.travel(&s.history.past, &s.history.future) }

// Redo makes the last undone edit again.
func (s *Session) Redo() { s.travel(&s.history.future, &s.history.past) }

func (s *Session) travel(from, to *[]Workbook) {
	if len(*from) == 0 {
		return
	}
	left := s.Book
	s.Book, *from, *to = (*from)[len(*from)-1], (*from)[:len(*from)-1], append(*to, left)
	s.history.topic = ""
	s.dropOrphans()
	if !slices.Equal(left.Computed, s.Book.Computed) {
		s.reread()
	}
	s.recall()
	s.changed()
}

// recall shows, for each entry, the cached result of its form, where there is one.
func (s *Session) recall() {
	if !s.Source.Ready() {
		return
	}
	for i := range s.Book.Entries {
		entry := &s.Book.Entries[i]
		if outcome := s.cache.find(entry.Form.asks, s.dataFor(entry.Form)); outcome != nil && entry.Form.err == nil {
			entry.Shown, entry.Fault = outcome, nil
		}
	}
}
