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
	outcome *points
	own     points
	sorting sortSpace

	// weights belongs to the points; cumulative sums it within each cell. live counts those above zero.
	weights, cumulative []float64
	totalWeight         float64
	live                int

	tau  float64
	beta []float64
	// fit and gap are, for each cell, the fit at beta and its distance from the nearest point.
	fit, gap, spare []float64
	// rounding bounds the error in each element of beta. A residual no larger than onFit is taken for a tie.
	rounding, onFit float64
	simplex         simplex
	// course and lastPull carry the conjugate gradient from one step of the approach to the next.
	course, lastPull []float64
}

// NewSolver returns a solver in which every row has weight one.
func (p *Problem) NewSolver() *Solver {
	terms, cells := p.Terms, padded(p.cells())
	pool := make([]float64, terms*(terms+8)+3*cells)
	vector := func() []float64 { return carve(&pool, terms) }
	s := &Solver{
		problem: p, outcome: &p.Outcome, beta: vector(), course: vector(), lastPull: vector(),
		fit: carve(&pool, cells), gap: carve(&pool, cells), spare: carve(&pool, cells),
		simplex: simplex{
			band: band{terms: terms}, tilt: p.Tilt, basis: make([]int, terms), edges: carve(&pool, terms*terms),
			pull: vector(), lengths: vector(), direction: vector(), row: vector(), products: vector(),
		},
	}
	s.Weigh(nil)
	return s
}

// Weigh sets the rows' weights for the solves that follow. Each is finite and zero or more; nil stands for all ones.
// The slice is not kept.
func (s *Solver) Weigh(weights []float64) {
	o := s.outcome
	s.weights = resize(s.weights, len(o.Y))
	switch {
	case weights == nil:
		clear(s.weights)
		for row := range s.problem.Rows {
			s.weights[o.ofRow(row)]++
		}
	case o.OfRow == nil:
		copy(s.weights, weights[:s.problem.Rows])
	default:
		merged, weights := s.weights, weights[:len(o.OfRow)]
		clear(merged)
		for row, point := range o.OfRow {
			merged[point] += weights[row]
		}
	}
	s.sumWeights()
}

func (s *Solver) sumWeights() {
	total, live := 0.0, uint(0)
	if s.outcome.First == nil {
		for _, weight := range s.weights {
			total, live = total+weight, live+isNegative(0-weight)
		}
		s.totalWeight, s.live = total, int(live)
		return
	}
	// Cell c's sums start at place First[c] + c, with a zero.
	s.cumulative = resize(s.cumulative, len(s.weights)+s.problem.cells())
	for cell := range s.problem.cells() {
		from, to := s.outcome.span(cell)
		weights, sum := s.weights[from:to], 0.0
		sums := s.cumulative[from+cell+1:][:len(weights)]
		s.cumulative[from+cell] = 0
		for i, weight := range weights {
			sum, live = sum+weight, live+isNegative(0-weight)
			sums[i] = sum
		}
		total += sum
	}
	s.totalWeight, s.live = total, int(live)
}

// SetOutcome replaces the problem's outcome, for this solver alone, and sets the weights as Weigh does.
// The outcome is finite; nil brings back the problem's own. Neither slice is kept.
func (s *Solver) SetOutcome(y, weights []float64) {
	if s.outcome = &s.problem.Outcome; y != nil {
		s.own.arrange(s.problem, y[:s.problem.Rows], &s.sorting)
		s.outcome = &s.own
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
	x := &s.simplex
	for width, nudge := 1.0, firstNudge; ; {
		s.approach()
		reach := s.reachOf(width * s.bandSize())
		s.gather(reach, nudge)
		switch ending := x.descend(); {
		case ending == outOfPivots:
			return job.NotConverged
		case ending == noKink && x.whole:
			return job.Singular
		case ending == noKink:
			width *= 4
			continue
		}
		if s.settle(); !finite(s.beta) {
			return job.NotConverged
		}
		switch {
		case !x.whole && s.crossedOutside(reach):
			width *= 2
		case nudge > lastNudge && s.crossedInside():
			nudge /= 1e3
		default:
			return job.OK
		}
	}
}

func (s *Solver) begin(tau float64, start []float64) {
	p, x := s.problem, &s.simplex
	s.tau, x.tau, x.tiltSign = tau, min(max(tau, smallestTau), 1-smallestTau), 1
	noise := epsilon * slices.Max(p.Growth)
	x.flatSlope, x.leastRise = s.totalWeight*(1e-13+noise), 1e-10+16*noise
	if start == nil || !finite(start) {
		s.leastSquares()
	} else {
		p.fromOriginal(s.beta, start, s.outcome.Shift)
	}
	multiply(s.fit, p.Q, p.Terms, s.beta)
}

// leastSquares sets beta to a rough fit, which ignores the weights.
func (s *Solver) leastSquares() {
	p := s.problem
	clear(s.spare)
	for row := range p.Rows {
		point := s.outcome.ofRow(row)
		s.spare[s.outcome.cellOf(point)] += s.outcome.Y[point] / float64(p.Rows)
	}
	clear(s.beta)
	accumulate(s.beta, p.Q, p.Terms, s.spare)
}

// settle moves beta to the simplex's vertex, without the perturbation, and leaves the earlier fit in spare.
func (s *Solver) settle() {
	p, x := s.problem, &s.simplex
	x.vertex(s.beta, s.outcome.Y)
	leverage := 0.0
	for j, member := range x.basis {
		leverage += x.lengths[j] * p.Norms[s.outcome.cellOf(int(x.point[member]))]
	}
	s.rounding = s.fitRounding() * (2 + leverage/math.Sqrt(float64(p.Terms)))
	s.fit, s.spare = s.spare, s.fit
	multiply(s.fit, p.Q, p.Terms, s.beta)
}

// fitRounding is the rounding in a typical row's fit.
func (s *Solver) fitRounding() (sum float64) {
	for j, growth := range s.problem.Growth {
		sum += growth * math.Abs(s.beta[j])
	}
	return 2 * epsilon * sum
}
