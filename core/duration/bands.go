package duration

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"tauscope/core/internal/infer"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// Bootstrap returns a copy of the effects with their uniform bands and the quantiles' standard errors, from multiplier
// draws. A quantile's draw inverts the distribution plus its draw.
func (e *Effects) Bootstrap(ctx context.Context, draws int, seed uint64) (*Effects, error) {
	if draws < 1 || e.Draws > 0 {
		return nil, errors.New("the bands need at least one draw, and effects that have none yet")
	}
	task := e.newBandTask(seed)
	return job.Reduce(ctx, job.Round{Name: "draws for the bands", Task: task, Draws: draws}, func(records *job.Records) (*Effects, error) {
		return e.withBands(task, records)
	})
}

func init() { job.Register(&bandTask{}) }

// bandTask's record holds the largest t ratio of the effect, that of either arm, and each arm's quantile at each tau.
type bandTask struct {
	Sample        sample
	Arms          arms
	Times         []float64
	Distributions [2][]float64
	Points        []bandPoint
	Taus          []float64
	Seed          uint64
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

func (e *Effects) newBandTask(seed uint64) *bandTask {
	f := e.fit
	task := &bandTask{
		Sample: f.sample, Arms: f.arms, Times: f.Times, Distributions: [2][]float64{f.Untreated.Distribution, f.Treated.Distribution},
		Taus: convert(e.Quantiles, func(q Effect) float64 { return q.At }), Seed: seed,
	}
	partial := f.sample.newVariation()
	for _, effect := range e.Curve {
		point := bandPoint{Place: f.place(effect.At), SE: effect.SE}
		if e.HeavyTies {
			point.ArmSE = [2]float64{f.distributionError(effect.At, contrast{1, 0}, partial), f.distributionError(effect.At, contrast{0, 1}, partial)}
		}
		task.Points = append(task.Points, point)
	}
	return task
}

func (t *bandTask) Width() int { return firstQuantile + 2*len(t.Taus) }

func (t *bandTask) NewDrawer() job.Drawer {
	change, quantiles := t.Sample.newVariation(), newInverter(t.Taus)
	steps, drawn := make([]float64, 2*len(t.Times)+2), make([]float64, len(t.Times))
	return func(i int, record []float64) job.Failure {
		t.Sample.draw(t.Seed, i, change)
		t.Arms.changes(&t.Sample, change, t.Distributions, steps)
		record[effectRatio], record[armRatio] = t.largestRatios(steps)
		for arm, distribution := range t.Distributions {
			for place, share := range distribution {
				drawn[place] = share + steps[2*place+arm]
			}
			quantiles.invert(drawn)
			for j := range t.Taus {
				quantile := quantiles.quantile(j, t.Times)
				if math.IsNaN(quantile) {
					quantile = unreached
				}
				record[firstQuantile+2*j+arm] = quantile
			}
		}
		return job.OK
	}
}

func (t *bandTask) largestRatios(steps []float64) (effect, arm float64) {
	ratio := func(change, se float64) float64 {
		if se == 0 {
			return 0
		}
		return math.Abs(change) / se
	}
	for _, point := range t.Points {
		untreated, treated := steps[2*point.Place], steps[2*point.Place+1]
		effect = max(effect, ratio(treated-untreated, point.SE))
		arm = max(arm, ratio(untreated, point.ArmSE[0]), ratio(treated, point.ArmSE[1]))
	}
	return effect, arm
}

func (e *Effects) withBands(task *bandTask, records *job.Records) (*Effects, error) {
	failures, err := records.Check("check the weights and the overlap")
	if err != nil {
		return nil, err
	}
	banded := *e
	banded.Draws, banded.Warnings = records.Count(job.OK), slices.Concat(e.Warnings, failures)
	banded.addDistributionBand(records)
	deviations := banded.addQuantileErrors(records)
	if e.HeavyTies {
		banded.invertBands(task, infer.Critical(e.level, records.Column(armRatio)))
	} else {
		banded.addQuantileBand(deviations)
	}
	if float64(banded.Draws+1)*(1-e.level) < 1-1e-9 {
		banded.warnf("With only %s the bands are too narrow and the p values coarse; use 999.", words.Counted(banded.Draws, "draw"))
	}
	return &banded, nil
}

func (e *Effects) warnf(format string, args ...any) {
	e.Warnings = append(e.Warnings, fmt.Sprintf(format, args...))
}

func hasZeroError(effect Effect) bool { return effect.SE == 0 }

func (e *Effects) addDistributionBand(records *job.Records) {
	if slices.ContainsFunc(e.Curve, func(effect Effect) bool { return effect.SE > 0 }) {
		e.DistributionCritical = infer.Critical(e.level, records.Column(effectRatio))
	}
	band := func(effect Effect) Effect { return effect.withBand(e.DistributionCritical) }
	e.Distribution, e.Curve = convert(e.Distribution, band), convert(e.Curve, band)
	if times := listWhere(e.Curve, hasZeroError); times != "" {
		e.warnf("The effect on the distribution has a zero standard error at %s (a mass point), which the uniform band's maximum leaves out.", times)
	}
}

// addQuantileErrors returns each quantile effect's draws less its estimate. A draw that does not reach a quantile counts
// as the horizon; where that happens more often than one tail of the interval allows, there is no standard error.
func (e *Effects) addQuantileErrors(records *job.Records) (deviations [][]float64) {
	z := infer.TwoSidedCritical(e.level, infer.Normal)
	e.Quantiles = slices.Clone(e.Quantiles)
	deviations = make([][]float64, len(e.Quantiles))
	for j := range e.Quantiles {
		q, beyond := &e.Quantiles[j], 0
		for _, record := range records.Kept() {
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
	se := convert(e.Quantiles, func(q Effect) float64 { return q.SE })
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
func (e *Effects) invertBands(task *bandTask, critical float64) {
	e.QuantileCritical = critical
	for j := range e.Quantiles {
		if q := &e.Quantiles[j]; !math.IsNaN(q.Estimate) {
			untreatedLow, untreatedHigh := task.quantileRange(0, q.At, critical)
			treatedLow, treatedHigh := task.quantileRange(1, q.At, critical)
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
func (t *bandTask) quantileRange(arm int, tau, critical float64) (low, high float64) {
	distribution, last := t.Distributions[arm], len(t.Times)-1
	low, high = t.Times[0], math.NaN()
	if math.Abs(distribution[last]-1) < tauSlack {
		high = t.Times[last]
	}
	for _, point := range t.Points {
		share, margin := distribution[point.Place], critical*point.ArmSE[arm]
		if share-margin >= tau-tauSlack {
			return low, t.Times[point.Place]
		}
		if share+margin < tau-tauSlack {
			low = t.Times[min(point.Place+1, last)]
		}
	}
	return low, high
}
