package run_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/resample"
	"tauscope/core/table"
	"tauscope/internal/testkit"
)

// spellTable has a duration, censored as time and exit, that the treatment d doubles, and that a random offer z predicts.
func spellTable(tb testing.TB, rows int) *table.Table {
	random := resample.NewRand(1, 0)
	var text strings.Builder
	text.WriteString("spell,time,exit,d,z,x,coin,arm,site\n")
	flag := map[bool]int{true: 1}
	for i := range rows {
		x, z := random.Uniform(), random.Uniform() < 0.5
		d := z != (random.Uniform() < 0.1)
		spell, window := (1+x)*float64(1+flag[d])*random.Exponential(), 8*random.Exponential()
		fmt.Fprintf(&text, "%.5f,%.5f,%d,%d,%d,%.4f,%d,%s,%d\n", spell, min(spell, window), flag[spell <= window], flag[d], flag[z], x,
			random.IntN(2), []string{"placebo", "drug"}[flag[d]], i%5)
	}
	return testkit.Table(tb, text.String())
}

func treatmentFigure(tb testing.TB, result *analysis.Result, id string) analysis.Figure {
	tb.Helper()
	place := slices.IndexFunc(result.Figures, func(f analysis.Figure) bool { return f.ID == id })
	if place < 0 {
		tb.Fatalf("there is no figure %q", id)
	}
	return result.Figures[place]
}

func TestTreatmentSaysAndMarksWhereTheBandExcludesZero(t *testing.T) {
	data := spellTable(t, 1500)
	result := mustRun(t, ask(t, "treatment", "Surv(time, exit) ~ x", `{"treatment": "d", "draws": 99, "horizon": 6}`), data)
	if summary := strings.Join(result.Summary, "\n"); !mentions(result.Summary[0], "raises time", "excludes zero") ||
		!mentions(summary, "up to 6", "as good as random given x", "taking them for exits", "unconditional median") {
		t.Errorf("the summary is:\n%s", summary)
	}
	effect := treatmentFigure(t, result, "effect")
	band := effect.Bands[0]
	for j, x := range band.X[:len(band.X)-1] {
		marked := slices.ContainsFunc(effect.Spans, func(s analysis.Span) bool { return s.From <= x && x < s.To })
		if excludes := band.Upper[j] < 0 || band.Lower[j] > 0; marked != excludes || band.Lower[j] >= effect.Bands[1].Lower[j] {
			t.Errorf("at %v the band is %v to %v, and marked is %v", x, band.Lower[j], band.Upper[j], marked)
		}
	}
	for _, series := range treatmentFigure(t, result, "distributions").Series {
		if len(series.X) > 700 || !slices.IsSorted(series.X) || !slices.IsSorted(series.Y) || series.X[len(series.X)-1] != 6 {
			t.Errorf("%s is not a thinned distribution that ends at the horizon", series.Label)
		}
	}
	rows := 0.0
	for _, bars := range treatmentFigure(t, result, "overlap").Series {
		for _, height := range bars.Y {
			rows += math.Abs(height)
		}
	}
	if rows != 1500 {
		t.Errorf("the overlap figure shows %v rows", rows)
	}

	none := mustRun(t, ask(t, "treatment", "Surv(time, exit) ~ 1", `{"treatment": "coin", "draws": 99, "horizon": 6}`), data)
	if !mentions(none.Summary[0], "no clear effect") || treatmentFigure(t, none, "effect").Spans != nil || len(none.Table("tests").Rows) != 4 {
		t.Errorf("a coin toss gave: %q", none.Summary)
	}
}

func TestTreatmentComparesWithIgnoringCensoring(t *testing.T) {
	data := spellTable(t, 300)
	const options = `{"treatment": "d", "draws": 0, "horizon": 4, "at": 2, "censoring": %q}`
	proper := mustRun(t, ask(t, "treatment", "Surv(time, exit) ~ x", fmt.Sprintf(options, "by-group")), data)
	naive := mustRun(t, ask(t, "treatment", "Surv(time, exit) ~ x", fmt.Sprintf(options, "ignore")), data)
	got, want := number(t, proper, "ignoring censoring", "t=2", "ignored"), number(t, naive, "distribution", "t=2", "estimate")
	if math.Abs(got-want) > 1e-12 || got == number(t, proper, "distribution", "t=2", "estimate") {
		t.Errorf("the comparison has %v, and the option %v", got, want)
	}
	mustWarn(t, naive, "censoring was ignored")
}

