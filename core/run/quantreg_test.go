package run_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/resample"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/testkit"
)

// quantileLines returns the lines of a table: y fans out with x, count is y rounded, and rare marks one row.
func quantileLines(rows int) []string {
	random := resample.NewRand(1, 0)
	lines := []string{"y,count,x,level,group,rare,school,w"}
	for i := range rows {
		x := 4 * random.Uniform()
		y := x + (1+x)*random.Normal()
		lines = append(lines, fmt.Sprintf("%v,%v,%v,%d,%c,%d,%d,%d", y, max(0, math.Round(y)), x, i%4, 'a'+i%3, 1/(i+1), i%12, 1+i%2))
	}
	return lines
}

func quantileData(tb testing.TB, rows int) *table.Table {
	return testkit.Table(tb, strings.Join(quantileLines(rows), "\n"))
}

func runQuantiles(t *testing.T, formula, options string) *analysis.Result {
	t.Helper()
	return mustRun(t, ask(t, "quantreg", formula, options), quantileData(t, 240))
}

func TestQuantregTablesAndFiguresAgree(t *testing.T) {
	result := runQuantiles(t, "y ~ x", `{"draws": 199, "contrasts": [[0.25, 0.75], [0.9, 0.5]]}`)
	at := func(tau, column string) float64 { return number(t, result, "coefficients tau="+tau, "x", column) }
	critical := number(t, result, "bands", "x", "critical")
	if critical < 2.3 || critical > 3.6 || math.Abs(at("0.5", "band-upper")-at("0.5", "estimate")-critical*at("0.5", "se")) > 1e-12 {
		t.Errorf("the band's critical value is %v, and its upper end %v", critical, at("0.5", "band-upper"))
	}
	if got, want := number(t, result, "contrast tau=0.75-0.25", "x", "estimate"), at("0.75", "estimate")-at("0.25", "estimate"); got != want {
		t.Errorf("the contrast is %v, want %v", got, want)
	}
	if number(t, result, "paths", "x", "tau=0.9") != at("0.9", "estimate") || number(t, result, "tests", "equal slopes", "df") != 18 {
		t.Error("the paths differ from the coefficients, or the test has the wrong df")
	}
	var ids []string
	for _, figure := range result.Figures {
		ids = append(ids, figure.ID)
	}
	if want := []string{"fitted", "path x", "path (Intercept)", "curve"}; !slices.Equal(ids, want) {
		t.Fatalf("the figures are %q, want %q", ids, want)
	}
	path, median := result.Figures[1], result.Figures[0].Series[3]
	if path.Bands[0].Lower[9] != at("0.5", "band-lower") || path.Bands[1].Lower[9] != at("0.5", "lower") || path.Rules[0].At != number(t, result, "paths", "x", "ols") {
		t.Error("the path's bands or its least-squares line differ from the tables")
	}
	last := len(median.X) - 1
	if slope := (median.Y[last] - median.Y[0]) / (median.X[last] - median.X[0]); math.Abs(slope-at("0.5", "estimate")) > 1e-12 {
		t.Errorf("the line %q has slope %v, want %v", median.Label, slope, at("0.5", "estimate"))
	}
}

func TestEqualSlopesIgnoresHowTheConstantIsSpelled(t *testing.T) {
	const options = `{"tau": [0.31, 0.52, 0.73], "se": "ker"}`
	usual, cells := runQuantiles(t, "y ~ group + x", options), runQuantiles(t, "y ~ x + group - 1", options)
	for _, column := range []string{"statistic", "df", "p"} {
		if got, want := number(t, cells, "tests", "equal slopes", column), number(t, usual, "tests", "equal slopes", column); math.Abs(got-want) > 1e-8*want {
			t.Errorf("without an intercept the %s is %v, want %v", column, got, want)
		}
	}
	if df := number(t, runQuantiles(t, "y ~ x + level - 1", options), "tests", "equal slopes", "df"); df != 4 {
		t.Errorf("with no constant every term is a slope, but df is %v", df)
	}
}

