package vertex

import "math"

const (
	// bandPerCrossing is the size of a band for each point that the fit is expected to cross.
	bandPerCrossing = 6
	// sampledInBand is about the number of a band's points that the sample which sets its reach should hold.
	sampledInBand = 24
)

func (s *Solver) bandSize() float64 {
	return bandPerCrossing*s.distance() + float64(40+8*s.problem.Terms)
}

// reachOf returns the distance from the fit, per unit length of a row, within which about size points lie, besides
// those on the fit. It is infinite if that is most of them.
func (s *Solver) reachOf(size float64) float64 {
	if !(size < 0.7*float64(s.live)) {
		return math.Inf(1)
	}
	x, stride, counted := &s.simplex, max(1, int(size/sampledInBand)), uint(0)
	x.kinks = resize(x.kinks, len(s.weights)/stride)
	for i := range x.kinks {
		point := sampled(i*stride, stride)
		cell := s.outcome.cellOf(point)
		gap := math.Abs(s.outcome.Y[point] - s.fit[cell])
		x.kinks[counted] = kink{at: gap / (s.problem.Norms[cell] + tiny), weight: 1}
		counted += isNegative(s.onFit-gap) & isNegative(0-s.weights[point])
	}
	if count := firstKinks(x.kinks[:counted], size/float64(stride)); count > 0 {
		// The margin keeps ties with the sampled point inside, whatever the rounding.
		return x.kinks[count-1].at * (1 + 1e-9)
	}
	return math.Inf(1)
}

// gather copies the points within reach into the band, and perturbs each cell's residuals so that none tie.
func (s *Solver) gather(reach, nudge float64) {
	p, o, x := s.problem, s.outcome, &s.simplex
	s.listWithin(reach)
	x.reserve()
	var exponents, counted uint64
	for member, point := range x.point {
		cell := o.cellOf(int(point))
		from, to := p.Q[rowStart(cell, p.Terms):], x.q[rowStart(member, p.Terms):]
		for j := 0; j < p.Terms*blockRows; j += blockRows {
			to[j] = from[j]
		}
		residual := o.Y[point] - s.fit[cell]
		x.weight[member], x.residual[member], x.side[member] = s.weights[point], residual, 0
		if size := math.Abs(residual); size > s.onFit {
			x.side[member] = math.Copysign(1, residual)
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
		if side := math.Copysign(1, x.residual[member]); side != x.side[member] {
			x.setSide(member, side)
		}
	}
}

// listWithin makes the points with a weight and within reach the members of the band.
func (s *Solver) listWithin(reach float64) {
	o, x, norms := s.outcome, &s.simplex, s.problem.Norms
	members := x.point[:0]
	for cell, gap := range s.gap[:len(norms)] {
		radius := reach*norms[cell] + s.onFit
		if !(gap <= radius) { // a row of zeros has no radius, and its residual never changes
			continue
		}
		from, to := o.span(cell)
		fit := s.fit[cell]
		if to-from > 2 {
			from = o.search(from, to, fit-radius-s.onFit)
		}
		for point := from; point < to && o.Y[point]-fit <= radius; point++ {
			members = append(members, int32(point))
			members = members[:uint(len(members))-(isNegative(radius-(fit-o.Y[point]))|(1-isNegative(0-s.weights[point])))]
		}
	}
	x.point, x.whole = members, math.IsInf(reach, 1)
}

// crossedOutside reports whether the fit, in coming from where the band was gathered, crossed a point outside it.
func (s *Solver) crossedOutside(reach float64) bool {
	o, norms := s.outcome, s.problem.Norms
	fits, earlier, gaps := s.fit[:len(norms)], s.spare[:len(norms)], s.gap[:len(norms)]
	for cell, norm := range norms {
		fit, before, radius := fits[cell], earlier[cell], reach*norm+s.onFit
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
