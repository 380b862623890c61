package words_test

import (
	"testing"

	"tauscope/internal/words"
)

func TestWithoutFlags(t *testing.T) {
	for message, want := range map[string]string{
		`add it (--missing 'it'\''s (lost)'), or read it as text (--type x=text).`: "add it, or read it as text.",
		"a rule (-----) at line 2 (first)":                                         "a rule (-----) at line 2 (first)",
	} {
		if got := words.WithoutFlags(message); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
