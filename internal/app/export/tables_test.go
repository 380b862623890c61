package export

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
)

func coefficient(label string, estimate, se, p float64) analysis.Row {
	return analysis.Row{Label: label, Values: map[string]analysis.Value{
		"estimate": analysis.NumberValue(estimate), "se": analysis.NumberValue(se), "p": analysis.NumberValue(p),
	}}
}

func coefficients(id string, rows ...analysis.Row) analysis.Table {
	return analysis.Table{ID: id, Title: "Coefficients", Rows: rows,
		Columns: []analysis.Column{{ID: "estimate", Title: "Estimate"}, {ID: "se", Title: "Std. error"}, {ID: "p", Title: "p"}}}
}

func twoResults() []*analysis.Result {
	rows := func(n float64) analysis.Table {
		return analysis.Table{ID: "fit", Rows: []analysis.Row{{Label: "n", Values: map[string]analysis.Value{"value": analysis.NumberValue(n)}}}}
	}
	return []*analysis.Result{{
		Analysis: analysis.Analysis{Method: "ols", Formula: "log(wage) ~ age", Options: analysis.Options{"se": json.RawMessage(`"hc1"`)}},
		Tables:   []analysis.Table{coefficients("coefficients", coefficient("age", -0.12345, 0.01, 1e-9)), rows(500)},
	}, nil, {
		Analysis: analysis.Analysis{Method: "quantreg", Formula: "wage ~ age + south"},
		Tables: []analysis.Table{
			coefficients("coefficients tau=0.25", coefficient("south", 2, 1.1, 0.07), coefficient("age", 0.5, 0.4, 0.2)),
			coefficients("coefficients tau=0.75", coefficient("south", 3, math.NaN(), math.NaN()), coefficient("age", 0.7, 0.3, 0.02)), rows(480),
		},
	}}
}

func expectText(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("got\n%s\nwhich lacks\n%s", got, want)
	}
}

func TestSideBySideInEachFormat(t *testing.T) {
	sheet := SideBySide(twoResults(), TableOptions{Digits: 2, Decimals: true, Stars: true, Note: "Men only.", Rows: Choices{"age": {Label: "Age"}}})
	expectText(t, sheet.Markdown(), `
|              |         (1) | (2) τ = 0.25 | (3) τ = 0.75 |
| :----------- | ----------: | -----------: | -----------: |
| Age          | -0.12\*\*\* |         0.50 |     0.70\*\* |
|              |      (0.01) |       (0.40) |       (0.30) |
| south        |             |       2.00\* |         3.00 |
|              |             |       (1.10) |          (–) |
| Outcome      |   log(wage) |         wage |         wage |
| Observations |         500 |          480 |          480 |
`)
	expectText(t, sheet.LaTeX(), `\begin{tabular}{lrrr}
\toprule
 & (1) & (2) $\tau$ = 0.25 & (3) $\tau$ = 0.75 \\
\midrule
Age & $-0.12$\rlap{$^{***}$} & $0.50$ & $0.70$\rlap{$^{**}$} \\
 & $(0.01)$ & $(0.40)$ & $(0.30)$ \\
`)
	expectText(t, sheet.CSV(), "Age,-0.12,***,0.50,,0.70,**\nAge (standard error),0.01,,0.40,,0.30,\nsouth,,,2.00,*,3.00,\nsouth (standard error),,,1.10,,,\n")
	expectText(t, sheet.RTF(), `\pard\intbl\ql Age\cell\pard\intbl\qr \u8722 ?0.12***\cell`)
	for _, note := range []string{"errors: hc1.", "(2)–(3) ", "*** p < 0.01. Men only."} {
		expectText(t, strings.Join(sheet.Notes, " "), note)
	}
}

func TestChosenColumnsAreNumberedAfreshAndKeepOnlyTheirTerms(t *testing.T) {
	_, columns := SideBySideItems(twoResults())
	sheet := SideBySide(twoResults(), TableOptions{
		Columns: Choices{columns[0].Key: {Omit: true}, columns[1].Key: {Omit: true}, columns[2].Key: {Label: "Upper quartile"}},
		Rows:    Choices{"age": {Omit: true}, outcomeKey: {Omit: true}},
	})
	expectText(t, sheet.CSV(), ",(1) Upper quartile\nsouth,3\nsouth (standard error),\nObservations,480\n")
}

func TestAChoiceFollowsItsColumnThroughAReordering(t *testing.T) {
	results := twoResults()
	_, columns := SideBySideItems(results)
	slices.Reverse(results)
	got := SideBySide(append(results, results[2]), TableOptions{Columns: Choices{columns[0].Key: {Label: "Mean"}}}).Columns
	if !slices.Equal(got, []string{"(1) τ = 0.25", "(2) τ = 0.75", "(3) Mean", "(4)"}) {
		t.Errorf("got %q", got)
	}
}

func TestALongPathIsCutToTheUsualQuantiles(t *testing.T) {
	results := append(twoResults(), &analysis.Result{Analysis: analysis.Analysis{Title: "Men"}})
	for i := 1.0; i < 10; i++ {
		results[3].Tables = append(results[3].Tables, coefficients(fmt.Sprint("coefficients tau=", i/10)))
	}
	got := SideBySide(results, TableOptions{Columns: UsualColumns(results)}).Columns
	if !slices.Equal(got, []string{"(1)", "(2) τ = 0.25", "(3) τ = 0.75", "(4) Men, τ = 0.1", "(5) Men, τ = 0.5", "(6) Men, τ = 0.9"}) {
		t.Errorf("got %q", got)
	}
}

