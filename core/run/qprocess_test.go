package run_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/resample"
	"tauscope/core/table"
	"tauscope/internal/testkit"
)

// spreadingRows has y = 1 + x + (1 + x / 2) e, two normal columns z and w, six rows in the category rare, and groups of five rows.
func spreadingRows(t *testing.T, n int) *table.Table {
	random, text := resample.NewRand(7, 0), &strings.Builder{}
	text.WriteString("y,x,z,w,rare,group,kind\n")
	for i := range n {
		x := 4 * random.Uniform()
		fmt.Fprintln(text, 1+x+(1+x/2)*random.Normal(), ",", x, ",", random.Normal(), ",", random.Normal(), ",", i%(n/6) == 0, ",", i/5, ",", []string{"a", "b", "c"}[i%3])
	}
	return testkit.Table(t, text.String())
}

// mustRepeat checks that the analysis that a result reports, with all that was chosen from the data, gives that result.
func mustRepeat(t *testing.T, result *analysis.Result, data *table.Table, chosen ...string) {
	t.Helper()
	if !slices.Equal(result.Analysis.Automatic, chosen) {
		t.Errorf("the options chosen from the data are %q, want %q", result.Analysis.Automatic, chosen)
	}
	for _, again := range mustRun(t, result.Analysis, data).Tables {
		if first := result.Table(again.ID); first == nil || !reflect.DeepEqual(*first, again) {
			t.Errorf("table %q changed from %v to %v", again.ID, first, again)
		}
	}
}

func mustSay(t *testing.T, result *analysis.Result, words ...string) {
	t.Helper()
	if !slices.ContainsFunc(result.Summary, func(sentence string) bool { return mentions(sentence, words...) }) {
		t.Errorf("no sentence mentions %q: %q", words, result.Summary)
	}
}

func mustDraw(t *testing.T, result *analysis.Result, ids ...string) {
	t.Helper()
	for _, id := range ids {
		if !slices.ContainsFunc(result.Figures, func(figure analysis.Figure) bool { return figure.ID == id }) {
			t.Errorf("there is no figure %q", id)
		}
	}
}

func TestQprocessTestsTermsJointlyAndAlone(t *testing.T) {
	data := spreadingRows(t, 400)
	joint := mustRun(t, ask(t, "qprocess", "y ~ x + z", `{"draws": 99}`), data)
	alone := mustRun(t, ask(t, "qprocess", "y ~ x + z", `{"draws": 99, "terms": "z"}`), data)
	for _, row := range joint.Table("tests").Rows {
		for _, column := range []string{"statistic", "critical", "p"} {
			if got, want := number(t, joint, "tests z", row.Label, column), number(t, alone, "tests", row.Label, column); math.Abs(got-want) > 1e-10 {
				t.Errorf("%s of %s is %v for z among others, but %v for z alone", column, row.Label, got, want)
			}
		}
	}
	mustSay(t, joint, "x and z", "location shift is rejected")
	mustSay(t, alone, "no effect", "not rejected")
	mustDraw(t, joint, "path x", "path z", "test location CvM", "test nonnegative KS")
	mustRepeat(t, joint, data, "terms", "bootstrap")
}

func TestQprocessChoosesASize(t *testing.T) {
	data := spreadingRows(t, 120)
	for _, scheme := range []string{"m-of-n", "subsample", "block"} {
		result := mustRun(t, ask(t, "qprocess", "y ~ x", `{"draws": 49, "terms": "x", "bootstrap": "`+scheme+`"}`), data)
		if size := number(t, result, "fit", "size", "value"); !slices.Contains([]float64{27, 34, 41, 48, 54, 61}, size) {
			t.Errorf("%s: the size is %v, want K 120^0.4 for K from 4 to 9", scheme, size)
		}
		mustRepeat(t, result, data, "size")
	}
}

func TestQprocessHandlesSingularResamples(t *testing.T) {
	data := spreadingRows(t, 600)
	request := func(formula, options string) analysis.Analysis {
		return ask(t, "qprocess", formula, `{"draws": 99, "tau": [0.3, 0.5, 0.7], `+options+`}`)
	}
	raised := mustRun(t, request("y ~ x + rare", `"bootstrap": "m-of-n"`), data)
	mustWarn(t, raised, "raised from 129", "singular")
	if draws := number(t, raised, "fit", "draws", "value"); draws < 95 {
		t.Errorf("only %v of 99 draws are left at the raised size", draws)
	}
	mustWarn(t, mustRun(t, request("y ~ x + rare", `"bootstrap": "m-of-n", "size": 150`), data), "of 99 draws had a singular design")
	mustRefuse(t, request("y ~ x + rare", `"bootstrap": "m-of-n", "size": 20`), data, "singular", `raise "size"`)
	mustWarn(t, mustRun(t, request("y ~ x + I(group == 3)", `"cluster": "group"`), data), "weighted bootstrap was used")
}

