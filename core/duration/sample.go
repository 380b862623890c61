package duration

import (
	"gonum.org/v1/gonum/floats"

	"tauscope/core/resample"
)

// sample holds what every statistic of a treatment fit is differentiated through. Rows are in canonical order.
type sample struct {
	// Weights are the sampling weights, scaled to a mean of one.
	Weights   []float64
	Clusters  []int
	Censoring kaplanMeier
	Score     logit
}

// A variation has one value per row for each of the three things that a statistic depends on. It holds either their
// changes in one draw, or the statistic's partial derivatives by them.
type variation struct {
	weight, logK, index []float64
	scratch, groupSums  []float64
}

func (s *sample) newVariation() *variation {
	row := func() []float64 { return make([]float64, len(s.Weights)) }
	return &variation{weight: row(), logK: row(), index: row(), scratch: row(), groupSums: make([]float64, s.Censoring.Spells.Groups)}
}

// draw fills in the changes along one draw of centred Mammen multipliers.
func (s *sample) draw(seed uint64, i int, change *variation) {
	resample.Multiplier{Seed: seed, Clusters: s.Clusters, Law: resample.Mammen}.Fill(i, change.weight)
	shift := change.weight[:len(s.Weights)]
	centre := floats.Dot(shift, s.Weights) / float64(len(shift))
	for row, weight := range s.Weights {
		shift[row] = weight * (shift[row] - centre)
	}
	s.Censoring.derivative(change.weight, change.logK, change.groupSums)
	s.Score.derivative(change.weight, change.index, change.scratch)
}

// influences turns a statistic's partial derivatives, which it overwrites, into each row's influence on it.
func (s *sample) influences(partial *variation) []float64 {
	s.Censoring.addInfluence(partial.logK, partial.weight)
	s.Score.addInfluence(partial.index, partial.weight, partial.scratch)
	floats.Mul(partial.weight, s.Weights)
	return partial.weight
}

// standardError is zero where it is only rounding, for a statistic of values as large as size.
func (s *sample) standardError(partial *variation, size float64) float64 {
	if se := floats.Norm(sumByCluster(s.influences(partial), s.Clusters), 2); se > 1e-12*size {
		return se
	}
	return 0
}
