//go:build !js

package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/wire"
	"tauscope/internal/expr"
)

type fixture struct {
	*Engine
	t       *testing.T
	host    *goroutines
	notices chan string
	set     *Dataset
}

func wages(rows int) *browser.File {
	var text strings.Builder
	text.WriteString("wage,school\n")
	for i := range rows {
		fmt.Fprintf(&text, "%d,%d\n", 10+i%17+i*i%101, i%17)
	}
	return browser.NewFile("wages.csv", []byte(text.String()))
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{t: t, host: &goroutines{processes: map[int]*process{}}, notices: make(chan string, 10)}
	f.Engine = start(f.host, func(notice string) { f.notices <- notice })
	t.Cleanup(func() {
		for _, p := range append(f.host.living(wire.Lead), f.host.living(wire.Helper)...) {
			p.end()
		}
	})
	f.set = f.open(wages(2000))
	return f
}

func (f *fixture) open(file *browser.File) *Dataset {
	f.t.Helper()
	set, err := f.Open(f.t.Context(), file, analysis.Data{Computed: []analysis.Computed{{Name: "pay", Expression: "2 * wage"}}})
	if err != nil {
		f.t.Fatal(err)
	}
	return set
}

func median(draws int) analysis.Analysis {
	options := analysis.With(analysis.With(analysis.With(nil, "tau", []float64{0.5}), "se", "bootstrap"), "draws", draws)
	return analysis.Analysis{Version: analysis.Version, Method: "quantreg", Formula: "pay ~ school", Options: options}
}

// checkRuns runs a short analysis and checks that it used the dataset's rows.
func (f *fixture) checkRuns(set *Dataset) {
	f.t.Helper()
	result, err := f.Run(f.t.Context(), set, median(19), RunOptions{})
	if err != nil {
		f.t.Fatal(err)
	}
	if n, _ := result.Table("fit").Row("n").Values["value"].Number(); int(n) != set.Preview.Rows {
		f.t.Errorf("the analysis used %v rows of %d", n, set.Preview.Rows)
	}
}

// interrupt starts a very long run, calls act once helpers are at work, and returns the run's error.
func (f *fixture) interrupt(act func(cancel func())) error {
	ctx, cancel := context.WithTimeout(f.t.Context(), time.Minute)
	defer cancel()
	var once sync.Once
	_, err := f.Run(ctx, f.set, median(999_999), RunOptions{Progress: func(Progress) {
		if len(f.host.living(wire.Helper)) == 2 {
			once.Do(func() { act(cancel) })
		}
	}})
	return err
}

func (f *fixture) lead() *process { return f.host.living(wire.Lead)[0] }

func TestOpenPreviewsTheFileWithItsComputedColumns(t *testing.T) {
	f := newFixture(t)
	file, _ := f.set.File.Bytes(t.Context())
	if p := f.set.Preview; p.SHA256 != dataset.Hash(file) || p.Rows != 2000 || strings.Join(p.Head[1], " ") != "12 1 24" {
		t.Errorf("hash %s, %d rows, second row %v", p.SHA256, p.Rows, p.Head[1])
	}
}

func TestEveryDatasetStaysValid(t *testing.T) {
	f := newFixture(t)
	second := f.open(wages(50))
	if _, err := f.Open(t.Context(), browser.NewFile("empty.csv", nil), analysis.Data{}); err == nil {
		t.Error("an empty file was read")
	}
	f.checkRuns(second)
	f.checkRuns(f.set)
	if _, err := f.Run(t.Context(), nil, median(19), RunOptions{}); err == nil {
		t.Error("an analysis without data was given the last table")
	}
}

func TestErrorsKeepTheirSpotAndOption(t *testing.T) {
	f := newFixture(t)
	a := median(19)
	a.Options = analysis.With(a.Options, "subset", "1 < schol")
	_, err := f.Estimate(t.Context(), f.set, a)
	spot, _ := errors.AsType[*expr.Error](err)
	option, _ := errors.AsType[*analysis.OptionError](err)
	if spot == nil || spot.Start != 4 || spot.Replacement != "school" || option == nil || option.Option != "subset" || option.Error() != err.Error() {
		t.Errorf("%v: spot %+v, option %+v", err, spot, option)
	}
}

func TestCancelTerminatesAWorkerThatDoesNotAnswer(t *testing.T) {
	f := newFixture(t)
	stuck := f.lead()
	err := f.interrupt(func(cancel func()) {
		stuck.frozen.Store(true)
		cancel()
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	f.checkRuns(f.set)
	if !stuck.ended.Load() || len(f.notices) > 0 {
		t.Errorf("terminated: %v; %d notices", stuck.ended.Load(), len(f.notices))
	}
}

func TestALeadThatDiesFailsItsCallOnly(t *testing.T) {
	f := newFixture(t)
	err := f.interrupt(func(func()) { f.lead().die("runtime: out of memory: cannot allocate") })
	if !errors.Is(err, ErrCrashed) || !strings.Contains(err.Error(), "fewer rows") {
		t.Errorf("got %v", err)
	}
	f.checkRuns(f.set)

	f.lead().die("the browser ended it")
	if notice := <-f.notices; !strings.Contains(notice, "replaced") {
		t.Errorf("the notice of an idle worker's death is %q", notice)
	}
	f.checkRuns(f.set)
}

func TestAHelperThatDiesIsReplacedAndReported(t *testing.T) {
	f := newFixture(t)
	err := f.interrupt(func(cancel func()) {
		f.host.living(wire.Helper)[0].die("the browser ended it")
		go func() {
			defer cancel()
			if notice := <-f.notices; len(f.host.living(wire.Helper)) != 2 {
				t.Errorf("no new helper after %q", notice)
			}
		}()
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the run ended with %v", err)
	}
}

func TestABloatedLeadIsNotKept(t *testing.T) {
	f := newFixture(t)
	first := f.lead()
	f.checkRuns(f.set)
	f.checkRuns(f.set)
	if first.ended.Load() {
		t.Fatal("a small lead was replaced")
	}
	first.memory.Store(1 << 30)
	f.checkRuns(f.set)
	f.checkRuns(f.set)
	if !first.ended.Load() {
		t.Error("a lead of 1 GB was kept")
	}
}

func TestAFailedStartIsSaidAndTriedAgain(t *testing.T) {
	host := &goroutines{processes: map[int]*process{}, unloadable: "the download broke off"}
	e := start(host, func(string) {})
	if _, err := e.Open(t.Context(), wages(9), analysis.Data{}); err == nil || !strings.Contains(err.Error(), "the download broke off") {
		t.Fatalf("got %v", err)
	}
	host.unloadable = ""
	if _, err := e.Open(t.Context(), wages(9), analysis.Data{}); err != nil {
		t.Fatal(err)
	}
	host.living(wire.Lead)[0].end()
}
