package vertex

import (
	"testing"

	"tauscope/core/resample"
	"tauscope/internal/job"
)

// With dummies and a whole-numbered outcome, most minima are degenerate and many are not unique. Every build (native,
// wasm, SIMD, fused multiply-add) must still choose the same vertices, and so must every later version: links rely on it.
func TestEveryBuildChoosesTheSameVertices(t *testing.T) {
	const rows, terms = 1200, 7
	random := resample.NewRand(1, 0)
	var x, y []float64
	for range rows {
		x = append(x, 1, float64(random.IntN(4)))
		for j := 2; j < terms; j++ {
			x = append(x, float64(isZero(random.IntN(j*j))))
		}
		y = append(y, x[len(x)-terms+1]+float64(random.IntN(40)))
	}
	problem, err := Prepare(x, y)
	if err != nil {
		t.Fatal(err)
	}
	solver, weights, b, sums := problem.NewSolver(), make([]float64, rows), make([]float64, terms), make([]float64, terms)
	notUnique := 0
	for draw := range 40 {
		resample.Pairs{Seed: 1}.Weigh(draw, weights)
		solver.Weigh(weights)
		for _, tau := range []float64{0.1, 0.25, 0.5, 0.75, 0.9} {
			if failure := solver.Solve(tau, b); failure != job.OK {
				t.Fatalf("draw %d %s", draw, failure)
			}
			solver.Coefficients(b)
			if addScaled(sums, 1, b); !solver.Unique() {
				notUnique++
			}
		}
	}
	want := []float64{3756.65, 229.092857142857, -9.711904761905, 102.861904761905, 461.085714285714, -134.095238095238, 991.047619047619}
	if !near(sums, want, 1e-12) || notUnique != 62 {
		t.Errorf("the coefficients sum to %v, with %d minima not unique; want %v and 62", sums, notUnique, want)
	}
}
