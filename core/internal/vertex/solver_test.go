package vertex

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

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

// everyVertex is the solver's plain twin: it tries each set of rows, and returns the distinct minimisers.
func (s sample) everyVertex() (least float64, minimisers [][]float64) {
	least = math.Inf(1)
	for _, rows := range combin.Combinations(len(s.y), s.terms) {
		a, y := mat.NewDense(s.terms, s.terms, nil), mat.NewVecDense(s.terms, nil)
		for place, i := range rows {
			a.SetRow(place, s.row(i))
			y.SetVec(place, s.y[i])
		}
		var b mat.VecDense
		if slices.ContainsFunc(rows, func(i int) bool { return s.weights[i] == 0 }) || math.Abs(mat.Det(a)) < 1e-9 || b.SolveVec(a, y) != nil {
			continue
		}
		vertex := b.RawVector().Data
		value := s.objective(vertex)
		if value < least-1e-10 {
			least, minimisers = value, nil
		}
		if value < least+1e-10 && !slices.ContainsFunc(minimisers, func(other []float64) bool { return near(other, vertex, 1e-8) }) {
			minimisers = append(minimisers, vertex)
		}
	}
	return least, minimisers
}

func near(a, b []float64, tolerance float64) bool {
	return slices.EqualFunc(a, b, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(a)) })
}

func TestAgreesWithTryingEveryVertex(t *testing.T) {
	singular, several := 0, 0
	for seed := range 1500 {
		s := randomSample(seed, 4+seed%9, 1+seed%4)
		least, minimisers := s.everyVertex()
		solver, b := s.solve(t, nil)
		if (solver == nil) != (minimisers == nil) {
			t.Fatalf("sample %d: got %v, want one of %v", seed, b, minimisers)
		}
		if solver == nil {
			singular++
			continue
		}
		if !slices.ContainsFunc(minimisers, func(want []float64) bool { return near(b, want, 1e-8) }) || math.Abs(solver.Objective()-least) > 1e-9*(1+least) {
			t.Fatalf("sample %d: got %v with objective %v, want one of %v with %v", seed, b, solver.Objective(), minimisers, least)
		}
		if unique := solver.Unique(); unique != (len(minimisers) == 1) {
			t.Fatalf("sample %d: Unique is %v, but the minimisers are %v", seed, unique, minimisers)
		} else if !unique {
			several++
		}
	}
	if singular < 20 || several < 20 {
		t.Errorf("only %d samples were singular and %d had several minima: too few to test those cases", singular, several)
	}
}

func eachLargerSample(t *testing.T, count int, check func(t *testing.T, s sample, solver *Solver, b []float64)) {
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

func TestStartAndRowOrderDoNotMatter(t *testing.T) {
	eachLargerSample(t, 200, func(t *testing.T, s sample, _ *Solver, want []float64) {
		random := resample.NewRand(3, len(s.y))
		for _, distance := range []float64{0, 0.05, 1e6} {
			start := slices.Clone(want)
			for j := range start {
				start[j] += distance * random.Normal()
			}
			for i := range s.y {
				k := random.IntN(i + 1)
				s.y[i], s.y[k], s.weights[i], s.weights[k] = s.y[k], s.y[i], s.weights[k], s.weights[i]
				for j := range s.terms {
					s.row(i)[j], s.row(k)[j] = s.row(k)[j], s.row(i)[j]
				}
			}
			if _, got := s.solve(t, start); !near(got, want, 1e-10) {
				t.Fatalf("from a distance of %v: got %v, want %v", distance, got, want)
			}
		}
	})
}
