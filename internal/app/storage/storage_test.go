//go:build !js

package storage

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"strings"
	"testing"
	"time"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
)

// A profile is a browser's storage for one host.
type profile struct {
	lasting memoryTexts
	files   memoryFiles
	clock   time.Time
}

func newProfile() *profile {
	return &profile{lasting: memoryTexts{}, files: memoryFiles{}, clock: time.Date(2026, 3, 1, 9, 0, 0, 0, time.UTC)}
}

func (p *profile) load(site string, session memoryTexts) *Store {
	return newStore(site, p.lasting, session, p.files, func() time.Time {
		p.clock = p.clock.Add(time.Minute)
		return p.clock
	})
}

func save(t *testing.T, s *Store, title string) {
	t.Helper()
	if err := s.Save(analysis.Document{Version: 1, Title: title}); err != nil {
		t.Fatal(err)
	}
}

func titles(s *Store) string {
	var titles []string
	for _, saved := range s.Recent() {
		titles = append(titles, saved.Document.Title)
	}
	return strings.Join(titles, " ")
}

// Users' browsers hold records like the sample. If this test fails, make the code read it; do not change it.
func TestTheStoredFormatIsFrozen(t *testing.T) {
	var stored struct{ LocalStorage, SessionStorage memoryTexts }
	var want analysis.Document
	readSample(t, "storage.json", &stored)
	readSample(t, "workbook.json", &want) // whose numbers package frozen checks
	want.Data.Inline = ""

	p := newProfile()
	maps.Copy(p.lasting, stored.LocalStorage)
	s := p.load("/econ/", stored.SessionStorage)
	saved := s.Restore()
	if saved == nil || !saved.Interrupted || !s.Crashed() || !saved.Time.Equal(p.clock.Add(time.Minute)) {
		t.Fatalf("restored %+v", saved)
	}
	gotText, _ := json.Marshal(saved.Document)
	if wantText, _ := json.Marshal(want); string(gotText) != string(wantText) {
		t.Errorf("restored %s", gotText)
	}
	clear(p.lasting)
	s.MarkRunning(true)
	if err := s.Save(saved.Document); err != nil || !maps.Equal(p.lasting, stored.LocalStorage) {
		t.Errorf("wrote %v, %v", p.lasting, err)
	}
}

func readSample[T any](t *testing.T, name string, into *T) {
	t.Helper()
	text, err := os.ReadFile("../../frozen/testdata/v1/" + name)
	if err == nil {
		err = json.Unmarshal(text, into)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestTabsAndSitesKeepTheirOwnWork(t *testing.T) {
	p, session := newProfile(), memoryTexts{}
	first := p.load("/a/", session)
	save(t, first, "first")
	save(t, p.load("/a/", maps.Clone(session)), "duplicate")
	save(t, p.load("/a/b/", memoryTexts{}), "elsewhere")

	first.leave()
	reloaded := p.load("/a/", session)
	if got := reloaded.Restore().Document.Title; got != "first" {
		t.Errorf("a reload restored %q", got)
	}
	if got := p.load("/a/", memoryTexts{}).Restore().Document.Title; got != "duplicate" {
		t.Errorf("a new tab restored %q", got)
	}
	save(t, p.load("/a/", maps.Clone(session)), "another")
	save(t, reloaded, "changed")
	if got := titles(reloaded); got != "changed another duplicate" {
		t.Errorf("stored: %s", got)
	}
}

func TestANewRecordKeepsTheOld(t *testing.T) {
	s := newProfile().load("/", memoryTexts{})
	save(t, s, "draft")
	save(t, s, "mine")
	s.StartRecord()
	save(t, s, "example")
	if got := titles(s); got != "example mine" || s.Restore().Document.Title != "example" {
		t.Errorf("stored: %s", got)
	}
}

func TestOnlyACrashDuringARunLeavesItsMark(t *testing.T) {
	for _, c := range []struct{ finished, left, crashed bool }{{false, false, true}, {false, true, false}, {true, false, false}} {
		p, session := newProfile(), memoryTexts{}
		s := p.load("/", session)
		save(t, s, "work")
		s.MarkRunning(true)
		s.MarkRunning(!c.finished)
		if c.left {
			s.leave()
		}
		next := p.load("/", session)
		if next.Crashed() != c.crashed || next.Restore().Interrupted == c.finished {
			t.Errorf("%+v: crashed %v, interrupted %v", c, next.Crashed(), next.Restore().Interrupted)
		}
	}
}

func TestDataIsStoredOnlyOnRequestAndForgotten(t *testing.T) {
	p := newProfile()
	s, other, elsewhere := p.load("/a/", memoryTexts{}), p.load("/a/", memoryTexts{}), p.load("/b/", memoryTexts{})
	save(t, other, "other")
	save(t, elsewhere, "elsewhere")
	document := analysis.Document{Version: 1, Data: &analysis.Data{Inline: "secret"}}
	if err := s.Save(document); err != nil || strings.Contains(fmt.Sprint(p.lasting), "secret") || document.Data.Inline == "" {
		t.Errorf("stored %v, %v", p.lasting, err)
	}
	if err := s.Keep(t.Context(), "ab12", browser.NewFile("a.csv", []byte("x"))); err != nil {
		t.Fatal(err)
	}
	if file, _ := s.Kept(t.Context(), "ab12"); file == nil || file.Name != "a.csv" {
		t.Errorf("kept %v", file)
	}

	if err := s.Forget(t.Context()); err != nil {
		t.Fatal(err)
	}
	other.MarkRunning(true)
	if file, _ := s.Kept(t.Context(), "ab12"); file != nil || s.Restore() != nil || titles(elsewhere) != "elsewhere" {
		t.Errorf("after Forget: %v, %v", file, p.lasting)
	}
}

func TestOldWorkMakesRoomAndUnreadableWorkIsLeftAlone(t *testing.T) {
	p := newProfile()
	newer, _ := json.Marshal(Saved{Document: analysis.Document{Version: analysis.Version + 1}})
	p.lasting["tauscope / work newer"], p.lasting["tauscope / work damaged"] = string(newer), `{"time":`
	for i := range mostRecords + 5 {
		save(t, p.load("/", memoryTexts{}), fmt.Sprint(i))
	}
	if recent := p.load("/", memoryTexts{}).Recent(); len(recent) != mostRecords || recent[mostRecords-1].Document.Title != "5" || len(p.lasting) != mostRecords+2 {
		t.Errorf("%d records, %d of them readable", len(p.lasting), len(recent))
	}
}

type fullTexts struct{ memoryTexts }

func (fullTexts) set(_, _ string) error { return ErrFull }

func TestFullStorageIsReported(t *testing.T) {
	s := newStore("/", fullTexts{}, fullTexts{}, memoryFiles{}, time.Now)
	s.MarkRunning(true)
	if err := s.Save(analysis.Document{}); !errors.Is(err, ErrFull) {
		t.Errorf("got %v", err)
	}
}
