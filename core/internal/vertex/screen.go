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

// reachOf returns the reach from the anchor within which about size points lie, besides those on the fit.
// It is infinite if that is most of them.
func (s *Solver) reachOf(size float64) float64 {
	if !(size < 0.7*float64(s.live)) {
		return math.Inf(1)
	}
	a, x, stride, counted := &s.anchor, &s.simplex, max(1, int(size/sampledInBand)), uint(0)
	x.kinks = resize(x.kinks, len(a.outcome.Y)/stride)
	for i := range x.kinks {
		point := sampled(i*stride, stride)
		cell := a.outcome.cellOf(point)
		gap := math.Abs(a.outcome.Y[point] - a.fit[cell])
		x.kinks[counted] = kink{at: gap / (s.problem.Norms[cell] + tiny), weight: 1}
		counted += isNegative(a.onFit-gap) & isNegative(0-s.weights[point])
	}
	if count := firstKinks(x.kinks[:counted], size/float64(stride)); count > 0 {
		// The margin keeps ties with the sampled point inside, whatever the rounding.
		return x.kinks[count-1].at * (1 + 1e-9)
	}
	return math.Inf(1)
}

// gather copies the points within reach into the band, and perturbs each cell's residuals so that none tie.
func (s *Solver) gather(reach, nudge float64) {
	a, o, x := &s.anchor, s.anchor.outcome, &s.simplex
	s.listMembers(reach)
	x.reserve()
	copy(x.pull, s.pull)
	var exponents, counted uint64
	for i, m := range x.members {
		matrix, row := a.row(int(m.place))
		moveRow(x.q, i, matrix, row, x.terms)
		residual := o.Y[m.point] - a.fit[m.cell]
		x.weight[i], x.residual[i], x.side[i] = s.weights[m.point], residual, 0
		if size := math.Abs(residual); size > a.onFit {
			x.side[i] = math.Copysign(1, residual)
			exponents, counted = exponents+math.Float64bits(size)>>52, counted+1
		}
	}
	// The residuals' geometric mean, unlike their mean, ignores outliers.
	typical := max(norm(a.beta), tiny)
	if counted > 0 {
		typical = math.Float64frombits(exponents / counted << 52)
	}
	for i, m := range x.members {
		x.residual[i] += nudge * typical * scatter(int(m.cell))
		if side := math.Copysign(1, x.residual[i]); side != x.side[i] {
			x.setSide(i, side)
		}
	}
}

// listMembers makes the points with a weight and within reach the members of the band.
func (s *Solver) listMembers(reach float64) {
	a, o, x := &s.anchor, s.anchor.outcome, &s.simplex
	members := x.members[:0]
	// Each point is listed, and taken off again if it does not belong, since a branch would often be mispredicted.
	for place, cell := range a.within(reach) {
		fit, radius := a.fit[cell], a.radius(int(cell), reach)
		from, to := int(cell), int(cell)+1
		if o.First != nil {
			from, to = int(a.below[cell]), int(a.above[cell])
			for from > int(o.First[cell]) && fit-o.Y[from-1] <= radius {
				from--
			}
			for to < int(o.First[cell+1]) && o.Y[to]-fit <= radius {
				to++
			}
		}
		beyond := isNegative(radius - a.gap[cell])
		for point := from; point < to; point++ {
			members = append(members, member{point: int32(point), cell: cell, place: int32(place)})
			members = members[:uint(len(members))-(beyond|(1-isNegative(0-s.weights[point])))]
		}
	}
	x.members, x.whole = members, math.IsInf(reach, 1)
}

// crossedOutside reports whether the fit, in coming a given distance from the anchor, crossed a point outside the band.
// No fit can have changed by more than that distance times the length of its row, so most cells need no look.
func (s *Solver) crossedOutside(distance, reach float64) bool {
	if distance <= reach {
		return false
	}
	a, o, regressors := &s.anchor, s.anchor.outcome, s.simplex.row
	for place, near := range a.within(distance) {
		cell := int(near)
		radius := a.radius(cell, reach)
		if a.gap[cell] > a.radius(cell, distance) || o.First == nil && (a.gap[cell] <= radius || s.weights[cell] == 0) {
			continue
		}
		matrix, row := a.row(place)
		copyRow(regressors, matrix, row)
		low, high := dot(regressors, s.beta), a.fit[cell]
		fit, before := low, high
		if low > high {
			low, high = high, low
		}
		if high-low <= radius {
			continue
		}
		from, to := o.span(cell)
		for point := o.search(from, to, low); point < to && o.Y[point] <= high; point++ {
			if s.weights[point] > 0 && math.Abs(o.Y[point]-before) > radius && math.Abs(o.Y[point]-fit) > s.rounding*s.problem.Norms[cell] {
				return true
			}
		}
	}
	return false
}

// crossedInside reports whether a member of the band, without the perturbation, is not on the side that it was given.
func (s *Solver) crossedInside() bool {
	x, y := &s.simplex, s.anchor.outcome.Y
	fits := x.rise
	multiply(fits, x.q, x.terms, s.beta)
	for i, m := range x.members {
		if x.side[i]*(y[m.point]-fits[i]) < -s.rounding*s.problem.Norms[m.cell] {
			return true
		}
	}
	return false
}
