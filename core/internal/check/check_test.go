package check

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
)

func TestRefusalsNameTheFault(t *testing.T) {
	y, x, percent := []float64{1, 2}, mat.NewDense(2, 1, []float64{1, 1}), 95.0
	for want, err := range map[string]error{
		"no regressors":        Design(&formula.Design{Y: y}),
		"2 rows of regressors": Design(&formula.Design{Y: y[:1], X: x}),
		"1 events":             Design(&formula.Design{Y: y, X: x, Event: []bool{true}}),
		"not in row 2":         Design(&formula.Design{Y: y, X: x, Z: mat.NewDense(2, 1, []float64{1, math.Inf(1)})}),
		"only finite values":   Outcome([]float64{math.NaN()}, nil),
		"weight 2 is NaN":      Outcome(y, []float64{1, math.NaN()}),
		"weight 1 is 0":        Outcome(y, []float64{0, 1}),
		"each of the 3 rows":   Clusters([]int{0, 2, 2}, 3),
		"each of the 2 rows":   Clusters([]int{}, 2),
		"one cluster":          Clusters([]int{0, 0}, 2),
		"level 95":             Level(&percent),
		"tau = 1":              Taus(0.5, 1),
		"must be at least 2":   Draws(1, 2),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}

func TestZeroLevelIs95Percent(t *testing.T) {
	var level float64
	if err := Level(&level); err != nil || level != 0.95 {
		t.Errorf("got %v, %v", level, err)
	}
}
