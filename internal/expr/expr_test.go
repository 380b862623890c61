package expr_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"tauscope/core/table"
	"tauscope/internal/expr"
)

func smallScope() *expr.Scope {
	return &expr.Scope{Columns: []*table.Column{
		{Name: "x", Kind: table.Number, Numbers: []float64{0, 1, 4, math.NaN()}},
		{Name: "my income", Kind: table.Number, Numbers: []float64{10, 20, 30, 40}},
		{Name: "region", Kind: table.Text, Codes: []int32{1, 0, 1, -1}, Levels: []string{"north", "South"}},
		{Name: "smsa", Kind: table.Text, Codes: []int32{0, 1, 1, 0}, Levels: []string{"no", "yes"}},
		{Name: "day", Kind: table.Date, Numbers: []float64{0, 1, 31, 365}},
	}}
}

func evaluate(source string) (string, error) {
	node, err := expr.Parse(source)
	if err != nil {
		return "", err
	}
	value, err := smallScope().Eval(node)
	if err != nil {
		return "", err
	}
	cells := make([]string, expr.Length(value))
	for i := range cells {
		switch {
		case value.Missing(i):
			cells[i] = "NA"
		case value.Kind == table.Text:
			cells[i] = value.Levels[value.Codes[i]]
		case math.IsInf(value.Numbers[i], 0):
			cells[i] = "undefined"
		default:
			cells[i] = expr.Spell(table.Number, math.Round(value.Numbers[i]*1e6)/1e6)
		}
	}
	return strings.Join(cells, " "), nil
}

var evaluations = map[string]string{
	"-2^2": "-4", "2^3^2": "512", "2**-1": "0.5", "1 - 2 - 3": "-4", "2 + 3 * 4 / 8": "3.5", "-7 %% 3": "2", "7 %/% 2": "3",
	"1e-3 * .5e1": "0.005", "!1 == 2": "1", "TRUE | FALSE & FALSE": "1", "3 − 1": "2", "round(2.5) + round(1.26, 1)": "3.3",
	"log(8, base = 2)": "3", "qnorm(pnorm(1.5))": "1.5",
	"log(x)":                        "undefined 0 1.386294 NA",
	"exp(log(x))":                   "undefined 1 4 NA",
	"sqrt(x - 1)":                   "undefined 0 1.732051 NA",
	"ifelse(x > 0, log(x), -1)":     "-1 0 1.386294 NA",
	"x > 0 & log(x) < 1":            "0 1 0 NA",
	"x > 1 | smsa == 'no'":          "1 0 1 1",
	"is.na(X)":                      "0 0 0 1",
	"pmin(x, 2, `my income` / 20)":  "0 1 1.5 NA",
	"smsa * `my income`":            "0 20 30 0",
	`region == "south"`:             "1 0 1 NA",
	`region != “north”`:             "1 0 1 NA",
	`smsa == "YES"`:                 "0 1 1 0",
	`smsa == 1`:                     "0 1 1 0",
	`region %in% c("north", NA)`:    "0 1 0 1",
	"x %in% c(0, 3:5)":              "1 0 1 NA",
	`day >= "1970-02-01"`:           "0 0 1 1",
	"x - mean(x) * 3":               "-5 -4 -1 NA",
	"quantile(`my income`, 0.25)":   "17.5",
	"scale(`my income`)":            "-1.161895 -0.387298 0.387298 1.161895",
	"factor(day)":                   "1970-01-01 1970-01-02 1970-02-01 1971-01-01",
	`ifelse(x > 0, "some", "none")`: "none some some NA",
	"cut(x, c(0, 1, Inf))":          "NA (0,1] (1,Inf] NA",
	"cut(x, c(-Inf, 1, 4), right = FALSE, include.lowest = TRUE)": "[-Inf,1) [1,4] [1,4] NA",
	`cut(x, 2, labels = c("low", "high"))`:                        "low low high NA",
}

func TestEvaluatesAsRDoes(t *testing.T) {
	for source, want := range evaluations {
		if got, err := evaluate(source); got != want {
			t.Errorf("%s: got %q (%v), want %q", source, got, err, want)
		}
	}
}

func TestErrorsPointAtTheSpot(t *testing.T) {
	for _, c := range []struct{ source, spot, replacement, words string }{
		{"1 + regoin", "regoin", "region", "no column"},
		{"income", "income", "`my income`", "no column"},
		{"region == north", "north", `"north"`, "quotes"},
		{`region == "nort"`, `"nort"`, `"north"`, "never"},
		{"x = 4", "=", "==", "compare"},
		{"ln(x)", "ln", "log", "no function"},
		{"log(x", "(", "", "never closed"},
		{"x + 1)", ")", "", "closes nothing"},
		{"my income", "income", "", "backticks"},
		{"x +", "", "", "ends too early"},
		{"2x", "2x", "", "2*x"},
		{"`x", "`", "", "never closed"},
		{"0 < x < 2", "<", "", "chained"},
		{"log(region)", "region", "", "is text"},
		{"x $ 1", "$", "", "no meaning"},
		{"ifelse(x, 1)", "ifelse(x, 1)", "", `"no"`},
		{strings.Repeat("(", 100) + "x", "(", "", "limit"},
	} {
		_, err := evaluate(c.source)
		var spot *expr.Error
		if !errors.As(err, &spot) || c.source[spot.Start:spot.End] != c.spot || spot.Replacement != c.replacement || !strings.Contains(spot.Message, c.words) {
			t.Errorf("%s: got %#v", c.source, err)
		}
	}
}

func TestQuotedNamesReadBack(t *testing.T) {
	for _, name := range []string{"x", "y.net", "Durée", "my income", "2020", ".5x", ".", "a`b\\c", "a-b", "%"} {
		if node, err := expr.Parse(expr.QuoteName(name)); err != nil || node.Kind != expr.Name || node.Name != name {
			t.Errorf("%q is written %s, which reads as %v, %v", name, expr.QuoteName(name), node, err)
		}
	}
}
