package duration

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/internal/job"
)

// A Model gives the residual r in the moment mean(Z (k r + a)), for an outcome Q and an index x'b.
type Model int

// The models.
const (
	// Linear has r = Q - x'b.
	Linear Model = iota
	// Exponential has r = Q exp(-x'b) - 1.
	Exponential
	// Quantile has r = -Phi((x'b - Q) / h) and a = tau.
	Quantile
)

const (
	mostGaussNewtonSteps = 500
	// A search ends when a step moves the index by less than settledStep, on the model's own scale. If no step lowers
	// the objective, one below stalledStep is put down to rounding.
	settledStep = 1e-10
	stalledStep = 1e-5
)

// moments is a GMM problem whose weight matrix is the identity: any other is absorbed into Z. X and Z are by column.
type moments struct {
	Model Model
	// Constant is a, and Bandwidth is h.
	Constant, Bandwidth float64
	Y                   []float64
	X, Z                [][]float64
	// Centre, if not nil, is taken off the moment.
	Centre []float64
}

// residual returns r and its derivative by the index.
func (m *moments) residual(q, index float64) (r, slope float64) {
	switch m.Model {
	case Exponential:
		ratio := q * math.Exp(-index)
		return ratio - 1, -ratio
	case Quantile:
		z := (index - q) / m.Bandwidth
		return -math.Erfc(-z/math.Sqrt2) / 2, -math.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi * m.Bandwidth)
	}
	return q - index, -1
}

// A search minimises the moment's squared length, for given weights on the rows.
type search struct {
	moments
	// shares are the rows' weights, which sum to one.
	shares, k []float64
	// terms and slopes are each row's share times k r + a and its derivative, at the point last evaluated.
	terms, slopes, scratch []float64
	moment                 []float64
	jacobian               [][]float64
}

func (m moments) newSearch(shares, k []float64) *search {
	row := func() []float64 { return make([]float64, len(m.Y)) }
	s := &search{moments: m, shares: shares, k: k, terms: row(), slopes: row(), scratch: row(), moment: make([]float64, len(m.Z))}
	for range m.X {
		s.jacobian = append(s.jacobian, make([]float64, len(m.Z)))
	}
	return s
}

// evaluate sets the moment at the given coordinates, and returns its squared length.
func (s *search) evaluate(coordinates []float64) float64 {
	combine(s.X, coordinates, s.scratch)
	for i, share := range s.shares {
		s.terms[i], s.slopes[i] = share*s.Constant, 0
		if weight := share * s.k[i]; weight > 0 {
			r, slope := s.residual(s.Y[i], s.scratch[i])
			s.terms[i] += weight * r
			s.slopes[i] = weight * slope
		}
	}
	for j, z := range s.Z {
		s.moment[j] = floats.Dot(z, s.terms)
	}
	if s.Centre != nil {
		floats.Sub(s.moment, s.Centre)
	}
	return floats.Dot(s.moment, s.moment)
}

// linearise returns a basis of the Jacobian's columns at the point last evaluated, or nil if they are dependent.
func (s *search) linearise() *basis {
	for l, x := range s.X {
		floats.MulTo(s.scratch, s.slopes, x)
		for j, z := range s.Z {
			s.jacobian[l][j] = floats.Dot(z, s.scratch)
		}
	}
	return unweightedBasis(s.jacobian)
}

// minimise moves the coordinates to the minimum by Gauss-Newton steps, and leaves the search evaluated there.
func (s *search) minimise(coordinates []float64) job.Failure {
	scale := 1.0
	if s.Model == Quantile {
		scale = s.Bandwidth
	}
	objective := s.evaluate(coordinates)
	for range mostGaussNewtonSteps {
		tangent := s.linearise()
		if tangent == nil {
			return job.Singular
		}
		explained, _ := tangent.project(s.moment)
		step := tangent.coefficients(explained)
		length := floats.Norm(step, 2) / scale
		if s.Model == Linear || length < settledStep {
			floats.Sub(coordinates, step)
			s.evaluate(coordinates)
			return job.OK
		}
		lower := s.descend(coordinates, step, objective, floats.Dot(explained, explained))
		if lower == objective && length < stalledStep {
			return job.OK
		}
		if lower == objective {
			break
		}
		objective = lower
	}
	return job.NotConverged
}

// descend halves the step until the objective falls by a fair part of what was promised, and returns the new objective.
func (s *search) descend(coordinates, step []float64, objective, promised float64) float64 {
	start := slices.Clone(coordinates)
	for size := 1.0; size > 1e-12; size /= 2 {
		if trial := s.evaluate(floats.AddScaledTo(coordinates, start, -size, step)); trial < objective-size*promised/4 {
			return trial
		}
	}
	copy(coordinates, start)
	s.evaluate(coordinates)
	return objective
}

// narrow minimises a quantile moment through bandwidths of 8h, 4h and 2h, which smooth away its local minima.
func (s *search) narrow(coordinates []float64) (failure job.Failure) {
	bandwidth := s.Bandwidth
	for _, multiple := range []float64{8, 4, 2, 1} {
		s.Bandwidth = multiple * bandwidth
		start := slices.Clone(coordinates)
		if failure = s.minimise(coordinates); failure != job.OK {
			copy(coordinates, start)
		}
	}
	return failure
}
