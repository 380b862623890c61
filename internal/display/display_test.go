package display

import (
	"math"
	"testing"

	"tauscope/core/analysis"
)

func TestNumbersAsPeopleReadThem(t *testing.T) {
	for _, c := range [][2]string{
		{Number(0.0935462), "0.09355"}, {Number(-1234.567), "-1235"}, {Number(28155), "28155"}, {Number(9.99996), "10.00"},
		{Number(1.25e-7), "1.250e-07"}, {Number(math.NaN()), Null}, {Exact(0.1 + 0.2), "0.3"}, {Percent(1 - 0.95), "5%"},
		{P(0, 999), "< 1/999"}, {P(3e-9, 0), "< 0.0001"}, {PClause(0.03124, 0), "p = 0.0312"}, {PClause(0, 99), "p < 1/99"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestEmptyColumnsAreLeftOut(t *testing.T) {
	table := analysis.Table{Columns: []analysis.Column{{ID: "df"}, {ID: "df2"}}, Rows: []analysis.Row{{}}}
	if got := Columns(table); len(got) != 2 {
		t.Errorf("a table without values has the columns %v", got)
	}
	table.Rows = append(table.Rows, analysis.Row{Values: map[string]analysis.Value{"df": analysis.NumberValue(0), "df2": {}}})
	if got := Columns(table); len(got) != 1 || got[0].ID != "df" {
		t.Errorf("the columns are %v", got)
	}
}
