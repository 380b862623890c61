package restriction

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Wald computes Wald statistics of one list of restrictions. It holds scratch space: make one for each job.Drawer.
type Wald struct {
	list                       List
	values, jacobian, variance []float64
}

// NewWald prepares for a model with k coefficients.
func (l List) NewWald(k int) *Wald {
	q := len(l)
	return &Wald{list: l, values: make([]float64, q), jacobian: make([]float64, q*k), variance: make([]float64, q*q)}
}

// Statistic is (r(b) - centre)' (R V R')^-1 (r(b) - centre), not divided by the number of restrictions. covariance
// holds V row after row. centre is nil for the sample, and the sample's Values for a draw that is centred at the
// estimates. The statistic is NaN where a restriction is undefined or R V R' is singular.
func (w *Wald) Statistic(b, covariance, centre []float64) float64 {
	k, q := len(b), len(w.list)
	for i := range w.list {
		gradient := w.jacobian[i*k : (i+1)*k]
		w.values[i] = w.list[i].At(b, gradient)
		for j := 0; j <= i; j++ {
			w.variance[i*q+j] = 0
			for _, column := range w.list[j].Columns {
				w.variance[i*q+j] += w.jacobian[j*k+column] * floats.Dot(covariance[column*k:(column+1)*k], gradient)
			}
		}
	}
	if centre != nil {
		floats.Sub(w.values, centre)
	}
	return Distance(w.values, w.variance)
}

// singularShare is the part of a variance, left by the earlier values, below which it is rounding.
const singularShare = 1e-12

// Distance is the squared Mahalanobis distance of values from zero, or NaN if their variance is singular. It reads the
// lower triangle of variance, row after row, and overwrites both arguments with Cholesky's factorisation.
func Distance(values, variance []float64) (distance float64) {
	q := len(values)
	for i := range values {
		row := variance[i*q : i*q+i+1]
		for j := range i {
			row[j] = (row[j] - floats.Dot(row[:j], variance[j*q:j*q+j])) / variance[j*q+j]
		}
		left := row[i] - floats.Dot(row[:i], row[:i])
		if !(left > singularShare*row[i]) {
			return math.NaN()
		}
		row[i] = math.Sqrt(left)
		values[i] = (values[i] - floats.Dot(row[:i], values[:i])) / row[i]
		distance += values[i] * values[i]
	}
	return distance
}
