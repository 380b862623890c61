package vertex

import "math"

// This file holds the passes over all cells: getting near the minimum, choosing the band, and checking the result.

const (
	// bandPerCrossing is the size of a band for each point that the fit is expected to cross.
	bandPerCrossing = 6
	// A sample is large enough to hold about this many of the points that it is to measure.
	sampledInBand, sampledCrossings = 32, 128
	mostApproachSteps               = 30
)

// crossings is about the number of points between the fit and the minimum. Each that is crossed takes its weight
// times its row off the pull, and a row of Q has size one in any direction.
func (s *Solver) crossings() float64 {
	return norm(s.simplex.pull) * float64(s.live) / s.totalWeight
}

func (s *Solver) bandSize() float64 {
	return bandPerCrossing*s.crossings() + float64(40+8*s.problem.Terms)
}

// approach takes conjugate gradient steps while they cost less than the pivots that they save, and leaves the pull
// and the gaps up to date. Only speed depends on where it gets to.
func (s *Solver) approach() {
	p, pull := s.problem, s.simplex.pull
	terms := float64(p.Terms)
	stepCost := float64(p.cells())*(2*terms+12) + 8000
	if s.outcome.First != nil {
		stepCost += 60 * float64(p.cells())
	}
	s.measurePull()
	for step := range mostApproachSteps {
		pivotsCost := 4 * terms * (terms + 12) * min(s.bandSize(), float64(s.live))
		if pivotsCost < stepCost*float64(2+step) {
			return
		}
		memory := 0.0
		if step > 0 { // Polak and Ribière's rule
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

// stepAlongCourse moves beta to the minimum along the course, as judged from a sample of the points.
func (s *Solver) stepAlongCourse() (moved bool) {
	p, x, rise := s.problem, &s.simplex, s.spare
	multiply(rise, p.Q, p.Terms, s.course)
	stride := max(1, int(s.crossings()/sampledCrossings))
	kinks := x.kinks[:0]
	for from := 0; from+stride <= len(s.weights); from += stride {
		point := sampled(from, stride)
		cell := s.outcome.cellOf(point)
		residual, weight := s.outcome.Y[point]-s.fit[cell], s.weights[point]*math.Abs(rise[cell])
		if weight > 0 && (residual < 0) == (rise[cell] < 0) {
			kinks = append(kinks, kink{at: residual / rise[cell], weight: weight})
		}
	}
	x.kinks = kinks
	count := firstKinks(kinks, dot(x.pull, s.course)/float64(stride))
	if count == 0 {
		return false
	}
	// A step that stops at once has met a mass point; one far beyond the data comes from a rise that is rounding.
	step := kinks[count-1].at
	if step*norm(s.course) <= 16*s.fitRounding() || !(step*norm(s.course) < 1/tiny) {
		return false
	}
	addScaled(s.beta, step, s.course)
	addScaled(s.fit, step, rise)
	return true
}

// sampled picks one of stride points, irregularly, so that data with a period cannot mislead the sample.
func sampled(from, stride int) int {
	return from + int(uint64(uint32(from)*0x9e3779b1)*uint64(stride)>>32)
}

// measurePull sets the pull and the gaps from the fit. A point on the fit counts as above it.
func (s *Solver) measurePull() {
	p, o, tau, scores := s.problem, s.outcome, s.simplex.tau, s.spare
	if o.First == nil {
		fit, gap, weights, scores := s.fit[:len(o.Y)], s.gap[:len(o.Y)], s.weights[:len(o.Y)], scores[:len(o.Y)]
		score := [2]float64{tau, tau - 1}
		for i, y := range o.Y {
			residual := y - fit[i] + 0 // adding zero turns a negative zero positive
			scores[i], gap[i] = weights[i]*score[math.Float64bits(residual)>>63], math.Abs(residual)
		}
	} else {
		for cell, fit := range s.fit[:p.cells()] {
			from, to := o.span(cell)
			above, gap := o.search(from, to, fit), math.MaxFloat64
			if above < to {
				gap = o.Y[above] - fit
			}
			if above > from && fit-o.Y[above-1] < gap {
				gap = fit - o.Y[above-1]
			}
			scores[cell], s.gap[cell] = tau*s.cumulative[to+cell]-s.cumulative[above+cell], gap
		}
	}
	clear(scores[p.cells():])
	clear(s.simplex.pull)
	accumulate(s.simplex.pull, p.Q, p.Terms, scores)
}

// reachOf returns the distance from the fit, per unit length of a row, within which about size points lie, besides
// those on the fit. It is infinite if that is most of them.
func (s *Solver) reachOf(size float64) float64 {
	if !(size < 0.7*float64(s.live)) {
		return math.Inf(1)
	}
	x, stride, onFit := &s.simplex, max(1, int(size/sampledInBand)), 64*s.fitRounding()
	kinks := x.kinks[:0]
	for from := 0; from+stride <= len(s.weights); from += stride {
		point := sampled(from, stride)
		cell := s.outcome.cellOf(point)
		if distance := math.Abs(s.outcome.Y[point]-s.fit[cell]) / s.problem.Norms[cell]; distance > onFit && s.weights[point] > 0 {
			kinks = append(kinks, kink{at: distance, weight: 1})
		}
	}
	x.kinks = kinks
	if count := firstKinks(kinks, size/float64(stride)); count > 0 {
		return kinks[count-1].at
	}
	return math.Inf(1)
}

// gather copies the points within reach into the band, and perturbs each cell's residuals so that none tie.
func (s *Solver) gather(reach, nudge float64) {
	p, o, x := s.problem, s.outcome, &s.simplex
	s.listWithin(reach)
	x.reserve()
	onFit := 64 * s.fitRounding()
	var exponents, counted uint64
	for member, point := range x.point {
		cell := o.cellOf(int(point))
		from, to := p.Q[rowStart(cell, p.Terms):], x.q[rowStart(member, p.Terms):]
		for j := 0; j < p.Terms*blockRows; j += blockRows {
			to[j] = from[j]
		}
		residual := o.Y[point] - s.fit[cell] + 0
		x.weight[member], x.residual[member], x.side[member] = s.weights[point], residual, math.Copysign(1, residual)
		if size := math.Abs(residual); size > onFit*p.Norms[cell] {
			exponents, counted = exponents+math.Float64bits(size)>>52, counted+1
		}
	}
	// The residuals' geometric mean, unlike their mean, ignores outliers.
	typical := max(norm(s.beta), tiny)
	if counted > 0 {
		typical = math.Float64frombits(exponents / counted << 52)
	}
	for member, point := range x.point {
		x.residual[member] += nudge * typical * scatter(o.cellOf(int(point)))
		if x.residual[member]*x.side[member] < 0 {
			x.setSide(member, -x.side[member])
		}
	}
}

// listWithin makes the points with a weight and within reach the members of the band.
func (s *Solver) listWithin(reach float64) {
	o, x, norms := s.outcome, &s.simplex, s.problem.Norms
	members := x.point[:0]
	for cell, gap := range s.gap[:len(norms)] {
		radius := reach * norms[cell]
		if !(gap <= radius) { // a row of zeros has no radius, and its residual never changes
			continue
		}
		from, to := o.span(cell)
		fit := s.fit[cell]
		if to-from > 4 {
			from = o.search(from, to, fit-2*radius)
		}
		for point := from; point < to && o.Y[point]-fit <= radius; point++ {
			if fit-o.Y[point] <= radius && s.weights[point] > 0 {
				members = append(members, int32(point))
			}
		}
	}
	x.point, x.whole = members, math.IsInf(reach, 1)
}

// crossedOutside reports whether the fit, in coming from where the band was gathered, crossed a point outside it.
func (s *Solver) crossedOutside(reach float64) bool {
	o, norms := s.outcome, s.problem.Norms
	fits, earlier, gaps := s.fit[:len(norms)], s.spare[:len(norms)], s.gap[:len(norms)]
	for cell, norm := range norms {
		fit, before, radius := fits[cell], earlier[cell], reach*norm
		if moved := math.Abs(fit - before); moved <= radius || moved < gaps[cell] {
			continue
		}
		from, to := o.span(cell)
		for point := o.search(from, to, min(fit, before)); point < to && o.Y[point] <= max(fit, before); point++ {
			if s.weights[point] > 0 && math.Abs(o.Y[point]-before) > radius && math.Abs(o.Y[point]-fit) > s.rounding*norm {
				return true
			}
		}
	}
	return false
}

// crossedInside reports whether a member of the band, without the perturbation, is not on the side that it was given.
func (s *Solver) crossedInside() bool {
	x := &s.simplex
	for member, point := range x.point {
		cell := s.outcome.cellOf(int(point))
		if x.side[member]*(s.outcome.Y[point]-s.fit[cell]) < -s.rounding*s.problem.Norms[cell] {
			return true
		}
	}
	return false
}
