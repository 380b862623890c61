package duration

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/infer"
	"tauscope/internal/job"
)

const defaultPoints = 2000

// TestOptions say how to test for conditional effects.
type TestOptions struct {
	// Draws is the number of multiplier draws. With none there are only statistics.
	Draws int
	Seed  uint64
	Level float64
	// Points is the most rows at which the processes are evaluated; zero means 2,000.
	Points int
}

// TreatmentTests holds the Kolmogorov-Smirnov (KS) and Cramer-von Mises (CvM) tests of these nulls:
//
//	distribution KS, distribution CvM   no effect on the distribution, for any covariates
//	lowers KS, raises KS                the treatment nowhere lowers (raises) the outcome
//	mean KS, mean CvM                   no effect on the average, for any covariates
//	homogeneity KS, homogeneity CvM     that effect is the same for all covariates
//	balance KS, balance CvM             the propensity model is right
//
// The last six need covariates, and homogeneity is not tested with an instrument.
type TreatmentTests struct {
	Tests    Tests
	Warnings []string
}

// Test tests for effects conditional on the covariates, by the multiplier bootstrap (Sant'Anna 2015, section 2.3.4).
func (f *TreatmentFit) Test(ctx context.Context, options TestOptions) (*TreatmentTests, error) {
	if options.Draws < 0 || options.Points < 0 {
		return nil, errors.New("the numbers of draws and of points must not be negative")
	}
	if err := checkLevel(options.Level); err != nil {
		return nil, err
	}
	task, statistics := f.newTestTask(options)
	combine := func(records *job.Records) (*TreatmentTests, error) {
		warnings, err := records.Check("check the weights and the overlap")
		tests := &TreatmentTests{Warnings: warnings}
		for j, name := range task.Names {
			tests.Tests = append(tests.Tests, NamedTest{Name: name, Test: infer.Resampled(statistics[j], records.Column(j), options.Level)})
		}
		return tests, err
	}
	if options.Draws == 0 {
		return combine(job.NewRecords(0, task.Width()))
	}
	return job.Reduce(ctx, job.Round{Name: "draws for the tests", Task: task, Draws: options.Draws}, combine)
}

func init() { job.Register(&testTask{}) }

// testTask's record holds the statistics that Names lists.
type testTask struct {
	Sample sample
	Scores scores
	// Joint sums over the exits below a point in time and covariates, Marginal over all rows below it in covariates.
	Joint, Marginal dominance
	Points          int
	// Conditional lists the scores, beyond the distribution's, that are tested.
	Conditional []int
	Names       []string
	// Noise is, for each score, the size up to which a sum is only rounding.
	Noise [scoreKinds]float64
	Seed  uint64
}

var scoreNames = [scoreKinds]string{"distribution", "mean", "homogeneity", "balance"}

func (f *TreatmentFit) newTestTask(options TestOptions) (task *testTask, statistics []float64) {
	points := f.testPoints(cmp.Or(options.Points, defaultPoints))
	rows := count(len(f.outcome))
	exits := slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !f.counts(i) })
	task = &testTask{
		Sample: f.sample, Scores: f.newScores(), Points: len(points[0]), Seed: options.Seed,
		Joint: newDominance(slices.Concat([][]float64{f.outcome}, f.covariates), exits, points),
		Names: []string{"distribution KS", "distribution CvM", "lowers KS", "raises KS"},
	}
	if len(f.covariates) > 0 {
		task.Marginal = newDominance(f.covariates, rows, points[1:])
		task.Conditional = []int{meanScore, homogeneityScore, balanceScore}
		if f.options.Instrument != nil {
			task.Conditional = []int{meanScore, balanceScore}
		}
	}
	for _, kind := range task.Conditional {
		task.Names = append(task.Names, scoreNames[kind]+" KS", scoreNames[kind]+" CvM")
	}
	values, sizes := task.Scores.observed(&task.Sample)
	floats.ScaleTo(task.Noise[:], 1e-12, sizes[:])
	statistics = make([]float64, task.Width())
	task.newMeasurer()(values, statistics)
	return task, statistics
}

// testPoints returns, by column, the points (min(Q, h), x) of all rows, or of most rows evenly spaced in sorted order.
func (f *TreatmentFit) testPoints(most int) [][]float64 {
	capped := convert(f.outcome, func(q float64) float64 { return min(q, f.Horizon) })
	coordinates, n := slices.Concat([][]float64{capped}, f.covariates), len(capped)
	if n <= most {
		return coordinates
	}
	sorted := count(n)
	slices.SortFunc(sorted, func(a, b int) int { return compareRows(coordinates, a, b) })
	chosen := convert(count(most), func(j int) int { return sorted[int64(2*j+1)*int64(n)/int64(2*most)] })
	return pickRows(coordinates, chosen)
}

func (t *testTask) Width() int { return len(t.Names) }

func (t *testTask) NewDrawer() job.Drawer {
	change, values, measure := t.Sample.newVariation(), t.Scores.newValues(len(t.Sample.Weights)), t.newMeasurer()
	return func(i int, record []float64) job.Failure {
		t.Sample.draw(t.Seed, i, change)
		t.Scores.changes(&t.Sample, change, values)
		measure(values, record)
		return job.OK
	}
}

// newMeasurer returns a function that writes the statistics of the processes that the scores make.
func (t *testTask) newMeasurer() func(values scoreValues, record []float64) {
	sums, running := make([]float64, t.Points), make([]float64, max(t.Joint.Longest, t.Marginal.Longest)+1)
	return func(values scoreValues, record []float64) {
		t.Joint.sum(values[distributionScore], sums, running)
		above, below, meanSquare := t.extent(sums, distributionScore)
		record[0], record[1], record[2], record[3] = max(above, below), meanSquare, above, below
		for j, kind := range t.Conditional {
			t.Marginal.sum(values[kind], sums, running)
			above, below, meanSquare := t.extent(sums, kind)
			record[4+2*j], record[5+2*j] = max(above, below), meanSquare
		}
	}
}

// extent returns how far the process sums / sqrt(n) rises above zero and falls below it, and its mean square.
func (t *testTask) extent(sums []float64, kind int) (above, below, meanSquare float64) {
	noise := t.Noise[kind]
	for _, sum := range sums {
		if math.Abs(sum) <= noise {
			continue
		}
		meanSquare += sum * sum
		if sum > above {
			above = sum
		} else if -sum > below {
			below = -sum
		}
	}
	n := float64(len(t.Sample.Weights))
	return above / math.Sqrt(n), below / math.Sqrt(n), meanSquare / n / float64(len(sums))
}
