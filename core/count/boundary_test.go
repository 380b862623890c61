package count

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/resample"
)

// The base level's means run to zero, until the steps are only rounding and may be small by chance.
func TestABaseLevelOfZerosIsAlwaysABoundary(t *testing.T) {
	const n = 100
	for seed := range uint64(150) {
		random, design := resample.NewRand(seed, 0), &formula.Design{Y: make([]float64, n), X: mat.NewDense(n, 3, nil), Intercept: true}
		for period := range n {
			design.X.SetRow(period, []float64{1, random.Normal(), 0})
			if period%40 != 7 {
				design.Y[period] = float64(80 + random.IntN(40))
				design.X.Set(period, 2, 1)
			}
		}
		if _, err := Fit(design, Options{Model: GLARMA, MA: []int{1}}); err == nil || !strings.Contains(err.Error(), "boundary") {
			t.Errorf("seed %d: got %v", seed, err)
		}
	}
}
