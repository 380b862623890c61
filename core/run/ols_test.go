package run_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/internal/testkit"
)

// smallPanel has 12 rows in 4 clusters g of equal size; the dummy "one" marks a single row.
const smallPanel = `y,x,z,g,one,same
2.1,1,0.3,a,0,5
2.9,2,1.9,a,0,5
4.4,3,2.2,a,0,5
4.6,4,4.8,b,1,5
6.3,5,4.1,b,0,5
6.8,6,6.6,b,0,5
8.9,7,6.2,c,0,5
8.1,8,9.3,c,0,5
10.7,9,8.4,c,0,5
10.2,10,10.9,d,0,5
12.9,11,10.1,d,0,5
12.4,12,13.5,d,0,5
`

func mustAgree(tb testing.TB, what string, got, want float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= 1e-8*math.Abs(want)) {
		tb.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func mustBeNull(tb testing.TB, result *analysis.Result, id, label, column string) {
	tb.Helper()
	if x, isNumber := cell(tb, result, id, label, column).Number(); isNumber {
		tb.Errorf("%s / %s / %s is %v, not null", id, label, column, x)
	}
}

// mustDrawTest checks that a figure has the statistic on its bootstrap distribution.
func mustDrawTest(tb testing.TB, result *analysis.Result, id string, statistic float64) {
	tb.Helper()
	for _, figure := range result.Figures {
		marks := func(rule analysis.Rule) bool { return rule.Label == "Observed" && math.Abs(rule.At-statistic) < 1e-9 }
		if figure.ID == id && len(figure.Series[0].X) > 0 && slices.ContainsFunc(figure.Rules, marks) {
			return
		}
	}
	tb.Errorf("no figure %q marks %v", id, statistic)
}

func TestOLSRestrictionsAndFunctionsAgree(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	options := `{"se": "hc3", "restrictions": "x = 0.75", "functions": ["x - 0.75", "exp(x)", "(x - 1)^2"], "bootstrap": "residual", "draws": 199}`
	result := mustRun(t, ask(t, "ols", "y ~ x", options), data)
	ratio := number(t, result, "functions", "x-0.75", "t")
	mustAgree(t, "F", number(t, result, "tests", "restrictions", "statistic"), ratio*ratio)
	mustAgree(t, "p", number(t, result, "tests", "restrictions", "p"), number(t, result, "functions", "x-0.75", "p"))
	mustAgree(t, "bootstrap p", number(t, result, "tests", "restrictions bootstrap", "p"), number(t, result, "bootstrap", "x-0.75", "p"))
	mustAgree(t, "transformed end", number(t, result, "functions", "exp(x)", "transformed-upper"), math.Exp(number(t, result, "coefficients", "x", "upper")))
	mustBeNull(t, result, "functions", "(x-1)^2", "transformed-lower")
	mustDrawTest(t, result, "bootstrap x-0.75", ratio)
	mustDrawTest(t, result, "restrictions bootstrap", ratio*ratio)
	if notes := strings.Join(result.Table("bootstrap").Notes, ""); !mentions(notes, "No fit with exp(x) = 0") {
		t.Errorf("notes: %s", notes)
	}
}

func TestOLSLargeSampleLaws(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	exact := mustRun(t, ask(t, "ols", "y ~ x + z", ""), data)
	large := mustRun(t, ask(t, "ols", "y ~ x + z", `{"law": "normal", "level": 0.99}`), data)
	mustAgree(t, "chi-square form", number(t, large, "tests", "all slopes", "statistic"), 2*number(t, exact, "tests", "all slopes", "statistic"))
	mustAgree(t, "critical value", number(t, large, "tests", "all slopes", "critical"), -2*math.Log(0.01))
	reach := number(t, large, "coefficients", "x", "upper") - number(t, large, "coefficients", "x", "estimate")
	mustAgree(t, "normal quantile", reach/number(t, large, "coefficients", "x", "se"), 2.5758293035)
}

func TestOLSNamesWhatIsWrong(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	for _, c := range []struct {
		formula, options string
		warning          []string
		null             [3]string
	}{
		{"y ~ x + I(2*x)", `{"bootstrap": "wild"}`, []string{"collinear", "I(2*x)"}, [3]string{"bootstrap", "I(2*x)", "se"}},
		{"y ~ x + one", `{"se": "hc3"}`, []string{"leverage is one", "line 5"}, [3]string{"coefficients", "one", "se"}},
		{"y ~ x + g", `{"cluster": "g", "se": "cv3"}`, []string{"no standard error", "g[b]"}, [3]string{"coefficients", "g[b]", "se"}},
		{"y ~ g", `{"cluster": "g", "bootstrap": "wild"}`, []string{"is zero", "g[b]"}, [3]string{"coefficients", "g[b]", "p"}},
		{"same ~ x", `{"bootstrap": "pairs"}`, []string{"exact"}, [3]string{"fit", "r2", "value"}},
		{"I(3 - x/7) ~ x", `{"restrictions": "x = 0"}`, []string{"exact"}, [3]string{"tests", "restrictions", "statistic"}},
		{"y ~ x", `{"subset": "x < 3", "se": "hc0"}`, []string{"as many terms as rows"}, [3]string{"coefficients", "x", "se"}},
		{"y ~ x", `{"bootstrap": "pairs", "draws": 1}`, []string{"only 1 draw"}, [3]string{"bootstrap", "x", "se"}},
		{"y ~ x + z", `{"cluster": "x > 6", "restrictions": ["x", "z"]}`, []string{"fewer than the clusters"}, [3]string{"tests", "restrictions", "p"}},
		{"y ~ x", `{"cluster": "g"}`, []string{"only 4 clusters"}, [3]string{}},
		{"y ~ x", `{"cluster": "g", "bootstrap": "wild"}`, []string{"16 Rademacher", "webb"}, [3]string{}},
		{"y ~ x", `{"cluster": "g", "se": "hc1"}`, []string{"ignore the clusters"}, [3]string{}},
		{"y ~ x + one", `{"bootstrap": "pairs"}`, []string{"singular"}, [3]string{}},
		{"y ~ x", `{"bootstrap": "pairs", "functions": "log(x - 0.95)"}`, []string{"log(x-0.95)", "left out"}, [3]string{}},
		{"y ~ x", `{"se": "newey-west", "subset": "x != 5"}`, []string{"gap"}, [3]string{}},
	} {
		t.Run(c.formula+c.options, func(t *testing.T) {
			result := mustRun(t, ask(t, "ols", c.formula, c.options), data)
			if mustWarn(t, result, c.warning...); c.null[0] != "" {
				mustBeNull(t, result, c.null[0], c.null[1], c.null[2])
			}
		})
	}
}

func TestOLSRefusals(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	for options, words := range map[string][]string{
		`{"se": "cv1"}`:                                  {"cluster"},
		`{"cluster": "same"}`:                            {"one cluster"},
		`{"se": "cv3", "cluster": ["g", "one"]}`:         {"cv3", "one cluster column"},
		`{"se": "newey-west", "lags": 12}`:               {"12 lags"},
		`{"se": "newey-west", "bootstrap": "pairs"}`:     {"order of the rows"},
		`{"cluster": "x > 4", "bootstrap": "residual"}`:  {"equal size"},
		`{"cluster": "one + z"}`:                         {"cluster", "interaction(one, z)"},
		`{"restrictions": "x = 1 = 0"}`:                  {"two equations"},
		`{"restrictions": "xx = 1"}`:                     {"restrictions", "did you mean x"},
		`{"bootstrap": "wild", "terms": "intercept"}`:    {"terms", "(Intercept)"},
		`{"restrictions": ["x = 1", "2*x = 2"]}`:         {"redundant"},
		`{"cluster": ["g", "one"], "bootstrap":"pairs"}`: {"two kinds of cluster"},
	} {
		mustRefuse(t, ask(t, "ols", "y ~ x", options), data, words...)
	}
	mustRefuse(t, ask(t, "ols", "y ~ x + g", `{"cluster": "g", "bootstrap": "pairs"}`), data, "singular", "wild")
}

func TestOLSBootstrapOfSomeTermsEqualsThatOfAll(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	for _, options := range []string{`"bootstrap": "pairs"`, `"bootstrap": "wild", "cluster": ["g", "x %% 3"]`, `"bootstrap": "residual", "cluster": "g"`} {
		all := mustRun(t, ask(t, "ols", "y ~ x + z", `{"draws": 99, `+options+`}`), data)
		some := mustRun(t, ask(t, "ols", "y ~ x + z", `{"draws": 99, "terms": "z", `+options+`}`), data)
		for _, column := range []string{"se", "lower", "p"} {
			mustAgree(t, options+" "+column, number(t, some, "bootstrap", "z", column), number(t, all, "bootstrap", "z", column))
		}
		if len(some.Table("bootstrap").Rows) != 1 {
			t.Errorf("rows: %v", some.Table("bootstrap").Rows)
		}
	}
	if result := mustRun(t, ask(t, "ols", "y ~ x", `{"bootstrap": "wild", "draws": 0}`), data); result.Table("bootstrap") != nil {
		t.Error("no draws gave a bootstrap table")
	}
}

func TestClusterDesignShowsWhoRejectsTooOften(t *testing.T) {
	result := mustRun(t, ask(t, "simulate", "", `{"design": "cluster", "n": 300, "replications": 600, "draws": 99}`), nil)
	for test, bounds := range map[string][2]float64{"classical": {0.2, 0.5}, "hc1": {0.2, 0.5}, "cv1": {0.08, 0.18}, "cv3": {0.03, 0.1}, "wild": {0.03, 0.1}} {
		if rate := number(t, result, "rejections", test, "rate"); rate < bounds[0] || rate > bounds[1] {
			t.Errorf("%s rejects at %v, outside %v", test, rate, bounds)
		}
	}
	mustRefuse(t, ask(t, "simulate", "", `{"design": "cluster", "n": 5, "replications": 2}`), nil, "13 clusters")
}

func TestOLSSummaryReadsEachKindOfTerm(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	for formula, want := range map[string]string{
		"y ~ x + z": "higher for each unit more of x", "y ~ g": "where g is b than where it is a", "I(-y) ~ x": "lower for each unit more of x (coefficient -",
		"y ~ cut(x, 2)":  "is (6.5,12] than where it is (0.989,6.5]",
		"y ~ x + I(x^2)": "read with the other terms", "y ~ g*x": "read with the other terms", "y ~ 1": "The mean of y is 7.525",
	} {
		if first := mustRun(t, ask(t, "ols", formula, ""), data).Summary[0]; !strings.Contains(first, want) {
			t.Errorf("%s: %s", formula, first)
		}
	}
}

func TestALevelsLabelNeedsNoBackticks(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	result := mustRun(t, ask(t, "ols", "y ~ g*x", `{"restrictions": "g[b]:x = 0", "functions": "g[c] - g[b]"}`), data)
	ratio := number(t, result, "coefficients", "g[b]:x", "t")
	mustAgree(t, "F", number(t, result, "tests", "restrictions", "statistic"), ratio*ratio)
	gap := number(t, result, "coefficients", "g[c]", "estimate") - number(t, result, "coefficients", "g[b]", "estimate")
	mustAgree(t, "difference", number(t, result, "functions", "g[c]-g[b]", "estimate"), gap)
	if !strings.HasPrefix(result.Summary[0], "The hypothesis that g[b]:x = 0") {
		t.Errorf("the summary starts with %q", result.Summary[0])
	}
}

func TestTheForecastCountsTheClusters(t *testing.T) {
	data, seconds := clusteredTable(5000, 2), map[string]float64{}
	for _, cluster := range []string{"g", "x1"} {
		cost, err := run.Estimate(ask(t, "ols", "y ~ x2", `{"bootstrap": "wild", "cluster": "`+cluster+`"}`), data)
		if err != nil {
			t.Fatal(err)
		}
		seconds[cluster] = cost.Seconds
	}
	if seconds["x1"] < 3*seconds["g"] {
		t.Errorf("5,000 clusters should cost far more than 50: %v", seconds)
	}
}

func TestACurveIsDrawnAgainstItsColumn(t *testing.T) {
	result := mustRun(t, ask(t, "ols", "y ~ poly(x, 2)", ""), testkit.Table(t, "y,x\n9,3\n1,1\n4,2\n25,5\n"))
	fit := result.Figures[0]
	if curve := fit.Series[len(fit.Series)-1]; fit.X.Label != "x" || !slices.Equal(curve.X, []float64{1, 2, 3, 5}) || math.Abs(curve.Y[2]-9) > 1e-12 {
		t.Errorf("got %+v", fit)
	}
}
