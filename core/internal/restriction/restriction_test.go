package restriction

import (
	"bytes"
	"encoding/gob"
	"math"
	"strings"
	"testing"

	"tauscope/core/formula"
)

var (
	terms = []formula.Term{
		{Label: "(Intercept)", Column: 0}, {Label: "x", Column: 1}, {Label: "twin", Column: -1},
		{Label: "I(x^2)", Column: 2}, {Label: "log(z)", Column: 3}, {Label: "`my col`", Column: 4}, {Label: "exp(x)", Column: 5},
	}
	estimates = []float64{1, 2, 3, 4, 5, 6}
)

func TestLabelsAreReadAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]float64{
		"x + 60*`I(x^2)` = 2": 180, "I(x^2) = 1": 2, "`I(x ^ 2)`": 3, "(Intercept) == x": -1, "`(Intercept)`": 1,
		"log(z)/2": 2, "`my col` = pi": 5 - math.Pi, "X*x": 4, "exp((x))": math.Exp(2),
	} {
		list, err := Equations([]string{text}, terms)
		if err != nil || math.Abs(list.Values(estimates)[0]-want) > 1e-14 {
			t.Errorf("%s: got %v, %v; want %v", text, list.Values(estimates), err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"xx = 0": "did you mean x", "twin = 0": "collinear", "1 = 2": "no coefficient", "x - x": "does not change",
		"x = 0; 2*x = 1": "redundant or contradicts", "x = 0; x=0": "twice", "log(-x)": "undefined", "exp(x) = 1": "backticks",
		"x; log(z); x + log(z)": "x+log(z) is collinear", "x/0": "undefined",
	} {
		list, err := Equations(strings.Split(text, ";"), terms)
		if err == nil {
			err = list.Check(estimates)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestWaldSurvivesGob(t *testing.T) {
	sent, err := Equations([]string{"x^2 = 1", "`(Intercept)` = 0"}, terms)
	if err != nil {
		t.Fatal(err)
	}
	var packed bytes.Buffer
	var list List
	if gob.NewEncoder(&packed).Encode(sent) != nil || gob.NewDecoder(&packed).Decode(&list) != nil {
		t.Fatal("gob cannot carry the list")
	}
	b, covariance := []float64{1, 2}, []float64{2, 1, 1, 3}
	// r = (3, 1) and R V R' = (48 4; 4 2).
	wald := list.NewWald(2)
	if got := wald.Statistic(b, covariance, nil); math.Abs(got-42.0/80) > 1e-14 {
		t.Errorf("got %v, want 42/80", got)
	}
	if got := wald.Statistic(b, covariance, list.Values(b)); got != 0 {
		t.Errorf("centred at the estimates: got %v, want 0", got)
	}
	if got := wald.Statistic(b, []float64{1, 1, 1, 1}, nil); !math.IsNaN(got) {
		t.Errorf("singular covariance: got %v, want NaN", got)
	}
}

func TestLinearWaldAllocatesNothing(t *testing.T) {
	list, _ := Equations([]string{"2*(x - 1)/3 = -`(Intercept)`"}, terms)
	wald, b, covariance := list.NewWald(2), []float64{1, 2}, []float64{2, 1, 1, 3}
	if allocations := testing.AllocsPerRun(10, func() { wald.Statistic(b, covariance, nil) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