func TestQprocessSaysWhatItCannotTest(t *testing.T) {
	data := spreadingRows(t, 60)
	for _, c := range []struct{ formula, options, missing, warning string }{
		{"y ~ x", `{"draws": 0}`, "no-effect KS", "need draws"},
		{"y ~ x", `{"draws": 19, "tau": 0.5}`, "location KS", "two quantiles"},
		{"y ~ x", `{"draws": 19, "tau": [0.3, 0.6]}`, "location-scale CvM", "three for"},
		{"y ~ x - 1", `{"draws": 19, "weight": "identity"}`, "location-scale CvM", "second coefficient"},
		{"y ~ x", `{"bootstrap": "block", "size": 55}`, "", `lower "size"`},
		{"I(2 * x) ~ x", `{"draws": 19}`, "no-effect CvM", "exact"},
		{"I(0 * x + 1) ~ x", `{"draws": 19, "shift": "ols"}`, "location CvM", "exact"},
		{"I(2 * x) ~ x", `{"draws": 19, "weight": "identity"}`, "", "exact"},
		{"y ~ x + z", `{"draws": 1}`, "", "too few"},
		{"y ~ x", `{"draws": 2}`, "", "too few"},
		{"pmax(round(y), 4) ~ kind", `{"draws": 19}`, "", "pseudo-inverse"},
	} {
		result := mustRun(t, ask(t, "qprocess", c.formula, c.options), data)
		if mustWarn(t, result, c.warning); c.missing != "" && cell(t, result, "tests", c.missing, "statistic") != (analysis.Value{}) {
			t.Errorf("%s %s: %s should be null", c.formula, c.options, c.missing)
		}
	}
}

func TestQprocessBlamesTiesOnlyWhereThereAreSome(t *testing.T) {
	data := spreadingRows(t, 100)
	for formula, terms := range map[string]string{"y ~ x": `["(Intercept)", "x"]`, "y ~ x + z - 1": `["x", "z"]`, "y ~ x - 1": `"x"`} {
		if result := mustRun(t, ask(t, "qprocess", formula, `{"draws": 49, "terms": `+terms+`}`), data); warns(result, "ties") {
			t.Errorf("%s: a continuous outcome drew the warnings %q", formula, result.Warnings)
		}
	}
}

func TestQprocessCallsANearMissInconclusive(t *testing.T) {
	data := spreadingRows(t, 400)
	for _, c := range []struct {
		formula       string
		lowest, below float64
		want          bool
	}{{"y ~ x", 0, 0.05, false}, {"y ~ w", 0.5, 1, false}, {"y ~ z", 0.05, 0.5, true}} {
		result := mustRun(t, ask(t, "qprocess", c.formula, `{"draws": 99}`), data)
		if p := number(t, result, "tests", "location CvM", "p"); p < c.lowest || p >= c.below || warns(result, "conservative", "location (p") != c.want {
			t.Errorf("%s: p is %v, and the warnings are %q", c.formula, p, result.Warnings)
		}
	}
}

func TestQprocessRefusals(t *testing.T) {
	data := spreadingRows(t, 60)
	mustRefuse(t, ask(t, "qprocess", "y ~ 1", ""), data, "terms", "only an intercept")
	mustRefuse(t, ask(t, "qprocess", "y ~ x + kind", `{"terms": "kind"}`), data, "kind[b]")
	mustRefuse(t, ask(t, "qprocess", "y ~ x + I(2 * x)", `{"terms": "I(2 * x)"}`), data, "collinear")
	mustRefuse(t, ask(t, "qprocess", "y ~ x", `{"bootstrap": "subsample", "size": 60}`), data, "size", "60 rows")
	mustRefuse(t, ask(t, "qprocess", "y ~ x", `{"bootstrap": "m-of-n", "size": 13, "cluster": "group"}`), data, "size", "12 clusters")
	mustRefuse(t, ask(t, "qprocess", "y ~ x", `{"bootstrap": "block", "size": 1}`), data, "size", "singular")
	mustRefuse(t, ask(t, "qprocess", "y ~ x", `{"bootstrap": "block", "cluster": "group"}`), data, "cluster")
}

func TestChernozhukovDesignShowsThePaperBesideIt(t *testing.T) {
	result := mustRun(t, ask(t, "simulate", "", `{"design": "chernozhukov", "n": 100, "k": 5, "effect": 0.5, "replications": 20, "draws": 49}`), nil)
	if rate, paper := number(t, result, "rejections", "location CvM", "rate"), number(t, result, "rejections", "location CvM", "paper"); rate < 0.8 || paper != 0.98 {
		t.Errorf("the power is %v, and the paper's %v; want both near 0.98", rate, paper)
	}
	if got := number(t, result, "paper table 1", "n=200 h=0.6", "power-0.2"); got != 0.406 {
		t.Errorf("the Khmaladze test's power is %v, want 0.406", got)
	}
}

func TestQprocessWarnsOfFewClusters(t *testing.T) {
	mustWarn(t, mustRun(t, ask(t, "qprocess", "y ~ x", `{"cluster": "school", "draws": 19}`), quantileData(t, 100)), "only 12 clusters")
}
