package vertex

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
)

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
