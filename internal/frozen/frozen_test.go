// Package frozen has no code: its tests open the links and files that each version of the formats wrote, and compute
// their numbers again. People hold such links, so when a test fails, change the code and never the sample.
// Package storage opens the sample of the browser's storage.
package frozen

import (
	"encoding/json"
	"math"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/dataset/load"
	"tauscope/internal/app/link"
	"tauscope/internal/examples/data"
)

func sample(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/v1/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func open(t *testing.T, name string) (document analysis.Document) {
	t.Helper()
	var err error
	if text := sample(t, name); link.Is(text) {
		document, err = link.Decode(text)
	} else {
		document, err = analysis.ParseDocument([]byte(text))
	}
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return document
}

func asJSON[T any](t *testing.T, value T) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func mustEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// survey is the data of the workbook, but for the file and its hash.
func survey(encoding string) analysis.Data {
	return analysis.Data{
		Name: "löhne.csv",
		Read: table.Options{
			Separator: ";", Decimal: ",", Encoding: encoding, HeaderRow: 2, LastRow: 98, Dates: "dmy", Missing: []string{"-99"}, NotMissing: []string{"NA"},
			Types: map[string]table.Kind{"Kurs": table.Text, "Land": table.Text, "Monat": table.Date, "Schule": table.Text},
		},
		Computed: []analysis.Computed{{Name: "capped", Expression: "pmax(Lohn, 3)"}, {Name: "excess", Expression: "capped - 3"}},
	}
}

// checkSurvey checks the data inside a document, and all its numbers.
func checkSurvey(t *testing.T, document analysis.Document, want analysis.Data) {
	file, err := dataset.Embedded(*document.Data)
	if err != nil {
		t.Fatal(err)
	}
	want.Inline, want.SHA256 = document.Data.Inline, dataset.Hash(file)
	mustEqual(t, *document.Data, want)
	checkNumbers(t, document, file, "survey.tsv")
}

// checkNumbers reads lines that hold an analysis's number, a table, a row, and then columns and values in turn.
func checkNumbers(t *testing.T, document analysis.Document, file []byte, name string) {
	rows, err := load.Table(file, *document.Data)
	if err != nil {
		t.Fatal(err)
	}
	results := map[string]*analysis.Result{}
	for i, a := range document.Analyses {
		if results[strconv.Itoa(i+1)], err = run.Run(t.Context(), a, rows, run.Options{}); err != nil {
			t.Fatalf("analysis %d: %v", i+1, err)
		}
	}
	for line := range strings.Lines(sample(t, name)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		place, result := fields[:3], results[fields[0]]
		if result == nil || result.Table(place[1]) == nil || result.Table(place[1]).Row(place[2]) == nil {
			t.Errorf("%q is gone", place)
			continue
		}
		for j := len(place); j < len(fields); j += 2 {
			want, err := strconv.ParseFloat(fields[j+1], 64)
			got, exists := result.Table(place[1]).Row(place[2]).Values[fields[j]].Number()
			if err != nil || !exists || math.Abs(got-want) > 1e-8*math.Abs(want)+1e-12 {
				t.Errorf("%q, column %s: got %v, want %s", place, fields[j], got, fields[j+1])
			}
		}
	}
}

func TestWorkbookFile(t *testing.T) {
	document := open(t, "workbook.json")
	mustEqual(t, asJSON(t, document), asJSON(t, json.RawMessage(sample(t, "workbook.json"))))
	first := document.Analyses[0]
	mustEqual(t, []string{document.Title, document.Note, first.Title, first.Note, first.Method, first.Formula},
		[]string{"Löhne & “courses”", "Two lines,\nof which this is the second.", "Paths <b>", "**Try** `tau`.", "quantreg", "Lohn ~ Größe + Land"})
	mustEqual(t, *first.Seed, math.MaxUint64)
	mustEqual(t, document.Analyses[14].Automatic, []string{"lags"})
	checkSurvey(t, document, survey("utf-8"))
}

// The link holds the same workbook, with the file in Windows-1252.
func TestLinkWithData(t *testing.T) {
	document, want := open(t, "link-with-data.txt"), survey("windows-1252")
	want.Base64 = true
	checkSurvey(t, document, want)
	workbook := open(t, "workbook.json")
	workbook.Data = document.Data
	mustEqual(t, asJSON(t, document), asJSON(t, workbook))
}

func TestLinkToAnExample(t *testing.T) {
	document := open(t, "link-to-example.txt")
	file, err := data.File(document.Data.Example)
	if err != nil {
		t.Fatal(err)
	}
	mustEqual(t, *document.Data, analysis.Data{
		Example: "engel", SHA256: dataset.Hash(file), Read: table.Options{Separator: ",", Decimal: ".", Encoding: "utf-8", HeaderRow: 1},
	})
	checkNumbers(t, document, file, "engel.tsv")
}

func TestLinkToAnAddress(t *testing.T) {
	want := open(t, "link-to-example.txt")
	want.Data = &analysis.Data{
		Name: "engel.xlsx", URL: "https://example.org/engel.xlsx", SHA256: strings.Repeat("ab", 32), Read: table.Options{Sheet: "1857", HeaderRow: 3},
	}
	mustEqual(t, open(t, "link-to-address.txt"), want)
}
