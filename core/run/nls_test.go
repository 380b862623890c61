package run_test

import (
	"math"
	"testing"

	"tauscope/internal/testkit"
)

func TestNLSOfALineIsOLS(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	for _, errors := range []string{`"se": "hc2", "weights": "z"`, `"cluster": "g", "se": "cv3"`, `"se": "newey-west"`, `"se": "classical"`} {
		ols := mustRun(t, ask(t, "ols", `y ~ x + I(g == "b")`, `{"functions": "log(x)", `+errors+`}`), data)
		nls := mustRun(t, ask(t, "nls", `y ~ a + exp(b)*X + c*(g == "b")`, `{"start": {"a": 0, "b": 2, "c": 0}, `+errors+`}`), data)
		for _, column := range []string{"estimate", "se"} {
			mustAgree(t, errors+" "+column, number(t, nls, "coefficients", "b", column), number(t, ols, "functions", "log(x)", column))
		}
	}
}

func TestNLSTestsOfALineAreTheFTest(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	for fixed, restrictions := range map[string]string{`{"b": 1}`: `"b = 1"`, `{"a": 1, "b": 1}`: `["a = 1", "b = 1"]`} {
		result := mustRun(t, ask(t, "nls", "y ~ a + b*x", `{"start": {"a": 0, "b": 0}, "fixed": `+fixed+`, "restrictions": `+restrictions+`}`), data)
		for _, test := range []string{"restrictions", "gauss-newton"} {
			mustAgree(t, test, number(t, result, "tests", test, "statistic"), number(t, result, "tests", "restrictions wald", "statistic"))
		}
	}
}

func TestNLSFromAFarOrFlatStart(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	for _, start := range []string{`{"a": 0, "b": 0}`, `{"a": 1000, "b": 3}`, `{"a": 0.0001, "b": -2}`} {
		result := mustRun(t, ask(t, "nls", "I(3*(x - 1)^0.7 + 0) ~ a*(x - 1)^b", `{"subset": "x > 1", "start": `+start+`}`), data)
		mustAgree(t, start, number(t, result, "coefficients", "b", "estimate"), 0.7)
		mustWarn(t, result, "exact")
	}
	rat := mustRun(t, ask(t, "nls", "y ~ b1/(1 + exp(b2 - b3*x))^(1/b4)", `{"start": {"b1": 100, "b2": 10, "b3": 1, "b4": 1}}`), testkit.SharedTable(t, "nist-rat43.csv"))
	mustAgree(t, "NIST's certified value", number(t, rat, "coefficients", "b4", "estimate"), 1.2792483859)
}

func TestNLSNamesWhatIsWrong(t *testing.T) {
	data := testkit.Table(t, smallPanel)
	// The best fit has a negative slope, which a square root cannot give.
	stuck := mustRun(t, ask(t, "nls", "I(-y) ~ a + sqrt(b)*x", `{"start": {"a": 0, "b": 1}}`), data)
	mustWarn(t, stuck, "did not converge")
	mustBeNull(t, stuck, "coefficients", "a", "se")
	unidentified := mustRun(t, ask(t, "nls", "y ~ a + b*x^c", `{"start": {"a": 0, "b": 1, "c": 1}, "fixed": {"b": 0}}`), data)
	mustWarn(t, unidentified, "unidentified")
	mustBeNull(t, unidentified, "tests", "gauss-newton", "statistic")
	mustWarn(t, mustRun(t, ask(t, "nls", "y ~ z*x", `{"start": {"z": 1}}`), data), "read as a parameter")
	mean := mustRun(t, ask(t, "nls", "x ~ a*pi", `{"start": {"a": 1}}`), data)
	mustAgree(t, "a constant", number(t, mean, "coefficients", "a", "estimate"), 6.5/math.Pi)

	mustRefuse(t, ask(t, "nls", "y ~ a*b*x", `{"start": {"a": 1, "b": 2}}`), data, "change with b")
	mustRefuse(t, ask(t, "nls", "y ~ log(a - x)", `{"start": {"a": 4}}`), data, "start", "line 5")
	mustRefuse(t, ask(t, "nls", "y ~ a*x", `{"start": {"a": 1, "aa": 1}}`), data, "start", "aa")
	mustRefuse(t, ask(t, "nls", "y ~ a*x", `{"start": {"a": 1}, "fixed": {"x": 1}}`), data, "fixed", `"x"`)
	mustRefuse(t, ask(t, "nls", "y ~ a*g", `{"start": {"a": 1}}`), data, "g is text")
}
