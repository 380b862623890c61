package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/resample"
	"tauscope/internal/job"
)

// rowSampler is the residual and the wild bootstrap for any covariance. The regressors stay fixed, so a draw only
// projects its errors on the sample's Q.
type rowSampler struct {
	Scheme      Scheme
	Multipliers multipliers
	// Clusters lists each cluster's rows, or is nil where each row is drawn alone.
	Clusters   [][]int
	Q, Inverse [][]float64
	Sandwich   *sandwich
	Nulls      []null
	// Residuals holds those of each null.
	Residuals [][]float64
}

func newRowSampler(s *solution, list *nullList, scheme Scheme, clusters []int, factors multipliers) *rowSampler {
	r := &rowSampler{Scheme: scheme, Multipliers: factors, Q: s.q, Inverse: s.inverse, Sandwich: s.sandwich, Nulls: list.nulls}
	if clusters != nil {
		r.Clusters = members(clusters)
	}
	n, k := float64(len(s.residuals)), float64(len(s.q))
	for index := range list.nulls {
		residuals := list.residuals(index)
		if scheme == Residual {
			floats.AddConst(-floats.Sum(residuals)/n, residuals)
			floats.Scale(math.Sqrt(n/(n-k)), residuals)
		}
		r.Residuals = append(r.Residuals, residuals)
	}
	return r
}

type rowRefitter struct {
	*rowSampler
	// Row i's error is its residual times factors[i], or else the residual of row sources[i].
	factors         []float64
	sources         []int
	units           []float64
	errors, move, b []float64
	roots           [][]float64
}

func (s *rowSampler) newRefitter() refitter {
	n, k := len(s.Q[0]), len(s.Q)
	r := &rowRefitter{
		rowSampler: s, factors: make([]float64, n), sources: make([]int, n), units: make([]float64, len(s.Clusters)),
		errors: make([]float64, n), move: make([]float64, k), b: make([]float64, k), roots: make([][]float64, k),
	}
	return r
}

func (r *rowRefitter) draw(i int) job.Failure {
	switch {
	case r.Scheme == Residual:
		r.drawSources(resample.NewRand(r.Multipliers.Seed, i))
	case r.Clusters == nil:
		r.Multipliers.fill(i, r.factors)
	default:
		r.Multipliers.fill(i, r.units)
		for g, rows := range r.Clusters {
			for _, row := range rows {
				r.factors[row] = r.units[g]
			}
		}
	}
	return job.OK
}

func (r *rowRefitter) drawSources(random resample.Rand) {
	if r.Clusters == nil {
		for row := range r.sources {
			r.sources[row] = random.IntN(len(r.sources))
		}
	}
	for _, rows := range r.Clusters {
		for place, source := range r.Clusters[random.IntN(len(r.Clusters))] {
			r.sources[rows[place]] = source
		}
	}
}

func (r *rowRefitter) under(index int) (b []float64, roots [][]float64) {
	n, residuals := &r.Nulls[index], r.Residuals[index]
	if r.Scheme == Wild {
		multiply(r.errors, r.factors, residuals)
	} else {
		for i, source := range r.sources {
			r.errors[i] = residuals[source]
		}
	}
	project(r.move, r.Q, r.errors)
	accumulate(r.errors, -1, r.Q, r.move)
	for _, j := range n.Columns {
		r.b[j] = n.Coefficients[j] + dot(r.Inverse[j], r.move)
	}
	r.Sandwich.roots(r.roots, r.errors, n.Columns)
	return r.b, r.roots
}
