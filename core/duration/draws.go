package duration

import (
	"context"
	"errors"
	"slices"

	"tauscope/core/internal/check"
	"tauscope/core/internal/lists"
	"tauscope/internal/job"
)

// DrawOptions describe a multiplier bootstrap.
type DrawOptions struct {
	// Draws may be zero, which leaves only the tests' statistics.
	Draws int
	Seed  uint64
	// Points is the most rows at which the tests' processes are evaluated; zero means 2,000.
	Points int
}

// Test tests for effects conditional on the covariates, by the multiplier bootstrap (Sant'Anna 2015, section 2.3.4).
// It returns the Kolmogorov-Smirnov (KS) and Cramer-von Mises (CvM) tests of these nulls:
//
//	distribution KS, distribution CvM   no effect on the distribution, for any covariates
//	lowers KS, raises KS                the treatment nowhere lowers (raises) the outcome
//	mean KS, mean CvM                   no effect on the average, for any covariates
//	homogeneity KS, homogeneity CvM     that effect is the same for all covariates
//	balance KS, balance CvM             the propensity model is right
//
// The last six need covariates, and homogeneity is not tested with an instrument. Each test's Draws are those that
// succeeded, and its critical value is at the given confidence level.
func (f *TreatmentFit) Test(ctx context.Context, options DrawOptions, level float64) (Tests, error) {
	if err := errors.Join(options.check(), check.Level(&level)); err != nil {
		return nil, err
	}
	task := &multiplierTask{Sample: f.sample, Seed: options.Seed, Tests: f.newProcesses(options.Points)}
	return job.Reduce(ctx, task.round(options.Draws), func(records *job.Records) (Tests, error) {
		_, err := records.Check(failedDrawsAdvice)
		return task.Tests.tests(records, level), err
	})
}

// Bootstrap returns a copy of the effects with their uniform bands, the quantiles' standard errors and the tests that
// the fit's Test makes, all from one set of multiplier draws. A quantile's draw inverts the distribution plus its draw.
func (e *Effects) Bootstrap(ctx context.Context, options DrawOptions) (*Effects, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if e.Tests != nil {
		return nil, errors.New("these effects already have their draws")
	}
	task := &multiplierTask{Sample: e.fit.sample, Seed: options.Seed, Tests: e.fit.newProcesses(options.Points), Bands: e.newCurves()}
	return job.Reduce(ctx, task.round(options.Draws), func(records *job.Records) (*Effects, error) {
		failures, err := records.Check(failedDrawsAdvice)
		if err != nil {
			return nil, err
		}
		drawn := *e
		drawn.Draws, drawn.Tests, drawn.Warnings = records.Count(job.OK), task.Tests.tests(records, e.level), slices.Concat(e.Warnings, failures)
		if drawn.Draws > 0 {
			drawn.addBands(task.Bands, lists.Map(records.Kept(), func(record []float64) []float64 { return record[len(drawn.Tests):] }))
		}
		return &drawn, nil
	})
}

const failedDrawsAdvice = "check the weights and the overlap"

func (o DrawOptions) check() error {
	if o.Draws < 0 || o.Points < 0 {
		return errors.New("the numbers of draws and of points must not be negative")
	}
	return nil
}

func init() { job.Register(&multiplierTask{}) }

// multiplierTask's record holds the tests' statistics and then, unless Bands is nil, what the bands need.
type multiplierTask struct {
	Sample sample
	Seed   uint64
	Tests  *processes
	Bands  *curves
}

func (t *multiplierTask) round(draws int) job.Round {
	return job.Round{Name: "multiplier draws", Task: t, Draws: draws}
}

func (t *multiplierTask) Width() int {
	if t.Bands == nil {
		return len(t.Tests.Names)
	}
	return len(t.Tests.Names) + t.Bands.width()
}

// A recorder writes its part of a draw's record.
type recorder func(change *variation, record []float64)

func (t *multiplierTask) NewDrawer() job.Drawer {
	change, tests, bands := t.Sample.newVariation(), t.Tests.newRecorder(&t.Sample), recorder(nil)
	if t.Bands != nil {
		bands = t.Bands.newRecorder(&t.Sample)
	}
	return func(i int, record []float64) job.Failure {
		t.Sample.draw(t.Seed, i, change)
		if tests(change, record); bands != nil {
			bands(change, record[len(t.Tests.Names):])
		}
		return job.OK
	}
}
