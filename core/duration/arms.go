package duration

import (
	"fmt"
	"math"
	"slices"

	"tauscope/core/internal/lists"
)

// TakeUp is the instrument's effect on the treatment, which is the share of compliers.
type TakeUp struct {
	Share, SE float64
	// Reversed reports that the instrument as given lowers take-up, so that its complement was used.
	Reversed bool
}

// arms gives each row its part in the distribution of its own arm: its exit adds w u k to it.
type arms struct {
	// U is the inverse-propensity weight, scaled so that w u sums to one in each arm. Slope is the derivative of w u
	// by the row's log odds.
	U, Slope []float64
	// Slot is twice the place of the row's exit among the times, plus one if it is treated. Rows that are censored or
	// past the horizon have the place after the last.
	Slot []int32
}

// inverseScore returns s = z / p - (1 - z) / (1 - p) for row i, times p for the effect on the treated, and its
// derivative by the log odds.
func (f *TreatmentFit) inverseScore(i int, z bool) (s, slope float64) {
	oddsAgainst := math.Exp(-signOf(z) * f.sample.Score.index[i])
	switch {
	case !f.options.OnTreated:
		return signOf(z) * (1 + oddsAgainst), -oddsAgainst
	case z:
		return 1, 0
	}
	return -oddsAgainst, -oddsAgainst
}

func (f *TreatmentFit) weighArms() error {
	totals := f.fillArms()
	if f.options.Instrument != nil {
		reversed := totals[1] < 0
		if reversed {
			f.options.Instrument = lists.Map(f.options.Instrument, func(z bool) bool { return !z })
			f.sample.Score.reverse()
			totals = f.fillArms()
		}
		f.TakeUp = f.takeUp(reversed)
		if min(totals[0], totals[1]) <= 1e-9*float64(len(f.outcome)) {
			return fmt.Errorf("the instrument %s does not move the take-up of %s, so there are no compliers to describe; choose a stronger instrument",
				f.options.InstrumentName, f.options.TreatmentName)
		}
	}
	for i, treated := range f.options.Treated {
		f.arms.U[i] /= totals[bit(treated)]
		f.arms.Slope[i] /= totals[bit(treated)]
	}
	return nil
}

// fillArms sets u = D s for the treated and -(1 - D) s for the untreated, and returns each arm's sum of w u.
func (f *TreatmentFit) fillArms() (totals [2]float64) {
	z, _ := f.options.assignment()
	f.arms.U, f.arms.Slope = make([]float64, len(z)), make([]float64, len(z))
	for i, treated := range f.options.Treated {
		s, slope := f.inverseScore(i, z[i])
		f.arms.U[i], f.arms.Slope[i] = signOf(treated)*s, signOf(treated)*slope*f.sample.Weights[i]
		totals[bit(treated)] += f.sample.Weights[i] * f.arms.U[i]
	}
	return totals
}

// takeUp is the difference in the reweighted shares of treated rows between the instrument's two values.
func (f *TreatmentFit) takeUp(reversed bool) *TakeUp {
	var total, treated [2]float64
	for i, z := range f.options.Instrument {
		s, _ := f.inverseScore(i, z)
		total[bit(z)] += f.sample.Weights[i] * math.Abs(s)
		treated[bit(z)] += f.sample.Weights[i] * math.Abs(s) * float64(bit(f.options.Treated[i]))
	}
	shares := [2]float64{treated[0] / total[0], treated[1] / total[1]}
	partial := f.sample.newVariation()
	for i, z := range f.options.Instrument {
		s, slope := f.inverseScore(i, z)
		deviation := (float64(bit(f.options.Treated[i])) - shares[bit(z)]) / total[bit(z)]
		partial.weight[i], partial.index[i] = s*deviation, f.sample.Weights[i]*slope*deviation
	}
	return &TakeUp{Share: shares[1] - shares[0], SE: f.sample.standardError(partial, 1), Reversed: reversed}
}

// accumulate finds the exit times and both distributions.
func (f *TreatmentFit) accumulate() {
	k := f.sample.Censoring.K
	f.KaplanMeier, f.LargestWeight = restore(k, f.order), 0
	f.Times = slices.Compact(f.exitTimes())
	f.arms.Slot = make([]int32, len(k))
	f.Untreated.Distribution, f.Treated.Distribution = make([]float64, len(f.Times)), make([]float64, len(f.Times))
	var sums [2]float64
	place := 0
	for i, treated := range f.options.Treated {
		if !f.counts(i) {
			f.arms.Slot[i] = int32(2*len(f.Times) + bit(treated))
			continue
		}
		place += bit(f.outcome[i] > f.Times[place])
		f.arms.Slot[i] = int32(2*place + bit(treated))
		sums[bit(treated)] += f.sample.Weights[i] * f.arms.U[i] * k[i]
		f.Untreated.Distribution[place], f.Treated.Distribution[place] = sums[0], sums[1]
		f.LargestWeight = max(f.LargestWeight, k[i])
	}
}

// exitTimes lists the time of each exit up to the horizon, in order.
func (f *TreatmentFit) exitTimes() (times []float64) {
	for i, q := range f.outcome {
		if f.counts(i) {
			times = append(times, q)
		}
	}
	return times
}

// A contrast weighs the untreated and the treated arm.
type contrast [2]float64

var treatedLessUntreated = contrast{-1, 1}

// means returns each arm's mean of the values, which have one entry per row.
func (f *TreatmentFit) means(values []float64) (means [2]float64) {
	for i, slot := range f.arms.Slot {
		means[slot&1] += f.sample.Weights[i] * f.arms.U[i] * f.sample.Censoring.K[i] * values[i]
	}
	return means
}

// differentiate writes the partial derivatives of a contrast of the arms' means of the values.
func (f *TreatmentFit) differentiate(values []float64, c contrast, partial *variation) {
	means := f.means(values)
	for i, slot := range f.arms.Slot {
		weighted := f.sample.Censoring.K[i] * values[i]
		deviation := c[slot&1] * (weighted - means[slot&1])
		partial.weight[i] = f.arms.U[i] * deviation
		partial.index[i] = f.arms.Slope[i] * deviation
		partial.logK[i] = c[slot&1] * f.sample.Weights[i] * f.arms.U[i] * weighted
	}
}

// changes writes each arm's distribution's change at each time into steps, at the places that Slot gives.
func (a *arms) changes(s *sample, change *variation, distributions [2][]float64, steps []float64) {
	clear(steps)
	var totals [2]float64
	n := len(a.Slot)
	u, slope, k, w := a.U[:n], a.Slope[:n], s.Censoring.K[:n], s.Weights[:n]
	shift, index, logK := change.weight[:n], change.index[:n], change.logK[:n]
	for i, slot := range a.Slot {
		moved := shift[i]*u[i] + slope[i]*index[i]
		totals[slot&1] += moved
		steps[slot] += k[i] * (moved + w[i]*u[i]*logK[i])
	}
	for arm, distribution := range distributions {
		sum, total := 0.0, totals[arm]
		for place, share := range distribution {
			step := &steps[2*place+arm]
			sum += *step
			*step = sum - share*total
		}
	}
}
