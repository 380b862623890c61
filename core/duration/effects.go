package duration

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/lists"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// EffectOptions say where to report the effects.
type EffectOptions struct {
	// At lists the times for the distribution, and Taus the quantiles.
	At, Taus []float64
	// Level is the confidence level of intervals and bands. Zero means 0.95.
	Level float64
	// NoCurve leaves out the Curve, which is most of the work, and with it the distribution's uniform band.
	NoCurve bool
}

// An Effect compares the arms at one time or quantile. What does not exist, or needs draws not yet made, is NaN.
type Effect struct {
	// At is the time, the quantile or, for the average, the horizon.
	At                 float64
	Untreated, Treated float64
	// Estimate is Treated less Untreated.
	Estimate, SE float64
	// Lower and Upper are the pointwise interval, BandLower and BandUpper the uniform band.
	Lower, Upper, BandLower, BandUpper float64
}

// Effects holds the effects on the distribution, its quantiles and its mean.
type Effects struct {
	// Distribution and Quantiles follow the options' At and Taus.
	Distribution, Quantiles []Effect
	// Curve is the effect on the distribution at the 2nd to 98th percentiles of the exit times, each moved down to an
	// exit time. The uniform band holds over these points.
	Curve   []Effect
	Average Effect
	// HeavyTies reports that the quantiles' band comes from inverting the distributions' bands.
	HeavyTies bool
	// Draws counts the multiplier draws behind the bands, whose critical values follow.
	Draws                                  int
	DistributionCritical, QuantileCritical float64
	// Tests is nil until Bootstrap has made them.
	Tests    Tests
	Warnings []string

	fit   *TreatmentFit
	level float64
}

// Effects returns the estimates, with standard errors for the distribution and the average. Bootstrap adds the rest.
func (f *TreatmentFit) Effects(options EffectOptions) (*Effects, error) {
	if err := errors.Join(check.Level(&options.Level), check.Taus(options.Taus...)); err != nil {
		return nil, err
	}
	if !check.Finite(options.At...) {
		return nil, errors.New("the times must be finite")
	}
	e := &Effects{fit: f, level: options.Level, DistributionCritical: math.NaN(), QuantileCritical: math.NaN()}
	exitTimes := f.exitTimes()
	e.HeavyTies = hasHeavyTies(exitTimes)
	partial, z := f.sample.newVariation(), infer.TwoSidedCritical(options.Level, infer.Normal)
	atTime := func(t float64) Effect { return f.distributionEffect(t, partial).withInterval(z) }
	e.Distribution = lists.Map(options.At, atTime)
	if !options.NoCurve {
		e.Curve = lists.Map(f.bandTimes(exitTimes), atTime)
	}
	e.Quantiles = f.quantileEffects(options.Taus)
	e.Average = f.averageEffect(partial).withInterval(z)
	e.Warnings = e.gapWarnings()
	return e, nil
}

// Deciles returns the distinct deciles of the exit times up to the horizon. They are rounded to make short labels, and
// upwards so that each still includes a mass point that it falls on.
func (f *TreatmentFit) Deciles() []float64 {
	times := f.exitTimes()
	var deciles []float64
	for tenth := 1; tenth < 10; tenth++ {
		deciles = append(deciles, infer.Quantile(times, float64(tenth)/10))
	}
	spread := deciles[len(deciles)-1] - deciles[0]
	if scale := math.Pow(10, max(1, 4-math.Floor(math.Log10(spread)))); !math.IsInf(scale, 0) {
		for i, decile := range deciles {
			deciles[i] = min(math.Ceil(decile*scale-1e-6)/scale, f.Horizon)
			if f.place(deciles[i]) < f.place(decile) {
				deciles[i] = decile
			}
		}
	}
	return slices.Compact(deciles)
}

// place is that of the last exit time up to t, or -1.
func (f *TreatmentFit) place(t float64) int {
	return sort.Search(len(f.Times), func(place int) bool { return f.Times[place] > t }) - 1
}

func (f *TreatmentFit) bandTimes(exitTimes []float64) (times []float64) {
	for percent := 2; percent <= 98; percent++ {
		times = append(times, f.Times[f.place(infer.Quantile(exitTimes, float64(percent)/100))])
	}
	return slices.Compact(times)
}

