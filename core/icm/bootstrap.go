package icm

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/kernel"
	"tauscope/core/internal/vertex"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// Tests are the bootstrap tests of the fitted statistics.
type Tests struct {
	// Fitted has one test for each of the Result's Statistics.
	Fitted []resample.Test
	// Joint tests the largest ratio of a statistic to its critical value, and so keeps its size over several c.
	Joint    resample.Test
	Warnings []string
}

// BootstrapOptions say how to test the statistics. The seed is that of the Options.
type BootstrapOptions struct {
	Draws int
	// Level is the confidence level. Zero means 0.95.
	Level float64
}

// Bootstrap tests the fitted statistics against a wild bootstrap that refits the regression. Each draw keeps the size
// of every residual and gives it a random sign, negative with probability tau, so that the
// model is right in the draws whatever the heteroskedasticity. It returns nil for no draws, and for an exact fit.
func (r *Result) Bootstrap(ctx context.Context, options BootstrapOptions) (*Tests, error) {
	draws, level := options.Draws, options.Level
	if err := errors.Join(check.Draws(draws, 0), check.Level(&level)); err != nil {
		return nil, err
	}
	sizes := residualSizes(r.Residuals)
	if draws == 0 || sizes == nil {
		return nil, nil
	}
	round := func(recipes []kernel.Recipe) job.Round {
		task := &wildTask{Problem: r.problem, Cells: r.cells, Recipes: recipes, Sizes: sizes, Tau: r.options.Tau, Seed: r.options.Seed}
		return job.Round{Name: "bootstrap draws", Task: task, Draws: draws}
	}
	// Kernels that are too large to be held together go in separate rounds.
	var earlier []*job.Records
	for left := r.recipes; ; {
		count, bytes := 1, left[0].Bytes
		for ; count < len(left) && bytes+left[count].Bytes <= kernel.MostBytes; count++ {
			bytes += left[count].Bytes
		}
		if count == len(left) {
			return job.Reduce(ctx, round(left), func(last *job.Records) (*Tests, error) { return r.tests(earlier, last, level) })
		}
		records, err := job.Run(ctx, round(left[:count]))
		if err != nil {
			return nil, err
		}
		earlier, left = append(earlier, records), left[count:]
	}
}

// tests combines the rounds, which made the same draws and so failed in the same ones. The last may be unfinished.
func (r *Result) tests(earlier []*job.Records, last *job.Records, level float64) (*Tests, error) {
	warnings, err := last.Check("rescale the columns, or leave out nearly collinear terms")
	if err != nil {
		return nil, err
	}
	tests := &Tests{Warnings: append(warnings, infer.WarnOfFewDraws(last.Count(job.OK), level)...)}
	largest, draws := 0.0, make([]float64, last.Count(job.OK))
	for _, records := range append(slices.Clip(earlier), last) {
		for j := range records.Width {
			test := infer.Resampled(r.Statistics[len(tests.Fitted)].Fitted, records.Range(0, last.Len()).Column(j), level)
			tests.Fitted = append(tests.Fitted, test)
			unit := max(test.Critical, kernel.Negligible)
			largest = max(largest, test.Statistic/unit)
			for i, draw := range test.Draws {
				draws[i] = max(draws[i], draw/unit)
			}
		}
	}
	tests.Joint = infer.Resampled(largest, draws, level)
	return tests, nil
}

// residualSizes returns each |u|, with the median of the others in place of a zero, or nil if all are zero.
func residualSizes(residuals []float64) []float64 {
	zero := kernel.Zero(residuals)
	sizes := make([]float64, len(residuals))
	for i, u := range residuals {
		sizes[i] = math.Abs(u)
	}
	others := slices.DeleteFunc(infer.Sorted(sizes), func(size float64) bool { return size <= zero })
	if len(others) == 0 {
		return nil
	}
	median := infer.Quantile(others, 0.5)
	for i, size := range sizes {
		if size <= zero {
			sizes[i] = median
		}
	}
	return sizes
}

func init() { job.Register(&wildTask{}) }

// wildTask records the fitted statistic of each recipe. It regresses the drawn errors alone: adding x'b to them would
// change no residual.
type wildTask struct {
	Problem *vertex.Problem
	Cells   *kernel.Cells
	Recipes []kernel.Recipe
	Sizes   []float64
	Tau     float64
	Seed    uint64

	// The goroutines of one process share the kernels.
	once    sync.Once
	kernels []kernel.Kernel
}

func (t *wildTask) Width() int { return len(t.Recipes) }

func (t *wildTask) NewDrawer() job.Drawer {
	t.once.Do(func() {
		for _, recipe := range t.Recipes {
			t.kernels = append(t.kernels, recipe.Build(t.Cells))
		}
	})
	var images []*kernel.Image
	for _, k := range t.kernels {
		images = append(images, k.NewImage())
	}
	solver, errors, origin := t.Problem.NewSolver(), make([]float64, len(t.Sizes)), make([]float64, t.Problem.Terms)
	return func(draw int, record []float64) job.Failure {
		random := resample.NewRand(t.Seed, draw)
		for i, size := range t.Sizes {
			factor := 2 * (1 - t.Tau)
			if random.Uniform() < t.Tau {
				factor = -2 * t.Tau
			}
			errors[i] = factor * size
		}
		solver.SetOutcome(errors, nil)
		if failure := solver.Solve(t.Tau, origin); failure != job.OK {
			return failure
		}
		solver.Residuals(errors)
		t.Cells.SumSigns(images[0].Totals, errors, t.Tau)
		for j, k := range t.kernels {
			copy(images[j].Totals, images[0].Totals)
			record[j] = kernel.Form(k, images[j])
		}
		return job.OK
	}
}
