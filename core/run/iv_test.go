package run_test

import (
	"math"
	"testing"

	"tauscope/internal/testkit"
)

func TestIVTestsAreThoseOfTheirRegressions(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	const errors = `{"cluster": "g", "se": "cv3", "weights": "1 + one + x/4"}`
	result := mustRun(t, ask(t, "iv", "y ~ x | z", errors), data)
	first, reduced := mustRun(t, ask(t, "ols", "x ~ z", errors), data), mustRun(t, ask(t, "ols", "y ~ z", errors), data)
	mustAgree(t, "ratio of slopes", number(t, result, "coefficients", "x", "estimate"),
		number(t, reduced, "coefficients", "z", "estimate")/number(t, first, "coefficients", "z", "estimate"))
	mustAgree(t, "first stage", number(t, result, "tests", "first stage x", "p"), number(t, first, "coefficients", "z", "p"))
	mustAgree(t, "its table", number(t, result, "first stage x", "z", "se"), number(t, first, "coefficients", "z", "se"))
	mustAgree(t, "Anderson-Rubin", number(t, result, "tests", "anderson-rubin", "p"), number(t, reduced, "coefficients", "z", "p"))
	if result.Table("tests").Row("overidentification") != nil {
		t.Error("a just-identified model has a test of overidentification")
	}
}

func TestIVDivisorAndLabelOrder(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	usual := mustRun(t, ask(t, "iv", "y ~ x + z:one | I(z^2) + one:z", ""), data)
	byN := mustRun(t, ask(t, "iv", "y ~ x + z:one | I(z^2) + z:one", `{"divisor": "n"}`), data)
	mustAgree(t, "error", number(t, byN, "coefficients", "x", "se"), number(t, usual, "coefficients", "x", "se")*math.Sqrt(9.0/12))
}

func TestIVNamesWeakInstruments(t *testing.T) {
	result := mustRun(t, ask(t, "iv", "y ~ x | I(x %% 2)", ""), testkit.Table(t, smallPanel))
	mustWarn(t, result, "weak for x")
	mustWarn(t, result, "unbounded")
}

func TestIVRefusals(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	for formula, want := range map[string]string{
		"y ~ x": "no instruments", "y ~ x | x + z": "none is endogenous", "y ~ x + z | one": "under-identified",
		"y ~ x | same": "under-identified", "y ~ x | I((x - 6.5)^2)": "do not identify", "y ~ x | factor(z)": "more rows than instruments",
	} {
		mustRefuse(t, ask(t, "iv", formula, ""), data, want)
	}
	mustRefuse(t, ask(t, "iv", "y ~ x | one", `{"cluster": "g", "se": "cv3"}`), data, "cv1")
	mustWarn(t, mustRun(t, ask(t, "iv", "I(2*x) ~ x | z + one", `{"estimator": "liml"}`), data), "exact")
}
