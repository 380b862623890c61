package duration

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
)

// endogenous has log y = 0.5 + 0.5 x + an error whose mean and median are zero given the two instruments.
func endogenous(rows int, model Model) study {
	random := resample.NewRand(1, 0)
	s := study{design: &formula.Design{X: mat.NewDense(rows, 2, nil), Z: mat.NewDense(rows, 3, nil)}, treated: make([]bool, rows)}
	for i := range rows {
		first, second, shared := random.Normal(), random.Normal(), random.Normal()
		x := (first + second + shared) / 2
		spell, window := math.Exp(0.5+0.5*x+0.3*shared+0.3*random.Normal()), 10*random.Exponential()
		y := min(spell, window)
		if model != Exponential {
			y = math.Log(y)
		}
		s.design.Y, s.design.Event, s.clusters = append(s.design.Y, y), append(s.design.Event, spell <= window), append(s.clusters, i%40)
		s.design.X.SetRow(i, []float64{1, x})
		s.design.Z.SetRow(i, []float64{1, first, second})
	}
	return s
}

func (s study) fitGMM(tb testing.TB, options GMMOptions) *GMMFit {
	tb.Helper()
	options.Level, options.Tau = 0.95, 0.5
	fit, err := FitGMM(s.design, options)
	if err != nil {
		tb.Fatal(err)
	}
	return fit
}

func eachModel(t *testing.T, check func(t *testing.T, options GMMOptions)) {
	for model, name := range []string{"linear", "exponential", "quantile"} {
		for _, twoStep := range []bool{false, true} {
			t.Run(fmt.Sprint(name, " two-step=", twoStep), func(t *testing.T) { check(t, GMMOptions{Model: Model(model), TwoStep: twoStep}) })
		}
	}
}

// nudged moves the weight of one cluster: up in an even draw, and down in the next.
type nudged struct{ leaveOneOut }

func (s nudged) Weigh(draw int, weights []float64) {
	s.leaveOneOut.Weigh(draw/2, weights)
	for i, others := range weights {
		weights[i] = 1 + (1-others)*1e-4*signOf(draw%2 == 0)
	}
}

func TestTheSandwichIsThatOfNumericalInfluences(t *testing.T) {
	eachModel(t, func(t *testing.T, options GMMOptions) {
		s := endogenous(200, options.Model)
		options.Clusters, options.Strata = s.clusters, lists.Map(lists.Span(0, 200), func(i int) int { return i % 3 })
		fit := s.fitGMM(t, options)
		draw, variance := fit.newRefitTask(nudged{leaveOneOut{fit.sample.clusters}}).NewDrawer(), 0.0
		slope := func(i int) float64 {
			record := make([]float64, 2)
			if failure := draw(i, record); failure != 0 {
				t.Fatal("a refit ", failure)
			}
			return fit.regressors.coefficients(record)[1]
		}
		for cluster := range 40 {
			influence := (slope(2*cluster) - slope(2*cluster+1)) / 2e-4
			variance += influence * influence
		}
		near(t, "the slope's error", math.Sqrt(fit.Covariance.At(1, 1)), math.Sqrt(variance), 1e-6)
	})
}

func TestGMMFindsAKnownSlopeAndItsErrorsAgree(t *testing.T) {
	eachModel(t, func(t *testing.T, options GMMOptions) {
		s := endogenous(1500, options.Model)
		options.Clusters = lists.Map(lists.Span(0, 1500), func(i int) int { return i % 150 })
		fit := s.fitGMM(t, options)
		se := math.Sqrt(fit.Covariance.At(1, 1))
		near(t, "the slope", fit.Coefficients[1], 0.5, min(3*se, 0.08))
		jackknife, err := fit.Jackknife(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		bootstrap, err := fit.Bootstrap(t.Context(), GMMBootstrapOptions{Draws: 199, Seed: 1})
		if err != nil || len(bootstrap.Draws) != 199 || len(jackknife.Draws) != 150 {
			t.Fatal("refits failed: ", err)
		}
		near(t, "the jackknife's error", math.Sqrt(jackknife.Covariance.At(1, 1)), se, se/4)
		near(t, "the bootstrap's error", math.Sqrt(bootstrap.Covariance.At(1, 1)), se, se/4)
	})
}

func TestShufflingChangesNoGMMResult(t *testing.T) {
	s := endogenous(200, Linear)
	for i, y := range s.design.Y {
		s.design.Y[i] = math.Round(2*y) / 2
	}
	describe := func(s study) string {
		fit, err := s.fitGMM(t, GMMOptions{TwoStep: true}).Bootstrap(t.Context(), GMMBootstrapOptions{Draws: 19, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		return fmt.Sprint(fit.Coefficients, fit.Draws, fit.Tests)
	}
	if describe(s) != describe(s.shuffled()) {
		t.Error("the estimates, draws or tests moved")
	}
}

func TestGMMIsEquivariantToUnits(t *testing.T) {
	eachModel(t, func(t *testing.T, options GMMOptions) {
		s := endogenous(300, options.Model)
		want, factor := s.fitGMM(t, options), 1e9
		for i := range s.design.Y {
			s.design.Y[i] *= 1e9
			s.design.X.Set(i, 1, 1e-6*(1000+s.design.X.At(i, 1)))
			s.design.Z.Set(i, 2, 1e20*s.design.Z.At(i, 2))
		}
		if options.Model == Exponential {
			factor = 1
		}
		got := s.fitGMM(t, options)
		near(t, "the slope", got.Coefficients[1]*1e-6/factor, want.Coefficients[1], 1e-6)
		near(t, "its error", math.Sqrt(got.Covariance.At(1, 1))*1e-6/factor, math.Sqrt(want.Covariance.At(1, 1)), 1e-6)
		for j, test := range want.Tests {
			near(t, test.Name, got.Tests[j].Statistic, test.Statistic, 1e-5)
		}
	})
}
