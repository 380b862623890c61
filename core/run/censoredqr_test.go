package run_test

import (
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/testkit"
)

func TestCensoredqrCountsItsRows(t *testing.T) {
	data := spreadingRows(t, 300)
	result := mustRun(t, ask(t, "censoredqr", "pmax(y - 2, 0) ~ x", `{"draws": 49}`), data)
	mustSay(t, result, "of 300 rows", "censored from below at 0")
	mustDraw(t, result, "censoring", "bandwidth x")
	mustRepeat(t, result, data, "bandwidth", "left")

	powell := mustRun(t, ask(t, "censoredqr", "pmax(y - 2, 0) ~ x", `{"draws": 49, "estimator": "powell"}`), data)
	if fewer, more := number(t, result, "goodness", "tau=0.5", "rows"), number(t, powell, "goodness", "tau=0.5", "rows"); fewer >= more || more < 180 || more > 270 {
		t.Errorf("%v rows carry weight when smoothed and %v for Powell; want about three quarters, and fewer when smoothed", fewer, more)
	}
	mustWarn(t, mustRun(t, ask(t, "censoredqr", "pmax(y - 2, 0) ~ x", `{"draws": 0, "estimator": "horowitz", "bandwidth": 0.4}`), data), "bias")
	mustSay(t, mustRun(t, ask(t, "censoredqr", "pmin(y, 4) ~ x", `{"draws": 19, "right": 4}`), data), "censored from above at 4")
}

func TestCensoredqrOnDegenerateTables(t *testing.T) {
	data := spreadingRows(t, 60)
	for _, draws := range []string{"0", "1"} {
		result := mustRun(t, ask(t, "censoredqr", "pmax(y, 0) ~ x", `{"estimator": "powell", "draws": `+draws+`}`), data)
		if mustWarn(t, result, "two draws"); cell(t, result, "coefficients tau=0.5", "x", "se") != (analysis.Value{}) {
			t.Errorf("%s draws gave a standard error", draws)
		}
	}
	for _, estimator := range []string{"smoothed", "powell", "horowitz"} {
		options := `{"draws": 19, "estimator": "` + estimator + `"}`
		mustWarn(t, mustRun(t, ask(t, "censoredqr", "pmax(x - 1, 0) ~ x", options), data), "exact")
		mustWarn(t, mustRun(t, ask(t, "censoredqr", "I(y + 50) ~ x", options), data), "nothing is censored")
		mustRefuse(t, ask(t, "censoredqr", "I(0 * y) ~ x", options), data, "unidentified")
		mustRefuse(t, ask(t, "censoredqr", `ifelse(kind == "c", 0, pmax(y, 0)) ~ kind`, options), data, "unidentified", "kind[c] is 0 in all 40 rows")
	}
	mustRefuse(t, ask(t, "censoredqr", "pmax(y, 0) ~ x", `{"bandwidth": 100}`), data, "smaller bandwidth")
	const fading = `ifelse(kind == "c", 1.1 + z / 100, 20 + y) ~ kind` // one level's fit starts just over a bandwidth clear
	mustRun(t, ask(t, "censoredqr", fading, `{"bandwidth": 1, "draws": 0}`), data)
	mustRefuse(t, ask(t, "censoredqr", fading, `{"bandwidth": 1, "draws": 0, "estimator": "horowitz"}`), data, "unidentified", "kind[c]")
	mustRefuse(t, ask(t, "censoredqr", "y ~ x", `{"left": 0, "right": 9}`), data, "right", "left")
	mustRefuse(t, ask(t, "censoredqr", "y ~ x", `{"right": 4}`), testkit.Table(t, "y,x\n1,2\n4,3\n5.5,1\n6,7\n"), "right", "2 rows", "line 4", "5.5")
}
