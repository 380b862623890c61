package vertex

import (
	"math"
	"slices"
)

// Coefficients writes the solution, in the units of X, to dst, which has one element per term.
// A coefficient that is zero up to rounding is exactly zero.
func (s *Solver) Coefficients(dst []float64) {
	s.problem.toOriginal(dst[:s.problem.Terms], s.beta, s.outcome.Shift)
	s.Snap(dst, nil)
}

// Snap replaces each coefficient that differs from its target only by rounding with the target; nil stands for zeros.
// At a mass point, draws snapped to the estimate have a standard error of exactly zero.
func (s *Solver) Snap(coefficients, targets []float64) {
	p, errors := s.problem, s.simplex.products
	// In a badly conditioned design the bound on rounding is loose, and must not swallow a real coefficient.
	rounding := min(s.rounding, 1e-11*norm(s.beta))
	clear(errors)
	for j := range p.Terms {
		for k, value := range p.Transform[j*p.Terms:][:j+1] {
			errors[k] += rounding * math.Abs(value)
		}
	}
	errors[0] += 2 * epsilon * math.Abs(s.outcome.Shift)
	for j, centre := range p.Centre {
		errors[0] += math.Abs(centre) * errors[j]
	}
	for j, bound := range errors {
		target := 0.0
		if targets != nil {
			target = targets[j]
		}
		if math.Abs(coefficients[j]-target) <= bound {
			coefficients[j] = target
		}
	}
}

func (s *Solver) residual(point int) float64 {
	cell := s.outcome.cellOf(point)
	if residual := s.outcome.Y[point] - s.fit[cell]; math.Abs(residual) > s.rounding*s.problem.Norms[cell] {
		return residual
	}
	return 0
}

// Residuals writes every row's residual to dst, whatever its weight. One that is zero up to rounding is exactly zero.
func (s *Solver) Residuals(dst []float64) {
	for row := range s.problem.Rows {
		dst[row] = s.residual(s.outcome.ofRow(row))
	}
}

// Fitted writes every row's fit to dst, and returns a bound on their rounding.
func (s *Solver) Fitted(dst []float64) (rounding float64) {
	for row := range s.problem.Rows {
		dst[row] = s.fit[s.problem.cellOfRow(row)] + s.outcome.Shift
	}
	return s.rounding*slices.Max(s.problem.Norms) + epsilon*math.Abs(s.outcome.Shift)
}

// Objective is the weighted sum of check losses. It is exactly zero for an exact fit.
func (s *Solver) Objective() (sum float64) {
	o, tau, fits := s.outcome, s.tau, s.fit
	y := o.Y[:len(s.weights)]
	for point, weight := range s.weights {
		residual := y[point] - fits[o.cellOf(point)]
		sum += weight * residual * (tau - float64(int(isNegative(residual))))
	}
	if sum > 1e6*s.rounding*s.totalWeight*min(tau, 1-tau) {
		return sum
	}
	// The rounding in residuals that should be zero may matter, and is worth a slower pass to leave out.
	sum = 0
	for point, weight := range s.weights {
		residual := s.residual(point)
		sum += weight * residual * (tau - float64(int(isNegative(residual))))
	}
	return sum
}

// Basis returns, in order, rows that the fit passes through and that determine it: one per term.
// Of rows with equal regressors and outcome it names the first.
func (s *Solver) Basis() []int {
	rows := make([]int, s.problem.Terms)
	for j, member := range s.simplex.basis {
		if rows[j] = int(s.simplex.point[member]); s.outcome.OfRow != nil {
			rows[j] = slices.Index(s.outcome.OfRow, int32(rows[j]))
		}
	}
	slices.Sort(rows)
	return rows
}

// Unique reports whether the solution is the only minimum: whether the opposite tilt leads to the same vertex.
// Call Basis first, if at all: where there is a flat edge, this follows it.
func (s *Solver) Unique() bool {
	x := &s.simplex
	if !x.level {
		return true
	}
	if x.tiltSign = -1; x.followEdges() != atMinimum {
		return false
	}
	x.vertex(s.course, s.outcome.Y)
	addScaled(s.course, -1, s.beta)
	return norm(s.course) <= 100*s.rounding*math.Sqrt(float64(s.problem.Terms))
}
