package report

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"tauscope/core/analysis"
)

func TestAFigureWithoutAPlaceIsNamedAndLeftOut(t *testing.T) {
	for _, broken := range []analysis.Figure{
		{ID: "broken", Rules: []analysis.Rule{{At: math.NaN()}}},
		{ID: "broken", Spans: []analysis.Span{{To: math.Inf(1)}}},
		{ID: "broken", Y: analysis.Axis{Range: &[2]float64{0, math.NaN()}}},
	} {
		b := New()
		b.Figure(broken, analysis.Figure{ID: "sound", Rules: []analysis.Rule{ZeroLine()}})
		result := b.Result(analysis.Analysis{}, false)
		_, err := json.Marshal(result)
		if err != nil || len(result.Figures) != 1 || len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], `"broken"`) {
			t.Errorf("%+v: got %d figures, the warnings %q and the error %v", broken, len(result.Figures), result.Warnings, err)
		}
	}
}

func TestOnlyTheTerseLabelsThatArePresentAreExplained(t *testing.T) {
	b := New()
	for _, label := range []string{"n", "ssr first", "ssr second", "sizeable"} {
		b.Fit().Row(label, 1)
	}
	for range 2 {
		if notes := b.Result(analysis.Analysis{}, false).Table("fit").Notes; len(notes) != 1 || notes[0] != "Here ssr is the sum of squared residuals." {
			t.Errorf("the notes are %q", notes)
		}
	}
}
