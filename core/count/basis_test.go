package count

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// A cubic in calendar years spans what a cubic in years since 2000 does, and its highest coefficient is the same.
func TestATrendDoesNotDependOnItsOrigin(t *testing.T) {
	const n = 60
	for seed := range uint64(20) {
		design := simulate(LogLinear, [4]float64{1, 0.3, 0.3, 0.2}, n, seed)
		var fits [2]*Result
		for k, origin := range []float64{0, 2000} {
			design.X = mat.NewDense(n, 4, nil)
			for period := range n {
				year := origin + float64(period)/8
				design.X.SetRow(period, []float64{1, year, year * year, year * year * year})
			}
			var err error
			if fits[k], err = Fit(design, Options{Model: LogLinear, AR: []int{1}}); err != nil {
				t.Fatalf("seed %d, origin %v: %v", seed, origin, err)
			}
		}
		for j := 3; j < 5; j++ {
			se, other := math.Sqrt(fits[0].Covariance.At(j, j)), math.Sqrt(fits[1].Covariance.At(j, j))
			if math.Abs(fits[0].Parameters[j]-fits[1].Parameters[j]) > 1e-5*se || math.Abs(other-se) > 1e-5*se {
				t.Errorf("seed %d, parameter %d: %v (%v) against %v (%v)", seed, j, fits[0].Parameters[j], se, fits[1].Parameters[j], other)
			}
		}
	}
}
