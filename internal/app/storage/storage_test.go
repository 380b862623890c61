//go:build !js

package storage

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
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

// Users' browsers hold records like this one. If this test fails, make the code read it; do not change it.
const (
	frozenKey    = "tauscope /econ/ work 00c0ffee00c0ffee"
	frozenRecord = `{"time":"2026-03-01T09:01:00Z","interrupted":true,"document":{"version":1,"title":"Wages",` +
		`"data":{"name":"cps.csv","sha256":"ab12","read":{"separator":";"},"computed":[{"name":"pay","expression":"log(wage)"}]},` +
		`"analyses":[{"version":1,"method":"quantreg","formula":"pay ~ education","options":{"tau":[0.5]},"seed":7}]}}`
)

func TestTheStoredFormatIsFrozen(t *testing.T) {
	p := newProfile()
	p.lasting[frozenKey] = frozenRecord
	s := p.load("/econ/", memoryTexts{"tauscope /econ/ tab": "00c0ffee00c0ffee"})
	saved := s.Restore()
	if saved == nil || !saved.Interrupted || saved.Document.Analyses[0].Formula != "pay ~ education" {
		t.Fatalf("restored %+v", saved)
	}
	clear(p.lasting)
	s.MarkRunning(true)
	if err := s.Save(saved.Document); err != nil || p.lasting[frozenKey] != frozenRecord {
		t.Errorf("wrote %v, %v", p.lasting, err)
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
