package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/lists"
	"tauscope/internal/job"
)

// clusterSampler is the wild cluster bootstrap on sums within clusters, so that neither a draw nor the task grows
// with the rows (Roodman, MacKinnon, Nielsen and Webb 2019). With factors v and residuals u, the coordinates move by
// m = sum of v_g Q_g'u_g, and coefficient j's root in cluster g is v_g p_g'u_g - (Q_g'p_g)'m for its loadings p.
type clusterSampler struct {
	Multipliers multipliers
	Inverse     [][]float64
	Nulls       []clusterNull
	// Overlaps[j][l][g] is Q_g'p_g for column l of Q. It is empty for a coefficient that no null reads.
	Overlaps [][][]float64
}

type clusterNull struct {
	Null null
	// Scores[l][g] is Q_g'u_g for column l of Q; Own[c][g] is p_g'u_g for the null's c-th column.
	Scores, Own [][]float64
}

func newClusterSampler(s *solution, list *nullList, factors multipliers) *clusterSampler {
	clusters := s.sandwich.Groupings[0]
	scale := math.Sqrt(s.sandwich.Factor * clusters.Factor)
	sums := func(columns [][]float64, v []float64, times float64) (sums [][]float64) {
		for j, column := range columns {
			sums = append(sums, clusters.sum(nil, column, v))
			floats.Scale(times, sums[j])
		}
		return sums
	}
	c := &clusterSampler{Multipliers: factors, Inverse: s.inverse, Overlaps: make([][][]float64, len(s.q))}
	for index, n := range list.nulls {
		residuals := list.residuals(index)
		c.Nulls = append(c.Nulls, clusterNull{Null: n, Scores: sums(s.q, residuals, 1), Own: sums(lists.Pick(s.sandwich.Loadings, n.Columns), residuals, scale)})
		for _, j := range n.Columns {
			if c.Overlaps[j] == nil {
				c.Overlaps[j] = sums(s.q, s.sandwich.Loadings[j], scale)
			}
		}
	}
	return c
}

type clusterRefitter struct {
	*clusterSampler
	factors, move, b []float64
	roots            [][]float64
}

func (c *clusterSampler) newRefitter() refitter {
	k, units := len(c.Inverse), c.Multipliers.Units
	return &clusterRefitter{clusterSampler: c, factors: make([]float64, units), move: make([]float64, k), b: make([]float64, k), roots: newMatrix(k, units)}
}

func (r *clusterRefitter) draw(i int) job.Failure {
	r.Multipliers.fill(i, r.factors)
	return job.OK
}

func (r *clusterRefitter) under(index int) (b []float64, roots [][]float64) {
	n := &r.Nulls[index]
	project(r.move, n.Scores, r.factors)
	for c, j := range n.Null.Columns {
		r.b[j] = n.Null.Coefficients[j] + dot(r.Inverse[j], r.move)
		multiply(r.roots[j], r.factors, n.Own[c])
		accumulate(r.roots[j], -1, r.Overlaps[j], r.move)
	}
	return r.b, r.roots
}
