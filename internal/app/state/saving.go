package state

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/storage"
)

// A Store is the browser's storage. A session without one, such as an embedded view, keeps nothing.
type Store interface {
	Crashed() bool
	MarkRunning(running bool)
	Save(document analysis.Document) error
	StartRecord()
	Restore() *storage.Saved
	Recent() []*storage.Saved
	Keep(ctx context.Context, sha256 string, file *browser.File) error
	Kept(ctx context.Context, sha256 string) (*browser.File, error)
	Drop(ctx context.Context, sha256 string) error
	Forget(ctx context.Context) error
}

// pause is how long after an edit the address bar follows. Browsers limit how often it may change.
const pause = 400 * time.Millisecond

// saving is the state of the workbook's copies in storage and in the address bar.
type saving struct {
	// off is set while there is nothing of the user's to save: in an untouched example, and after Forget.
	off bool
	// failed keeps a full or blocked storage from being reported at every keystroke.
	failed bool
	// behind says that the address bar has yet to follow an edit.
	behind bool
}

// changed saves an edit at once, and has the address bar follow shortly.
func (s *Session) changed() {
	s.saving.off = false
	s.save()
	if !s.saving.behind {
		s.saving.behind = true
		time.AfterFunc(pause, func() {
			s.host.Post(func() {
				if s.saving.behind {
					s.publish(false)
				}
			})
		})
	}
}

// draft is the workbook with its forms as they stand, run or not.
func (s *Session) draft() analysis.Document {
	return withoutInline(s.document(func(entry *Entry) analysis.Analysis { return entry.Form.asks }))
}

func (s *Session) save() {
	if s.store == nil || s.saving.off {
		return
	}
	draft := s.draft()
	if len(draft.Analyses) == 0 {
		return
	}
	err := s.store.Save(draft)
	if !s.saving.failed {
		s.warn(err)
	}
	s.saving.failed = err != nil
}

// recordFor keeps the work that this tab has stored from being overwritten by other work.
func (s *Session) recordFor(document analysis.Document) {
	if s.store == nil {
		return
	}
	if stored := s.store.Restore(); stored == nil || !sameWork(stored.Document, document) {
		s.store.StartRecord()
	}
}

// sameWork reports whether two documents are stages of one workbook, as after a reload or Back. In doubt they are not.
// A shipped example names no hash, and so opening it again never overwrites what was made of it.
func sameWork(a, b analysis.Document) bool {
	if a.Title != b.Title || (a.Data == nil) != (b.Data == nil) || a.Data != nil && a.Data.SHA256 != b.Data.SHA256 {
		return false
	}
	return slices.EqualFunc(a.Analyses, b.Analyses, func(x, y analysis.Analysis) bool {
		return x.Method == y.Method && x.Title == y.Title && x.Note == y.Note
	})
}

func (s *Session) markRunning(running bool) {
	if s.store != nil {
		s.store.MarkRunning(running)
	}
}

func (s *Session) listRecent() {
	if s.store != nil {
		s.recent = s.store.Recent()
	}
}

// Resumable returns the stored work, newest first, without repeats and without the workbook that is open.
func (s *Session) Resumable() []*storage.Saved {
	text := func(document analysis.Document) string {
		encoded, _ := json.Marshal(document) // it has been JSON before
		return string(encoded)
	}
	seen := map[string]bool{text(s.draft()): true}
	return slices.DeleteFunc(slices.Clone(s.recent), func(saved *storage.Saved) bool {
		key := text(saved.Document)
		repeat := seen[key]
		seen[key] = true
		return repeat
	})
}

// Resume opens work from storage. If its tab ended during a run, nothing starts by itself.
func (s *Session) Resume(saved *storage.Saved) {
	s.open(saved.Document, true)
	s.holdIf(saved.Interrupted)
	s.publish(true)
	s.advance()
}

func (s *Session) holdIf(crashed bool) {
	if crashed && len(s.queue) > 0 {
		s.Hold = &Hold{Crashed: true}
	}
}

// kept returns the stored file with the given hash, or nil. It blocks.
func (s *Session) kept(ctx context.Context, sha256 string) (*browser.File, error) {
	if s.store == nil || sha256 == "" {
		return nil, nil
	}
	return s.store.Kept(ctx, sha256)
}

// Keep stores the open file in the browser, or removes it from there.
func (s *Session) Keep(keep bool) {
	set := s.Source.Set
	if s.store == nil || set == nil {
		return
	}
	s.Source.Kept = keep
	background(s, func(ctx context.Context) (bool, error) {
		if keep {
			return true, s.store.Keep(ctx, set.Preview.SHA256, set.File)
		}
		return false, s.store.Drop(ctx, set.Preview.SHA256)
	}, func(_ bool, err error) {
		if s.warn(err); err != nil && s.Source.File == set.File {
			s.Source.Kept = !keep
		}
	})
}

// Forget removes all files and analyses from the browser's storage. What is open stays so, until the tab closes.
func (s *Session) Forget() {
	if s.store == nil {
		return
	}
	s.saving.off, s.Source.Kept, s.recent = true, false, nil
	background(s, func(ctx context.Context) (bool, error) { return true, s.store.Forget(ctx) }, func(_ bool, err error) {
		if s.warn(err); err == nil {
			s.Tell(Notice{Text: "Your data and analyses have been removed from this browser's storage. Whatever is open stays until you close the tab."})
		}
	})
}