// hasHeavyTies reports whether the typical mass at one time passes half the standard error of the distribution at its
// median. A quantile's draws then take only a few values.
func hasHeavyTies(sorted []float64) bool {
	tiedPairs, run := 0.0, 0.0
	for i := 1; i < len(sorted); i++ {
		run = (run + 1) * float64(bit(sorted[i] == sorted[i-1]))
		tiedPairs += run
	}
	n := float64(len(sorted))
	return tiedPairs/(n*(n-1)/2) > 0.25/math.Sqrt(n)
}

func newEffect(at float64, arms [2]float64, se float64) Effect {
	none := math.NaN()
	return Effect{At: at, Untreated: arms[0], Treated: arms[1], Estimate: arms[1] - arms[0], SE: se, Lower: none, Upper: none, BandLower: none, BandUpper: none}
}

func (e Effect) withInterval(critical float64) Effect {
	e.Lower, e.Upper = e.Estimate-critical*e.SE, e.Estimate+critical*e.SE
	return e
}

func (e Effect) withBand(critical float64) Effect {
	e.BandLower, e.BandUpper = e.Estimate-critical*e.SE, e.Estimate+critical*e.SE
	return e
}

func (f *TreatmentFit) distributionEffect(t float64, partial *variation) Effect {
	if t > f.Horizon {
		return newEffect(t, [2]float64{math.NaN(), math.NaN()}, math.NaN())
	}
	var shares [2]float64
	if place := f.place(t); place >= 0 {
		shares = [2]float64{f.Untreated.Distribution[place], f.Treated.Distribution[place]}
	}
	effect := newEffect(t, shares, f.distributionError(t, treatedLessUntreated, partial))
	return effect.withoutRounding(1)
}

// withoutRounding clears a difference that is only rounding, which beside a zero standard error would look real.
func (e Effect) withoutRounding(size float64) Effect {
	if math.Abs(e.Estimate) <= 1e-11*size {
		e.Estimate = 0
	}
	return e
}

func (f *TreatmentFit) distributionError(t float64, c contrast, partial *variation) float64 {
	for i, q := range f.outcome {
		partial.scratch[i] = float64(bit(q <= t))
	}
	f.differentiate(partial.scratch, c, partial)
	return f.sample.standardError(partial, 1)
}

func (f *TreatmentFit) averageEffect(partial *variation) Effect {
	values, offset := f.averaged()
	means, size := f.means(values), largestSize(values)
	f.differentiate(values, treatedLessUntreated, partial)
	effect := newEffect(f.Horizon, means, f.sample.standardError(partial, size)).withoutRounding(size / 100)
	effect.Untreated += offset
	effect.Treated += offset
	return effect
}

func (f *TreatmentFit) quantileEffects(taus []float64) []Effect {
	untreated, treated := newInverter(taus), newInverter(taus)
	untreated.invert(f.Untreated.Distribution)
	treated.invert(f.Treated.Distribution)
	effects := make([]Effect, len(taus))
	for j, tau := range taus {
		effects[j] = newEffect(tau, [2]float64{untreated.quantile(j, f.Times), treated.quantile(j, f.Times)}, math.NaN())
	}
	return effects
}

func (e *Effects) gapWarnings() (warnings []string) {
	missing := func(effect Effect) bool { return math.IsNaN(effect.Estimate) }
	horizon := display.Number(e.fit.Horizon)
	if times := listWhere(e.Distribution, missing); times != "" {
		warnings = append(warnings, fmt.Sprintf("Nothing is reported past the horizon, %s, so there is no effect on the distribution at %s.", horizon, times))
	}
	if taus := listWhere(e.Quantiles, missing); taus != "" {
		warnings = append(warnings, fmt.Sprintf("There is no quantile effect at %s: one arm's distribution does not get that far by the horizon, %s.", taus, horizon))
	}
	if e.Average.SE == 0 {
		warnings = append(warnings, "The average effect has a standard error of zero: up to the horizon, the outcome does not vary within the arms or between the clusters.")
	}
	return warnings
}

// listWhere lists the times or quantiles of the effects that meet a condition, or gives their range if they are many.
func listWhere(effects []Effect, meets func(Effect) bool) string {
	var points []float64
	for _, effect := range effects {
		if meets(effect) {
			points = append(points, effect.At)
		}
	}
	if len(points) > 5 {
		return fmt.Sprintf("%d points from %s to %s", len(points), display.Exact(slices.Min(points)), display.Exact(slices.Max(points)))
	}
	return words.List(lists.Map(points, display.Exact))
}