func TestStarsClaimNoMoreThanTheDrawsShow(t *testing.T) {
	for _, c := range []struct {
		p     float64
		draws int
		want  string
	}{{0.1, 0, ""}, {0.05, 0, "*"}, {0.01, 0, "**"}, {0, 0, "***"}, {0, 999, "***"}, {0, 19, "*"}, {0, 2, ""}, {math.NaN(), 0, ""}} {
		row := coefficient("x", 1, 1, c.p)
		if row.Draws = c.draws; stars(row) != c.want {
			t.Errorf("p = %v of %d draws gets %q", c.p, c.draws, stars(row))
		}
	}
}

func TestSmallValuesAreNotLost(t *testing.T) {
	resampled := coefficient("b", 1, 0.5, 0)
	resampled.Draws = 99
	table := coefficients("coefficients", coefficient("a", -1.5e-7, 2e-8, 3e-9), resampled)
	expectText(t, Table(table, TableOptions{Digits: 2}).LaTeX(), `a & $-1.5\times10^{-7}$ & $2.0\times10^{-8}$ & $< 0.0001$ \\`)
	expectText(t, Table(table, TableOptions{Digits: 2}).CSV(), "a,-1.5e-07,2.0e-08,3.0e-09\n")
	rounded := Table(table, TableOptions{Digits: 3, Decimals: true})
	if got := rounded.Rows[0].Cells[1].Text; got != "2e-08" {
		t.Errorf("a small standard error is written %s", got)
	}
	if got := []string{rounded.Rows[0].Cells[2].Text, rounded.Rows[1].Cells[2].Text}; !slices.Equal(got, []string{"< 0.001", "< 1/99"}) {
		t.Errorf("the p values are %q", got)
	}
}

func TestATableForAPaperHasNoBackticks(t *testing.T) {
	result := &analysis.Result{
		Analysis: analysis.Analysis{Method: "ols", Formula: "log(`my wage`) ~ `my age`"},
		Tables:   []analysis.Table{coefficients("coefficients", coefficient("`my age`", 1, 1, 0.3))},
	}
	expectText(t, Table(result.Tables[0], TableOptions{}).CSV(), "\nmy age,")
	regression := SideBySide([]*analysis.Result{result}, TableOptions{}).CSV()
	expectText(t, regression, "\nmy age,")
	expectText(t, regression, "Outcome,log(my wage)")
}

func sheetOf(text string) Sheet {
	return Sheet{Title: text, Columns: []string{text}, Rows: []Row{{Label: text, Cells: []Cell{{Text: text}}}}, Notes: []string{text}}
}

func TestNoCellBecomesAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-A1": "'-A1", "@SUM(A1)": "'@SUM(A1)", "\t\r=1+1": "'=1+1", "＝1": "'＝1", "-Inf": "'-Inf",
		"a;=1+1": "a;'=1+1", "a,=1\n=2": "a,=1 =2", "-0.5": "-0.5", "wage": "wage",
	} {
		attachment := analysis.Attachment{Columns: []string{text}, Labels: []string{text}, Rows: []analysis.Numbers{{math.NaN()}}}
		for file, count := range map[string]int{sheetOf(text).CSV(): 4, Attachment(attachment): 2} {
			records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(file, "\ufeff"))).ReadAll()
			fields := slices.DeleteFunc(slices.Concat(records...), func(field string) bool { return field == "" })
			if err != nil || !slices.Equal(fields, slices.Repeat([]string{want}, count)) {
				t.Errorf("%q is written as %q (%v)", text, fields, err)
			}
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	sheet := sheetOf("[a_b] <i>|\\end{x}\n\n50% & $é")
	for written, want := range map[string]string{
		sheet.LaTeX():    `[a\_b] \textless{}i\textgreater{}\textbar{}\textbackslash{}end\{x\} 50\% \& \$é`,
		sheet.Markdown(): `\[a\_b\] \<i\>\|\\end{x} 50% \& \$é`,
		sheet.RTF():      `[a_b] <i>|\\end\{x\} 50% & $\u233 ?`,
		sheet.HTML():     `[a_b] &lt;i&gt;|\end{x} 50% &amp; $é`,
	} {
		if count := strings.Count(written, want); count != 5 {
			t.Errorf("%s is in %d places of 5 in\n%s", want, count, written)
		}
	}
	expectText(t, sheet.LaTeX(), "\\midrule\n{}[a")
}

func TestAttachmentsKeepEveryDigit(t *testing.T) {
	got := Attachment(analysis.Attachment{Columns: []string{"a", "b"}, Rows: []analysis.Numbers{{1.0 / 3, math.NaN()}, {-2e-300, 7}}})
	if want := "a,b\n0.3333333333333333,\n-2e-300,7\n"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestFileNames(t *testing.T) {
	for title, want := range map[string]string{"Coefficients, τ = 0.5": "coefficients-τ-0.5.csv", "../a/b?": "a-b.csv", "": "tauscope.csv"} {
		if got := FileName(title, "csv"); got != want {
			t.Errorf("%q gives %q", title, got)
		}
	}
}
