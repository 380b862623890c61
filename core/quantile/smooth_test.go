package quantile

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// simulatedLine has an intercept and a standard normal x; outcome makes y from x and a standard normal error.
func simulatedLine(seed, n int, outcome func(x, e float64) float64) *formula.Design {
	random := resample.NewRand(uint64(seed), 0)
	design := &formula.Design{Y: make([]float64, n), X: mat.NewDense(n, 2, nil), Intercept: true}
	design.Terms = []formula.Term{{Label: "(Intercept)", Column: 0}, {Label: "x", Column: 1}}
	for i := range n {
		x := random.Normal()
		design.X.SetRow(i, []float64{1, x})
		design.Y[i] = outcome(x, random.Normal())
	}
	return design
}

func plainLine(x, e float64) float64 { return 1 + x + e }

// succeeded returns a value, and stops the tests if it came with an error.
func succeeded[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestSmoothLossHasTheDerivativesItStates(t *testing.T) {
	for _, excess := range [][]float64{nil, {0}, {1.1}, {2.5}} {
		problem := smoothProblem{Tau: 0.3, Bandwidth: 0.7, Excess: excess}
		for u := -3.0; u < 3; u += 0.0371 {
			const step = 1e-6
			_, first, second := problem.loss(0, u)
			higher, higherFirst, _ := problem.loss(0, u-step)
			lower, lowerFirst, _ := problem.loss(0, u+step)
			if math.Abs((higher-lower)/(2*step)-first) > 1e-6 || math.Abs((higherFirst-lowerFirst)/(2*step)-second) > 1e-5 {
				t.Fatalf("excess %v, residual %v: the derivatives %v and %v differ from numerical ones", excess, u, first, second)
			}
		}
	}
}

func TestSmoothEndsAtALocalMinimum(t *testing.T) {
	for seed, bandwidth := range []float64{0, 0.001, 0.05, 0.3, 1, 50} {
		design := simulatedLine(seed, 60, plainLine)
		fit := succeeded(Smooth(t.Context(), design, SmoothOptions{Tau: 0.35, Bandwidth: bandwidth}))
		objective := func(b []float64) (sum float64) {
			for i, y := range design.Y {
				u := y - floats.Dot(design.X.RawRowView(i), b)
				v := min(max(u/fit.Bandwidth, -1), 1)
				sum += u * (0.35 - 0.5 + 105.0/64*(v-5*v*v*v/3+7*math.Pow(v, 5)/5-3*math.Pow(v, 7)/7))
			}
			return sum
		}
		if got := objective(fit.Coefficients); math.Abs(got-fit.Objective) > 1e-9 || got > objective(fit.Start) {
			t.Errorf("bandwidth %v: the objective is %v, reported as %v, from %v", bandwidth, got, fit.Objective, objective(fit.Start))
		}
		for angle := range 12 {
			sin, cos := math.Sincos(float64(angle) * math.Pi / 6)
			if near := floats.AddScaledTo(make([]float64, 2), fit.Coefficients, 1e-4*fit.Bandwidth, []float64{sin, cos}); objective(near) < objective(fit.Coefficients) {
				t.Errorf("bandwidth %v: %v is lower than %v", bandwidth, near, fit.Coefficients)
			}
		}
	}
}

func TestSmoothIsEquivariant(t *testing.T) {
	design := simulatedLine(1, 90, plainLine)
	options := BootstrapTOptions{Draws: 49, Level: 0.9}
	fit := succeeded(Smooth(t.Context(), design, SmoothOptions{Tau: 0.25}))
	want := succeeded(fit.Bootstrap(t.Context(), options)).Terms[1]
	for i, y := range design.Y {
		design.Y[i] = 5e8 - 1e6*y
		design.X.Set(i, 1, 1e-3*(design.X.At(i, 1)+1990))
	}
	other := succeeded(Smooth(t.Context(), design, SmoothOptions{Tau: 0.75}))
	got := succeeded(other.Bootstrap(t.Context(), options)).Terms[1]
	if !floats.EqualApprox([]float64{-other.Coefficients[1] / 1e9, other.Bandwidth / 1e6, got.SE / 1e9, got.Critical}, []float64{fit.Coefficients[1], fit.Bandwidth, want.SE, want.Critical}, 1e-7) {
		t.Errorf("got %v and %+v, want them to mirror %v and %+v", other.Coefficients, got, fit.Coefficients, want)
	}
}

func TestOneRestrictionIsTheSquaredTTest(t *testing.T) {
	design := simulatedLine(2, 150, func(x, e float64) float64 { return max(0, 1+0.2*x+e) })
	for _, fit := range []*SingleFit{
		succeeded(Smooth(t.Context(), design, SmoothOptions{Tau: 0.5})),
		succeeded(Censored(t.Context(), design, CensoredOptions{Tau: 0.5, Estimator: Powell})),
	} {
		tests := succeeded(fit.Bootstrap(t.Context(), BootstrapTOptions{Draws: 99, Level: 0.95, Restrictions: []string{"3 * x = 0"}}))
		term, wald := tests.Terms[1], tests.Wald
		got, want := []float64{wald.Statistic, wald.Critical, wald.P, tests.WaldAsymptotic.P}, []float64{term.T * term.T, term.Critical * term.Critical, term.P, term.PAsymptotic}
		if !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestEqualTailedIntervalsReflectTheDraws(t *testing.T) {
	test := TermTest{SE: 2}
	for i := range 39 {
		test.Draws = append(test.Draws, float64(i-9)) // -9 to 29
	}
	test.complete(-16, BootstrapTOptions{Level: 0.9, EqualTailed: true})
	if got, want := []float64{test.Lower, test.Upper, test.Critical, test.P}, []float64{-16 - 2*28, -16 + 2*8, 8, 4.0 / 39}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBootstrapTIntervalsCover(t *testing.T) {
	const samples = 200
	for name, estimate := range map[string]func(seed int) (*SingleFit, error){
		"smoothed": func(seed int) (*SingleFit, error) {
			return Smooth(t.Context(), simulatedLine(seed, 60, plainLine), SmoothOptions{Tau: 0.5})
		},
		"censored": func(seed int) (*SingleFit, error) {
			return Censored(t.Context(), simulatedLine(seed, 100, func(x, e float64) float64 { return max(0, plainLine(x, e)) }), CensoredOptions{Tau: 0.5})
		},
	} {
		covered := 0
		for seed := range samples {
			slope := succeeded(succeeded(estimate(seed)).Bootstrap(job.Inline(), BootstrapTOptions{Draws: 99, Seed: uint64(seed), Level: 0.9})).Terms[1]
			if slope.Lower <= 1 && 1 <= slope.Upper {
				covered++
			}
		}
		if t.Logf("%s: %d", name, covered); covered < 168 || covered > 192 {
			t.Errorf("%s: 90%% intervals covered the slope in %d of %d samples", name, covered, samples)
		}
	}
}
