package state

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/link"
	"tauscope/internal/limit"
)

// A Snapshot is the workbook as it is shown, ready to be shared. Its methods may be called away from the loop.
type Snapshot struct {
	Document analysis.Document
	// Entries holds the id of each of the document's analyses, and Outcomes its outcome, or nil if it has none yet.
	Entries  []int
	Outcomes []*Outcome
	// Stale says that a form or the data has moved on from a result, which is what the document describes.
	Stale bool
	// Mixed says that the results are not all of one data set. The document then stands on the data that is open,
	// and those of other data count as not run.
	Mixed bool

	file *browser.File
}

// Snapshot describes the results shown. An entry without one counts as what is being computed, or else as its form.
func (s *Session) Snapshot() Snapshot {
	snapshot := Snapshot{file: s.Source.File}
	older, mixed := s.olderData()
	snapshot.Mixed = mixed
	snapshot.Document = s.document(func(entry *Entry) analysis.Analysis {
		snapshot.Entries, snapshot.Outcomes = append(snapshot.Entries, entry.ID), append(snapshot.Outcomes, nil)
		if r := s.requestOf(entry); r != nil {
			return resolved(r.form.asks)
		}
		if entry.Shown == nil {
			return resolved(entry.Form.asks)
		}
		staleness := s.Staleness(entry)
		if mixed && staleness == OtherData {
			return resolved(entry.Form.parsed().asks)
		}
		snapshot.Stale = snapshot.Stale || staleness != Current
		snapshot.Outcomes[len(snapshot.Outcomes)-1] = entry.Shown
		return entry.Shown.Result.Analysis
	})
	if older != nil {
		snapshot.Document.Data, snapshot.file = older.Data, older.set.File
	}
	return snapshot
}

// olderData returns a result of earlier data, if that data gives every result shown. If there are such results but no
// one's data gives all, they are mixed.
func (s *Session) olderData() (older *Outcome, mixed bool) {
	var shown []*Outcome
	for i := range s.Book.Entries {
		entry := &s.Book.Entries[i]
		if entry.Shown == nil || entry.Shown.Data == nil || s.requestOf(entry) != nil {
			continue
		}
		if shown = append(shown, entry.Shown); s.Staleness(entry) == OtherData {
			older = entry.Shown
		}
	}
	if older != nil && slices.ContainsFunc(shown, func(o *Outcome) bool { return o.dataKey != dataKey(o.Result.Analysis, older.Data) }) {
		return nil, true
	}
	return older, false
}

// resolved fills in an analysis's defaults, if it is sound.
func resolved(a analysis.Analysis) analysis.Analysis {
	if filled, _, err := analysis.Resolve(a); err == nil {
		return filled
	}
	return a
}

func (s *Session) document(analysisOf func(*Entry) analysis.Analysis) analysis.Document {
	document := analysis.Document{Version: analysis.Version, Title: s.Book.Title, Note: s.Book.Note, Analyses: []analysis.Analysis{}}
	for i := range s.Book.Entries {
		entry := &s.Book.Entries[i]
		if entry.Form.Blank() && entry.Shown == nil && entry.Title+entry.Note == "" {
			continue
		}
		a := analysisOf(entry)
		a.Title, a.Note = entry.Title, entry.Note
		document.Analyses = append(document.Analyses, a)
	}
	if s.Book.NeedsData() || slices.ContainsFunc(s.Book.Entries, func(e Entry) bool { return e.Shown != nil && e.Shown.Data != nil }) {
		document.Data = s.namedData()
	}
	return document
}

// namedData is the data that the workbook stands on, whether or not it is here.
func (s *Session) namedData() *analysis.Data {
	data := s.Source.data()
	// A wrong file takes the place of the one that a link names only once it has given a result.
	unused := s.Source.Match == Different && !slices.ContainsFunc(s.Book.Entries, func(e Entry) bool { return e.Shown != nil })
	if wanted := s.Source.Wanted; wanted != nil && (data == nil || s.Source.Need != NoNeed || unused) {
		data = new(*wanted)
	}
	if data != nil {
		data.Computed = s.Book.Computed
	}
	return data
}

// CanHoldData reports whether the document could carry the file itself, and would gain by it.
func (s Snapshot) CanHoldData() bool {
	return s.file != nil && s.Document.Data != nil && s.Document.Data.Example == ""
}

// HoldsData reports whether the workbook came in a link that carried its data.
func (s Snapshot) HoldsData() bool { return s.Document.Data != nil && s.Document.Data.Inline != "" }

// WithoutData returns the document without any file that it carries.
func (s Snapshot) WithoutData() analysis.Document { return withoutInline(s.Document) }

// holding returns the document with the file inside it, or without.
func (s Snapshot) holding(ctx context.Context, withData bool) (analysis.Document, error) {
	document := withoutInline(s.Document)
	if !withData || !s.CanHoldData() {
		return document, nil
	}
	bytes, err := s.file.Bytes(ctx)
	document.Data = new(dataset.Embed(*document.Data, bytes))
	return document, err
}

func withoutInline(document analysis.Document) analysis.Document {
	if document.Data != nil {
		document.Data = new(*document.Data)
		document.Data.Inline, document.Data.Base64 = "", false
	}
	return document
}

// DataFile returns the file behind the results, which may have come as an example, a paste or a link. It may be nil.
func (s Snapshot) DataFile() *browser.File { return s.file }

// Link returns the link to the snapshot on the page at base.
func (s Snapshot) Link(ctx context.Context, base string, withData bool) (string, error) {
	if withData && s.CanHoldData() && s.file.Size > limit.LinkBytes {
		return "", errors.New("the data is too large for a link; leave it out, or share the workbook as a file")
	}
	document, err := s.holding(ctx, withData)
	if err != nil {
		return "", err
	}
	return link.URL(base, document)
}

// File returns the snapshot as a workbook file.
func (s Snapshot) File(ctx context.Context, withData bool) ([]byte, error) {
	document, err := s.holding(ctx, withData)
	if err != nil {
		return nil, err
	}
	return json.MarshalIndent(document, "", "  ")
}

// publish brings the address bar and storage up to date.
func (s *Session) publish(newStep bool) {
	s.save()
	if s.saving.behind = false; s.View != WorkbookView {
		return
	}
	fragment := WorkbookFragment
	if document := s.Snapshot().Document; len(document.Analyses) > 0 {
		if encoded, err := link.Encode(document); err == nil {
			fragment = "#" + encoded
		}
	}
	s.address.book = fragment
	s.setFragment(fragment, newStep)
}

func (s *Session) setFragment(fragment string, newStep bool) {
	if fragment != s.address.current {
		s.address.current = fragment
		s.host.SetFragment(fragment, newStep)
	}
}
