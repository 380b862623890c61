package duration

import (
	"fmt"
	"math"
	"slices"

	"tauscope/core/internal/infer"
	"tauscope/core/internal/lists"
	"tauscope/internal/words"
)

// curves holds what the bands need beyond the sample. Its record holds the largest t ratio of the effect, that of
// either arm, and each arm's quantile at each tau.
type curves struct {
	Arms          arms
	Times         []float64
	Distributions [2][]float64
	Points        []bandPoint
	Taus          []float64
}

// A bandPoint is a place among the times, with the standard errors of the effect and, under heavy ties, of each arm.
type bandPoint struct {
	Place int
	SE    float64
	ArmSE [2]float64
}

const (
	effectRatio = iota
	armRatio
	firstQuantile
)

// unreached stands in a record for a quantile that the draw does not get to.
const unreached = math.MaxFloat64

func (e *Effects) newCurves() *curves {
	f := e.fit
	c := &curves{
		Arms: f.arms, Times: f.Times, Distributions: [2][]float64{f.Untreated.Distribution, f.Treated.Distribution},
		Taus: lists.Map(e.Quantiles, func(q Effect) float64 { return q.At }),
	}
	partial := f.sample.newVariation()
	for _, effect := range e.Curve {
		point := bandPoint{Place: f.place(effect.At), SE: effect.SE}
		if e.HeavyTies {
			point.ArmSE = [2]float64{f.distributionError(effect.At, contrast{1, 0}, partial), f.distributionError(effect.At, contrast{0, 1}, partial)}
		}
		c.Points = append(c.Points, point)
	}
	return c
}

func (c *curves) width() int { return firstQuantile + 2*len(c.Taus) }

func (c *curves) newRecorder(s *sample) recorder {
	quantiles := newInverter(c.Taus)
	steps, drawn := make([]float64, 2*len(c.Times)+2), make([]float64, len(c.Times))
	return func(change *variation, record []float64) {
		c.Arms.changes(s, change, c.Distributions, steps)
		record[effectRatio], record[armRatio] = c.largestRatios(steps)
		for arm, distribution := range c.Distributions {
			for place, share := range distribution {
				drawn[place] = share + steps[2*place+arm]
			}
			quantiles.invert(drawn)
			for j := range c.Taus {
				quantile := quantiles.quantile(j, c.Times)
				if math.IsNaN(quantile) {
					quantile = unreached
				}
				record[firstQuantile+2*j+arm] = quantile
			}
		}
	}
}

func (c *curves) largestRatios(steps []float64) (effect, arm float64) {
	ratio := func(change, se float64) float64 {
		if se == 0 {
			return 0
		}
		return math.Abs(change) / se
	}
	for _, point := range c.Points {
		untreated, treated := steps[2*point.Place], steps[2*point.Place+1]
		effect = max(effect, ratio(treated-untreated, point.SE))
		arm = max(arm, ratio(untreated, point.ArmSE[0]), ratio(treated, point.ArmSE[1]))
	}
	return effect, arm
}

func (e *Effects) addBands(c *curves, records [][]float64) {
	critical := func(ratio int) float64 {
		return infer.Critical(e.level, lists.Map(records, func(record []float64) float64 { return record[ratio] }))
	}
	e.addDistributionBand(critical(effectRatio))
	deviations := e.addQuantileErrors(records)
	if e.HeavyTies {
		e.invertBands(c, critical(armRatio))
	} else {
		e.addQuantileBand(deviations)
	}
	if float64(e.Draws+1)*(1-e.level) < 1-1e-9 {
		e.warnf("With only %s the bands are too narrow and the p values coarse; use more, such as 999.", words.Counted(e.Draws, "draw"))
	}
}

func (e *Effects) warnf(format string, args ...any) {
	e.Warnings = append(e.Warnings, fmt.Sprintf(format, args...))
}

func hasZeroError(effect Effect) bool { return effect.SE == 0 }

func (e *Effects) addDistributionBand(critical float64) {
	if slices.ContainsFunc(e.Curve, func(effect Effect) bool { return effect.SE > 0 }) {
		e.DistributionCritical = critical
	}
	band := func(effect Effect) Effect { return effect.withBand(e.DistributionCritical) }
	e.Distribution, e.Curve = lists.Map(e.Distribution, band), lists.Map(e.Curve, band)
	if times := listWhere(e.Curve, hasZeroError); times != "" {
		e.warnf("The effect on the distribution has a zero standard error at %s (a mass point), which the uniform band's maximum leaves out.", times)
	}
}

