package vertex

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"tauscope/core/resample"
	"tauscope/internal/job"
)

// A sample is a random regression problem.
type sample struct {
	x, y, weights []float64
	terms         int
	tau           float64
}

// randomSample mixes continuous and discrete regressors and outcomes, mass points, weights and extreme quantiles.
func randomSample(seed, rows, terms int) sample {
	random := resample.NewRand(7, seed)
	s := sample{terms: terms, weights: make([]float64, rows)}
	s.tau = []float64{0.5, 0.25, 0.9, 0.01, 0.999, random.Uniform()}[random.IntN(6)]
	levels, outcome, weighting, intercept := random.IntN(4), random.IntN(4), random.IntN(3), random.IntN(5) > 0
	for i := range rows {
		signal := 0.0
		for j := range terms {
			x := random.Normal()
			if j == 0 && intercept {
				x = 1
			} else if levels > 0 {
				x = float64(random.IntN(levels + 1))
			}
			s.x, signal = append(s.x, x), signal+x
		}
		y := signal + (1+math.Abs(s.x[len(s.x)-1]))*random.Normal()
		s.y = append(s.y, []float64{y, math.Round(y), max(0, y-1), y / random.Uniform()}[outcome])
		s.weights[i] = []float64{1, float64(random.IntN(3)), random.Exponential()}[weighting]
	}
	return s
}

func (s sample) row(i int) []float64 { return s.x[i*s.terms:][:s.terms] }

func (s sample) objective(b []float64) (sum float64) {
	for i, y := range s.y {
		u := y - dot(s.row(i), b)
		sum += s.weights[i] * max(s.tau*u, (s.tau-1)*u)
	}
	return sum
}

// solve returns nil if the sample is singular.
func (s sample) solve(t *testing.T, start []float64) (*Solver, []float64) {
	t.Helper()
	problem, err := Prepare(s.x, s.y)
	if err != nil {
		return nil, nil
	}
	solver, b := problem.NewSolver(), make([]float64, s.terms)
	solver.Weigh(s.weights)
	switch failure := solver.Solve(s.tau, start); failure {
	case job.Singular:
		return nil, nil
	case job.OK:
	default:
		t.Fatalf("the solve %s", failure)
	}
	solver.Coefficients(b)
	return solver, b
}

func near(a, b []float64, tolerance float64) bool {
	return slices.EqualFunc(a, b, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(a)) })
}

func eachLargerSample(t *testing.T, count int, check func(t *testing.T, s sample, solver *Solver, b []float64)) {
	if testing.Short() {
		count /= 4
	}
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			s := randomSample(seed, []int{60, 200, 900, 2500, 6000}[seed%5], 1+seed%7)
			solver, b := s.solve(t, nil)
			if solver == nil {
				t.Fatal("the sample was taken for singular")
			}
			check(t, s, solver, b)
		})
	}
}
