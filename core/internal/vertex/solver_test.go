package vertex

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/resample"
	"tauscope/internal/job"
)

// certificate checks the optimality conditions (Koenker 2005, theorem 2.1) in the original units. Any multipliers
// between tau - 1 and tau on the zero residuals prove a minimum if they balance the other rows; the solver's sides
// suggest those of the ties, and the basis's are solved for.
func (s sample) certificate(solver *Solver, b []float64) error {
	o, sides := solver.anchor.outcome, map[int]float64{}
	for point, y := range o.Y {
		sides[point] = y - solver.anchor.fit[o.cellOf(point)]
	}
	for i, m := range solver.simplex.members {
		sides[int(m.point)] = solver.simplex.side[i]
	}
	rows, rest, basis := solver.Basis(), make([]float64, s.terms), mat.NewDense(s.terms, s.terms, nil)
	for i, y := range s.y {
		u := y - dot(s.row(i), b)
		isZero := math.Abs(u) < 1e-11*(1+math.Abs(y)+norm(b))
		if place := slices.IndexFunc(rows, func(row int) bool { return o.ofRow(row) == o.ofRow(i) }); place >= 0 {
			if !isZero {
				return errors.New("the fit misses a row of the basis")
			}
			addScaled(basis.RawRowView(place), s.weights[i], s.row(i))
			continue
		}
		if isZero {
			u = sides[o.ofRow(i)]
		}
		addScaled(rest, -s.weights[i]*(s.tau-float64(isNegative(u))), s.row(i))
	}
	var multipliers mat.VecDense
	if err := multipliers.SolveVec(basis.T(), mat.NewVecDense(s.terms, rest)); err != nil {
		return err
	}
	if mat.Min(&multipliers) < s.tau-1-1e-8 || mat.Max(&multipliers) > s.tau+1e-8 {
		return errors.New("a multiplier is out of bounds, so some edge descends")
	}
	return nil
}