func TestQuantregComparesTheEndsWhereItCannotTestJointly(t *testing.T) {
	if first := runQuantiles(t, "y ~ x", `{"draws": 49}`).Summary[0]; !mentions(first, "0.05 and quantile 0.95", "differs for x") {
		t.Errorf("the summary starts: %s", first)
	}
}

func TestQuantregShowsEstimatesBeforeBands(t *testing.T) {
	var bands []int
	options := run.Options{Preview: func(provisional *analysis.Result) { bands = append(bands, len(provisional.Figures[1].Bands)) }}
	if _, err := run.Run(throughWorkers(t.Context()), ask(t, "quantreg", "y ~ x", `{"draws": 49}`), quantileData(t, 100), options); err != nil || !slices.Equal(bands, []int{0, 2}) {
		t.Errorf("the previews have %v bands (error %v), want none and then two", bands, err)
	}
}

func TestQuantregIgnoresTheOrderOfTiedRows(t *testing.T) {
	lines := quantileLines(240)
	a := ask(t, "quantreg", "count ~ group + level", `{"se": "none"}`)
	first := mustRun(t, a, testkit.Table(t, strings.Join(lines, "\n")))
	slices.Sort(lines[1:])
	second := mustRun(t, a, testkit.Table(t, strings.Join(lines, "\n")))
	for _, row := range first.Table("paths").Rows {
		for column := range row.Values {
			if got, want := number(t, second, "paths", row.Label, column), number(t, first, "paths", row.Label, column); math.Abs(got-want) > 1e-12 {
				t.Errorf("%s at %s is %v in one order and %v in another", row.Label, column, got, want)
			}
		}
	}
	if mustWarn(t, first, "not unique"); len(first.Warnings) != 1 || !slices.Equal(first.Warnings, second.Warnings) {
		t.Errorf("the warnings are %q and %q, want one, the same", first.Warnings, second.Warnings)
	}
}

func TestQuantregSwitchesToWeightsOnlyIfUnset(t *testing.T) {
	automatic := runQuantiles(t, "y ~ x + rare", `{"tau": 0.4, "draws": 99}`)
	mustWarn(t, automatic, "singular", "weighted")
	if got := automatic.Analysis.Options.Text("bootstrap"); got != "weighted" || number(t, automatic, "fit", "draws", "value") != 99 {
		t.Errorf("the bootstrap is %q, or lost draws", got)
	}
	mustWarn(t, runQuantiles(t, "y ~ x + rare", `{"tau": 0.4, "draws": 99, "bootstrap": "pairs"}`), "of 99 draws", "singular")
	mustWarn(t, runQuantiles(t, "y ~ x + I(school == 3)", `{"tau": 0.4, "draws": 99, "cluster": "school"}`), "singular", "weighted")
	if got := runQuantiles(t, "y ~ x", `{"tau": 0.4, "draws": 99}`).Analysis.Options.Text("bootstrap"); got != "pairs" {
		t.Errorf("the bootstrap is %q, want pairs", got)
	}
}

func TestQuantregCurve(t *testing.T) {
	const formula = "y ~ scale(x) + I((x - mean(x))^2) + relevel(group, \"b\") + factor(level) + w + school" // w is collinear
	result := runQuantiles(t, formula, `{"se": "ker", "at": ["x = 40", "group = c", "level = 2"]}`)
	x := quantileData(t, 240).Columns[2].Numbers
	mean, squares := 0.0, 0.0
	for _, value := range x {
		mean, squares = mean+value/240, squares+value*value
	}
	row := map[string]float64{
		"(Intercept)": 1, "scale(x)": (40 - mean) / math.Sqrt((squares-240*mean*mean)/239), "I((x-mean(x))^2)": (40 - mean) * (40 - mean),
		`relevel(group,"b")[c]`: 1, "factor(level)[2]": 1, "school": 5.5,
	}
	var fitted, shown []float64
	crossings := 0.0
	for k, tau := range result.Table("curve").Rows {
		fit := 0.0
		for label, value := range row {
			fit += value * number(t, result, "paths", label, tau.Label)
		}
		if fitted, shown = append(fitted, fit), append(shown, number(t, result, "curve", tau.Label, "estimate")); k > 0 && fit < fitted[k-1] {
			crossings++
		}
	}
	slices.Sort(fitted)
	if !slices.EqualFunc(shown, fitted, func(a, b float64) bool { return math.Abs(a-b) < 1e-8 }) || number(t, result, "fit", "crossings", "value") != crossings {
		t.Errorf("the curve is %v, want %v with %v crossings", shown, fitted, crossings)
	}
	mustWarn(t, result, "cross", "sorted", "x = 40")
}

