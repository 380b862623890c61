// Package lab runs Monte Carlo designs on the same estimators that analyses use, to measure their size, power and
// coverage where the truth is known.
package lab

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"tauscope/core/internal/check"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// A Design makes one sample from a known model and analyses it. Its only implementations are in this package:
// Chernozhukov, Horowitz, Cluster, Counts, *CensoredTreatment and *KMGMM.
type Design interface {
	// A design is a struct of exported fields, announced with job.Register so that it can travel to workers.

	// tests names the tests that replicate reports, and estimands its estimates, in order.
	tests() []string
	estimands() []estimand
	// replicate draws a sample from random and fills in the outcome, whose values start as NaN. Nested resampling
	// takes its seed from random.Uint64 and runs in job.Inline. level is that of the intervals.
	replicate(random *resample.Rand, level float64, outcome *outcome) error
	// paperRate is the source's rejection rate for this very setting and level, as a share, or NaN.
	paperRate(test string, level float64) float64
}

type estimand struct {
	label string
	truth float64
}

// outcome holds one replication: a p value per test, and an estimate with its interval per estimand.
type outcome struct {
	p                      []float64
	estimate, lower, upper []float64
}

// Options say how much to simulate.
type Options struct {
	Replications int
	Seed         uint64
	// Level is the confidence level: tests reject at 1 - Level. Zero means 0.95.
	Level float64
}

// A Result summarises the replications of one design.
type Result struct {
	// Replications counts those that succeeded.
	Replications int
	Rejections   []Rejection
	Accuracy     []Accuracy
	Warnings     []string
}

// A Rejection is how often one test rejected.
type Rejection struct {
	Test string
	// Rate is the share of rejections and SE its Monte Carlo error. Both are NaN if the test never had a p value.
	Rate, SE float64
	// Paper is the source's figure for this setting, or NaN.
	Paper float64
	// P holds the p values, in the order of the replications.
	P []float64
}

// Accuracy is how close one estimate came to the truth.
type Accuracy struct {
	Estimand                    string
	Truth, Bias, RMSE, Coverage float64
	// BiasSE and CoverageSE are Monte Carlo errors.
	BiasSE, CoverageSE float64
}

// Simulate runs the replications of each design, on the same random numbers. They advance together, so that a curve
// over several designs builds up as a whole.
func Simulate(ctx context.Context, options Options, designs ...Design) ([]Result, error) {
	if err := check.Level(&options.Level); err != nil {
		return nil, err
	}
	if options.Replications < 1 || len(designs) == 0 {
		return nil, errors.New("a simulation needs a design and at least one replication")
	}
	task := &replicationTask{Designs: designs, Seed: options.Seed, Level: options.Level}
	return job.Reduce(ctx, job.Round{Name: "replications", Task: task, Draws: options.Replications}, task.summarise)
}

func init() { job.Register(&replicationTask{}) }

// absent stands in a record for a value that one replication could not give, where NaN would fail the whole record.
const absent = math.MaxFloat64

// replicationTask's record holds, for each design, a mark of failure and then the outcome.
type replicationTask struct {
	Designs []Design
	Seed    uint64
	Level   float64
}

func recordWidth(design Design) int { return 1 + len(design.tests()) + 3*len(design.estimands()) }

func (t *replicationTask) Width() (width int) {
	for _, design := range t.Designs {
		width += recordWidth(design)
	}
	return width
}

func (t *replicationTask) NewDrawer() job.Drawer {
	return func(i int, record []float64) job.Failure {
		for _, design := range t.Designs {
			width := recordWidth(design)
			if t.replicate(design, i, record[:width]) != nil {
				record[0] = 1
			}
			record = record[width:]
		}
		return job.OK
	}
}

func outcomeIn(design Design, record []float64) *outcome {
	tests, count := len(design.tests()), len(design.estimands())
	estimates := record[1+tests:]
	return &outcome{p: record[1 : 1+tests], estimate: estimates[:count], lower: estimates[count : 2*count], upper: estimates[2*count : 3*count]}
}

func (t *replicationTask) replicate(design Design, i int, record []float64) error {
	for j := range record {
		record[j] = math.NaN()
	}
	record[0] = 0
	random := resample.NewRand(t.Seed, i)
	err := design.replicate(&random, t.Level, outcomeIn(design, record))
	for j, x := range record {
		if math.IsNaN(x) {
			record[j] = absent
		}
	}
	return err
}

func (t *replicationTask) summarise(records *job.Records) ([]Result, error) {
	var results []Result
	offset := 0
	for _, design := range t.Designs {
		var outcomes []*outcome
		firstFailed := -1
		for i := range records.Len() {
			if record := records.At(i)[offset:]; record[0] == 0 {
				outcomes = append(outcomes, outcomeIn(design, record))
			} else if firstFailed < 0 {
				firstFailed = i
			}
		}
		result := summarise(design, outcomes, t.Level)
		if firstFailed >= 0 {
			// A record has no room for a message, so the first failure is run again to learn its cause.
			cause := t.replicate(design, firstFailed, make([]float64, recordWidth(design)))
			failed := records.Len() - len(outcomes)
			if len(outcomes) == 0 {
				return nil, fmt.Errorf("every replication failed, the first because: %w", cause)
			}
			if 2*failed > records.Len() {
				return nil, fmt.Errorf("%d of %d replications failed; try a larger n. The first because: %w", failed, records.Len(), cause)
			}
			result.Warnings = slices.Insert(result.Warnings, 0,
				fmt.Sprintf("%d of %d replications failed and were left out. The first because: %v.", failed, records.Len(), cause))
		}
		results, offset = append(results, result), offset+recordWidth(design)
	}
	return results, nil
}
