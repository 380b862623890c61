package run_test

import (
	"math"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/testkit"
)

func TestICMFindsAndPlacesMisfit(t *testing.T) {
	data := spreadingRows(t, 500)
	wrong := mustRun(t, ask(t, "icm", "I(y + 3 * z^2) ~ x + z", `{"draws": 99}`), data)
	mustSay(t, wrong, "is rejected", "jointly over c=1, c=5 and c=10")
	mustSay(t, wrong, "misfit is clearest at z", "too low")
	mustDraw(t, wrong, "misfit z", "test c=5")
	mustSay(t, mustRun(t, ask(t, "icm", "I(y + 3 * z^2) ~ x + I(z^2)", `{"draws": 99, "c": 5}`), data), "is not rejected")
	mustSay(t, mustRun(t, ask(t, "icm", "I(y + 3 * w) ~ x", `{"draws": 99, "c": 1, "instruments": ["x", "w"]}`), data), "misfit is clearest at w")
}

func TestICMInstrumentsAreTheUntransformedColumns(t *testing.T) {
	data := spreadingRows(t, 90)
	statistic := func(options string) float64 {
		return number(t, mustRun(t, ask(t, "icm", "y ~ log(x) + I(x^2) + kind", options), data), "tests", "fitted c=5", "statistic")
	}
	if got, want := statistic(`{"draws": 0}`), statistic(`{"draws": 0, "instruments": ["kind == \"b\"", "kind == \"c\"", "x"]}`); math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestICMSaysWhenItsIntegralIsRandom(t *testing.T) {
	result := mustRun(t, ask(t, "icm", "y ~ x", `{"draws": 19, "c": 5, "instruments": ["x", "z", "w", "group"]}`), spreadingRows(t, 5100))
	mustWarn(t, result, "1,000 random frequencies", "Monte Carlo error of 0.0")
}

func TestICMOnDegenerateTables(t *testing.T) {
	data := spreadingRows(t, 60)
	for _, c := range [][3]string{
		{"I(1 + 2 * x) ~ x", "", "exact"}, {"I(0 * x) ~ x", `{"tau": 0.3}`, "exact"}, {"round(y / 4) ~ kind + rare", `{"draws": 19}`, "ties"},
		{"y ~ kind", `{"draws": 19}`, "no power"}, {"y ~ x", `{"draws": 1}`, "too few"}, {"y ~ x", `{"draws": 2, "instruments": ["x", "0 * z"]}`, "constant"},
	} {
		mustWarn(t, mustRun(t, ask(t, "icm", c[0], c[1]), data), c[2])
	}
	mustWarn(t, mustRun(t, ask(t, "icm", "y ~ x", ""), testkit.Table(t, "y,x\n1,2\n5,3\n")), "exact")
	strict := mustRun(t, ask(t, "icm", "y ~ x", `{"draws": 0, "level": 0.99}`), data)
	if mustWarn(t, strict, "bounds only"); cell(t, strict, "tests", "minimised c=1", "critical") != (analysis.Value{}) {
		t.Error("there is a bound at a level for which the paper has none")
	}
	mustRefuse(t, ask(t, "icm", "y ~ 1", ""), data, "instruments")
	mustRefuse(t, ask(t, "icm", "y ~ x", `{"instruments": "knd"}`), data, "instruments", "kind")
	mustRefuse(t, ask(t, "icm", "y ~ x", `{"tau": [0.25, 0.5]}`), data, "tau")
}
