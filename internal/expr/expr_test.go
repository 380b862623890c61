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
		{Name: "rating", Kind: table.Text, Codes: []int32{0, 1, 0, -1}, Levels: []string{"good", "poor"}, LevelNumbers: []float64{5, 1}},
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
	"log(x)":                                  "undefined 0 1.386294 NA",
	"exp(log(x))":                             "undefined 1 4 NA",
	"sqrt(x - 1)":                             "undefined 0 1.732051 NA",
	"ifelse(x > 0, log(x), -1)":               "-1 0 1.386294 NA",
	"x > 0 & log(x) < 1":                      "0 1 0 NA",
	"x > 1 | smsa == 'no'":                    "1 0 1 1",
	"is.na(X)":                                "0 0 0 1",
	"pmin(x, 2, `my income` / 20)":            "0 1 1.5 NA",
	"smsa * `my income`":                      "0 20 30 0",
	`region == "south"`:                       "1 0 1 NA",
	`region != “north”`:                       "1 0 1 NA",
	`smsa == "YES"`:                           "0 1 1 0",
	`smsa == 1`:                               "0 1 1 0",
	`region %in% c("north", NA)`:              "0 1 0 1",
	"x %in% c(0, 3:5)":                        "1 0 1 NA",
	`day >= "1970-02-01"`:                     "0 0 1 1",
	"x - mean(x) * 3":                         "-5 -4 -1 NA",
	"quantile(`my income`, 0.25)":             "17.5",
	"scale(`my income`)":                      "-1.161895 -0.387298 0.387298 1.161895",
	"scale(`my income`, scale = FALSE)":       "-15 -5 5 15",
	"var(`my income`)":                        "166.666667",
	"signif(1234.5, 2)":                       "1200",
	"is.finite(log(x))":                       "0 1 1 0",
	"interaction(smsa, region)":               "no.South yes.north yes.South NA",
	"factor(x * 0.1 + 0.2)":                   "0.2 0.3 0.6 NA",
	`factor(x, c(4, 0, 7), c("a", "b", "c"))`: "b NA a NA",
	"cut(x, 2, labels = FALSE)":               "1 1 2 NA",
	"cut(x, c(-1, 1234), dig.lab = 4)":        "(-1,1234] (-1,1234] (-1,1234] NA",
	"cut(`my income`, quantile(`my income`))": "NA (17.5,25] (25,32.5] (32.5,40]",
	"cut(x, quantile(x, c(0, 0.5, 1)))":       "NA (0,1] (1,4] NA",
	"rating + 1":                              "6 2 6 NA",
	"rating == 5":                             "1 0 1 NA",
	"rating %in% 1:2":                         "0 1 0 NA",
	`rating == "poor"`:                        "0 1 0 NA",
	"factor(day)":                             "1970-01-01 1970-01-02 1970-02-01 1971-01-01",
	`ifelse(x > 0, "some", "none")`:           "none some some NA",
	"cut(x, c(0, 1, Inf))":                    "NA (0,1] (1,Inf] NA",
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
		{"lgo(x)", "lgo", "log", "no function"},
		{"lag(x)", "lag(x)", "", "add that column"},
		{"L2.x", "L2.x", "", "add that column"},
		{"i.region", "i.region", "factor(region)", "Stata"},
		{"ib4.x", "ib4.x", `relevel(factor(x), "4")`, "Stata"},
		{"c.x#c.x", "#", "", "I(x^2)"},
		{"x == .", ".", "", "is.na"},
		{"df$x", "$", "", "name alone"},
		{"ns(x, df = 3)", "ns(x, df = 3)", "", "poly(x, 3)"},
		{"1 + poly(x, 2)", "poly(x, 2)", "", "only be a term"},
		{"max(x, 0)", "max", "pmax", "row by row"},
		{"mean(x, 0.1)", "0.1", "", "one argument more"},
		{"rollmean3(x)", "rollmean3(x)", "", "lists those"},
		{`x > "2020-01-01"`, "x", "", "not dates"},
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

func TestBaseLevelsAreRs(t *testing.T) {
	for source, want := range map[string]string{
		`relevel(factor(x), "1")`: "1", "relevel(factor(x), 1)": "0", "relevel(factor(x), ref = 4)": "4", "relevel(region, 2)": "South",
	} {
		node, err := expr.Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		if value, err := smallScope().Eval(node); err != nil || value.Levels[0] != want {
			t.Errorf("%s: got %v (%v), want the base %s", source, value, err, want)
		}
	}
}