func TestMeetsTheOptimalityConditions(t *testing.T) {
	eachLargerSample(t, 400, func(t *testing.T, s sample, solver *Solver, b []float64) {
		if err := s.certificate(solver, b); err != nil {
			t.Fatal(err)
		}
		if got, want := solver.Objective(), s.objective(b); math.Abs(got-want) > 1e-9*(1+want) {
			t.Errorf("the objective is %v, want %v", got, want)
		}
	})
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

// Koenker 2005, theorem 2.3. The tilt is equivariant too, so ties make no exception.
func TestEquivariance(t *testing.T) {
	eachLargerSample(t, 140, func(t *testing.T, s sample, solver *Solver, b []float64) {
		unique := solver.Unique()
		random := resample.NewRand(5, len(s.y)+s.terms)
		units, shift, stretch := make([]float64, s.terms), make([]float64, s.terms), math.Pow(10, 40*random.Uniform()-20)
		for j := range units {
			units[j], shift[j] = math.Pow(10, 60*random.Uniform()-30), 10*random.Normal()
		}
		changed := sample{terms: s.terms, tau: s.tau}
		for i, y := range s.y {
			changed.y, changed.weights = append(changed.y, stretch*(y+dot(s.row(i), shift))), append(changed.weights, 1e-7*s.weights[i])
			for j, x := range s.row(i) {
				changed.x = append(changed.x, x*units[j])
			}
		}
		_, got := changed.solve(t, nil)
		for j := range got {
			got[j] = got[j]*units[j]/stretch - shift[j]
		}
		if !near(got, b, 1e-9) {
			t.Errorf("in other units: got %v, want %v", got, b)
		}
		scale(s.y, -1)
		s.tau = 1 - s.tau
		_, got = s.solve(t, nil)
		if scale(got, -1); near(got, b, 1e-9) != unique {
			t.Errorf("reflected: got %v for %v, though Unique is %v", got, b, unique)
		}
	})
}

func TestWeightsActAsCopies(t *testing.T) {
	eachLargerSample(t, 60, func(t *testing.T, s sample, _ *Solver, _ []float64) {
		resample.Pairs{Seed: 2}.Weigh(len(s.y), s.weights)
		copies := sample{terms: s.terms, tau: s.tau}
		for i, weight := range s.weights {
			for range int(weight) {
				copies.x, copies.y, copies.weights = append(copies.x, s.row(i)...), append(copies.y, s.y[i]), append(copies.weights, 1)
			}
		}
		weighted, got := s.solve(t, nil)
		copied, want := copies.solve(t, nil)
		if math.Abs(weighted.Objective()-copied.Objective()) > 1e-10*copied.Objective() || copied.Unique() && !near(got, want, 1e-10) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

// Draws are handed to workers in any order, so not even the last bit may depend on what a solver did before.
func TestEarlierSolvesLeaveNoTrace(t *testing.T) {
	eachLargerSample(t, 60, func(t *testing.T, s sample, used *Solver, start []float64) {
		got, want := make([]float64, s.terms), make([]float64, s.terms)
		for draw := range 12 {
			resample.Weighted{Seed: 1}.Weigh(draw, s.weights)
			fresh := used.problem.NewSolver()
			for _, solver := range []*Solver{used, fresh} {
				if solver.Weigh(s.weights); solver.Solve(s.tau, start) != job.OK {
					t.Fatalf("draw %d failed", draw)
				}
			}
			used.Coefficients(got)
			if fresh.Coefficients(want); !slices.Equal(got, want) {
				t.Fatalf("draw %d: got %v, want %v", draw, got, want)
			}
			if err := s.certificate(used, got); err != nil {
				t.Fatalf("draw %d: %v", draw, err)
			}
		}
	})
}

func TestSetOutcome(t *testing.T) {
	eachLargerSample(t, 40, func(t *testing.T, s sample, solver *Solver, original []float64) {
		slices.Reverse(s.y)
		_, reversed := s.solve(t, nil)
		got := make([]float64, s.terms)
		for _, c := range []struct{ y, want []float64 }{{nil, original}, {s.y, reversed}, {nil, original}} {
			solver.SetOutcome(c.y, s.weights)
			failure := solver.Solve(s.tau, original)
			if solver.Coefficients(got); failure != job.OK || !near(got, c.want, 1e-10) {
				t.Fatalf("got %v (%s), want %v", got, failure, c.want)
			}
		}
	})
}

func TestADrawAllocatesNothing(t *testing.T) {
	eachLargerSample(t, 20, func(t *testing.T, s sample, solver *Solver, start []float64) {
		draw, b := 0, make([]float64, s.terms)
		allocations := testing.AllocsPerRun(100, func() {
			resample.Pairs{Seed: 1}.Weigh(draw, s.weights)
			solver.Weigh(s.weights)
			solver.Solve(s.tau, start)
			solver.Coefficients(b)
			draw++
		})
		if allocations > 0 {
			t.Errorf("a draw allocates %v times", allocations)
		}
	})
}

// line returns a sample of an intercept and one regressor.
func line(rows int, tau float64, point func(i int, random *resample.Rand) (x, y float64)) sample {
	random, s := resample.NewRand(9, rows), sample{terms: 2, tau: tau}
	for i := range rows {
		x, y := point(i, &random)
		s.x, s.y, s.weights = append(s.x, 1, x), append(s.y, y), append(s.weights, 1)
	}
	return s
}

func TestAwkwardSizesChangeNothing(t *testing.T) {
	plain := func(_ int, random *resample.Rand) (x, y float64) {
		x = float64(random.IntN(4000))
		return x, math.Round(x + 900*random.Normal())
	}
	_, want := line(3000, 0.3, plain).solve(t, nil)
	for name, change := range map[string]func(x, y float64) (float64, float64){
		"a time stamp":  func(x, y float64) (float64, float64) { return x + 1.7e12, y },
		"a far outcome": func(x, y float64) (float64, float64) { return x, y + 1e14 },
		"outliers": func(x, y float64) (float64, float64) {
			if y > x+2000 {
				y = 1e40
			}
			return x, y
		},
	} {
		_, got := line(3000, 0.3, func(i int, random *resample.Rand) (float64, float64) { return change(plain(i, random)) }).solve(t, nil)
		if !near(got[1:], want[1:], 1e-12) {
			t.Errorf("with %s the slope is %v, want %v", name, got[1], want[1])
		}
	}
}

// The perturbation must not decide between outcomes that differ by less than it does.
func TestNearTiesAreNotTies(t *testing.T) {
	s := line(999, 0.5, func(i int, random *resample.Rand) (x, y float64) {
		return random.Normal(), float64(i%3-1) + 1e-11*random.Normal()
	})
	middle := sample{terms: 2, tau: 0.5, x: s.x, weights: s.weights}
	for i, y := range s.y {
		if middle.y = append(middle.y, y); i%3 == 1 {
			middle.y[i] *= 1e8
		}
	}
	_, got := s.solve(t, nil)
	_, want := middle.solve(t, nil)
	if scale(got, 1e14); !near(got, []float64{1e6 * want[0], 1e6 * want[1]}, 1e-6) {
		t.Errorf("got %v, want a million times %v", got, want)
	}
}

func TestExactFitsAndTheMostExtremeQuantiles(t *testing.T) {
	for _, tau := range []float64{1e-300, 1e-6, 0.5, 1 - 1e-16} {
		solver, b := line(500, tau, func(_ int, random *resample.Rand) (x, y float64) {
			x = random.Normal()
			return x, 0.3 * x
		}).solve(t, nil)
		if b[0] != 0 || math.Abs(b[1]-0.3) > 1e-15 || solver.Objective() != 0 || !solver.Unique() {
			t.Errorf("tau %v: got %v with objective %v, want an exact fit", tau, b, solver.Objective())
		}
		s := line(500, tau, func(_ int, random *resample.Rand) (x, y float64) { return random.Normal(), random.Normal() })
		solver, _ = s.solve(t, nil)
		solver.Residuals(s.y)
		if tau < 0.5 && slices.Min(s.y) != 0 || tau > 0.5 && slices.Max(s.y) != 0 {
			t.Errorf("tau %v: residuals run from %v to %v, want all on one side", tau, slices.Min(s.y), slices.Max(s.y))
		}
	}
}

func TestARareDummyWithoutWeightIsSingular(t *testing.T) {
	s := line(5000, 0.5, func(i int, random *resample.Rand) (x, y float64) { return float64(isZero(i)), random.Normal() })
	if _, b := s.solve(t, nil); !near([]float64{b[0] + b[1]}, s.y[:1], 1e-13) {
		t.Errorf("the dummy's row is fitted %v, want %v", b[0]+b[1], s.y[0])
	}
	s.weights[0] = 0
	if solver, b := s.solve(t, nil); solver != nil {
		t.Errorf("got %v, want a singular design", b)
	}
}

func TestPrepareRefuses(t *testing.T) {
	for name, c := range map[string]struct{ x, y []float64 }{
		"no rows":            {nil, nil},
		"too few rows":       {[]float64{1, 2}, []float64{1}},
		"a missing outcome":  {[]float64{1, 1}, []float64{1, math.NaN()}},
		"an infinite term":   {[]float64{1, math.Inf(1)}, []float64{1, 2}},
		"a column of zeros":  {[]float64{1, 0, 1, 0, 1, 0}, []float64{1, 2, 3}},
		"collinear columns":  {[]float64{0.1, 0.3, 0.7, 2.1, 1.1, 3.3}, []float64{1, 2, 3}},
		"rows of two widths": {[]float64{1, 2, 3}, []float64{1, 2}},
	} {
		if _, err := Prepare(c.x, c.y); err == nil {
			t.Errorf("%s: got no error", name)
		}
	}
}

func TestConstantObjectives(t *testing.T) {
	taus := []float64{1e-7, 0.1, 0.25, 0.2500001, 0.5, 0.8, 0.9, 1 - 1e-16}
	eachLargerSample(t, 40, func(t *testing.T, s sample, solver *Solver, _ []float64) {
		for k, got := range solver.ConstantObjectives(taus) {
			constant, _ := sample{x: slices.Repeat([]float64{1}, len(s.y)), y: s.y, weights: s.weights, terms: 1, tau: taus[k]}.solve(t, nil)
			if want := constant.Objective(); math.Abs(got-want) > 1e-9*(want+1e-3) {
				t.Errorf("tau %v: got %v, want %v", taus[k], got, want)
			}
		}
	})
}
