package count

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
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

// The other periods hold the slope near -1, so that a count of one at a far x has a mean near exp(-far).
func TestACountFarAboveItsMeanLeavesTheScoreAtZero(t *testing.T) {
	const n = 200
	for far := 25.0; far < 800; far += 25 {
		design := &formula.Design{Outcome: "y", Y: make([]float64, n), X: mat.NewDense(n, 2, nil), Intercept: true}
		for period := range n {
			x := float64(period % 3)
			design.X.SetRow(period, []float64{1, x})
			design.Y[period] = math.Round(1e5*math.Exp(-x)) + float64(period%7)
		}
		design.X.Set(9, 1, far)
		design.Y[9] = 1
		fit, err := Fit(design, Options{})
		if far >= 150 {
			if err == nil || !strings.Contains(err.Error(), "period 10") {
				t.Errorf("x = %v: got %v, want a refusal that names the period", far, err)
			}
			continue
		}
		if err != nil {
			t.Fatalf("x = %v: %v", far, err)
		}
		var score mat.VecDense
		score.MulVec(design.X.T(), mat.NewVecDense(n, floats.SubTo(make([]float64, n), design.Y, fit.Means)))
		if size := score.Norm(2); !(size < 1e-3) {
			t.Errorf("x = %v: the score has the size %v at %v", far, size, fit.Parameters)
		}
	}
}
