package export

import (
	"bytes"
	"image"
	"image/png"
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/figure"
	"tauscope/internal/app/figure/specimen"
)

func TestAPlateHasTheChosenPanelsInRows(t *testing.T) {
	figures := []analysis.Figure{specimen.Path(), specimen.Scatter(), specimen.Steps(), specimen.Histogram(), specimen.TimeSeries(50)}
	plate := Plate(figures, FigureOptions{Greyscale: true, Panels: Choices{"path education": {Label: "Schooling"}, "distributions": {Omit: true}}})
	titles := slices.DeleteFunc(slices.Clone(plate.Marks), func(m figure.Mark) bool { return !m.Bold })
	if len(titles) != 4 || titles[0].Text != "Schooling" || titles[2].Text != "Bootstrap distribution" {
		t.Fatalf("the titles are %+v", titles)
	}
	a, b, c, wide := titles[0].Points[0], titles[1].Points[0], titles[2].Points[0], titles[3].Points[0]
	if b.Y != a.Y || b.X != a.X+panelWidth || c.X != a.X || c.Y <= a.Y || wide.X != a.X || wide.Y <= c.Y || wide.Y >= plate.Height {
		t.Errorf("the panels are at %v, %v, %v and %v", a, b, c, wide)
	}
	if slices.ContainsFunc(plate.Marks, func(m figure.Mark) bool { return m.Colour.R != m.Colour.B }) {
		t.Error("a greyscale plate has colour")
	}
	if width, _ := Pixels(&plate); width != 7*PrintResolution {
		t.Errorf("two panels are %d pixels wide", width)
	}
	if figures[0].Title != "education" {
		t.Error("the result's own figure was changed")
	}
}

func TestForPrintRecordsTheResolutionOnce(t *testing.T) {
	var file bytes.Buffer
	if err := png.Encode(&file, image.NewGray(image.Rect(0, 0, 3, 2))); err != nil {
		t.Fatal(err)
	}
	once, _ := ForPrint(file.Bytes())
	twice, _ := ForPrint(once)
	if _, err := png.Decode(bytes.NewReader(twice)); err != nil {
		t.Fatal(err)
	}
	// 11,811 pixels to a metre, twice, and the unit.
	if bytes.Count(twice, []byte("pHYs\x00\x00\x2e\x23\x00\x00\x2e\x23\x01")) != 1 {
		t.Errorf("got %q", twice)
	}
	if _, err := ForPrint(once[:len(once)-1]); err == nil {
		t.Error("a file that is cut short was accepted")
	}
}

func TestTheReportHoldsAllThatARerunNeeds(t *testing.T) {
	const markup = "<b>bold</b>"
	results := twoResults()
	results[0].Analysis.Options = analysis.With(results[0].Analysis.Options, "subset", "age > 18")
	results[2].Analysis.Seed, results[2].Figures = new(uint64(4242)), []analysis.Figure{specimen.Path()}
	results[2].Summary, results[2].Warnings, results[2].Analysis.Formula = []string{markup}, []string{"12 draws failed."}, markup
	document := analysis.Document{
		Title: markup, Note: markup, Data: &analysis.Data{Name: markup, SHA256: "c0ffee", Read: table.Options{Separator: "\t", Missing: []string{"-99"}}},
		Analyses: []analysis.Analysis{results[0].Analysis, {Method: "chow", Title: markup, Note: markup}, results[2].Analysis},
	}
	report := Report(document, results, "ftp://example.org/")
	quantreg, _ := analysis.FindMethod("quantreg")
	for _, want := range []string{
		"c0ffee", "separator “tab”; missing values marked “-99”", "<dd>4242</dd>", "Tauscope " + analysis.Engine, "12 draws failed.", "had not been run", "<svg", "-0.1235",
		"(3) τ = 0.75", "<dd>age &gt; 18</dd>", "&#34;se&#34;:&#34;hc1&#34;", htmlText(quantreg.Citations[0]),
	} {
		if !strings.Contains(report, want) {
			t.Errorf("the report lacks %s", want)
		}
	}
	for _, unwanted := range []string{"<b>", "href=", "src="} {
		if strings.Contains(report, unwanted) {
			t.Errorf("the report has %s", unwanted)
		}
	}
}

func TestTheReportKeepsANotesListsAndStyles(t *testing.T) {
	report := Report(analysis.Document{Note: "**Try this.** Set `x < 1`:\n- one\n- <two>\n\n1. first"}, nil, "")
	want := "<p><strong>Try this.</strong> Set <code>x &lt; 1</code>:</p>\n<ul>\n<li>one</li>\n<li>&lt;two&gt;</li>\n</ul>\n<ol>\n<li>first</li>\n</ol>\n"
	if !strings.Contains(report, want) {
		t.Error(report)
	}
}
