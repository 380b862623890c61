package quantile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/internal/check"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// Bootstrap measures the sampling error by refitting every quantile, exactly, on each resample.
// The scheme is resample.Pairs or resample.Weighted; either may draw whole clusters.
func (r *Regression) Bootstrap(ctx context.Context, scheme resample.Scheme) (*Inference, error) {
	if err := r.checkBootstrap(scheme); err != nil {
		return nil, err
	}
	return job.Reduce(ctx, r.drawPaths(scheme), r.fromDraws)
}

func (r *Regression) checkBootstrap(scheme resample.Scheme) error {
	var clusters []int
	switch scheme := scheme.(type) {
	case resample.Pairs:
		clusters = scheme.Clusters
	case resample.Weighted:
		clusters = scheme.Clusters
	default:
		return errors.New("standard errors need resamples of the full size: use resample.Pairs or resample.Weighted")
	}
	return errors.Join(check.Clusters(clusters, r.problem.Rows), check.Draws(scheme.Count(r.problem.Rows), 1))
}

// fromDraws combines records laid out as those of a pathsTask.
func (r *Regression) fromDraws(records *job.Records) (*Inference, error) {
	warnings, err := records.Check(`use the weighted bootstrap, which is never singular, or leave out dummies that mark very few rows`)
	if err != nil {
		return nil, err
	}
	inference := &Inference{Regression: r, Draws: records.Kept(), Warnings: warnings, roots: make([]*mat.Dense, len(r.Taus))}
	terms, draws := r.problem.Terms, len(inference.Draws)
	if draws < 2 {
		inference.Warnings = append(inference.Warnings, "One draw gives no standard errors; ask for more draws.")
		return inference.withErrors(), nil
	}
	for k, estimates := range r.Coefficients {
		inference.roots[k] = mat.NewDense(terms, draws, nil)
		for j, estimate := range estimates {
			// Taking off the estimate first leaves exact zeros at a mass point.
			deviations := inference.roots[k].RawRowView(j)
			for i, draw := range inference.Draws {
				deviations[i] = draw[k*terms+j] - estimate
			}
			floats.AddConst(-floats.Sum(deviations)/float64(draws), deviations)
			floats.Scale(1/math.Sqrt(float64(draws-1)), deviations)
		}
	}
	inference.withErrors().warnOfMassPoints()
	return inference, nil
}

func (f *Inference) warnOfMassPoints() {
	var taus []float64
	for k, se := range f.SE {
		if slices.Contains(se, 0) {
			taus = append(taus, f.Regression.Taus[k])
		}
	}
	if len(taus) > 0 && !f.Regression.isExact() {
		f.Warnings = append(f.Warnings, fmt.Sprintf("At %s some coefficients were the same in every draw, as happens at a mass point of the outcome. "+
			"Their standard errors are zero, they have no t or p, and uniform bands leave them out.", listQuantiles(taus)))
	}
}
