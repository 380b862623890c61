package quantile

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
	"tauscope/core/resample"
)

// A Resampling is a way to draw the samples that a test on the quantile process is compared with.
type Resampling int

// The ways to resample. The last three take ProcessOptions.Size.
const (
	// ResampleAutomatic is ResamplePairs, or ResampleWeighted where more than 5% of those draws would be singular.
	ResampleAutomatic Resampling = iota
	ResamplePairs
	ResampleWeighted
	// ResampleMOfN draws fewer rows with replacement, and ResampleSubsample without.
	ResampleMOfN
	ResampleSubsample
	// ResampleBlocks takes every run of consecutive rows, for a time series.
	ResampleBlocks
)

// ProcessOptions say which paths to test, and how.
type ProcessOptions struct {
	// Columns are the places in the design of the terms to test.
	Columns []int
	// Taus is the grid of quantiles, in any order.
	Taus       []float64
	Resampling Resampling
	// Size is the number of rows, or clusters, in a resample. Zero has it chosen from the data.
	Size int
	// Draws is the number of resamples. Blocks are all taken, unless it is zero.
	Draws int
	Seed  uint64
	// Clusters, if not nil, numbers each row's cluster from zero, and whole clusters are drawn.
	Clusters []int
	// IdentityWeight turns off the Anderson-Darling weights.
	IdentityWeight bool
	// ShiftByLeastSquares takes the constant of the location test from least squares, in place of the path's mean.
	ShiftByLeastSquares bool
	// Level is the confidence level. Zero means 0.95.
	Level float64
}

// A Process holds the estimated paths of the tested terms. Its Test makes the tests of Chernozhukov (2002).
type Process struct {
	// Taus are the quantiles, ascending.
	Taus     []float64
	Paths    []ProcessPath
	Warnings []string

	options    ProcessOptions
	regression *Regression
	// rows counts the rows, and units the rows or clusters that are resampled.
	rows, units int
	means       []float64
	sample      []float64
	// resolution is each tested term's rounding error, and outcomeResolution that of a fitted value.
	resolution        []float64
	outcomeResolution float64
}

// A ProcessPath is one coefficient over the quantiles, beside the paths that two of the nulls imply.
type ProcessPath struct {
	Column                            int
	Estimate, Location, LocationScale []float64
}

// ProcessTests are the outcome of resampling a Process.
type ProcessTests struct {
	// Joint holds the tests of all the terms together, indexed by Hypothesis.
	Joint []ProcessTest
	// Alone holds the same for each term, where there are several.
	Alone [][]ProcessTest
	// Bands has one entry per term, given at least two draws.
	Bands []ProcessBand
	// Resampling and Size are those used. Trials lists the sizes tried, if the size was chosen from the data.
	Resampling Resampling
	Size       int
	Trials     []SizeTrial
	// Draws holds the paths of each draw that succeeded, term after term.
	Draws    [][]float64
	Warnings []string
}

// A ProcessTest holds the Kolmogorov-Smirnov and Cramér-von Mises tests of one hypothesis. The statistics are NaN where
// the grid or the model is too small for the hypothesis, or the draws do not vary.
type ProcessTest struct {
	Hypothesis Hypothesis
	KS, CvM    resample.Test
}

// A ProcessBand covers one path at all quantiles at once.
type ProcessBand struct {
	SE, Lower, Upper []float64
}

// FitProcess estimates the paths.
func FitProcess(ctx context.Context, design *formula.Design, options ProcessOptions) (*Process, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	regression, err := Fit(design, Options{Taus: options.Taus})
	if err != nil {
		return nil, err
	}
	p := &Process{Taus: regression.Taus, Warnings: regression.Warnings, options: options, regression: regression, rows: len(design.Y)}
	if err := p.check(); err != nil {
		return nil, err
	}
	p.outcomeResolution = outcomeResolution(design.Y)
	resolution := coefficientResolution(design.Y, rowsOf(mat.DenseCopyOf(regression.problem.ToOriginal())))
	for _, column := range options.Columns {
		p.resolution = append(p.resolution, resolution[column])
	}
	for j := range regression.problem.Terms {
		p.means = append(p.means, stat.Mean(mat.Col(nil, j, design.X), design.Weights))
	}
	task := p.newTask(resample.Pairs{})
	p.sample = make([]float64, task.Width())
	task.condense(p.sample, slices.Concat(regression.Coefficients...), regression.LeastSquares)
	p.implyPaths()
	return p, nil
}

func (p *Process) check() error {
	if err := errors.Join(check.Level(&p.options.Level), check.Draws(p.options.Draws, 0), check.Clusters(p.options.Clusters, p.rows)); err != nil {
		return err
	}
	o, terms := p.options, p.regression.problem.Terms
	p.units = p.rows
	if len(o.Clusters) > 0 {
		p.units = slices.Max(o.Clusters) + 1
	}
	switch {
	case len(o.Columns) == 0 || slices.Min(o.Columns) < 0 || slices.Max(o.Columns) >= terms:
		return fmt.Errorf("the terms to test must be among the design's %d columns, and are %v", terms, o.Columns)
	case o.Size < 0 || o.Resampling < ResampleAutomatic || o.Resampling > ResampleBlocks:
		return errors.New("the tests need a known resampling, and a size that is not negative")
	case o.Clusters != nil && o.Resampling == ResampleBlocks:
		return fmt.Errorf(`option "cluster": blocks are runs of consecutive rows and cannot follow clusters; remove it, or choose another "bootstrap"`)
	}
	return p.checkSize()
}

func (p *Process) record(values []float64) processRecord {
	return processRecord{values: values, taus: len(p.Taus), terms: len(p.options.Columns)}
}

func (p *Process) implyPaths() {
	sample := p.record(p.sample)
	implied := func(h Hypothesis) processRecord {
		v := make([]float64, sample.taus*sample.terms)
		p.departure(v, h, p.sample)
		return p.record(floats.SubTo(v, p.sample[:len(v)], v))
	}
	location, locationScale := implied(Location), implied(LocationScale)
	for term, column := range p.options.Columns {
		p.Paths = append(p.Paths, ProcessPath{
			Column: column, Estimate: slices.Clone(sample.path(term)), Location: location.path(term), LocationScale: locationScale.path(term),
		})
	}
}
