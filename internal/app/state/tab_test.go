package state

import (
	"context"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/dataset/load"
	"tauscope/internal/app/engine"
	"tauscope/internal/app/link"
	"tauscope/internal/app/preview"
	"tauscope/internal/app/storage"
	"tauscope/internal/app/wire"
	"tauscope/internal/examples/data"
)

// A tab is a session with a host and an engine of its own, which runs the real estimators in this process.
type tab struct {
	*Session
	t       *testing.T
	changes chan func()
	// steps is the history of the address bar.
	steps []string
	web   map[string]string

	runs, fetches atomic.Int32
	// forecast is the cost of every analysis, and stalled makes each run show its first partial result and then hang.
	forecast float64
	stalled  atomic.Bool
}

func newTab(t *testing.T, store Store) *tab {
	b := &tab{t: t, changes: make(chan func(), 1024), steps: []string{""}}
	b.Session = New(localEngine{b}, store, tabHost{b})
	return b
}

// openedTab has shops.csv open, and has run the formula.
func openedTab(t *testing.T, formula string) *tab {
	b := newTab(t, storage.Open())
	b.Start("")
	b.drop("shops.csv", shops)
	b.SetField(FormulaField, formula)
	b.SetField("tau", "0.5")
	b.SetField("draws", "19")
	b.runSelected()
	return b
}

var shops = func() string {
	text := "sales,staff,town\n"
	for i := range 60 {
		text += fmt.Sprintf("%d.%d,%d,%s\n", 10+i+i*i%17, i*7%10, 1+i/3, []string{"Ayr", "Bath", `"O""Hare"`}[i%3])
	}
	return text
}()

func (b *tab) until(what string, holds func() bool) {
	b.t.Helper()
	for !holds() {
		select {
		case change := <-b.changes:
			change()
		case <-time.After(time.Minute):
			b.t.Fatalf("waited in vain for %s", what)
		}
	}
}

func (b *tab) idle() {
	b.t.Helper()
	b.until("the work to end", func() bool { return !b.Busy() && !b.Source.Loading() })
}

func (b *tab) drop(name, text string) {
	b.OpenFile(browser.NewFile(name, []byte(text)), nil)
	b.idle()
}

func (b *tab) runSelected() {
	b.Run(b.Book.Selected().ID)
	b.idle()
}

func (b *tab) follow(fragment string) {
	b.steps = append(b.steps, fragment)
	b.Navigate(fragment)
	b.idle()
}

func (b *tab) fragment() string { return b.steps[len(b.steps)-1] }

// linked returns the document in the address bar.
func (b *tab) linked() analysis.Document {
	b.t.Helper()
	document, err := link.Decode(b.fragment())
	if err != nil {
		b.t.Fatal(err)
	}
	return document
}

func (b *tab) expect(status Status, runs int) {
	b.t.Helper()
	if b.Status() != status || int(b.runs.Load()) != runs {
		b.t.Fatalf("the status is %s after %d runs, want %s after %d; faults: %+v, %+v",
			b.Status(), b.runs.Load(), status, runs, b.Source.Fault, b.Book.Entries)
	}
}

func linkTo(t *testing.T, document analysis.Document) string {
	t.Helper()
	fragment, err := link.URL("", document)
	if err != nil {
		t.Fatal(err)
	}
	return fragment
}

func medianOf(named analysis.Data) analysis.Document {
	options := analysis.With(analysis.With(nil, "tau", 0.5), "se", "none")
	return analysis.Document{Data: &named, Analyses: []analysis.Analysis{{Method: "quantreg", Formula: "sales ~ staff", Options: options}}}
}

type tabHost struct{ *tab }

func (h tabHost) Post(change func())         { h.changes <- change }
func (h tabHost) PostProgress(change func()) { h.changes <- change }

func (h tabHost) SetFragment(fragment string, newStep bool) {
	if newStep {
		h.steps = append(h.steps, "")
	}
	h.steps[len(h.steps)-1] = fragment
}

func (h tabHost) Fetch(_ context.Context, url string) (*browser.File, error) {
	h.fetches.Add(1)
	if text, served := h.web[url]; served {
		return browser.NewFile("fetched.csv", []byte(text)), nil
	}
	return nil, browser.ErrRefused
}

func (h tabHost) FetchAsset(_ context.Context, path string) (*browser.File, error) {
	if path == "manual/page.html" {
		return browser.NewFile(path, []byte("<h1>The page</h1>")), nil
	}
	bytes, err := data.File(path[len("data/") : len(path)-len(".csv")])
	return browser.NewFile(path, bytes), err
}

type localEngine struct{ *tab }

func tableOf(ctx context.Context, set *engine.Dataset) (read *table.Table, hash string, err error) {
	if set == nil {
		return nil, "", nil
	}
	bytes, _ := set.File.Bytes(ctx)
	read, err = load.Table(bytes, set.Data)
	return read, dataset.Hash(bytes), err
}

func (localEngine) Open(ctx context.Context, file *browser.File, named analysis.Data) (*engine.Dataset, error) {
	set := &engine.Dataset{File: file, Data: named}
	read, hash, err := tableOf(ctx, set)
	if err != nil {
		return nil, wire.Refuse(err)
	}
	set.Preview = preview.Of(read, preview.Origin{SHA256: hash})
	return set, nil
}

func (e localEngine) Estimate(context.Context, *engine.Dataset, analysis.Analysis) (engine.Cost, error) {
	return engine.Cost{Seconds: e.forecast}, nil
}

func (e localEngine) Run(ctx context.Context, set *engine.Dataset, a analysis.Analysis, options engine.RunOptions) (*analysis.Result, error) {
	e.runs.Add(1)
	if e.stalled.Load() {
		options.Partial(&analysis.Result{Analysis: a, Partial: &analysis.Partial{Draws: 7, Of: 19}})
		<-ctx.Done()
		return nil, ctx.Err()
	}
	read, _, _ := tableOf(ctx, set)
	result, err := run.Run(ctx, a, read, run.Options{Workers: 1})
	if err != nil {
		return nil, wire.Refuse(err)
	}
	return result, nil
}
