package run_test

import (
	"testing"

	"tauscope/internal/testkit"
)

func TestChowIsTheRatioOfSumsOfSquares(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	ssr := func(subset string) float64 {
		return number(t, mustRun(t, ask(t, "ols", "y ~ x", `{"weights": "z", "subset": "`+subset+`"}`), data), "fit", "ssr", "value")
	}
	pooled, first, second := ssr("x > 0"), ssr("x <= 5"), ssr("x > 5")
	result := mustRun(t, ask(t, "chow", "y ~ x", `{"group": "x > 5", "weights": "z", "bootstrap": "residual", "draws": 99}`), data)
	want := (pooled - first - second) / 2 / ((first + second) / 8)
	mustAgree(t, "F", number(t, result, "tests", "chow", "statistic"), want)
	mustAgree(t, "first group", number(t, result, "fit", "ssr first", "value"), first)
	mustAgree(t, "pooled", number(t, result, "fit", "ssr pooled", "value"), pooled)
	mustDrawTest(t, result, "chow bootstrap", want)

	// A group of one row leaves Chow's predictive test.
	predictive := mustRun(t, ask(t, "chow", "y ~ x", `{"group": "x > 11", "weights": "z"}`), data)
	mustAgree(t, "predictive F", number(t, predictive, "tests", "chow", "statistic"), (pooled-ssr("x <= 11"))/(ssr("x <= 11")/9))
	mustWarn(t, predictive, "collinear", "x:second")
}

func TestChowOnTheInterceptIsTheTestOfADummy(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	chow := mustRun(t, ask(t, "chow", "y ~ x", `{"group": "x > 5", "terms": "(Intercept)", "bootstrap": "wild"}`), data)
	ols := mustRun(t, ask(t, "ols", "y ~ x + I(x > 5)", `{"se": "hc1", "bootstrap": "wild"}`), data)
	mustAgree(t, "p", number(t, chow, "tests", "chow robust", "p"), number(t, ols, "coefficients", "I(x>5)", "p"))
	mustAgree(t, "bootstrap p", number(t, chow, "tests", "chow bootstrap", "p"), number(t, ols, "bootstrap", "I(x>5)", "p"))
}

func TestChowRefusals(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	mustRefuse(t, ask(t, "chow", "y ~ x", `{"group": "g"}`), data, "group", "4 values")
	mustRefuse(t, ask(t, "chow", "y ~ one", `{"group": "one"}`), data, "already")
	mustRefuse(t, ask(t, "chow", "y ~ x", `{"group": "x > 2", "subset": "x < 5"}`), data, "no residual")
	mustWarn(t, mustRun(t, ask(t, "chow", "same ~ x", `{"group": "x > 5", "bootstrap": "wild"}`), data), "exact")
}
