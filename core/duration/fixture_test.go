package duration

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
)

// study is a simulated sample whose untreated and treated outcomes are exponential with means 1 + x1 and 2 + x1.
type study struct {
	design           *formula.Design
	treated, offered []bool
	clusters         []int
}

type recipe struct {
	rows, covariates int
	// grain, if not zero, rounds times up to its multiples.
	grain                             float64
	uncensored, weighted, noncomplier bool
}

func (r recipe) make(seed uint64) study {
	random := resample.NewRand(seed, 0)
	s := study{design: &formula.Design{X: mat.NewDense(r.rows, 1+r.covariates, nil), Intercept: true}}
	for i := range r.rows {
		row, x1 := s.design.X.RawRowView(i), 0.5
		row[0] = 1
		for j := range r.covariates {
			row[1+j] = random.Uniform()
			x1 = row[1]
		}
		offered := random.Uniform() < 1/(1+math.Exp(1-2*x1))
		treated := offered
		if r.noncomplier && random.Uniform() < 0.3 {
			treated = random.Uniform() < 0.5
		}
		spell, window := (1+x1+float64(bit(treated)))*random.Exponential(), (6+2*float64(bit(treated)))*random.Exponential()
		if r.grain > 0 {
			spell, window = r.grain*math.Ceil(spell/r.grain), r.grain*math.Ceil(window/r.grain)
		}
		if r.uncensored {
			window = spell
		}
		s.design.Y, s.design.Event = append(s.design.Y, min(spell, window)), append(s.design.Event, spell <= window)
		s.treated, s.offered, s.clusters = append(s.treated, treated), append(s.offered, offered), append(s.clusters, i%40)
		if r.weighted {
			s.design.Weights = append(s.design.Weights, float64(1+random.IntN(3)))
		}
	}
	return s
}

// rows returns the study made of the given rows, which may repeat.
func (s study) rows(places []int) study {
	d := s.design
	take := func(matrix *mat.Dense) *mat.Dense {
		if matrix == nil {
			return nil
		}
		taken := mat.NewDense(len(places), matrix.RawMatrix().Cols, nil)
		for i, place := range places {
			taken.SetRow(i, matrix.RawRowView(place))
		}
		return taken
	}
	return study{
		design:  &formula.Design{Y: lists.Pick(d.Y, places), Event: lists.Pick(d.Event, places), Weights: lists.Pick(d.Weights, places), X: take(d.X), Z: take(d.Z)},
		treated: lists.Pick(s.treated, places), offered: lists.Pick(s.offered, places), clusters: lists.Pick(s.clusters, places),
	}
}

func (s study) shuffled() study {
	random, places := resample.NewRand(99, 0), lists.Span(0, len(s.treated))
	for i := range places {
		j := random.IntN(i + 1)
		places[i], places[j] = places[j], places[i]
	}
	return s.rows(places)
}

func (s study) fit(tb testing.TB, options TreatmentOptions) *TreatmentFit {
	tb.Helper()
	options.Treated = s.treated
	fit, err := FitTreatment(s.design, options)
	if err != nil {
		tb.Fatal(err)
	}
	return fit
}

func effectsOf(tb testing.TB, fit *TreatmentFit, draws int) *Effects {
	tb.Helper()
	effects, err := fit.Effects(EffectOptions{At: []float64{0.5, 1, 2}, Taus: []float64{0.25, 0.5, 0.7}, Level: 0.95})
	if err == nil && draws > 0 {
		effects, err = effects.Bootstrap(tb.Context(), DrawOptions{Draws: draws, Seed: 1})
	}
	if err != nil {
		tb.Fatal(err)
	}
	return effects
}

func testsOf(tb testing.TB, fit *TreatmentFit, draws int) Tests {
	tb.Helper()
	tests, err := fit.Test(tb.Context(), DrawOptions{Draws: draws, Seed: 1}, 0.95)
	if err != nil {
		tb.Fatal(err)
	}
	return tests
}

func near(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		tb.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}
