package run_test

import (
	"math"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/testkit"
)

func TestSmoothqrReportsEachQuantile(t *testing.T) {
	data := spreadingRows(t, 200)
	result := mustRun(t, ask(t, "smoothqr", "y ~ x + z + I(2 * z)", `{"tau": [0.25, 0.5], "draws": 99, "restrictions": ["x = 5", "z = 0"]}`), data)
	mustSay(t, result, "quantile 0.25", "coefficient of x")
	mustSay(t, result, "x = 5 and z = 0 is rejected")
	mustDraw(t, result, "bandwidth x", "bandwidth z", "test restrictions tau=0.25")
	mustRepeat(t, result, data, "bandwidth")
	if df := number(t, result, "tests", "restrictions tau=0.5", "df"); df != 2 || cell(t, result, "coefficients tau=0.5", "I(2*z)", "estimate") != (analysis.Value{}) {
		t.Errorf("got %v degrees of freedom, want 2, and no estimate of the collinear term", df)
	}
}

func TestSmoothqrWithoutDrawsIsAsymptotic(t *testing.T) {
	result := mustRun(t, ask(t, "smoothqr", "y ~ z", `{"draws": 0, "restrictions": "z = 0"}`), spreadingRows(t, 100))
	value := func(column string) float64 { return number(t, result, "coefficients tau=0.5", "z", column) }
	if math.Abs(value("critical")-1.959964) > 1e-6 || value("p") != value("p-asymptotic") || math.Abs(number(t, result, "tests", "restrictions", "p")-value("p")) > 1e-9 {
		t.Errorf("got %v", result.Tables)
	}
}

func TestSmoothqrOnDegenerateTables(t *testing.T) {
	data := spreadingRows(t, 60)
	for formula, warning := range map[string]string{"I(1 + 2 * x) ~ x": "exact", "I(0 * x) ~ x": "exact", "I(y > 7) ~ kind": "exactly on"} {
		mustWarn(t, mustRun(t, ask(t, "smoothqr", formula, `{"draws": 19}`), data), warning)
	}
	mustWarn(t, mustRun(t, ask(t, "smoothqr", "y ~ x", ""), testkit.Table(t, "y,x\n1,2\n5,3\n")), "exact")
	mustWarn(t, mustRun(t, ask(t, "smoothqr", "y ~ x", `{"bandwidth": 1e-4, "draws": 0}`), data), "larger bandwidth")
	for _, options := range []string{`{"draws": 1}`, `{"draws": 2, "interval": "equal-tailed"}`} {
		mustWarn(t, mustRun(t, ask(t, "smoothqr", "y ~ x", options), data), "too few")
	}
	sameSpread := testkit.Table(t, "y\n1\n2\n4\n8\n")
	mustRepeat(t, mustRun(t, ask(t, "smoothqr", "y ~ 1", `{"tau": [0.3, 0.6], "draws": 0}`), sameSpread), sameSpread, "bandwidth")
	mustRefuse(t, ask(t, "smoothqr", "y ~ x", `{"bandwidth": [1, 2]}`), data, "bandwidth", "one per quantile")
	mustRefuse(t, ask(t, "smoothqr", "y ~ x", `{"restrictions": "xx = 1"}`), data, "restrictions", "xx")
	mustRefuse(t, ask(t, "smoothqr", "y ~ x", `{"weights": "x"}`), data, "weights")
}

func TestHorowitzDesignSweepsTheBandwidth(t *testing.T) {
	result := mustRun(t, ask(t, "simulate", "", `{"design": "horowitz", "errors": "t3", "replications": 60, "draws": 39}`), nil)
	mustDraw(t, result, "curve bandwidth")
	const narrow = "rejections bandwidth=0.25"
	if bootstrap, asymptotic := number(t, result, narrow, "smoothed bootstrap", "rate"), number(t, result, narrow, "smoothed asymptotic", "rate"); bootstrap > 0.15 || asymptotic < 0.2 {
		t.Errorf("at a narrow bandwidth the bootstrap rejects at %v and the asymptotic test at %v; only the second should be far off", bootstrap, asymptotic)
	}
	if rate := number(t, result, "rejections", "smoothed bootstrap", "rate"); rate > 0.15 {
		t.Errorf("with the rule of thumb, the size is %v", rate)
	}
	power := mustRun(t, ask(t, "simulate", "", `{"design": "horowitz", "errors": "heteroskedastic", "bandwidth": 1.5, "effect": 1, "replications": 40, "draws": 39}`), nil)
	if rate, bias := number(t, power, "rejections", "unsmoothed asymptotic", "rate"), number(t, power, "accuracy", "smoothed slope", "bias"); rate < 0.9 || math.Abs(bias) > 0.1 {
		t.Errorf("against a distant null the power is %v and the bias %v", rate, bias)
	}
}

func TestSmoothqrWarnsOfABandwidthInOtherUnits(t *testing.T) {
	mustWarn(t, mustRun(t, ask(t, "smoothqr", "y ~ x", `{"tau": 0.25, "bandwidth": 500, "draws": 0}`), quantileData(t, 100)), "far wider", "least squares")
}
