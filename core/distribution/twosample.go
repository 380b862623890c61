package distribution

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// Differences measure a second sample against a first.
type Differences[T any] struct {
	// Mean and Median are the second's less the first's.
	Mean, Median T
	// KS is the largest gap between the distribution functions.
	KS T
	// Deciles is the largest absolute gap between the nine deciles, and SignedDeciles that gap with its sign.
	Deciles, SignedDeciles T
}

// A Comparison is two samples side by side.
type Comparison struct {
	// Samples describes each, with the nine deciles as its quantiles.
	Samples [2]*Fit
	Differences[float64]
}

// Deciles returns the nine shares at which samples are compared.
func Deciles() []float64 { return []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9} }

// Compare measures the second sample against the first. A level of zero means 0.95.
func Compare(first, second Sample, level float64) (*Comparison, error) {
	c := &Comparison{}
	for g, sample := range []Sample{first, second} {
		var err error
		if c.Samples[g], err = Estimate(sample, Options{Taus: Deciles(), Level: level}); err != nil {
			return nil, err
		}
	}
	pool := c.pool()
	tallies := [2]*tally{newTally(pool), newTally(pool)}
	// Both lists are in the pool's order, so one pass finds each sample's rows in it.
	own, next := c.Samples[0].sample, 0
	for i, value := range pool.Values {
		owner := 1
		if next < len(own.Values) && own.Values[next] == value && own.Weights[next] == pool.Weights[i] {
			owner, next = 0, next+1
		}
		tallies[1-owner].counts[i] = 0
	}
	c.Differences = measure(tallies, Deciles())
	return c, nil
}

// pool joins the samples, each with weights of mean one.
func (c *Comparison) pool() Sample {
	first, second := c.Samples[0].sample, c.Samples[1].sample
	return Sample{Values: slices.Concat(first.Values, second.Values), Weights: slices.Concat(first.Weights, second.Weights)}.inOrder()
}

// measure compares two tallies of one pool.
func measure(tallies [2]*tally, deciles []float64) (d Differences[float64]) {
	first, second := tallies[0], tallies[1]
	first.add()
	second.add()
	// A difference that should be zero must tie with other zeros.
	gap := func(a, b float64) float64 {
		if math.Abs(b-a) <= 1e-14*(math.Abs(a)+math.Abs(b)) {
			return 0
		}
		return b - a
	}
	d.Mean, d.Median = gap(first.mean, second.mean), gap(first.quantile(0.5), second.quantile(0.5))
	for _, tau := range deciles {
		if difference := gap(first.quantile(tau), second.quantile(tau)); math.Abs(difference) > d.Deciles*(1+rounding) {
			d.Deciles, d.SignedDeciles = math.Abs(difference), difference
		}
	}
	for i, below := range first.cumulative {
		if difference := math.Abs(below*second.total - second.cumulative[i]*first.total); difference > d.KS && first.endsTie(i) {
			d.KS = difference
		}
	}
	d.KS /= first.total * second.total
	return d
}

// Tests are the tests that two samples come from one distribution. KS and Deciles reject in the upper tail. The others
// reject in both, with p twice the smaller tail, and their Critical is that of the side on which the statistic lies.
type Tests = Differences[resample.Test]

// Test draws both samples, at their own sizes, from the pooled rows (MacKinnon 2022, question 5).
func (c *Comparison) Test(ctx context.Context, options BootstrapOptions) (*Tests, error) {
	if err := check.Draws(options.Draws, 1); err != nil {
		return nil, err
	}
	task := &twoSampleTask{Pool: c.pool(), Sizes: [2]int{len(c.Samples[0].sample.Values), len(c.Samples[1].sample.Values)}, Seed: options.Seed}
	level := c.Samples[0].options.Level
	return job.Reduce(ctx, job.Round{Name: "bootstrap draws", Task: task, Draws: options.Draws}, func(records *job.Records) (*Tests, error) {
		return &Tests{
			Mean: equalTailed(c.Mean, records.Column(0), level), Median: equalTailed(c.Median, records.Column(1), level),
			KS: infer.Resampled(c.KS, records.Column(2), level), Deciles: infer.Resampled(c.Deciles, records.Column(3), level),
			SignedDeciles: equalTailed(c.SignedDeciles, records.Column(4), level),
		}, nil
	})
}

func equalTailed(statistic float64, draws []float64, level float64) resample.Test {
	test := infer.Resampled(statistic, draws, (1+level)/2)
	lower := infer.Resampled(-statistic, floats.ScaleTo(make([]float64, len(draws)), -1, draws), (1+level)/2)
	if lower.P < test.P {
		test.P, test.Critical = lower.P, -lower.Critical
	}
	test.P = min(1, 2*test.P)
	return test
}

func init() { job.Register(&twoSampleTask{}) }

// twoSampleTask's record holds the Differences in their order.
type twoSampleTask struct {
	Pool  Sample
	Sizes [2]int
	Seed  uint64
}

func (t *twoSampleTask) Width() int { return 5 }

func (t *twoSampleTask) NewDrawer() job.Drawer {
	tallies, deciles := [2]*tally{newTally(t.Pool), newTally(t.Pool)}, Deciles()
	return func(i int, record []float64) job.Failure {
		for g, size := range t.Sizes {
			resample.MOfN{Seed: t.Seed, Size: size}.Weigh(2*i+g, tallies[g].counts)
		}
		d := measure(tallies, deciles)
		copy(record, []float64{d.Mean, d.Median, d.KS, d.Deciles, d.SignedDeciles})
		return job.OK
	}
}
