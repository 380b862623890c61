package duration

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/internal/display"
	"tauscope/internal/words"
)

const (
	extremeScore = 0.01
	// weakFirstStage is the rule of thumb of Staiger and Stock (1997).
	weakFirstStage = 10
	// A Kaplan-Meier weight past largeWeight draws a warning, which suggests the horizon that keeps all to safeWeight.
	largeWeight = 4
	safeWeight  = 3
	// fewUnits is the number of an arm's rows or clusters, and fewExits that of its exits under censoring, below which
	// the tests reject too often.
	fewUnits, fewExits = 10, 50
)

// separationError names what separates the groups, and the way out.
func (f *TreatmentFit) separationError(labels []string) error {
	z, name := f.options.assignment()
	for j, covariate := range f.covariates {
		if separates(covariate, z) {
			return fmt.Errorf("there is no overlap: %s predicts %s perfectly for some of its values (perfect separation), so those rows have none to be compared with; "+
				"leave that covariate out, or keep only the rows where both groups occur with a subset", labels[j], name)
		}
	}
	advice := "use fewer covariates, merge rare levels, or keep only the rows where both groups occur with a subset"
	if f.Order > 1 {
		advice = "lower the order, " + advice
	}
	return fmt.Errorf("there is no overlap: together, in a series of order %d with %s, the covariates predict %s perfectly for some rows (perfect separation); %s",
		f.Order, words.Counted(f.Terms, "term"), name, advice)
}

// separates reports whether the two groups' ranges of a covariate share one value at most.
func separates(covariate []float64, z []bool) bool {
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for i, x := range covariate {
		group := bit(z[i])
		low[group], high[group] = min(low[group], x), max(high[group], x)
	}
	return high[0] <= low[1] || high[1] <= low[0]
}

func (f *TreatmentFit) overlapWarnings() []string {
	below, above := 0, 0
	for _, p := range f.PropensityScore {
		below += bit(p < extremeScore)
		above += bit(p > 1-extremeScore)
	}
	if below+above == 0 {
		return nil
	}
	advice := "lower the order, use fewer covariates, or keep the rows where both groups occur with a subset"
	if len(f.covariates) == 0 {
		advice = "read them with care, as one group is very small"
	}
	return []string{fmt.Sprintf("Poor overlap: the propensity score is below %v in %s and above %v in %s, of %s. Such rows have few to be compared with, which makes the estimates unsteady; %s.",
		extremeScore, words.Counted(below, "row"), 1-extremeScore, words.Counted(above, "row"), words.Count(len(f.outcome)), advice)}
}

func (f *TreatmentFit) takeUpWarnings() (warnings []string) {
	if f.TakeUp == nil {
		return nil
	}
	o := f.options
	if f.TakeUp.Reversed {
		warnings = append(warnings, fmt.Sprintf("The instrument %s lowers the take-up of %s, so its complement (1 - Z) was used. The effects are still treated less untreated.",
			o.InstrumentName, o.TreatmentName))
	}
	if t := f.TakeUp.Share / f.TakeUp.SE; t*t < weakFirstStage {
		warnings = append(warnings, fmt.Sprintf("The instrument %s is weak: it moves take-up by %.1f percentage points, or about %s compliers in %s (first-stage F = %.1f, below %d). "+
			"The effects and their bands are unreliable; the tests of no effect remain valid.",
			o.InstrumentName, 100*f.TakeUp.Share, words.Count(int(math.Round(max(f.TakeUp.Share, 0)*float64(len(f.outcome))))), words.Counted(len(f.outcome), "row"), t*t, weakFirstStage))
	}
	return warnings
}