func TestTreatmentWithoutCensoringAgreesWithRegression(t *testing.T) {
	data := spellTable(t, 300)
	for _, c := range []struct{ options, method, formula string }{
		{`{"treatment": "d", "draws": 0}`, "ols", "spell ~ d"},
		{`{"treatment": "d", "instrument": "z", "draws": 0}`, "iv", "spell ~ d | z"},
		{`{"treatment": "d", "instrument": "1 - z", "draws": 0}`, "iv", "spell ~ d | z"},
	} {
		ours, theirs := mustRun(t, ask(t, "treatment", "spell ~ 1", c.options), data), mustRun(t, ask(t, c.method, c.formula, `{"se": "hc0"}`), data)
		for _, column := range []string{"estimate", "se"} {
			if got, want := number(t, ours, "average", "effect", column), number(t, theirs, "coefficients", "d", column); math.Abs(got-want) > 1e-10 {
				t.Errorf("%s: the %s is %v, but %v by %s", c.options, column, got, want, c.method)
			}
		}
	}
}

func TestTreatmentOnTheTreatedLeavesTheTreatedUnweighted(t *testing.T) {
	data := spellTable(t, 300)
	got := number(t, mustRun(t, ask(t, "treatment", "spell ~ x + z", `{"treatment": "d", "target": "treated", "draws": 0}`), data), "average", "effect", "treated")
	want := number(t, mustRun(t, ask(t, "treatment", "spell ~ 1", `{"treatment": "d", "draws": 0}`), data), "average", "effect", "treated")
	if math.Abs(got-want) > 1e-12 {
		t.Errorf("the treated mean is %v, want %v", got, want)
	}
}

func TestTreatmentRefusalsNameTheCauseAndTheWayOut(t *testing.T) {
	data := spellTable(t, 200)
	for _, c := range []struct {
		formula, options string
		words            []string
	}{
		{"time ~ 1", `{"treatment": "site"}`, []string{"site", "binary", "5 values", "site == 1"}},
		{"time ~ 1", `{"treatment": "d + 1"}`, []string{"1 and 2", "d + 1 == 2"}},
		{"time ~ 1", `{"treatment": "d", "subset": "d == 1"}`, []string{"every row", "subset"}},
		{"time ~ 1 | x", `{"treatment": "d"}`, []string{"bar", `option "instrument"`}},
		{"time ~ 1", `{"treatment": "d", "instrument": "x"}`, []string{"instrument", "binary"}},
		{"time ~ 1", `{"treatment": "d", "instrument": "z", "target": "treated"}`, []string{"compliers", "target"}},
		{"time ~ x", `{"treatment": "x > 0.5"}`, []string{"overlap", "x predicts", "leave that covariate out"}},
		{"time ~ x + I(d * coin)", `{"treatment": "d"}`, []string{"overlap", "I(d*coin) predicts"}},
		{"time ~ x", `{"treatment": "abs(x - 0.5) < 0.2", "order": 2}`, []string{"overlap", "lower the order"}},
		{"Surv(time, exit * d) ~ 1", `{"treatment": "d"}`, []string{"untreated arm", "no observed exit"}},
		{"Surv(time, exit + 1) ~ 1", `{"treatment": "d"}`, []string{"exit+1", "0/1", "=="}},
		{"time ~ 1", `{"treatment": "d", "horizon": -1}`, []string{"horizon", "first observed exit"}},
		{"time ~ 1", `{"treatment": "d", "from": 1000}`, []string{"from", "earlier"}},
	} {
		mustRefuse(t, ask(t, "treatment", c.formula, c.options), data, c.words...)
	}
	useless := testkit.Table(t, "y,d,z\n1,0,0\n2,1,0\n3,0,1\n4,1,1\n")
	mustRefuse(t, ask(t, "treatment", "y ~ 1", `{"treatment": "d", "instrument": "z"}`), useless, "z", "no compliers")
	mustRefuse(t, ask(t, "treatment", "y ~ 1", `{"treatment": "d", "cluster": "d"}`), useless, "single cluster")
}

