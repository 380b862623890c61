package vertex

import "math"

// sampledInBand is about the number of a band's points that the sample which sets its reach should hold.
const sampledInBand = 32

// bandSize is the number of points that is seldom too few. The fits' changes are roughly normal, so the more points
// they cross, the more standard deviations the band must span on either side.
func (s *Solver) bandSize() float64 {
	distance := s.distance()
	return 2*math.Sqrt(2*math.Log(2+distance))*distance + float64(24+8*s.problem.Terms)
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
		a.copyNeighbour(x.q[rowStart(i, x.terms):], blockRows, int(m.place))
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

// listMembers makes the points with a weight and within reach the members of the band. Whether a point has a weight
// cannot be predicted, so each is written down and then counted or not, without a branch.
func (s *Solver) listMembers(reach float64) {
	a, o, x := &s.anchor, s.anchor.outcome, &s.simplex
	cells := a.within(reach)
	x.whole = math.IsInf(reach, 1)
	if o.First == nil {
		members, near, count := resize(x.members, len(cells)), uint(0), uint(0)
		for place, n := range cells {
			members[near] = member{point: int32(n.cell), cell: int32(n.cell), place: int32(place)}
			near += 1 - isNegative(a.radius(reach, n.norm)-n.gap)
		}
		for _, m := range members[:near] {
			members[count] = m
			count += isNegative(0 - s.weights[m.point])
		}
		x.members = members[:count]
		return
	}
	members, count := resize(x.members, len(o.Y)), uint(0)
	for place, n := range cells {
		fit, radius := a.fit[n.cell], a.radius(reach, n.norm)
		from, to := a.below[n.cell], a.above[n.cell]
		for from > o.First[n.cell] && fit-o.Y[from-1] <= radius {
			from--
		}
		for to < o.First[n.cell+1] && o.Y[to]-fit <= radius {
			to++
		}
		for point := from; point < to; point++ {
			members[count] = member{point: point, cell: int32(n.cell), place: int32(place)}
			count += isNegative(0 - s.weights[point])
		}
	}
	x.members = members[:count]
}

// crossedOutside reports whether the fit, in coming a given distance from the anchor, crossed a point outside the band.
// No fit can have changed by more than that distance times the length of its row, so most cells need no look.
func (s *Solver) crossedOutside(distance, reach float64) bool {
	if distance <= reach {
		return false
	}
	a, o, regressors := &s.anchor, s.anchor.outcome, s.simplex.row
	for place, n := range a.within(distance) {
		radius := a.radius(reach, n.norm)
		if n.gap > a.radius(distance, n.norm) || o.First == nil && n.gap <= radius {
			continue
		}
		a.copyNeighbour(regressors, 1, place)
		fit, before := dot(regressors, s.beta), a.fit[n.cell]
		if math.Abs(fit-before) <= radius {
			continue
		}
		low, high := min(fit, before), max(fit, before)
		from, to := o.span(n.cell)
		for point := o.search(from, to, low); point < to && o.Y[point] <= high; point++ {
			if s.weights[point] > 0 && math.Abs(o.Y[point]-before) > radius && math.Abs(o.Y[point]-fit) > s.rounding*n.norm {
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
		if margin := x.side[i] * (y[m.point] - fits[i]); margin < 0 && margin < -s.rounding*s.problem.Norms[m.cell] {
			return true
		}
	}
	return false
}
