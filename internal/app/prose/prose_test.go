package prose

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"tauscope/core/table"
)

func TestBlocks(t *testing.T) {
	got := Blocks("One\r\nline.\n\nTry:\n- this\n  and more\n* that\n\n1. first\n\n2) second\n\n-0.5 is no list, nor is\n1988. a year")
	want := []Block{
		{Paragraph, []string{"One line."}},
		{Paragraph, []string{"Try:"}},
		{Bullets, []string{"this and more", "that"}},
		{Steps, []string{"first", "second"}},
		{Paragraph, []string{"-0.5 is no list, nor is 1988. a year"}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSpans(t *testing.T) {
	for text, want := range map[string][]Span{
		"**Try `a*b`:** now":     {{"Try ", true, false}, {"a*b", true, true}, {":", true, false}, {" now", false, false}},
		"`x**2**y`":              {{"x**2**y", false, true}},
		"2 ** 3, `open, <b>&amp": {{"2 ** 3, `open, <b>&amp", false, false}},
	} {
		if got := Spans(text); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %v, want %v", text, got, want)
		}
	}
}

func TestOnlyALongSummaryIsSplitAroundTheFigures(t *testing.T) {
	for _, c := range []struct{ sentences, length, first int }{{6, 60, 6}, {7, 100, 4}, {5, 100, 5}, {4, 400, 2}, {3, 400, 3}} {
		if first, rest := Lead(slices.Repeat([]string{strings.Repeat("a", c.length)}, c.sentences)); len(first) != c.first || len(rest) != c.sentences-c.first {
			t.Errorf("%+v: %d sentences lead and %d follow", c, len(first), len(rest))
		}
	}
}

func TestAnErrorBecomesASentenceForThePage(t *testing.T) {
	for text, want := range map[string]string{
		"line 3 is short; choose another separator (--separator, --header-row)": "Line 3 is short; choose another separator.",
		"wage is -99; add it to the marks (--missing=-99).":                     "wage is -99; add it to the marks.",
		"there is no column (--1); did you mean x?":                             "There is no column (--1); did you mean x?",
	} {
		if got := Sentence(text); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestALabelLosesOnlyTheBackticksAroundNames(t *testing.T) {
	for label, want := range map[string]string{
		"log(`my wage`):`age group`[old]": "log(my wage):age group[old]", "`a\\`b\\\\`": "a`b\\", "town[O`Hare]": "town[O`Hare]",
	} {
		if got := Unquoted(label); got != want {
			t.Errorf("%q gives %q, want %q", label, got, want)
		}
	}
}

func TestTheSpikeIsFoundInTheReadersOwnWarning(t *testing.T) {
	data, err := table.Read([]byte("\"a\"\" is 5\",id\n"+strings.Repeat("1,007\n2,008\n-99,009\n", 4)), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"-99", ""} {
		if warning := data.Columns[i].Warnings[0]; Spike(warning) != want {
			t.Errorf("%q gives %q, want %q", warning, Spike(warning), want)
		}
	}
}
