package preview

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"

	"tauscope/core/table"
)

func TestOfSummarisesEachKind(t *testing.T) {
	nan := math.NaN()
	question := &table.Question{Column: "children", Line: 4, Value: "many", Doubt: "is not a number"}
	got := Of(&table.Table{Rows: 4, Columns: []*table.Column{
		{Name: "children", Kind: table.Number, Numbers: []float64{3, 0, nan, 0}, Problem: question},
		{Name: "region", Kind: table.Text, Codes: []int32{1, -1, 1, 0}, Levels: []string{"north", "south"}},
		{Name: "union", Kind: table.Logical, Numbers: []float64{1, 1, 0, 1}},
		{Name: "hired", Kind: table.Date, Numbers: []float64{-1, nan, nan, -1}},
	}}, Origin{})
	want := []Column{
		{Name: "children", Kind: table.Number, Missing: 1, Max: 3, Histogram: []int{2, 0, 0, 1}, Distinct: 2, Values: []string{"0", "3"}, Problem: question.Error(), Question: question},
		{Name: "region", Kind: table.Text, Missing: 1, Top: []Level{{"south", 2}, {"north", 1}}, Distinct: 2, Values: []string{"north", "south"}},
		{Name: "union", Kind: table.Logical, Top: []Level{{"TRUE", 3}, {"FALSE", 1}}, Distinct: 2, Values: []string{"FALSE", "TRUE"}},
		{Name: "hired", Kind: table.Date, Missing: 2, Min: -1, Max: -1, Histogram: []int{2}, Distinct: 1, Values: []string{"1969-12-31"}},
	}
	for i := range want {
		if !reflect.DeepEqual(got.Columns[i], want[i]) {
			t.Errorf("got  %+v\nwant %+v", got.Columns[i], want[i])
		}
	}
	if !slices.Equal(got.Head[0], []string{"3", "south", "TRUE", "1969-12-31"}) || !slices.Equal(got.Head[1], []string{"0", "", "TRUE", ""}) {
		t.Errorf("head %q", got.Head)
	}
}

func TestHistogramsCountEveryFiniteNumber(t *testing.T) {
	many := make([]float64, 1000)
	for i := range many {
		many[i] = math.Sqrt(float64(i))
	}
	for _, c := range []struct {
		numbers []float64
		finite  int
	}{
		{many, 1000},
		{[]float64{math.NaN()}, 0},
		{[]float64{math.Inf(-1), 1, 2.5, math.Inf(1)}, 2},
		{[]float64{-math.MaxFloat64, 0, math.MaxFloat64}, 3},
		{[]float64{0, math.SmallestNonzeroFloat64}, 2},
	} {
		column, total := summarise(&table.Column{Kind: table.Number, Numbers: c.numbers}), 0
		for _, count := range column.Histogram {
			total += count
		}
		if _, err := json.Marshal(column); err != nil || total != c.finite || len(column.Values) > fewNumbers {
			t.Errorf("%+v counts %d of %d; %v", column, total, c.finite, err)
		}
	}
}

func TestListedNumbersAreExact(t *testing.T) {
	column := summarise(&table.Column{Kind: table.Number, Numbers: []float64{1.0 / 3, 2000000, 1e-30}})
	if want := []string{"1e-30", "0.3333333333333333", "2000000"}; !slices.Equal(column.Values, want) {
		t.Errorf("got %q, which a subset would not match", column.Values)
	}
}