// addQuantileErrors returns each quantile effect's draws less its estimate. A draw that does not reach a quantile counts
// as the horizon; where that happens more often than one tail of the interval allows, there is no standard error.
func (e *Effects) addQuantileErrors(records [][]float64) (deviations [][]float64) {
	z := infer.TwoSidedCritical(e.level, infer.Normal)
	e.Quantiles = slices.Clone(e.Quantiles)
	deviations = make([][]float64, len(e.Quantiles))
	for j := range e.Quantiles {
		q, beyond := &e.Quantiles[j], 0
		for _, record := range records {
			untreated, treated := record[firstQuantile+2*j], record[firstQuantile+2*j+1]
			beyond += bit(max(untreated, treated) == unreached)
			deviations[j] = append(deviations[j], min(treated, e.fit.Horizon)-min(untreated, e.fit.Horizon)-q.Estimate)
		}
		if float64(beyond) <= float64(e.Draws)*(1-e.level)/2 {
			q.SE = infer.StandardError(deviations[j])
		}
		*q = q.withInterval(z)
	}
	if taus := listWhere(e.Quantiles, func(q Effect) bool { return math.IsNaN(q.SE) && !math.IsNaN(q.Estimate) }); taus != "" {
		e.warnf("The quantile effect has no standard error at %s: too few of the draws get that far by the horizon.", taus)
	}
	return deviations
}

func (e *Effects) addQuantileBand(deviations [][]float64) {
	se := lists.Map(e.Quantiles, func(q Effect) float64 { return q.SE })
	e.QuantileCritical, _ = infer.SupT(e.level, e.Draws, se, func(draw, j int) float64 { return deviations[j][draw] })
	for j, q := range e.Quantiles {
		e.Quantiles[j] = q.withBand(e.QuantileCritical)
	}
	if taus := listWhere(e.Quantiles, hasZeroError); taus != "" {
		e.warnf("The quantile effect has a zero standard error at %s (a mass point), which the uniform band's maximum leaves out.", taus)
	}
}

// invertBands bounds the quantile effects by inverting a joint band for both distributions, which stays valid for a
// discrete outcome (Chernozhukov, Fernandez-Val, Melly and Wuthrich 2020).
func (e *Effects) invertBands(c *curves, critical float64) {
	e.QuantileCritical = critical
	for j := range e.Quantiles {
		if q := &e.Quantiles[j]; !math.IsNaN(q.Estimate) {
			untreatedLow, untreatedHigh := c.quantileRange(0, q.At, critical)
			treatedLow, treatedHigh := c.quantileRange(1, q.At, critical)
			// With an instrument the distribution can fall, and the sorted estimate then lie outside the inverted band.
			q.BandLower, q.BandUpper = min(treatedLow-untreatedHigh, q.Estimate), max(treatedHigh-untreatedLow, q.Estimate)
		}
	}
	e.warnf("The outcome has heavy ties, so the quantile effects' standard errors and pointwise intervals are rough. Rely on their band, which inverts the distributions' bands.")
	if taus := listWhere(e.Quantiles, func(q Effect) bool { return math.IsNaN(q.BandLower+q.BandUpper) && !math.IsNaN(q.Estimate) }); taus != "" {
		e.warnf("The quantile effects' band is open-ended at %s, where it runs past the horizon.", taus)
	}
}

// quantileRange is where an arm's band lets its quantile lie. The upper end is NaN if that is past the last time.
func (c *curves) quantileRange(arm int, tau, critical float64) (low, high float64) {
	distribution, last := c.Distributions[arm], len(c.Times)-1
	low, high = c.Times[0], math.NaN()
	if math.Abs(distribution[last]-1) < tauSlack {
		high = c.Times[last]
	}
	for _, point := range c.Points {
		share, margin := distribution[point.Place], critical*point.ArmSE[arm]
		if share-margin >= tau-tauSlack {
			return low, c.Times[point.Place]
		}
		if share+margin < tau-tauSlack {
			low = c.Times[min(point.Place+1, last)]
		}
	}
	return low, high
}
