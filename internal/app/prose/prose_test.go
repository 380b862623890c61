package prose

import (
	"reflect"
	"testing"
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
