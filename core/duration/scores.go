package duration

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The scores whose sums make the tests' processes. With e = Z - p and m = k f - mean(k f) they are, in order,
// e k, e m, e (m - a e) for the slope a of m on e, and e (Sant'Anna 2015, sections 2.3 and 2.5).
const (
	distributionScore = iota
	meanScore
	homogeneityScore
	balanceScore
	scoreKinds
)

// scores holds what the tests need beyond the sample.
type scores struct {
	// Weighted is k f, and Mean its mean. Weighted is nil without covariates, when only the first score is used.
	Weighted []float64
	Mean     float64
	// Slope is a, and Squares the sum of w e^2.
	Slope, Squares float64
}

// scoreValues has one value per row for each score.
type scoreValues [scoreKinds][]float64

func (f *TreatmentFit) newScores() (c scores) {
	if len(f.covariates) == 0 {
		return c
	}
	s := &f.sample
	c.Weighted, _ = f.averaged()
	floats.Mul(c.Weighted, s.Censoring.K)
	c.Mean = floats.Dot(s.Weights, c.Weighted) / float64(len(s.Weights))
	for i, e := range s.Score.Residual {
		c.Slope += s.Weights[i] * e * (c.Weighted[i] - c.Mean)
		c.Squares += s.Weights[i] * e * e
	}
	c.Slope /= c.Squares
	return c
}

func (c *scores) kinds() int {
	if c.Weighted == nil {
		return 1
	}
	return scoreKinds
}

func (c *scores) newValues(rows int) (values scoreValues) {
	for kind := range c.kinds() {
		values[kind] = make([]float64, rows)
	}
	return values
}

// observed returns each row's scores times its weight, and for each score the size of the terms that cancel in its sums.
func (c *scores) observed(s *sample) (values scoreValues, sizes [scoreKinds]float64) {
	values = c.newValues(len(s.Weights))
	for i, e := range s.Score.Residual {
		weighted := s.Weights[i] * e
		values[distributionScore][i] = weighted * s.Censoring.K[i]
		sizes[distributionScore] += math.Abs(weighted)
		if c.Weighted != nil {
			m := c.Weighted[i] - c.Mean
			values[meanScore][i], values[homogeneityScore][i], values[balanceScore][i] = weighted*m, weighted*(m-c.Slope*e), weighted
			sizes[meanScore] += math.Abs(weighted * c.Weighted[i])
		}
	}
	sizes[homogeneityScore], sizes[balanceScore] = sizes[meanScore], sizes[distributionScore]
	return values, sizes
}

// changes writes the derivatives of what observed returns, along a change that keeps the weights' sum.
func (c *scores) changes(s *sample, change *variation, values scoreValues) {
	n := len(s.Weights)
	residuals, k, shift, logK, index := s.Score.Residual[:n], s.Censoring.K[:n], change.weight[:n], change.logK[:n], change.index[:n]
	distribution, balance := values[distributionScore][:n], change.scratch[:n]
	for i, w := range s.Weights {
		e := residuals[i]
		balance[i] = shift[i]*e - w*(math.Abs(e)-e*e)*index[i] // p (1 - p) is |e| (1 - |e|)
		distribution[i] = k[i] * (balance[i] + w*e*logK[i])
	}
	if c.Weighted == nil {
		return
	}
	copy(values[balanceScore], balance)
	meanChange, slopeChange := 0.0, 0.0
	for i, w := range s.Weights {
		meanChange += c.Weighted[i] * (shift[i] + w*logK[i])
	}
	meanChange /= float64(n)
	mean, homogeneity := values[meanScore][:n], values[homogeneityScore][:n]
	for i, w := range s.Weights {
		e := residuals[i]
		mean[i] = balance[i]*(c.Weighted[i]-c.Mean) + w*e*(c.Weighted[i]*logK[i]-meanChange)
		homogeneity[i] = mean[i] - c.Slope*e*(2*balance[i]-shift[i]*e)
		slopeChange += homogeneity[i]
	}
	slopeChange /= c.Squares
	for i, w := range s.Weights {
		homogeneity[i] -= slopeChange * w * residuals[i] * residuals[i]
	}
}
