package run_test

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/job"
)

// packingRunner treats each round as the browser does: the task is packed and unpacked, and first draws are previewed.
type packingRunner struct{}

func (packingRunner) Run(ctx context.Context, round job.Round, partial func(*job.Records)) (*job.Records, error) {
	packed, err := job.Encode(round.Task)
	if err != nil {
		return nil, err
	}
	if round.Task, err = job.Decode(packed); err != nil {
		return nil, err
	}
	records, err := job.Goroutines{}.Run(ctx, round, nil)
	if err == nil && partial != nil {
		partial(records.Range(0, records.Len()/2))
	}
	return records, err
}

func throughWorkers(ctx context.Context) context.Context { return job.WithRunner(ctx, packingRunner{}) }

// ask makes an analysis; options is a JSON object, or empty.
func ask(tb testing.TB, method, formula, options string) analysis.Analysis {
	tb.Helper()
	a := analysis.Analysis{Version: 1, Method: method, Formula: formula}
	if options != "" {
		if err := json.Unmarshal([]byte(options), &a.Options); err != nil {
			tb.Fatal(err)
		}
	}
	return a
}

// mustRun runs an analysis as the browser would, previews included, and checks what every result must hold.
func mustRun(tb testing.TB, a analysis.Analysis, data *table.Table) *analysis.Result {
	tb.Helper()
	options := run.Options{Attachments: true, Preview: func(provisional *analysis.Result) { checkWellFormed(tb, provisional) }}
	result, err := run.Run(throughWorkers(tb.Context()), a, data, options)
	if err != nil {
		tb.Fatal(err)
	}
	checkWellFormed(tb, result)
	return result
}

// mustRefuse checks that an analysis is refused with a message that mentions each of the words.
func mustRefuse(tb testing.TB, a analysis.Analysis, data *table.Table, words ...string) {
	tb.Helper()
	_, err := run.Run(tb.Context(), a, data, run.Options{})
	if err == nil || mentions(err.Error(), "internal error") || !mentions(err.Error(), words...) {
		tb.Errorf("%s %s: got error %v, want one that mentions %q", a.Method, a.Formula, err, words)
	}
}

// mustWarn checks that one warning mentions each of the words.
func mustWarn(tb testing.TB, result *analysis.Result, words ...string) {
	tb.Helper()
	if !warns(result, words...) {
		tb.Errorf("no warning mentions %q: %q", words, result.Warnings)
	}
}

func warns(result *analysis.Result, words ...string) bool {
	return slices.ContainsFunc(result.Warnings, func(warning string) bool { return mentions(warning, words...) })
}

func mentions(text string, words ...string) bool {
	return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(strings.ToLower(text), strings.ToLower(word)) })
}

func cell(tb testing.TB, result *analysis.Result, id, label, column string) analysis.Value {
	tb.Helper()
	t := result.Table(id)
	if t == nil || t.Row(label) == nil {
		tb.Fatalf("there is no table %q with a row %q", id, label)
	}
	value, found := t.Row(label).Values[column]
	if !found {
		tb.Fatalf("table %q has no column %q", id, column)
	}
	return value
}

// number returns a cell that must hold a number.
func number(tb testing.TB, result *analysis.Result, id, label, column string) float64 {
	tb.Helper()
	x, ok := cell(tb, result, id, label, column).Number()
	if !ok {
		tb.Fatalf("%s / %s / %s is not a number; warnings: %q", id, label, column, result.Warnings)
	}
	return x
}

func checkWellFormed(tb testing.TB, result *analysis.Result) {
	tb.Helper()
	if _, err := json.Marshal(result); err != nil {
		tb.Errorf("the result is not valid JSON: %v", err)
	}
	if len(result.Summary) == 0 {
		tb.Error("the result has no summary")
	}
	sentences := slices.Concat(result.Summary, result.Warnings)
	for _, figure := range result.Figures {
		sentences = append(sentences, figure.Description)
		checkFigure(tb, figure)
	}
	for _, sentence := range sentences {
		for _, fault := range []string{report.Unexplained, "NaN", "+Inf", "%!", "internal error"} {
			if strings.Contains(sentence, fault) {
				tb.Errorf("a sentence has %q: %s", fault, sentence)
			}
		}
	}
	for _, attachment := range result.Attachments {
		checkAttachment(tb, attachment)
	}
}

func checkAttachment(tb testing.TB, a analysis.Attachment) {
	tb.Helper()
	if slices.ContainsFunc(a.Rows, func(row analysis.Numbers) bool { return len(row) != len(a.Columns) }) || a.Labels != nil && len(a.Labels) != len(a.Rows) {
		tb.Errorf("attachment %q is ragged", a.ID)
	}
	if byRow := a.ID == "fitted" || strings.HasPrefix(a.ID, "fitted tau="); byRow && (a.Columns[0] != "line" || a.Rows[0][0] < 1) {
		tb.Errorf("attachment %q does not start with the file's lines", a.ID)
	}
}

func checkFigure(tb testing.TB, figure analysis.Figure) {
	tb.Helper()
	if figure.ID == "" || figure.Title == "" || figure.Description == "" {
		tb.Errorf("figure %q lacks an id, a title or a description", figure.ID)
	}
	for _, series := range figure.Series {
		if len(series.X) != len(series.Y) {
			tb.Errorf("figure %q: series %q has %d x and %d y", figure.ID, series.Label, len(series.X), len(series.Y))
		}
	}
	for _, band := range figure.Bands {
		if len(band.X) != len(band.Lower) || len(band.X) != len(band.Upper) {
			tb.Errorf("figure %q: band %q has edges of unequal length", figure.ID, band.Label)
		}
	}
}
