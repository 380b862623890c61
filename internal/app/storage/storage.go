// Package storage keeps the user's work in the browser, so that closing the tab or a crash loses nothing.
//
// Each tab writes a record of its own, under the site's path, so neither two tabs nor two sites on one host overwrite
// each other. Data is stored only by Keep. Errors are sentences to show; the page carries on without storage.
package storage

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
)

// mostRecords is how many workbooks are kept; the oldest goes first.
const mostRecords = 30

// What can be wrong with the browser's storage.
var (
	ErrFull    = errors.New("the browser's storage is full, so this is not kept when the tab closes; copy the link or save the workbook")
	ErrBlocked = errors.New("the browser does not let this page store anything, so this is not kept when the tab closes; copy the link or save the workbook")
)

// texts is a store of strings, such as localStorage. Reading one that is blocked finds nothing.
type texts interface {
	keys() []string
	get(key string) string
	set(key, value string) error
	remove(key string)
}

// files is a store of data files.
type files interface {
	// get returns nil for a file that is not there.
	get(ctx context.Context, key string) (*browser.File, error)
	set(ctx context.Context, key string, file *browser.File) error
	remove(ctx context.Context, key string) error
	clear(ctx context.Context) error
}

// Saved is one tab's work. Its JSON is the stored format, which later releases must still read.
type Saved struct {
	Time time.Time `json:"time"`
	// Interrupted says that an analysis was running when the tab ended. It may be why, so do not rerun it unasked.
	Interrupted bool              `json:"interrupted,omitzero"`
	Document    analysis.Document `json:"document"`

	key string
}

// A Store is one tab's view of the browser's storage.
type Store struct {
	// lasting outlives the tab; session survives only its reloads.
	lasting, session texts
	files            files
	now              func() time.Time

	prefix, tab      string
	crashed, running bool
	saved            *Saved
}

func newStore(site string, lasting, session texts, files files, now func() time.Time) *Store {
	s := &Store{lasting: lasting, session: session, files: files, now: now, prefix: "tauscope " + site + " "}
	s.tab = cmp.Or(session.get(s.prefix+"tab"), newName())
	s.crashed = session.get(s.prefix+"running") != ""
	s.enter()
	return s
}

func newName() string { return fmt.Sprintf("%016x", rand.Uint64()) }

// enter takes the tab's name out of the session while the page is open: a duplicated tab gets a copy of the session,
// and must not get the name too.
func (s *Store) enter() {
	s.session.remove(s.prefix + "tab")
	s.MarkRunning(s.running)
}

// leave hands the tab's name on to the next page in this tab. A crash never gets here, and so leaves its mark.
func (s *Store) leave() {
	_ = s.session.set(s.prefix+"tab", s.tab) // without it, the next page restores the latest work of any tab
	s.session.remove(s.prefix + "running")
}

func (s *Store) ownKey() string { return s.prefix + "work " + s.tab }

// Crashed reports whether the last page in this tab died during a run. Its link is then not to run by itself.
func (s *Store) Crashed() bool { return s.crashed }

// Restore returns this tab's work from before a reload, or else the latest of any tab, or nil.
func (s *Store) Restore() *Saved {
	if own := s.read(s.ownKey()); own != nil {
		return own
	}
	if recent := s.Recent(); len(recent) > 0 {
		return recent[0]
	}
	return nil
}

// Recent returns the work of all tabs, open or closed, the latest first.
func (s *Store) Recent() []*Saved {
	var recent []*Saved
	for _, key := range s.workKeys() {
		if saved := s.read(key); saved != nil {
			recent = append(recent, saved)
		}
	}
	slices.SortFunc(recent, func(a, b *Saved) int { return b.Time.Compare(a.Time) })
	return recent
}

func (s *Store) workKeys() []string {
	return slices.DeleteFunc(s.lasting.keys(), func(key string) bool { return !strings.HasPrefix(key, s.prefix+"work ") })
}

// read returns nil for a record that is absent, damaged or from a newer release.
func (s *Store) read(key string) *Saved {
	saved := &Saved{key: key}
	if json.Unmarshal([]byte(s.lasting.get(key)), saved) != nil || saved.Document.Version > analysis.Version {
		return nil
	}
	return saved
}

// StartRecord leaves this tab's stored work as it is, and has later Saves go to a new record.
func (s *Store) StartRecord() { s.tab, s.saved = newName(), nil }

// Save stores this tab's work, without any data that the document embeds.
func (s *Store) Save(document analysis.Document) error {
	if document.Data != nil {
		data := *document.Data
		data.Inline, data.Base64 = "", false
		document.Data = &data
	}
	if s.saved == nil {
		recent := s.Recent()
		for _, old := range recent[min(len(recent), mostRecords-1):] {
			s.lasting.remove(old.key)
		}
	}
	s.saved = &Saved{Time: s.now().UTC(), Document: document}
	return s.write()
}

func (s *Store) write() error {
	s.saved.Interrupted = s.running
	text, err := json.Marshal(s.saved)
	if err != nil {
		return fmt.Errorf("this work could not be stored: %w", err)
	}
	return s.lasting.set(s.ownKey(), string(text))
}

// MarkRunning sets or clears the mark from which a later page learns that this one died during a run.
// A failure to write it is one that Save reports.
func (s *Store) MarkRunning(running bool) {
	s.running = running
	if running {
		_ = s.session.set(s.prefix+"running", "yes")
	} else {
		s.session.remove(s.prefix + "running")
	}
	// A record that is gone was forgotten from another tab, and only new work brings it back.
	if s.saved != nil && s.lasting.get(s.ownKey()) != "" {
		_ = s.write()
	}
}

// Keep stores a data file under its hash. Call it only if the user chose so: computers are shared.
func (s *Store) Keep(ctx context.Context, sha256 string, file *browser.File) error {
	return s.files.set(ctx, sha256, file)
}

// Kept returns the stored file with the given hash, or nil.
func (s *Store) Kept(ctx context.Context, sha256 string) (*browser.File, error) {
	return s.files.get(ctx, sha256)
}

// Drop removes one stored file.
func (s *Store) Drop(ctx context.Context, sha256 string) error { return s.files.remove(ctx, sha256) }

// Forget removes every file and every tab's work that this site has stored.
func (s *Store) Forget(ctx context.Context) error {
	for _, key := range s.workKeys() {
		s.lasting.remove(key)
	}
	s.saved = nil
	if err := s.files.clear(ctx); !errors.Is(err, ErrBlocked) { // what is blocked holds nothing
		return err
	}
	return nil
}
