package duration

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
)

// gmmSample holds a design's rows in canonical order.
type gmmSample struct {
	y []float64
	// x and z are by column. z is empty where the regressors are their own instruments.
	x, z      [][]float64
	clusters  []int
	censoring kaplanMeier
	// shares are 1 / n, and weights k / n.
	shares, weights []float64
	// exact reports that the model leaves no residual.
	exact bool
}

func newGMMSample(design *formula.Design, options GMMOptions) (s gmmSample, order []int) {
	exits, n := exitsOf(design), len(design.Y)
	s.x = columnsOf(design.X)
	if design.Z != nil {
		s.z = columnsOf(design.Z)
	}
	order = canonicalOrder(design.Y, exits, slices.Concat(s.x, s.z, [][]float64{codeKey(options.Strata), codeKey(options.Clusters)})...)
	s.y, s.x, s.z, s.clusters = lists.Pick(design.Y, order), lists.PickRows(s.x, order), lists.PickRows(s.z, order), lists.Pick(options.Clusters, order)
	s.shares = slices.Repeat([]float64{1 / float64(n)}, n)
	s.censoring = newKaplanMeier(newSpells(lists.Pick(exits, order), lists.Pick(options.Strata, order)), s.shares)
	s.weights = floats.MulTo(make([]float64, n), s.shares, s.censoring.K)
	return s, order
}

func (s *gmmSample) search(m moments) *search { return m.newSearch(s.shares, s.censoring.K) }

// influences returns, for each moment at the point that a search last evaluated, each cluster's influence on it.
func (s *gmmSample) influences(at *search) [][]float64 {
	byLogK := make([]float64, len(s.y))
	return lists.Map(lists.Span(0, len(at.Z)), func(j int) []float64 {
		influence := make([]float64, len(s.y))
		for i, z := range at.Z[j] {
			influence[i] = z*at.terms[i]/s.shares[i] - at.moment[j]
			byLogK[i] = z * (at.terms[i] - s.shares[i]*at.Constant)
		}
		s.censoring.addInfluence(byLogK, influence)
		floats.Mul(influence, s.shares)
		return sumByCluster(influence, s.clusters)
	})
}

// residualSpread is the weighted root mean square of a linear fit's residuals, or zero where they are only rounding.
func (s *gmmSample) residualSpread(linear moments, coordinates []float64) float64 {
	residuals := make([]float64, len(s.y))
	combine(linear.X, coordinates, residuals)
	floats.Sub(residuals, linear.Y)
	squares := newBasis(s.weights)
	if length := squares.length(residuals); length > 1e-12*squares.length(linear.Y) {
		return length / math.Sqrt(floats.Sum(s.weights))
	}
	return 0
}
