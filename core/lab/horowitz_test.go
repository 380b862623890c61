package lab

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"tauscope/core/resample"
)

func TestHorowitzErrorsHaveThePapersLaws(t *testing.T) {
	const draws, x = 40_000, 5
	for errors, upperDecile := range map[HorowitzErrors]float64{
		NormalErrors:          distuv.Normal{Sigma: math.Sqrt2}.Quantile(0.9),
		StudentErrors:         distuv.StudentsT{Sigma: math.Sqrt(2.0 / 3), Nu: 3}.Quantile(0.9),
		HeteroskedasticErrors: distuv.Normal{Sigma: 0.25 * (1 + x)}.Quantile(0.9),
	} {
		random, above := resample.NewRand(1, 0), 0.0
		for range draws {
			if errors.draw(&random, x) > upperDecile {
				above++
			}
		}
		if math.Abs(above/draws-0.1) > 0.005 {
			t.Errorf("law %d: %v of the draws lie above the upper decile", errors, above/draws)
		}
	}
}

func TestKernelSlopeErrorMatchesTheAsymptoticOne(t *testing.T) {
	const n = 40_000
	random := resample.NewRand(1, 0)
	design := lineSample(n, func() (x, y float64) { return random.Normal(), random.Normal() })
	if got, want := kernelSlopeError(design, []float64{0, 0}, 0.4), math.Sqrt(math.Pi/2/n); math.Abs(got/want-1) > 0.06 {
		t.Errorf("got %v, want about %v", got, want)
	}
}
