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
	return norm(s.pull) * float64(s.live) / s.totalWeight
}

// approach sets the anchor at beta, and moves it by conjugate gradient steps while they cost less than the pivots
// that they save. Only speed depends on where it gets to.
func (s *Solver) approach() {
	pull := s.pull
	s.anchor.moveTo(s.beta, s.simplex.tau)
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
	step := cells*(2*terms+12) + 30*float64(len(s.anchor.outcome.Y)/s.stepStride()) + 4000
	if s.anchor.outcome.First != nil {
		step += 40 * cells
	}
	// Ties stall the steps; far from the minimum a step may also do good without shrinking the pull.
	if distance > earlier/2 {
		step *= float64(1 + 2*taken)
	}
	return 2.5*terms*(terms+12)*min(s.bandSize(), float64(s.live)) > 2*step
}

func (s *Solver) stepStride() int {
	return int(min(max(1, s.distance()/sampledCrossings), float64(len(s.anchor.outcome.Y))))
}

// stepAlongCourse moves the anchor to the minimum along the course, as judged from a sample of the points.
func (s *Solver) stepAlongCourse() (moved bool) {
	p, x, rise, stride := s.problem, &s.simplex, s.spare, s.stepStride()
	multiply(rise, p.Q, p.Terms, s.course)
	x.kinks = resize(x.kinks, len(s.anchor.outcome.Y)/stride)
	ahead := uint(0)
	for i := range x.kinks {
		point := sampled(i*stride, stride)
		cell := s.anchor.outcome.cellOf(point)
		at, weight := (s.anchor.outcome.Y[point]-s.anchor.fit[cell])/(rise[cell]+tiny), s.weights[point]*math.Abs(rise[cell])
		x.kinks[ahead] = kink{at: at, weight: weight}
		ahead += isNegative(-at) & isNegative(0-weight)
	}
	count := firstKinks(x.kinks[:ahead], dot(s.pull, s.course)/float64(stride))
	if count == 0 {
		return false
	}
	// A step that stops at once has met a mass point; one far beyond the data comes from a rise that is rounding.
	step := x.kinks[count-1].at
	if length := step * norm(s.course); length <= s.anchor.onFit || !(length < 1e100) {
		return false
	}
	s.anchor.advance(step, s.course, rise)
	return true
}