func TestQuantregSaysWhatIsDoubtful(t *testing.T) {
	for _, c := range []struct{ formula, options, warning string }{
		{"y ~ x", `{"tau": 0.005, "se": "nid"}`, "too extreme"},
		{"y ~ x", `{"weights": "10^(-5 * x)", "se": "ker"}`, "smallest weights"},
		{"y ~ x", `{"draws": 1}`, "one draw"},
		{"y ~ x", `{"draws": 2}`, "at least 19 draws"},
		{"y ~ x", `{"tau": 0.5, "draws": 19, "cluster": "school"}`, "only 12 clusters"},
		{"count ~ x", `{"draws": 29}`, "mass point"},
		{"count ~ x", `{"se": "ker"}`, "heavy ties"},
		{"count ~ level", `{"se": "nid"}`, "no standard errors"},
		{"count ~ level", `{"se": "nid"}`, "set to zero"},
		{"I(0 * y + 3) ~ x", `{"draws": 19}`, "constant"},
		{"I(2 * x) ~ x", `{"draws": 19}`, "exact"},
		{"I(2 * x) ~ x", `{"se": "iid"}`, "exact"},
		{"y ~ x", `{"draws": 19, "subset": "school < 2 & x < 0.15", "bootstrap": "weighted"}`, "extreme"},
	} {
		t.Run(c.warning, func(t *testing.T) { mustWarn(t, runQuantiles(t, c.formula, c.options), c.warning) })
	}
	for _, se := range []string{"bootstrap", "nid", "ker", "iid", "density", "none"} {
		mustWarn(t, mustRun(t, ask(t, "quantreg", "y ~ x", fmt.Sprintf(`{"se": %q, "draws": 19}`, se)), quantileData(t, 2)), "exact")
	}
	if result := runQuantiles(t, "y ~ x", `{"draws": 0}`); len(result.Table("coefficients tau=0.5").Columns) != 1 || len(result.Warnings) > 0 {
		t.Errorf("without draws there should be estimates alone; the warnings are %q", result.Warnings)
	}
	if summary := runQuantiles(t, "y ~ x + w", `{"draws": 99}`).Summary; !mentions(strings.Join(summary, " "), "360 draws", "qprocess") {
		t.Errorf("the summary does not say why there is no test: %q", summary)
	}
}

func TestQuantregRefuses(t *testing.T) {
	data := quantileData(t, 60)
	for options, words := range map[string][]string{
		`{"se": "nid", "cluster": "school"}`:             {"cluster", "bootstrap"},
		`{"cluster": "x > -1"}`:                          {"one cluster"},
		`{"tau": [0.1, 0.5], "contrasts": [[0.9, 0.1]]}`: {"contrasts", "0.9"},
		`{"contrasts": [[0.5, 0.5]]}`:                    {"contrasts", "itself"},
		`{"at": "xx = 1"}`:                               {`"at"`, "did you mean x"},
		`{"at": "x"}`:                                    {`"at"`, "value"},
		`{"at": "x = -1"}`:                               {"log(x)", "undefined"},
		`{"at": "x = big"}`:                              {"big", "number"},
		`{"at": ["x = 1", "x = 2"]}`:                     {"twice"},
		`{"at": "group = d"}`:                            {`"d"`, "group"},
		`{"at": "level = 1.5"}`:                          {"factor(level)"},
		`{"subset": "count == 0", "bootstrap": "score"}`: {"score", "pairs"},
		`{"bootstrap": "pairs", "cluster": "level"}`:     {"singular", "weighted"},
	} {
		mustRefuse(t, ask(t, "quantreg", "count ~ log(x) + group + factor(level)", options), data, words...)
	}
}
