package state

import (
	"context"
	"fmt"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/link"
	"tauscope/internal/examples"
)

// The fragments that the page gives a meaning, besides links.
const (
	ExampleFragment = "#example/"
	ManualFragment  = "#manual"
	// WorkbookFragment stands for a workbook that has nothing to put in a link yet.
	WorkbookFragment = "#workbook"
)

// address is what the session knows of the address bar.
type address struct {
	// current is the fragment there now, with its #, and book the last one that stood for the open workbook.
	current, book string
}

// Start shows what the page's first address asks for.
func (s *Session) Start(fragment string) {
	s.crashed = s.store != nil && s.store.Crashed()
	s.listRecent()
	s.navigate(fragment)
	s.crashed = false
	if fragment == WorkbookFragment && s.store != nil {
		if saved := s.store.Restore(); saved != nil {
			s.Resume(saved)
		}
	}
}

// Navigate follows a change of address: a link, Back or Forward. The fragment has its #, and is "" if there is none.
func (s *Session) Navigate(fragment string) {
	if fragment != s.address.current {
		s.navigate(fragment)
	}
}

func (s *Session) navigate(fragment string) {
	s.address.current = fragment
	id, isExample := strings.CutPrefix(fragment, ExampleFragment)
	page, isManual := strings.CutPrefix(fragment+"/", ManualFragment+"/")
	switch {
	case fragment == "":
		s.View = HomeView
		s.listRecent()
	case isManual:
		s.openManual(strings.TrimSuffix(page, "/"))
	case isExample:
		s.openExample(id)
	case link.Is(fragment) && fragment != s.address.book:
		s.openLink(fragment)
	case len(s.Book.Entries) > 0:
		s.View = WorkbookView
		s.publish(false) // so that a reload still finds the workbook
	default:
		s.View = HomeView
	}
}

// GoHome shows the first screen. The workbook stays open behind it.
func (s *Session) GoHome() {
	s.setFragment("", true)
	s.navigate("")
}

// GoBack returns from any other view to the open workbook, or to the first screen if there is none.
func (s *Session) GoBack() {
	if len(s.Book.Entries) == 0 {
		s.GoHome()
		return
	}
	s.View = WorkbookView
	s.publish(true)
}

func (s *Session) refuse(err error) { s.View, s.Refusal = RefusedView, err }

func (s *Session) openLink(fragment string) {
	document, err := link.Decode(fragment)
	if err != nil {
		s.refuse(err)
		return
	}
	s.address.book = fragment
	s.open(document, true)
	s.save()
	s.advance()
}

func (s *Session) openExample(id string) {
	example, found := examples.Find(id)
	if !found {
		s.refuse(fmt.Errorf("there is no example %q in this release of Tauscope", id))
		return
	}
	s.open(example.Document, false)
	s.saving.off = true
	s.publish(false)
	s.advance()
}

// open replaces the workbook by a document's, queues its analyses and sends for its data.
func (s *Session) open(document analysis.Document, unvetted bool) {
	s.startBook(document)
	for i := range s.Book.Entries {
		if entry := &s.Book.Entries[i]; !entry.Form.Blank() {
			s.enqueue(entry, unvetted)
		}
	}
	s.holdIf(s.crashed)
	switch {
	case document.Data != nil:
		s.seek(*document.Data)
	case s.Book.NeedsData():
		s.seek(analysis.Data{})
	default:
		s.closeData()
	}
}

func (s *Session) closeData() {
	stop(&s.Source.loading)
	s.Source = Source{}
}

// startBook replaces the workbook, and leaves the data alone.
func (s *Session) startBook(document analysis.Document) {
	stop(&s.vetting)
	s.withdraw(func(request) bool { return true })
	s.View, s.history, s.Editing = WorkbookView, history{}, len(document.Analyses) == 0
	s.saving.off, s.saving.behind = false, false
	s.recordFor(document)
	s.Opened++
	left := s.Book
	again := len(left.Entries) > 0 && len(left.Entries) == len(document.Analyses) && sameWork(s.draft(), document)
	s.Book = Workbook{Title: document.Title, Note: document.Note}
	if document.Data != nil {
		s.Book.Computed = document.Data.Computed
	}
	for _, a := range document.Analyses {
		s.Book.Entries = append(s.Book.Entries, s.newEntry(a))
	}
	if len(s.Book.Entries) == 0 {
		s.Book.Entries = []Entry{s.newEntry(blankAnalysis())}
	}
	if !again {
		s.Book.Work = s.Opened
		return
	}
	// Back and Forward within one workbook leave the form on the same analysis.
	s.Book.Work, s.Book.selected = left.Work, left.selected
	for i, entry := range left.Entries {
		s.Book.Entries[i].ID = entry.ID
	}
}

// enterWorkbook makes sure that new data has a workbook to go to: the one in view, or else a blank one.
func (s *Session) enterWorkbook() {
	if s.View == ManualView && len(s.Book.Entries) > 0 {
		s.GoBack()
	}
	if s.View != WorkbookView {
		s.startBook(analysis.Document{})
		s.closeData()
		s.publish(true)
	}
}

// OpenFile takes a file that the user has dropped, picked or pasted: data, or a workbook.
// err, if not nil, is why the browser could not hand it over.
func (s *Session) OpenFile(file *browser.File, err error) {
	if err != nil {
		s.enterWorkbook()
		s.Source.Fault = faultOf(err, Form{})
		return
	}
	if strings.HasSuffix(strings.ToLower(file.Name), ".json") {
		s.openWorkbookFile(file)
		return
	}
	s.enterWorkbook()
	origin := analysis.Data{Name: file.Name}
	if wanted := s.Source.Wanted; wanted != nil {
		// The address stays with the file, so that the next reader is sent to the same place.
		if origin.URL = wanted.URL; checkAddress(origin.URL) != nil {
			origin.URL = ""
		}
		s.requeue()
		s.Source.Need = NeedFile
	}
	s.read(file, origin)
}

// requeue asks again for the analyses that ran on a wrong file.
func (s *Session) requeue() {
	for i := range s.Book.Entries {
		if entry := &s.Book.Entries[i]; s.Source.Match == Different && !entry.Form.Blank() {
			entry.Form = entry.Form.standingFor(withoutAutomatic(entry.Form.asks))
			s.enqueue(entry, true)
		}
	}
}

// Paste takes a table that was copied from a spreadsheet, or a link.
func (s *Session) Paste(text string) {
	if _, fragment, found := strings.Cut(strings.TrimSpace(text), "#"); found && link.Is(text) {
		s.setFragment("#"+fragment, true)
		s.navigate("#" + fragment)
		return
	}
	s.OpenFile(browser.NewFile("pasted.csv", []byte(text)), nil)
}

func (s *Session) openWorkbookFile(file *browser.File) {
	background(s, func(ctx context.Context) (analysis.Document, error) {
		text, err := file.Bytes(ctx)
		if err != nil {
			return analysis.Document{}, err
		}
		return analysis.ParseDocument(text)
	}, func(document analysis.Document, err error) {
		if err != nil {
			s.refuse(fmt.Errorf("the file %s is not a workbook that can be opened: %w", file.Name, err))
			return
		}
		s.open(document, true)
		// Data goes into a link only when the user says so.
		s.Source.Origin.Inline, s.Source.Origin.Base64 = "", false
		if wanted := s.Source.Wanted; wanted != nil {
			wanted.Inline, wanted.Base64 = "", false
		}
		s.publish(true)
		s.advance()
	})
}
