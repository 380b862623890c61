package kernel

import (
	"fmt"
	"math"
	"testing"

	"tauscope/core/internal/kernel/kerneltest"
	"tauscope/core/resample"
)

// randomInstruments has one instrument per entry of levels, with that many values, or continuous for zero.
func randomInstruments(random *resample.Rand, n int, levels ...int) (instruments [][]float64) {
	for _, count := range levels {
		values := make([]float64, n)
		for i := range values {
			if values[i] = random.Exponential(); count > 0 {
				values[i] = float64(random.IntN(count))
			}
		}
		instruments = append(instruments, values)
	}
	return instruments
}

func TestEveryKernelGivesTheDoubleSum(t *testing.T) {
	const n, tau = 150, 0.3
	for seed, levels := range [][]int{{0}, {2}, {0, 0}, {5, 0, 2}, {2, 2, 3, 2, 12, 40}, {0, 0, 0}} {
		for _, c := range []float64{0.01, 1, 10, 30} {
			t.Run(fmt.Sprint(levels, c), func(t *testing.T) {
				random := resample.NewRand(uint64(seed), 0)
				instruments, residuals := randomInstruments(&random, n, levels...), make([]float64, n)
				for i := 5; i < n; i++ {
					residuals[i] = random.Normal()
				}
				want, grouped := kerneltest.DoubleSum(instruments, residuals, tau, c), GroupRows(instruments)
				for _, integration := range []Integration{Factorised, Pairwise, RandomFrequencies} {
					k := Recipe{C: c, Integration: integration}.Build(grouped)
					v := k.NewImage()
					grouped.SumSigns(v.Totals, residuals, tau)
					got, tolerance := Form(k, v), 1e-11*want
					if count, se := MonteCarlo(k, v); count > 0 {
						tolerance = 4*se + 1e-4*want
					}
					if math.Abs(got-want) > tolerance {
						t.Errorf("integration %d: got %v, want %v within %v", integration, got, want, tolerance)
					}
				}
			})
		}
	}
}

func TestKernelsAreExactWheneverTheyFit(t *testing.T) {
	for _, c := range []struct {
		n      int
		levels []int
		want   Integration
	}{
		{20_000, []int{0, 0}, Factorised},
		{20_000, []int{2, 2, 2, 4, 19, 68}, Factorised},
		{3000, []int{0, 0, 0, 0, 0}, Pairwise},
		{6000, []int{0, 0, 0, 0, 0}, RandomFrequencies},
	} {
		random := resample.NewRand(1, 0)
		got := Choose(GroupRows(randomInstruments(&random, c.n, c.levels...)), 10, 1)
		if got.Integration != c.want || got.Bytes > 40e6 {
			t.Errorf("%d rows with levels %v: got %+v, want integration %d in under 40 MB", c.n, c.levels, got, c.want)
		}
	}
}
