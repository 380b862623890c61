package expr

import (
	"math"
	"strings"
	"testing"

	"tauscope/core/table"
)

func valueAt(t *testing.T, node *Node, b float64) float64 {
	t.Helper()
	scope := Scope{Columns: []*table.Column{Scalar("b", b), Scalar("x", 1.7), Scalar("zero", 0)}}
	values, err := scope.Numbers(node)
	if err != nil {
		t.Fatal(err)
	}
	return values[0]
}

func TestDerivativesMatchDifferences(t *testing.T) {
	sources := []string{
		"b", "x", "-b", "+b*b*x", "x/b", "b/(1+b*x)", "b^3", "x^b", "b^b", "zero^b", "(-b)^2", "2-b-x", "(x*b)%%0.3", "x%%b",
		"log(x, b)", "log(base=x, x=b)", "ifelse(x>1, b^2, b)", "ifelse(no=b^3, test=x<1, yes=b)", "pmax(b, x*b, 0)", "pmin(x, b^2)",
		"(x-b)*(x>b)", "acosh(1+b)", "exp(x=b)",
	}
	for name := range slopes {
		if name != "acosh" {
			sources = append(sources, name+"(x*b)")
		}
	}
	const b, step = 0.4, 1e-6
	for _, source := range sources {
		node, err := Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		slope, err := node.Derive("b")
		if err != nil {
			t.Fatalf("%s: %v", source, err)
		}
		want := (valueAt(t, node, b+step) - valueAt(t, node, b-step)) / (2 * step)
		if got := valueAt(t, slope, b); !(math.Abs(got-want) < 1e-7*(1+math.Abs(want))) {
			t.Errorf("%s: derivative %v, difference quotient %v", source, got, want)
		}
	}
}

func TestDeriveRefusesWhatHasNoRule(t *testing.T) {
	for source, want := range map[string]string{"mean(b)": "no derivative", "expp(b)": "did you mean exp", "exp(b, 2)": "one argument more"} {
		node, _ := Parse(source)
		if _, err := node.Derive("b"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", source, err, want)
		}
	}
}
