package vertex

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"tauscope/core/resample"
)

func normals(random *resample.Rand, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = random.Normal()
	}
	return values
}

// Under GOEXPERIMENT=simd in wasm, the first kernel of each pair is the SIMD one. Both must match the plain loop.
func TestKernelsAgree(t *testing.T) {
	random := resample.NewRand(1, 0)
	for terms := 1; terms < 20; terms += 3 {
		rows := blockRows * terms
		matrix, u, v := normals(&random, rows*terms), normals(&random, rows), normals(&random, terms)
		wantFits, wantSums, row := make([]float64, rows), slices.Clone(v), make([]float64, terms)
		for i := range rows {
			copyRow(row, matrix, i)
			wantFits[i] = dot(row, v)
			addScaled(wantSums, u[i], row)
		}
		wantRest := slices.Clone(u)
		addScaled(wantRest, -0.3, wantFits)
		for _, kernels := range []struct {
			multiply, accumulate func(dst, matrix []float64, terms int, v []float64)
			subtract             func(residual []float64, step float64, rise []float64)
		}{{multiply, accumulate, subtract}, {multiplyScalar, accumulateScalar, subtractScalar}} {
			fits, sums, rest := make([]float64, rows), slices.Clone(v), slices.Clone(u)
			kernels.multiply(fits, matrix, terms, v)
			kernels.accumulate(sums, matrix, terms, u)
			kernels.subtract(rest, 0.3, wantFits)
			if !near(fits, wantFits, 1e-13) || !near(sums, wantSums, 1e-13) || !near(rest, wantRest, 1e-13) {
				t.Errorf("with %d terms a kernel differs from the plain loop", terms)
			}
		}
	}
}

func TestCrossingsAgree(t *testing.T) {
	random := resample.NewRand(2, 0)
	b := &band{rise: normals(&random, 800), residual: normals(&random, 800)}
	for _, residual := range b.residual {
		b.side = append(b.side, math.Copysign(float64(min(random.IntN(9), 1)), residual))
	}
	for _, inverseBound := range []float64{0, 1, 30, 1e9} {
		var want []int
		for i, side := range b.side {
			if side*(b.rise[i]-inverseBound*b.residual[i]) > 0.1 {
				want = append(want, i)
			}
		}
		for _, kernel := range []func(*band, int, float64, float64) (int, uint){crossings, crossingsScalar} {
			var got []int
			for first, rows := kernel(b, 0, inverseBound, 0.1); rows != 0; first, rows = kernel(b, first+blockRows, inverseBound, 0.1) {
				for k := range blockRows {
					if rows>>k&1 == 1 {
						got = append(got, first+k)
					}
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("within %v: got %v, want %v", 1/inverseBound, got, want)
			}
		}
	}
}

// BenchmarkSmallDraw is the lab's work: millions of solves on a few rows.
func BenchmarkSmallDraw(b *testing.B) {
	for _, rows := range []int{50, 200, 400} {
		b.Run(strconv.Itoa(rows), func(b *testing.B) {
			s := line(rows, 0.5, func(_ int, random *resample.Rand) (x, y float64) { return random.Normal(), random.Normal() })
			problem, _ := Prepare(s.x, s.y)
			solver, start := problem.NewSolver(), make([]float64, s.terms)
			for draw := 0; b.Loop(); draw++ {
				resample.Pairs{Seed: 1}.Weigh(draw, s.weights)
				solver.Weigh(s.weights)
				solver.Solve(s.tau, start)
				solver.Coefficients(start)
			}
		})
	}
}
