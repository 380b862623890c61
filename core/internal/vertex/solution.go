package vertex

import (
	"math"
	"slices"
)

// Coefficients writes the solution, in the units of X, to dst, which has one element per term.
// A coefficient that is zero up to rounding is exactly zero.
func (s *Solver) Coefficients(dst []float64) {
	p, bounds := s.problem, s.coefficientBounds()
	dst = dst[:p.Terms]
	clear(dst)
	for j := p.Terms - 1; j > 0; j-- {
		column, beta := p.Transform[j*p.Terms:][:j+1], s.beta[j]
		if math.Abs(dst[j]+beta*column[j]) > bounds[j] {
			addScaled(dst[:j+1], beta, column)
			continue
		}
		// Rounding in correlated coefficients offsets itself, so the earlier ones must follow this one to zero.
		addScaled(dst[:j], -dst[j]/column[j], column)
		dst[j] = 0
	}
	dst[0] += s.beta[0]*p.Transform[0] + s.anchor.outcome.Shift - dot(p.Centre, dst)
	if math.Abs(dst[0]) <= bounds[0] {
		dst[0] = 0
	}
}

// Snap replaces each coefficient that differs from its target only by rounding with the target.
// At a mass point, draws snapped to the estimate have a standard error of exactly zero.
func (s *Solver) Snap(coefficients, targets []float64) {
	for j, bound := range s.coefficientBounds() {
		if math.Abs(coefficients[j]-targets[j]) <= bound {
			coefficients[j] = targets[j]
		}
	}
}

// coefficientBounds returns a bound on the rounding in each coefficient.
func (s *Solver) coefficientBounds() []float64 {
	if len(s.coefficientRounding) > 0 {
		return s.coefficientRounding
	}
	p, bounds := s.problem, s.coefficientRounding[:s.problem.Terms]
	// In a badly conditioned design the bound on rounding is loose, and must not swallow a real coefficient.
	rounding := min(s.rounding, 1e-11*norm(s.beta))
	clear(bounds)
	for j := range p.Terms {
		for k, value := range p.Transform[j*p.Terms:][:j+1] {
			bounds[k] += rounding * math.Abs(value)
		}
	}
	bounds[0] += 2 * epsilon * math.Abs(s.anchor.outcome.Shift)
	for j, centre := range p.Centre {
		bounds[0] += math.Abs(centre) * bounds[j]
	}
	s.coefficientRounding = bounds
	return bounds
}

// fits returns each cell's fit, less the outcome's shift. A draw needs only coefficients, so Solve leaves this pass out.
func (s *Solver) fits() []float64 {
	if !s.hasFit {
		multiply(s.spare, s.problem.Q, s.problem.Terms, s.beta)
		s.hasFit = true
	}
	return s.spare
}

// residual is exactly zero if it is so up to rounding.
func (s *Solver) residual(point int, fits []float64) float64 {
	cell := s.anchor.outcome.cellOf(point)
	if residual := s.anchor.outcome.Y[point] - fits[cell]; math.Abs(residual) > s.rounding*s.problem.Norms[cell] {
		return residual
	}
	return 0
}

// Residuals writes every row's residual to dst, whatever its weight. One that is zero up to rounding is exactly zero.
func (s *Solver) Residuals(dst []float64) {
	fits := s.fits()
	for row := range s.problem.Rows {
		dst[row] = s.residual(s.anchor.outcome.ofRow(row), fits)
	}
}

// Fitted writes every row's fit to dst, and returns a bound on their rounding.
func (s *Solver) Fitted(dst []float64) (rounding float64) {
	fits, shift := s.fits(), s.anchor.outcome.Shift
	for row := range s.problem.Rows {
		dst[row] = fits[s.problem.cellOfRow(row)] + shift
	}
	return s.rounding*slices.Max(s.problem.Norms) + epsilon*math.Abs(shift)
}

// Objective is the weighted sum of check losses. It is exactly zero for an exact fit.
func (s *Solver) Objective() float64 {
	o, fits := s.anchor.outcome, s.fits()
	// Twice the positive and the negative parts of the residuals, each summed.
	above, below := 0.0, 0.0
	add := func(weight, residual float64) {
		size := math.Abs(residual)
		above, below = above+weight*(size+residual), below+weight*(size-residual)
	}
	objective := func() float64 { return (s.tau*above + (1-s.tau)*below) / 2 }
	weights := s.weights[:len(o.Y)]
	for point, y := range o.Y {
		add(weights[point], y-fits[o.cellOf(point)])
	}
	if objective() > 1e7*s.rounding*s.totalWeight {
		return objective()
	}
	// The rounding in residuals that should be zero may matter, and is worth a slower pass to leave out.
	above, below = 0, 0
	for point, weight := range weights {
		add(weight, s.residual(point, fits))
	}
	return objective()
}

// Basis returns, in order, rows that the fit passes through and that determine it: one per term.
// Of rows with equal regressors and outcome it names the first.
func (s *Solver) Basis() []int {
	rows := make([]int, s.problem.Terms)
	for j, i := range s.simplex.basis {
		if rows[j] = int(s.simplex.members[i].point); s.anchor.outcome.OfRow != nil {
			rows[j] = slices.Index(s.anchor.outcome.OfRow, int32(rows[j]))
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
	x.vertex(s.course, s.anchor.outcome.Y)
	addScaled(s.course, -1, s.beta)
	return norm(s.course) <= 100*s.rounding*math.Sqrt(float64(s.problem.Terms))
}
