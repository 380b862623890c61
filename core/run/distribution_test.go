package run_test

import (
	"math"
	"testing"

	"tauscope/internal/testkit"
)

func TestWeightedMeanIsThatOfRobustLeastSquares(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	result := mustRun(t, ask(t, "distribution", "y ~ 1", `{"weights": "z"}`), data)
	ols := mustRun(t, ask(t, "ols", "y ~ 1", `{"weights": "z", "se": "hc1"}`), data)
	for _, column := range []string{"estimate", "se"} {
		mustAgree(t, column, number(t, result, "mean", "mean", column), number(t, ols, "coefficients", "(Intercept)", column))
	}
}

func TestDistributionOfDegenerateSamples(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	mustWarn(t, mustRun(t, ask(t, "distribution", "same ~ 1", ""), data), "mass point")
	mustWarn(t, mustRun(t, ask(t, "distribution", "one ~ 1", ""), data), "unbounded")
	mustBeNull(t, mustRun(t, ask(t, "distribution", "y ~ 1", `{"subset": "one == 1"}`), data), "mean", "mean", "se")
	mustBeNull(t, mustRun(t, ask(t, "distribution", "y ~ 1", `{"draws": 1}`), data), "quantiles", "tau=0.5", "se")
	plain := mustRun(t, ask(t, "distribution", "x ~ 1", `{"draws": 0}`), data)
	mustAgree(t, "first quartile", number(t, plain, "quantiles", "tau=0.25", "estimate"), 3.75)
	mustAgree(t, "band", number(t, plain, "fit", "band half-width", "value"), math.Sqrt(math.Log(40)/24))
}

func TestTwoSampleDrawsEveryTest(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	result := mustRun(t, ask(t, "two-sample", "x ~ x <= 6", `{"draws": 199}`), data)
	for test, statistic := range map[string]float64{"mean": -6, "median": -6, "ks": 1, "deciles": 6, "deciles signed": -6} {
		mustAgree(t, test, number(t, result, "tests", test, "statistic"), statistic)
		mustDrawTest(t, result, "bootstrap "+test, statistic)
	}
	constant := mustRun(t, ask(t, "two-sample", "I(same/3) ~ x > 5", `{"weights": "z"}`), data)
	for _, row := range constant.Table("tests").Rows {
		mustAgree(t, "p of "+row.Label, number(t, constant, "tests", row.Label, "p"), 1)
	}
	mustBeNull(t, mustRun(t, ask(t, "two-sample", "y ~ one", `{"draws": 0}`), data), "tests", "ks", "p")
	mustRefuse(t, ask(t, "two-sample", "y ~ g", ""), data, "4 values")
	mustRefuse(t, ask(t, "two-sample", "y ~ one + same", ""), data, "one column")
}
