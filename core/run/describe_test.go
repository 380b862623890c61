package run_test

import (
	"math"
	"testing"

	"tauscope/internal/testkit"
)

const people = "income,age,town,w\n10,NA,a,1\n20,30,a,3\n60,50,a,1\n5,40,b,2\n"

func TestDescribeKeepsEachVariablesOwnRows(t *testing.T) {
	data := testkit.Table(t, people)
	plain := mustRun(t, ask(t, "describe", "~ . + I(income > 15)", ""), data)
	grouped := mustRun(t, ask(t, "describe", "~ income", `{"group": "town", "weights": "w"}`), data)
	for name, pair := range map[string][2]float64{
		"rows of income": {number(t, plain, "descriptives", "income", "n"), 4},
		"rows of age":    {number(t, plain, "descriptives", "age", "n"), 3},
		"sd":             {number(t, plain, "descriptives", "age", "sd"), 10},
		"quartile":       {number(t, plain, "descriptives", "income", "q3"), 30},
		"share of level": {number(t, plain, "descriptives", "town[b]", "mean"), 0.25},
		"condition":      {number(t, plain, "descriptives", "I(income>15)", "mean"), 0.5},
		"weighted mean":  {number(t, grouped, "descriptives", "income | a", "mean"), 26},
		"lone row":       {number(t, grouped, "descriptives", "income | b", "median"), 5},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-12 {
			t.Errorf("%s: got %v, want %v", name, pair[0], pair[1])
		}
	}
	mustWarn(t, plain, "age is missing in 1 row")
	mustWarn(t, grouped, "single row")
	mustRefuse(t, ask(t, "describe", "~ income * age", ""), data, "joined by +")
	mustRefuse(t, ask(t, "describe", "income ~ age", ""), data, "nothing before the ~")
}
