package quantile

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"tauscope/core/resample"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// A SizeTrial is one resample size that was considered.
type SizeTrial struct {
	Size int
	// Critical is the critical value of the location test's CvM statistic, or NaN if too many draws were singular.
	Critical float64
	// Singular is the share of singular draws.
	Singular float64
}

// mostTrialDraws caps the draws spent on each size that is tried.
const mostTrialDraws = 499

func (p *Process) checkSize() error {
	o, unit, terms := p.options, "row", p.regression.problem.Terms
	if o.Clusters != nil {
		unit = "cluster"
	}
	switch {
	case o.Resampling > ResampleMOfN && p.units < 2:
		return fmt.Errorf("resampling without replacement needs at least two %ss; use more data", unit)
	case o.Resampling < ResampleMOfN || o.Size == 0:
	case o.Size > p.units || o.Size == p.units && o.Resampling != ResampleMOfN:
		return fmt.Errorf(`option "size": %d is too large for %s; use a smaller one, or leave it unset`, o.Size, words.Counted(p.units, unit))
	case o.Clusters == nil && o.Size < terms:
		return fmt.Errorf(`option "size": %s cannot determine %s, so every resample would be singular; use a larger one, or leave it unset`,
			words.Counted(o.Size, unit), words.Counted(terms, "term"))
	}
	return nil
}

// chooseSize tries K n^0.4 for K from 3 to 10 and takes the size whose critical value varies least among its
// neighbours (Chernozhukov 2002, section 3.4). Sizes with too many singular draws do not count; if that is all of
// them, the largest is raised until its draws are sound.
func (p *Process) chooseSize(ctx context.Context, tests *ProcessTests) error {
	largest := p.units
	if tests.Resampling != ResampleMOfN {
		largest = 3 * p.units / 4 // past this, resamples without replacement are nearly the sample itself
	}
	var sizes []int
	for k := 3.0; k <= 10; k++ {
		sizes = append(sizes, min(int(math.Round(k*math.Pow(float64(p.units), 0.4))), largest))
	}
	var sound []SizeTrial
	for _, size := range slices.Compact(sizes) {
		trial, err := p.trySize(ctx, tests.Resampling, size)
		if err != nil {
			return err
		}
		if tests.Trials = append(tests.Trials, trial); trial.Singular <= mostSingular {
			sound = append(sound, trial)
		}
	}
	if len(sound) > 0 {
		tests.Size = steadiest(sound)
		return nil
	}
	trial := tests.Trials[len(tests.Trials)-1]
	usual := trial.Size
	for trial.Singular > mostSingular && trial.Size < largest {
		if err := ctx.Err(); err != nil {
			return err
		}
		trial.Size = min(trial.Size+1+trial.Size/4, largest)
		trial.Singular = p.regression.singularShare(p.trialScheme(tests.Resampling, trial.Size))
		tests.Trials = append(tests.Trials, trial)
	}
	if tests.Size = trial.Size; trial.Size > usual {
		tests.Warnings = append(tests.Warnings, fmt.Sprintf("The resample size was raised from %s to %s, because over 5%% of the smaller resamples had a singular design.",
			words.Count(usual), words.Count(trial.Size)))
	}
	return nil
}

func (p *Process) trySize(ctx context.Context, resampling Resampling, size int) (SizeTrial, error) {
	scheme := p.trialScheme(resampling, size)
	trial := SizeTrial{Size: size, Critical: math.NaN(), Singular: p.regression.singularShare(scheme)}
	if trial.Singular > mostSingular {
		return trial, ctx.Err()
	}
	records, err := job.Run(ctx, job.Round{Name: fmt.Sprintf("trial resamples of size %d", size), Task: p.newTask(scheme), Draws: scheme.Count(p.rows)})
	if err != nil {
		return trial, err
	}
	h := Location
	if !p.canTest(h) {
		h = NoEffect
	}
	test, _ := p.departures(h, records.Kept(), p.drawScale(resampling, size)).test(h, p.allTerms(), p.options.IdentityWeight, p.options.Level)
	trial.Critical = test.CvM.Critical
	return trial, nil
}

// steadiest returns the size whose critical value has the least standard deviation with those on each side of it.
// Where none has two neighbours, it is the largest.
func steadiest(trials []SizeTrial) int {
	size, least := trials[len(trials)-1].Size, math.Inf(1)
	for k := 1; k+1 < len(trials); k++ {
		if volatility := stat.StdDev([]float64{trials[k-1].Critical, trials[k].Critical, trials[k+1].Critical}, nil); volatility < least {
			size, least = trials[k].Size, volatility
		}
	}
	return size
}

func (p *Process) trialScheme(resampling Resampling, size int) resample.Scheme {
	scheme := p.scheme(resampling, size)
	return spacedDraws{Scheme: scheme, Of: scheme.Count(p.rows)}
}

func init() { job.Register(spacedDraws{}) }

// spacedDraws takes at most mostTrialDraws of a scheme's draws, evenly spaced so that blocks span the whole series.
type spacedDraws struct {
	Scheme resample.Scheme
	Of     int
}

func (s spacedDraws) Count(int) int { return min(s.Of, mostTrialDraws) }

func (s spacedDraws) Weigh(draw int, weights []float64) {
	s.Scheme.Weigh(draw*s.Of/s.Count(0), weights)
}
