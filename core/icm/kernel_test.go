package icm

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"tauscope/core/resample"
)

// randomInstruments has one instrument per entry of levels, with that many values, or continuous for zero.
func randomInstruments(random *resample.Rand, n int, levels ...int) (instruments []Instrument) {
	for _, count := range levels {
		values := make([]float64, n)
		for i := range values {
			if values[i] = random.Exponential(); count > 0 {
				values[i] = float64(random.IntN(count))
			}
		}
		instruments = append(instruments, Instrument{Values: values})
	}
	return instruments
}

// doubleSum is equation 23 of the paper, as printed.
func doubleSum(instruments []Instrument, residuals []float64, tau, c float64) (sum float64) {
	var z [][]float64
	for _, instrument := range instruments {
		mean, sd := stat.PopMeanStdDev(instrument.Values, nil)
		bounded := make([]float64, len(residuals))
		for i, x := range instrument.Values {
			bounded[i] = math.Atan((x - mean) / sd)
		}
		z = append(z, bounded)
	}
	score := func(u float64) float64 {
		if u != 0 {
			u = math.Copysign(1, u)
		}
		return (u + 2*tau - 1) / (2 * math.Sqrt(tau*(1-tau)))
	}
	for i, u := range residuals {
		for j, v := range residuals {
			term := score(u) * score(v)
			for _, bounded := range z {
				term *= sinc(c * (bounded[i] - bounded[j]))
			}
			sum += term
		}
	}
	return sum / float64(len(residuals))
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
				want, grouped := doubleSum(instruments, residuals, tau, c), groupRows(instruments)
				for _, integration := range []Integration{Factorised, Pairwise, RandomFrequencies} {
					k := recipe{C: c, Integration: integration}.build(grouped)
					v := k.newImage()
					grouped.sumSigns(v.totals, residuals, tau)
					got, tolerance := form(k, v), 1e-11*want
					if random, ok := k.(*frequencies); ok {
						tolerance = 4*random.standardError(v) + 1e-4*want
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
		got := chooseKernel(groupRows(randomInstruments(&random, c.n, c.levels...)), 10, 1)
		if got.Integration != c.want || got.Bytes > 40e6 {
			t.Errorf("%d rows with levels %v: got %+v, want integration %d in under 40 MB", c.n, c.levels, got, c.want)
		}
	}
}

func TestSeparateRoundsMakeTheSameDraws(t *testing.T) {
	design, options := sample(1, 80, 0, 0.5)
	options.C = []float64{1, 5, 10}
	result, err := Test(t.Context(), design, options)
	if err != nil {
		t.Fatal(err)
	}
	var texts [2]string
	for i := range texts {
		tests, err := result.Bootstrap(t.Context(), BootstrapOptions{Draws: 39})
		if err != nil {
			t.Fatal(err)
		}
		texts[i], result.recipes[1].Bytes = fmt.Sprint(*tests), mostKernelBytes
	}
	if texts[0] != texts[1] {
		t.Errorf("one round gave %s\nand three gave %s", texts[0], texts[1])
	}
}
