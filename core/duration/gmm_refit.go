package duration

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/internal/check"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// GMMBootstrapOptions say how many refits to make, at least two, and from which seed.
type GMMBootstrapOptions struct {
	Draws int
	Seed  uint64
}

// Bootstrap returns a copy of the fit whose covariance comes from refits to rows, or clusters, drawn with replacement.
// Each refit has its own Kaplan-Meier weights, but the fit's weight matrix and bandwidth, and a recentred moment.
func (f *GMMFit) Bootstrap(ctx context.Context, options GMMBootstrapOptions) (*GMMFit, error) {
	if err := check.Draws(options.Draws, 2); err != nil {
		return nil, err
	}
	draws, seed := options.Draws, options.Seed
	task := f.newRefitTask(resample.Pairs{Draws: draws, Seed: seed, Clusters: f.sample.clusters})
	return job.Reduce(ctx, job.Round{Name: "bootstrap draws", Task: task, Draws: draws}, f.withRefits)
}

// Jackknife is like Bootstrap, with refits that each leave out one row or cluster.
func (f *GMMFit) Jackknife(ctx context.Context) (*GMMFit, error) {
	scheme := leaveOneOut{Clusters: f.sample.clusters}
	// The first refits leave out the shortest spells and say nothing of the rest, so there is no provisional result.
	records, err := job.Run(ctx, job.Round{Name: "jackknife refits", Task: f.newRefitTask(scheme), Draws: scheme.Count(len(f.sample.y))})
	if err != nil {
		return nil, err
	}
	refitted, err := f.withRefits(records)
	if err != nil {
		return nil, err
	}
	units := float64(len(refitted.Draws))
	refitted.Covariance.ScaleSym((units-1)*(units-1)/units, refitted.Covariance)
	return refitted, nil
}

// withRefits gives a copy of the fit the refits' sample covariance.
func (f *GMMFit) withRefits(records *job.Records) (*GMMFit, error) {
	const advice = "use plug-in errors, or merge rare levels and use fewer terms"
	failures, err := records.Check(advice)
	if err != nil {
		return nil, err
	}
	refitted := *f
	refitted.Draws, refitted.Warnings = lists.Map(records.Kept(), f.regressors.coefficients), slices.Concat(f.Warnings, failures)
	if len(refitted.Draws) < 2 {
		return nil, errors.New("fewer than two refits succeeded; " + advice)
	}
	refitted.Covariance = mat.NewSymDense(len(f.Coefficients), nil)
	if !f.sample.exact {
		stat.CovarianceMatrix(refitted.Covariance, mat.NewDense(len(refitted.Draws), len(f.Coefficients), slices.Concat(refitted.Draws...)), nil)
	}
	return &refitted, nil
}

func init() {
	job.Register(&refitTask{})
	job.Register(leaveOneOut{})
}

// refitTask's record holds one refit's coordinates.
type refitTask struct {
	Moments moments
	Spells  spells
	Start   []float64
	Scheme  resample.Scheme
}

func (f *GMMFit) newRefitTask(scheme resample.Scheme) *refitTask {
	at := f.sample.search(f.moments)
	at.evaluate(f.coordinates)
	task := &refitTask{Moments: f.moments, Spells: f.sample.censoring.Spells, Start: f.coordinates, Scheme: scheme}
	task.Moments.Centre = at.moment
	return task
}

func (t *refitTask) Width() int { return len(t.Start) }

func (t *refitTask) NewDrawer() job.Drawer {
	n := len(t.Moments.Y)
	s := t.Moments.newSearch(make([]float64, n), make([]float64, n))
	return func(i int, record []float64) job.Failure {
		t.Scheme.Weigh(i, s.shares)
		floats.Scale(1/floats.Sum(s.shares), s.shares)
		t.Spells.weigh(s.shares, s.k)
		copy(record, t.Start)
		failure := s.minimise(record)
		if failure != job.OK && s.Model == Quantile {
			copy(record, t.Start)
			return s.narrow(record)
		}
		return failure
	}
}

// leaveOneOut is the jackknife's scheme.
type leaveOneOut struct {
	Clusters []int
}

func (s leaveOneOut) Count(n int) int {
	if s.Clusters == nil {
		return n
	}
	return slices.Max(s.Clusters) + 1
}

func (s leaveOneOut) Weigh(draw int, weights []float64) {
	for i := range weights {
		unit := i
		if s.Clusters != nil {
			unit = s.Clusters[i]
		}
		weights[i] = float64(bit(unit != draw))
	}
}
