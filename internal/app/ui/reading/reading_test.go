package reading

import (
	"slices"
	"strings"
	"testing"

	"tauscope/core/table"
	"tauscope/internal/app/preview"
)

func open(t *testing.T, file string, options table.Options) *preview.Table {
	t.Helper()
	data, err := table.Read([]byte(file), options)
	if err != nil {
		t.Fatal(err)
	}
	return preview.Of(data, preview.Origin{})
}

// A link holds every option as resolved, and none of those may stand in the way of a change.
func TestAChangeFreesWhatDependedOnIt(t *testing.T) {
	const file = "é;a,b\nu;v,1\nw;x,2\ny;z,3\n"
	before := open(t, file, table.Options{})
	for id, c := range map[string]struct{ value, names string }{
		"separator":  {";", "é a,b"},
		"encoding":   {"windows-1252", "Ã©;a b"},
		"header-row": {"0", "V1 V2"},
		"missing":    {"1, 2", "é;a b"},
	} {
		all := settings(before, before.Read)
		s := all[slices.IndexFunc(all, func(s setting) bool { return s.id == id })]
		var names []string
		for _, column := range open(t, file, s.change(before.Read, c.value)).Columns {
			names = append(names, column.Name)
		}
		if got := strings.Join(names, " "); got != c.names {
			t.Errorf("after changing the %s the columns are %s", id, got)
		}
	}
}

func TestEveryChoiceIsOneThatTheReaderTakes(t *testing.T) {
	const file = "day\n2024-01-31\n"
	before := open(t, file, table.Options{})
	for _, s := range append(settings(before, table.Options{}), typeSetting(before.Columns[0])) {
		for _, c := range s.choices {
			if _, err := table.Read([]byte(file), s.change(table.Options{}, c.value)); err != nil && !strings.HasPrefix(c.value, "utf-16") {
				t.Errorf("%s: %v", c.label, err)
			}
		}
	}
}

func TestSplitMarks(t *testing.T) {
	for text, want := range map[string]string{"-99,-98, no answer": "-99|-98|no answer", "-9,5": "-9,5", "a, b; c;": "a, b|c"} {
		if got := strings.Join(splitMarks(text), "|"); got != want {
			t.Errorf("%q gives %q", text, got)
		}
	}
}

func TestDetected(t *testing.T) {
	got := detected(open(t, "Title\nDur\xe9e;y\n1,5;2\n", table.Options{}))
	if want := "Read as Windows-1252 text, separated by semicolon, decimal comma, names on line 2"; got != want {
		t.Errorf("got %q", got)
	}
}
