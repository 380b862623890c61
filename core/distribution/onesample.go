package distribution

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// Options say what to estimate of one sample.
type Options struct {
	Taus []float64
	// Level is the confidence level. Zero means 0.95.
	Level float64
}

// A Fit describes one sample.
type Fit struct {
	CDF CDF
	// Band is the half-width of the Dvoretzky-Kiefer-Wolfowitz band about the CDF. With weights it is approximate.
	Band float64
	// EffectiveN is Kish's effective sample size, which is n without weights.
	EffectiveN   float64
	Quantiles    []float64
	Mean, MeanSE float64

	sample  Sample
	options Options
}

// Estimate describes a sample.
func Estimate(sample Sample, options Options) (*Fit, error) {
	sample, err := sample.sorted()
	if err != nil {
		return nil, err
	}
	if err := check.Level(&options.Level); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(options.Taus, func(tau float64) bool { return !(tau >= 0 && tau <= 1) }) {
		return nil, errors.New("each quantile must be between 0 and 1")
	}
	t := newTally(sample)
	fit := &Fit{CDF: t.cdf(), EffectiveN: t.total * t.total / t.squares, Mean: t.mean, MeanSE: t.meanSE(), sample: sample, options: options}
	fit.Band = math.Sqrt(math.Log(2/(1-options.Level)) / (2 * fit.EffectiveN))
	for _, tau := range options.Taus {
		fit.Quantiles = append(fit.Quantiles, t.quantile(tau))
	}
	return fit, nil
}

// A Bootstrap is the inference from drawing the sample's rows with replacement.
type Bootstrap struct {
	Quantiles []Quantile
	// MeanLower and MeanUpper end the studentised, equal-tailed interval, and Ratios are the draws' t ratios.
	MeanLower, MeanUpper float64
	Ratios               []float64
	Warnings             []string
}

// A Quantile is one quantile's draws, with their standard deviation and percentile interval.
type Quantile struct {
	SE, Lower, Upper float64
	Draws            []float64
}

// Bootstrap resamples the fit.
func (f *Fit) Bootstrap(ctx context.Context, options BootstrapOptions) (*Bootstrap, error) {
	if err := check.Draws(options.Draws, 1); err != nil {
		return nil, err
	}
	task := &oneSampleTask{Sample: f.sample, Taus: f.options.Taus, Mean: f.Mean, MeanSE: f.MeanSE, Seed: options.Seed}
	return job.Reduce(ctx, job.Round{Name: "bootstrap draws", Task: task, Draws: options.Draws}, f.combine)
}

func (f *Fit) combine(records *job.Records) (*Bootstrap, error) {
	level := f.options.Level
	b := &Bootstrap{Ratios: records.Column(0)}
	var stuck []string
	for j, tau := range f.options.Taus {
		draws := records.Column(1 + j)
		sorted := infer.Sorted(draws)
		quantile := Quantile{SE: infer.StandardError(draws), Draws: draws}
		quantile.Lower, quantile.Upper = infer.Percentile(sorted, level)
		if len(draws) > 1 && sorted[0] == sorted[len(sorted)-1] {
			quantile.SE, stuck = 0, append(stuck, display.Exact(tau))
		}
		b.Quantiles = append(b.Quantiles, quantile)
	}
	if stuck != nil {
		b.warnf("The quantile at %s is the same in every draw, as at a mass point, so its standard error is zero.", words.List(stuck))
	}
	b.MeanLower, b.MeanUpper = infer.Studentised(f.Mean, f.MeanSE, infer.Sorted(b.Ratios), level)
	if math.IsInf(b.MeanLower, 0) || math.IsInf(b.MeanUpper, 0) {
		b.warnf("So many draws had only one value that the mean's studentised interval is unbounded.")
	}
	b.Warnings = append(b.Warnings, infer.WarnOfShortTails(records.Len(), level)...)
	return b, nil
}

func (b *Bootstrap) warnf(format string, args ...any) {
	b.Warnings = append(b.Warnings, fmt.Sprintf(format, args...))
}

func init() { job.Register(&oneSampleTask{}) }

// oneSampleTask's record holds the mean's t ratio, infinite for a draw of equal values, and then the quantiles.
type oneSampleTask struct {
	Sample       Sample
	Taus         []float64
	Mean, MeanSE float64
	Seed         uint64
}

func (t *oneSampleTask) Width() int { return 1 + len(t.Taus) }

func (t *oneSampleTask) NewDrawer() job.Drawer {
	drawn := newTally(t.Sample)
	return func(i int, record []float64) job.Failure {
		resample.Pairs{Seed: t.Seed}.Weigh(i, drawn.counts)
		drawn.add()
		switch gap, se := drawn.mean-t.Mean, drawn.meanSE(); {
		case se > rounding*t.MeanSE:
			record[0] = gap / se
		case math.Abs(gap) > rounding*t.MeanSE:
			record[0] = math.Copysign(math.Inf(1), gap)
		default:
			record[0] = 0
		}
		for j, tau := range t.Taus {
			record[1+j] = drawn.quantile(tau)
		}
		return job.OK
	}
}

// rounding is the share of a quantity's natural size below which it counts as zero.
const rounding = 1e-11
