package duration

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/lists"
)

const nudge = 1e-6

// eachSetting runs check on a small weighted sample with ties, under each option that changes the derivatives.
// refit fits again with each row's weight times 1 + step x direction, which is in canonical order.
func eachSetting(t *testing.T, check func(t *testing.T, fit *TreatmentFit, refit func(direction []float64, step float64) *TreatmentFit)) {
	s := recipe{rows: 90, covariates: 2, grain: 0.25, weighted: true, noncomplier: true}.make(3)
	for name, options := range map[string]TreatmentOptions{
		"by group":            {Order: 2},
		"pooled, restricted":  {Order: 1, Censoring: Pooled, Restricted: true, Horizon: new(3.0)},
		"ignored":             {Order: 1, Censoring: Ignored},
		"on the treated":      {Order: 2, OnTreated: true},
		"instrument":          {Order: 1, Instrument: s.offered},
		"reversed instrument": {Order: 1, Instrument: lists.Map(s.offered, func(z bool) bool { return !z })},
	} {
		t.Run(name, func(t *testing.T) {
			fit := s.fit(t, options)
			check(t, fit, func(direction []float64, step float64) *TreatmentFit {
				moved := s.rows(lists.Span(0, len(s.treated)))
				for i, row := range fit.order {
					moved.design.Weights[row] *= 1 + step*direction[i]
				}
				return moved.fit(t, options)
			})
		})
	}
}

func TestStandardErrorsAreThoseOfNumericalInfluences(t *testing.T) {
	eachSetting(t, func(t *testing.T, fit *TreatmentFit, refit func([]float64, float64) *TreatmentFit) {
		estimates := func(f *TreatmentFit) []float64 {
			partial := f.sample.newVariation()
			values := []float64{f.distributionEffect(1, partial).Estimate, f.averageEffect(partial).Estimate, 0}
			if f.TakeUp != nil {
				values[2] = f.TakeUp.Share
			}
			return values
		}
		variances := make([]float64, 3)
		for i := range fit.order {
			direction := make([]float64, len(fit.order))
			direction[i] = 1
			up, down := estimates(refit(direction, nudge)), estimates(refit(direction, -nudge))
			for j := range variances {
				influence := (up[j] - down[j]) / (2 * nudge)
				variances[j] += influence * influence
			}
		}
		effects := effectsOf(t, fit, 0)
		near(t, "the distribution's error", effects.Distribution[1].SE, math.Sqrt(variances[0]), 1e-7)
		near(t, "the average's error", effects.Average.SE, math.Sqrt(variances[1]), 1e-7)
		if fit.TakeUp != nil {
			near(t, "the take-up's error", fit.TakeUp.SE, math.Sqrt(variances[2]), 1e-7)
		}
	})
}

func TestADrawIsTheDerivativeAlongItsMultipliers(t *testing.T) {
	eachSetting(t, func(t *testing.T, fit *TreatmentFit, refit func([]float64, float64) *TreatmentFit) {
		change := fit.sample.newVariation()
		fit.sample.draw(1, 7, change)
		direction := floats.DivTo(make([]float64, len(fit.order)), change.weight, fit.sample.Weights)
		up, down := refit(direction, nudge), refit(direction, -nudge)

		steps := make([]float64, 2*len(fit.Times)+2)
		fit.arms.changes(&fit.sample, change, [2][]float64{fit.Untreated.Distribution, fit.Treated.Distribution}, steps)
		for place := range fit.Times {
			for arm, name := range armNames {
				slope := (up.arm(arm).Distribution[place] - down.arm(arm).Distribution[place]) / (2 * nudge)
				near(t, fmt.Sprintf("the change of the %s at %v", name, fit.Times[place]), steps[2*place+arm], slope, 1e-7)
			}
		}

		scoresOf := func(f *TreatmentFit) scoreValues {
			c := f.newScores()
			values, _ := c.observed(&f.sample)
			for kind := range values {
				values[kind] = lists.Pick(restore(values[kind], f.order), fit.order)
			}
			return values
		}
		c, above, below := fit.newScores(), scoresOf(up), scoresOf(down)
		changes := c.newValues(len(direction))
		c.changes(&fit.sample, change, changes)
		for kind, name := range scoreNames {
			for i, got := range changes[kind] {
				near(t, "the change of a "+name+" score", got, (above[kind][i]-below[kind][i])/(2*nudge), 1e-6)
			}
		}
	})
}

func TestClustersSumTheInfluences(t *testing.T) {
	s := recipe{rows: 120, covariates: 1}.make(5)
	single := effectsOf(t, s.fit(t, TreatmentOptions{Order: 1}), 0)
	// A copy of each row in its cluster adds no information.
	twice := slices.Concat(lists.Span(0, 120), lists.Span(0, 120))
	doubled := effectsOf(t, s.rows(twice).fit(t, TreatmentOptions{Order: 1, Clusters: twice}), 0)
	near(t, "the distribution's error", doubled.Distribution[1].SE, single.Distribution[1].SE, 1e-10)
	near(t, "the average's error", doubled.Average.SE, single.Average.SE, 1e-10)
}