func (f *TreatmentFit) horizonWarnings() (warnings []string) {
	if censored := f.Untreated.Censored + f.Treated.Censored; censored > 0 && f.options.Censoring == Ignored {
		warnings = append(warnings, fmt.Sprintf("Censoring was ignored, as asked, which takes %s for exits and biases the estimates.", words.Counted(censored, "censored row")))
	}
	if f.Horizon > f.Reach && f.endsCensored() {
		warnings = append(warnings, fmt.Sprintf("The horizon %s is past %s, where one censoring group ends with a censored row. The data say nothing of that group beyond it, so the later results are not to be trusted.",
			display.Number(f.Horizon), display.Number(f.Reach)))
	}
	for arm, name := range armNames {
		if !slices.ContainsFunc(f.arms.Slot, func(slot int32) bool { return int(slot&1) == arm && int(slot/2) < len(f.Times) }) {
			warnings = append(warnings, fmt.Sprintf("The %s arm has no observed exit up to the horizon, so its distribution is zero there and adds nothing to the standard errors; a later horizon may help.", name))
		}
	}
	return append(warnings, f.tailWarnings()...)
}

// tailWarnings judges the weight that an exit at the horizon would have, and not only those of the exits observed:
// the trimmed mean is as unsteady where none happens to fall there.
func (f *TreatmentFit) tailWarnings() []string {
	followed := f.sample.Censoring.Spells
	followed.Exit = slices.Clone(followed.Exit)
	for i, q := range f.outcome {
		followed.Exit[i] = followed.Exit[i] || q >= f.Horizon
	}
	k := make([]float64, len(f.outcome))
	followed.weigh(f.sample.Weights, k)
	largest := slices.Max(k)
	if largest <= largeWeight {
		return nil
	}
	var remedies []string
	firstHeavy := f.outcome[slices.IndexFunc(k, func(k float64) bool { return k > safeWeight })]
	if place, _ := slices.BinarySearch(f.Times, min(firstHeavy, f.Horizon)); place > 0 {
		remedies = append(remedies, "set an earlier horizon, such as "+display.Number(f.Times[place-1]))
	}
	harm := "Results near the horizon are then unsteady, and the KS tests reject a true null somewhat too often"
	if !f.options.Restricted {
		harm, remedies = harm+". The trimmed mean and its interval are unreliable", append(remedies, "use the restricted mean")
		if len(f.covariates) > 0 {
			harm += ", and its tests reject a true null two or three times as often as they should"
		}
	}
	return []string{fmt.Sprintf("Few rows are followed to the end: near the horizon, an exit has a Kaplan-Meier weight of up to %s rows. %s; %s.",
		display.Significant(largest, 3), harm, cmp.Or(strings.Join(remedies, ", or "), "read them with care"))}
}

// armUnits counts the rows or, if there are any, the clusters in each arm.
func (o TreatmentOptions) armUnits() (units [2]int, noun string) {
	noun, seen := "row", map[[2]int]bool{}
	for i, treated := range o.Treated {
		if o.Clusters == nil {
			units[bit(treated)]++
		} else if part := [2]int{bit(treated), o.Clusters[i]}; !seen[part] {
			noun, seen[part] = "cluster", true
			units[bit(treated)]++
		}
	}
	return units, noun
}

// sizeWarnings names the smaller arm, if it is too small for the multiplier bootstrap to keep its level.
func (f *TreatmentFit) sizeWarnings() []string {
	units, noun := f.options.armUnits()
	if arm := bit(units[1] < units[0]); units[arm] < fewUnits {
		return []string{fmt.Sprintf("The %s arm has only %s, so the standard errors are too small and the tests reject far too often.",
			armNames[arm], words.Counted(units[arm], noun))}
	}
	var exits [2]int
	censored := false
	for i, treated := range f.options.Treated {
		exits[bit(treated)] += bit(f.counts(i))
		censored = censored || f.outcome[i] < f.Horizon && !f.counts(i)
	}
	if arm := bit(exits[1] < exits[0]); censored && exits[arm] < fewExits {
		return []string{fmt.Sprintf("The %s arm has only %s up to the horizon. In so small a censored sample the tests reject a true null too often, "+
			"KS more than CvM, so take a p value near the level as inconclusive.", armNames[arm], words.Counted(exits[arm], "exit"))}
	}
	return nil
}

// endsCensored reports whether some group's last row is censored.
func (f *TreatmentFit) endsCensored() bool {
	s := f.sample.Censoring.Spells
	censored := make([]bool, s.Groups)
	for i, group := range s.Group {
		censored[group] = !s.Exit[i]
	}
	return slices.Contains(censored, true)
}
