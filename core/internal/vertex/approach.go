package vertex

import "math"

const (
	// sampledCrossings is about the number of points that a step of the approach should cross in its sample.
	sampledCrossings  = 48
	mostApproachSteps = 30
)

// distance is about the number of points between the fit and the minimum. Each that is crossed takes its weight
// times its row off the pull, and a row of Q has size one in any direction.
func (s *Solver) distance() float64 {
	return norm(s.simplex.pull) * float64(s.live) / s.totalWeight
}

// approach takes conjugate gradient steps while they cost less than the pivots that they save, and leaves the pull
// and the gaps up to date. Only speed depends on where it gets to.
func (s *Solver) approach() {
	pull := s.simplex.pull
	s.measurePull()
	for step, earlier := 0, math.Inf(1); step < mostApproachSteps && s.stepPays(step, earlier); step++ {
		memory := 0.0
		if earlier = s.distance(); step > 0 { // Polak and Ribière's rule
			memory = max(0, (dot(pull, pull)-dot(pull, s.lastPull))/dot(s.lastPull, s.lastPull))
		}
		if scale(s.course, memory); memory == 0 || dot(s.course, pull) <= -dot(pull, pull) {
			clear(s.course)
		}
		addScaled(s.course, 1, pull)
		copy(s.lastPull, pull)
		if !s.stepAlongCourse() {
			return
		}
		s.measurePull()
	}
}

// stepPays compares costs, in multiplications. earlier is the distance before the last step.
func (s *Solver) stepPays(taken int, earlier float64) bool {
	terms, cells, distance := float64(s.problem.Terms), float64(s.problem.cells()), s.distance()
	step := cells*(2*terms+12) + 30*float64(len(s.weights)/s.stepStride()) + 4000
	if s.outcome.First != nil {
		step += 40 * cells
	}
	// Ties stall the steps; far from the minimum a step may also do good without shrinking the pull.
	if distance > earlier/2 {
		step *= float64(1 + 2*taken)
	}
	return 2.5*terms*(terms+12)*min(s.bandSize(), float64(s.live)) > 2*step
}

func (s *Solver) stepStride() int {
	return int(min(max(1, s.distance()/sampledCrossings), float64(len(s.weights))))
}

// stepAlongCourse moves beta to the minimum along the course, as judged from a sample of the points.
func (s *Solver) stepAlongCourse() (moved bool) {
	p, x, rise, stride := s.problem, &s.simplex, s.spare, s.stepStride()
	multiply(rise, p.Q, p.Terms, s.course)
	x.kinks = resize(x.kinks, len(s.weights)/stride)
	ahead := uint(0)
	for i := range x.kinks {
		point := sampled(i*stride, stride)
		cell := s.outcome.cellOf(point)
		at, weight := (s.outcome.Y[point]-s.fit[cell])/(rise[cell]+tiny), s.weights[point]*math.Abs(rise[cell])
		x.kinks[ahead] = kink{at: at, weight: weight}
		ahead += isNegative(-at) & isNegative(0-weight)
	}
	count := firstKinks(x.kinks[:ahead], dot(x.pull, s.course)/float64(stride))
	if count == 0 {
		return false
	}
	// A step that stops at once has met a mass point; one far beyond the data comes from a rise that is rounding.
	step := x.kinks[count-1].at
	if length := step * norm(s.course); length <= s.onFit || !(length < 1e100) {
		return false
	}
	addScaled(s.beta, step, s.course)
	subtract(s.fit, -step, rise)
	return true
}

// measurePull sets the pull and the gaps from the fit. Points on the fit pull neither way.
func (s *Solver) measurePull() {
	p, scores := s.problem, s.spare
	if s.onFit = 64 * s.fitRounding(); s.outcome.First == nil {
		s.scoreRows(scores)
	} else {
		s.scoreCells(scores)
	}
	clear(scores[p.cells():])
	clear(s.simplex.pull)
	accumulate(s.simplex.pull, p.Q, p.Terms, scores)
}

func (s *Solver) scoreRows(scores []float64) {
	y, tau, onFit := s.outcome.Y, s.simplex.tau, s.onFit
	fits, gaps, weights, scores := s.fit[:len(y)], s.gap[:len(y)], s.weights[:len(y)], scores[:len(y)]
	for i := range y {
		residual := y[i] - fits[i]
		gap := math.Abs(residual)
		if scores[i], gaps[i] = weights[i]*(tau-float64(int(isNegative(residual)))), gap; gap <= onFit {
			scores[i] = 0
		}
	}
}

func (s *Solver) scoreCells(scores []float64) {
	o, tau := s.outcome, s.simplex.tau
	for cell, fit := range s.fit[:s.problem.cells()] {
		from, to := int(o.First[cell]), int(o.First[cell+1])
		above := o.search(from, to, fit)
		// At either end of the cell these two are the same point.
		gap := min(math.Abs(o.Y[min(above, to-1)]-fit), math.Abs(o.Y[max(above-1, from)]-fit))
		below := above
		if gap <= s.onFit {
			for below > from && fit-o.Y[below-1] <= s.onFit {
				below--
			}
			for above < to && o.Y[above]-fit <= s.onFit {
				above++
			}
		}
		sums := s.cumulative[cell:]
		scores[cell], s.gap[cell] = tau*(sums[to]-sums[above])+(tau-1)*sums[below], gap
	}
}
