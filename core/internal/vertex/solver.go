package vertex

import (
	"math"
	"slices"

	"tauscope/internal/job"
)

const (
	epsilon = 0x1p-52
	tiny    = 1e-150
	// smallestTau keeps the slopes that tau alone gives above rounding. No smaller quantile has another solution
	// unless some rows weigh less than this share of the total.
	smallestTau = 1e-9
	// firstNudge is the size, relative to the band's residuals, of the perturbation that breaks ties among them.
	// It shrinks if it turns out to have changed the answer.
	firstNudge, lastNudge = 1e-8, 1e-15
)

// A Solver holds one goroutine's scratch space, its weights and its last solution. Once its band has reached full
// size, it allocates nothing. A solution depends only on the weights, the outcome and tau, and in its last bits on the
// start; never on earlier solves.
type Solver struct {
	problem *Problem
	weighting
	anchor  anchor
	simplex simplex
	// pull belongs to the anchor and the weights. course and lastPull carry the approach from one step to the next.
	pull, course, lastPull []float64
	// spare has room for a value per cell. hasFit reports that it holds the solution's fit.
	spare  []float64
	hasFit bool

	// own is the outcome given to SetOutcome.
	own     points
	sorting sortSpace

	tau  float64
	beta []float64
	// rounding bounds the error in each element of beta, and coefficientRounding, if not empty, in each coefficient.
	rounding            float64
	coefficientRounding []float64
}

// NewSolver returns a solver in which every row has weight one.
func (p *Problem) NewSolver() *Solver {
	terms, cells := p.Terms, padded(p.cells())
	pool := make([]float64, terms*(terms+11)+3*cells)
	vector := func() []float64 { return carve(&pool, terms) }
	s := &Solver{
		problem: p, beta: vector(), coefficientRounding: vector(), pull: vector(), course: vector(), lastPull: vector(), spare: carve(&pool, cells),
		anchor: anchor{problem: p, outcome: &p.Outcome, beta: vector(), fit: carve(&pool, cells), gap: carve(&pool, cells)},
		simplex: simplex{
			band: band{terms: terms}, tilt: p.Tilt, basis: make([]int, terms), edges: carve(&pool, terms*terms),
			pull: vector(), lengths: vector(), direction: vector(), row: vector(), products: vector(),
		},
	}
	s.Weigh(nil)
	return s
}

// SetOutcome replaces the problem's outcome, for this solver alone, and sets the weights as Weigh does.
// The outcome is finite; nil brings back the problem's own. Neither slice is kept.
func (s *Solver) SetOutcome(y, weights []float64) {
	s.anchor.outcome, s.anchor.reusable = &s.problem.Outcome, false
	if y != nil {
		s.own.arrange(s.problem, y[:s.problem.Rows], &s.sorting)
		s.anchor.outcome = &s.own
	}
	s.Weigh(weights)
}

// Solve minimises the weighted sum of check losses at a quantile strictly between 0 and 1.
//
// start holds any coefficients near the solution, such as the full sample's or a neighbouring quantile's; with nil it
// starts from least squares. The outcome is job.Singular if the rows with a weight do not determine every
// coefficient, and job.NotConverged past the cap on pivots. The other methods are valid only after job.OK.
func (s *Solver) Solve(tau float64, start []float64) job.Failure {
	if s.live < s.problem.Terms {
		return job.Singular
	}
	s.begin(tau, start)
	s.approach()
	// Each round widens the band or shrinks the perturbation, so there are few.
	for x, width, nudge := &s.simplex, 1.0, firstNudge; ; {
		reach := s.reachOf(width * s.bandSize())
		s.gather(reach, nudge)
		switch ending := x.descend(); {
		case ending == outOfPivots:
			return job.NotConverged
		case ending == noKink && x.whole:
			return job.Singular
		case ending == noKink:
			width *= 3
			continue
		}
		switch distance := s.settle(); {
		case !(distance < math.Inf(1)):
			return job.NotConverged
		case s.crossedOutside(distance, reach):
			if width *= 2; distance > reach*math.Sqrt(float64(4*x.terms)) {
				s.approach()
			}
		case nudge > lastNudge && s.crossedInside():
			nudge /= 1e3
			s.approach()
		default:
			return job.OK
		}
	}
}

func (s *Solver) begin(tau float64, start []float64) {
	p, x := s.problem, &s.simplex
	s.tau, x.tau, x.tiltSign = tau, min(max(tau, smallestTau), 1-smallestTau), 1
	s.hasFit, s.coefficientRounding = false, s.coefficientRounding[:0]
	noise := epsilon * slices.Max(p.Growth)
	// The rounding in Q differs from cell to cell, so in the pull much of it cancels.
	x.flatSlope, x.leastRise = s.totalWeight*(1e-13+noise*4/math.Sqrt(float64(p.cells()))), 1e-10+16*noise
	if start == nil || !finite(start) {
		s.leastSquares()
	} else {
		p.fromOriginal(s.beta, start, s.anchor.outcome.Shift)
	}
}

// leastSquares sets beta to a rough fit, which ignores the weights.
func (s *Solver) leastSquares() {
	p, o := s.problem, s.anchor.outcome
	clear(s.spare)
	for row := range p.Rows {
		s.spare[p.cellOfRow(row)] += o.Y[o.ofRow(row)]
	}
	clear(s.beta)
	accumulate(s.beta, p.Q, p.Terms, s.spare)
	scale(s.beta, 1/float64(p.Rows))
}

// settle sets beta to the simplex's vertex, without the perturbation, and returns its distance from the anchor.
func (s *Solver) settle() (distance float64) {
	p, x := s.problem, &s.simplex
	x.vertex(s.beta, s.anchor.outcome.Y)
	leverage := 0.0
	for j, i := range x.basis {
		leverage += x.lengths[j] * p.Norms[x.members[i].cell]
	}
	s.rounding = p.fitRounding(s.beta) * (2 + leverage/math.Sqrt(float64(p.Terms)))
	copy(s.course, s.beta)
	addScaled(s.course, -1, s.anchor.beta)
	return norm(s.course)
}

// fitRounding is the rounding in a typical row's fit.
func (p *Problem) fitRounding(beta []float64) (sum float64) {
	for j, growth := range p.Growth {
		sum += growth * math.Abs(beta[j])
	}
	return 2 * epsilon * sum
}
