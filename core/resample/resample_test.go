package resample_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/resample"
)

// Shared links depend on these draws: the output below must never change.
func Example() {
	weights := make([]float64, 8)
	for _, scheme := range []resample.Scheme{
		resample.Pairs{Seed: 1},
		resample.Pairs{Seed: 1, Clusters: []int{0, 0, 1, 1, 2, 2, 3, 3}},
		resample.Weighted{Seed: 1},
		resample.MOfN{Seed: 1, Size: 3},
		resample.Subsample{Seed: 1, Size: 3},
		resample.Blocks{Size: 3},
	} {
		scheme.Weigh(4, weights)
		fmt.Printf("%.6g\n", weights)
	}
	for _, law := range []resample.Law{resample.Rademacher, resample.Webb, resample.Mammen} {
		resample.Multiplier{Seed: 1, Law: law}.Fill(5, weights)
		fmt.Printf("%.3g\n", weights)
	}
	random := resample.NewRand(1, 4)
	fmt.Printf("%d %d %.12f %.12f\n", random.Uint64(), random.IntN(1_000_000), random.Uniform(), random.Normal())
	// Output:
	// [3 1 2 1 0 1 0 0]
	// [3 3 0 0 1 1 0 0]
	// [2.71895 0.466689 2.77924 1.01897 2.76686 2.02404 0.267518 0.0797781]
	// [2 1 0 0 0 0 0 0]
	// [1 1 0 0 0 0 1 0]
	// [0 0 0 0 1 1 1 0]
	// [1 1 -1 -1 1 -1 1 -1]
	// [-0.707 1 -1 1.22 1.22 -0.707 -1.22 -0.707]
	// [-0.618 1.62 -0.618 1.62 1.62 -0.618 -0.618 -0.618]
	// 1216453064698335625 238106 0.062085424880 1.317659337490
}

func TestEveryRowIsDrawnEquallyOften(t *testing.T) {
	const n, draws = 7, 20_000
	for scheme, mean := range map[*resample.Scheme]float64{
		new(resample.Scheme(resample.Pairs{Seed: 3})):              1,
		new(resample.Scheme(resample.Weighted{Seed: 3})):           1,
		new(resample.Scheme(resample.MOfN{Seed: 3, Size: 3})):      3.0 / n,
		new(resample.Scheme(resample.Subsample{Seed: 3, Size: 3})): 3.0 / n,
	} {
		weights, totals := make([]float64, n), make([]float64, n)
		for draw := range draws {
			(*scheme).Weigh(draw, weights)
			floats.Add(totals, weights)
		}
		for row, total := range totals {
			if math.Abs(total/draws-mean) > 4/math.Sqrt(draws) {
				t.Errorf("%T: row %d has mean weight %v, want %v", *scheme, row, total/draws, mean)
			}
		}
	}
}

func TestASubsampleRepeatsNoRow(t *testing.T) {
	weights := make([]float64, 20)
	for draw := range 200 {
		if (resample.Subsample{Seed: 2, Size: 15}).Weigh(draw, weights); slices.Max(weights) != 1 || floats.Sum(weights) != 15 {
			t.Fatalf("draw %d is %v", draw, weights)
		}
	}
}

func TestVariatesHaveTheirMoments(t *testing.T) {
	const n = 200_000
	values := make([]float64, n)
	check := func(name string, skew float64) {
		if mean, variance := stat.MeanVariance(values, nil); math.Abs(mean) > 0.01 || math.Abs(variance-1) > 0.015 || math.Abs(stat.Skew(values, nil)-skew) > 0.03 {
			t.Errorf("%s: mean %v, variance %v, skewness %v", name, mean, variance, stat.Skew(values, nil))
		}
	}
	for law, skew := range map[resample.Law]float64{resample.Rademacher: 0, resample.Webb: 0, resample.Mammen: 1} {
		resample.Multiplier{Seed: 5, Law: law}.Fill(0, values)
		check(fmt.Sprint("law ", law), skew)
	}
	// The first variate of each draw: neighbouring draws must be unrelated too.
	for draw := range values {
		random := resample.NewRand(5, draw)
		values[draw] = random.Normal()
	}
	check("normal", 0)
	if correlation := stat.Correlation(values[1:], values[:n-1], nil); math.Abs(correlation) > 0.01 {
		t.Errorf("neighbouring draws have correlation %v", correlation)
	}
}
