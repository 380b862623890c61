package linear

import (
	"slices"
	"testing"

	"tauscope/core/resample"
)

// Run in WebAssembly with GOEXPERIMENT=simd, this holds the SIMD twins to the same plain loops.
func TestKernelsMatchPlainLoops(t *testing.T) {
	random := resample.NewRand(1, 0)
	for _, n := range []int{3, 16, 19, 50, 83} {
		vectors := newMatrix(5, n)
		for _, vector := range vectors {
			for i := range vector {
				vector[i] = random.Normal()
			}
		}
		columns, v, weights, amounts := vectors[:3], vectors[3], vectors[4], []float64{0.5, -2, 3}
		sums, moved := make([]float64, 3), append([]float64(nil), v...)
		addProducts(sums, columns, v, weights, 1, n)
		accumulate(moved, -2, columns, amounts)
		for j, column := range columns {
			plain, weighted := column[0]*v[0], 0.0
			for i := 1; i < n; i++ {
				plain, weighted = plain+column[i]*v[i], weighted+column[i]*v[i]*weights[i]
			}
			near(t, "dot", dot(column, v), plain)
			near(t, "product", products(columns, v)[j], plain)
			near(t, "weighted product", sums[j], weighted)
		}
		for i := range v {
			near(t, "combination", moved[i], v[i]-columns[0][i]+4*columns[1][i]-6*columns[2][i])
		}
	}
}

func TestSortingByBitsMatchesComparison(t *testing.T) {
	random := resample.NewRand(2, 0)
	draws := []float64{0, 1e300, -1e300, 1e-310, -1e-310, 1, 1}
	for range 5000 {
		draws = append(draws, random.Normal())
	}
	want := slices.Sorted(slices.Values(draws))
	if sortDraws(draws); !slices.Equal(draws, want) {
		t.Error("the orders differ")
	}
}
