package run_test

import (
	"fmt"
	"math"
	"testing"

	"tauscope/internal/testkit"
)

func TestKMGMMWithoutCensoringAgreesWithItsCounterparts(t *testing.T) {
	data := spellTable(t, 2000)
	for _, c := range []struct {
		formula, options, method, theirOptions, table string
		tolerance                                     float64
	}{
		{"spell ~ d + x", ``, "ols", `{"se": "hc0"}`, "coefficients", 1e-10},
		{"spell ~ d + x", `{"se": "jackknife", "cluster": "site"}`, "ols", `{"se": "cv3", "cluster": "site"}`, "coefficients", 1e-4},
		{"spell ~ d + x | z + coin + x", ``, "iv", `{"se": "hc0"}`, "coefficients", 1e-10},
		// Smoothing moves a quantile a little.
		{"log(spell) ~ d + x", `{"model": "quantile", "tau": 0.25}`, "quantreg", `{"tau": 0.25, "se": "nid"}`, "coefficients tau=0.25", 0.025},
	} {
		ours, theirs := mustRun(t, ask(t, "kmgmm", c.formula, c.options), data), mustRun(t, ask(t, c.method, c.formula, c.theirOptions), data)
		for _, column := range []string{"estimate", "se"} {
			if got, want := number(t, ours, "coefficients", "d", column), number(t, theirs, c.table, "d", column); math.Abs(got-want) > c.tolerance {
				t.Errorf("%s %s: the %s is %v, but %v by %s", c.formula, c.options, column, got, want, c.method)
			}
		}
	}
}

func TestKMGMMFirstStagesCountOnlyTheInstrumentsThatCanAct(t *testing.T) {
	data := spellTable(t, 400)
	for _, c := range []struct{ formula, row, plain, options string }{
		// Where coin is 0 the product is 0, so its first stage is that of d among the other rows.
		{"spell ~ d * coin | z * coin", "first stage d:coin", "spell ~ d | z", `{"subset": "coin == 1"}`},
		// An exogenous regressor need not be spelled alike on both sides.
		{"spell ~ d + x | z + I(2 * x + 1)", "first stage d", "spell ~ d + x | z + x", ``},
	} {
		got, want := mustRun(t, ask(t, "kmgmm", c.formula, ""), data), mustRun(t, ask(t, "kmgmm", c.plain, c.options), data)
		for _, column := range []string{"statistic", "df"} {
			if a, b := number(t, got, "tests", c.row, column), number(t, want, "tests", "first stage d", column); math.Abs(a-b) > 1e-9*b {
				t.Errorf("%s: the %s is %v, want %v", c.formula, column, a, b)
			}
		}
	}
}

func TestKMGMMRefusalsNameTheCause(t *testing.T) {
	data := spellTable(t, 200)
	for _, c := range []struct {
		formula, options string
		words            []string
	}{
		{"Surv(time, exit) ~ d + x | z", ``, []string{"too few instruments", "2 for 3"}},
		{"Surv(time, exit + 1) ~ x", ``, []string{"must be 0/1", "== 2) if 2 marks one"}},
		{`Surv(time, ifelse(exit, "dead", "alive")) ~ x`, ``, []string{"must be 0/1", `"dead" marks one`}},
		{"Surv(time, exit * 0) ~ x", ``, []string{"no observed exit"}},
		{"Surv(time, exit * d) ~ d", ``, []string{"observed exit", "term d"}},
		{"Surv(log(time), exit) ~ x", `{"model": "exponential"}`, []string{"positive outcome", "logarithm"}},
		{"Surv(time, time < 1) ~ x", `{"model": "quantile", "tau": 0.9}`, []string{"lower tau"}},
		{"time ~ d | z + x + coin", `{"estimator": "two-step", "cluster": "coin"}`, []string{"singular", "2sls"}},
		{"time ~ x", `{"weights": "x"}`, []string{"weights"}},
	} {
		mustRefuse(t, ask(t, "kmgmm", c.formula, c.options), data, c.words...)
	}
	unrelated := testkit.Table(t, "y,x,z\n1,0,0\n2,1,0\n3,0,1\n5,1,1\n")
	mustRefuse(t, ask(t, "kmgmm", "y ~ x | z", ""), unrelated, "do not identify")
}

func TestKMGMMWarnsOfWhatWeakensIt(t *testing.T) {
	data := spellTable(t, 200)
	for _, c := range []struct {
		formula, options string
		words            []string
	}{
		{"Surv(time, time < 3) ~ x", ``, []string{"mass", "upper tail"}},
		{"Surv(time, exit) ~ d | coin", ``, []string{"weak for d"}},
		{"I(2 * x + 1) ~ x | z + coin", `{"estimator": "two-step", "se": "jackknife"}`, []string{"exactly"}},
		{"time ~ d | z + x + coin", `{"cluster": "coin"}`, []string{"no first-stage test for d"}},
		{"time ~ d | z + x + coin", `{"cluster": "coin"}`, []string{"no test of overidentification"}},
		{"time ~ I(x == max(x))", `{"se": "bootstrap", "draws": 99}`, []string{"of 99 draws", "singular"}},
		{"time ~ x + I(2 * x)", ``, []string{"collinear"}},
	} {
		mustWarn(t, mustRun(t, ask(t, "kmgmm", c.formula, c.options), data), c.words...)
	}
}

func TestKMGMMOnDegenerateTables(t *testing.T) {
	constant := testkit.Table(t, "y,e,x\n3,1,1\n3,1,2\n3,0,4\n3,1,7\n3,1,8\n")
	for _, model := range []string{"linear", "exponential"} {
		for draws := range 3 {
			result := mustRun(t, ask(t, "kmgmm", "Surv(y, e) ~ x", fmt.Sprintf(`{"model": %q, "se": "bootstrap", "draws": %d}`, model, draws)), constant)
			if slope := number(t, result, "coefficients", "x", "estimate"); math.Abs(slope) > 1e-12 {
				t.Errorf("%s: a constant outcome has the slope %v", model, slope)
			}
		}
	}
	mustRefuse(t, ask(t, "kmgmm", "y ~ x", `{"model": "quantile"}`), constant, "exactly")
	mustWarn(t, mustRun(t, ask(t, "kmgmm", "y ~ x", ""), testkit.Table(t, "y,x\n1,1\n5,2\n")), "exactly")
}

func TestTheKMGMMDesignFindsItsSlope(t *testing.T) {
	result := mustRun(t, ask(t, "simulate", "", `{"design": "kmgmm", "process": 2, "replications": 300}`), nil)
	bias, coverage := number(t, result, "accuracy", "x", "bias"), number(t, result, "accuracy", "x", "coverage")
	if math.Abs(bias) > 0.1 || coverage < 0.9 || number(t, result, "paper", "x", "rmse") != 0.3597 {
		t.Errorf("the bias is %v and the coverage %v", bias, coverage)
	}
}