func TestTreatmentWarnsOfWhatWeakensIt(t *testing.T) {
	data := spellTable(t, 400)
	for _, c := range []struct {
		formula, options string
		words            []string
	}{
		{"time ~ x", `"treatment": "x + coin / 5 > 0.6"`, []string{"poor overlap", "below 0.01 in"}},
		{"time ~ 1", `"treatment": "d", "instrument": "ifelse(site == 0 & x < 0.5, z, coin)"`, []string{"weak", "compliers"}},
		{"time ~ 1", `"treatment": "d", "instrument": "z == 0"`, []string{"lowers the take-up"}},
		{"time ~ 1", `"treatment": "arm"`, []string{`"placebo" counts as treated`, `arm == "drug"`}},
		{"time ~ 1", `"treatment": "d", "cluster": "site"`, []string{"only 5 clusters"}},
		{"ceiling(time) ~ 1", `"treatment": "d"`, []string{"heavy ties"}},
		{"Surv(time, exit * coin) ~ 1", `"treatment": "d"`, []string{"Kaplan-Meier weight of up to", "earlier horizon, such as"}},
		// No exit has a large weight, but one at the horizon would.
		{"Surv(time, time < 1) ~ x", `"treatment": "d"`, []string{"trimmed mean", "restricted mean", "as often as they should"}},
		{"Surv(time, exit) ~ 1", `"treatment": "d", "subset": "x < 0.2"`, []string{"exits up to the horizon", "too often"}},
		{"time ~ 1", `"treatment": "site == 0", "cluster": "site"`, []string{"treated arm has only 1 cluster,"}},
		{"Surv(time, time < 3) ~ 1", `"treatment": "d", "horizon": 100`, []string{"horizon 100 is past"}},
		{"time ~ 1", `"treatment": "d", "horizon": 1, "at": [0.5, 2]`, []string{"past the horizon", "at 2"}},
		{"time ~ 1", `"treatment": "d", "horizon": 1, "tau": 0.9`, []string{"no quantile effect at 0.9"}},
	} {
		mustWarn(t, mustRun(t, ask(t, "treatment", c.formula, `{"draws": 19, `+c.options+`}`), data), c.words...)
	}
}

func TestTreatmentOnDegenerateTables(t *testing.T) {
	for name, text := range map[string]string{
		"constant":     "y,e,d\n3,1,0\n3,1,1\n3,1,0\n3,1,1\n3,1,1\n",
		"two rows":     "y,e,d\n1,1,0\n2,1,1\n",
		"set by arm":   "y,e,d\n1,1,0\n2,1,1\n1,1,0\n2,1,1\n",
		"ends early":   "y,e,d\n1,1,0\n2,0,0\n5,1,1\n6,1,1\n",
		"tied at zero": "y,e,d\n0,1,0\n0,0,0\n0,1,1\n0,0,1\n",
	} {
		for _, draws := range []int{0, 1, 2, 99} {
			result := mustRun(t, ask(t, "treatment", "Surv(y, e) ~ 1", fmt.Sprintf(`{"treatment": "d", "draws": %d}`, draws)), testkit.Table(t, text))
			if name == "constant" && (number(t, result, "average", "effect", "estimate") != 0 || draws > 0 && number(t, result, "tests", "distribution KS", "p") != 1) {
				t.Errorf("a constant outcome gave: %q", result.Summary)
			}
		}
	}
}

func TestTheTreatmentDesignShowsWhatPoolingCosts(t *testing.T) {
	rate := func(censoring string) float64 {
		options := fmt.Sprintf(`{"design": "censored-treatment", "n": 300, "draws": 39, "replications": 100, "censoring": %q}`, censoring)
		result := mustRun(t, ask(t, "simulate", "", options), nil)
		if paper := number(t, result, "rejections", "distribution KS", "paper"); censoring == "pooled" && math.Abs(paper-0.6018) > 1e-12 {
			t.Errorf("the paper's figure is given as %v", paper)
		}
		return number(t, result, "rejections", "distribution KS", "rate")
	}
	if proper, pooled := rate("by-group"), rate("pooled"); proper > 0.13 || pooled < 0.25 {
		t.Errorf("a true null was rejected %v of the time by group and %v pooled", proper, pooled)
	}
}

func TestALabelledTreatmentFollowsItsCodes(t *testing.T) {
	data := testkit.Table(t, "y,d\n1,Untreated\n2,Untreated\n5,Treated\n8,Treated\n")
	data.Columns[1].LevelNumbers = []float64{1, 0}
	result := mustRun(t, ask(t, "treatment", "y ~ 1", `{"treatment": "d", "draws": 0}`), data)
	if effect := number(t, result, "average", "effect", "estimate"); math.Abs(effect-5) > 1e-9 || !mentions(result.Summary[0], `d == "Treated"`) {
		t.Errorf("the effect is %v: %s", effect, result.Summary[0])
	}
}
