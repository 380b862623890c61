package vertex

import "math"

// ConstantObjectives returns, for each of some ascending quantiles, the least objective of a constant alone, under
// the solver's weights. It selects the weighted quantiles, which is several times faster than sorting.
func (s *Solver) ConstantObjectives(taus []float64) []float64 {
	kinks := make([]kink, len(s.anchor.outcome.Y))
	for point, y := range s.anchor.outcome.Y {
		kinks[point] = kink{at: y, weight: s.weights[point]}
	}
	objectives := make([]float64, len(taus))
	constantObjectives(objectives, taus, kinks, s.totalWeight, tail{}, tail{})
	return objectives
}

// A tail sums up the points on one side of a value: their weight, and their weighted distance from it.
type tail struct{ at, weight, distance float64 }

// extend moves the tail's end to a value, past some further points.
func (t tail) extend(points []kink, at float64) tail {
	t.distance += t.weight * math.Abs(at-t.at)
	for _, point := range points {
		t.weight, t.distance = t.weight+point.weight, t.distance+point.weight*math.Abs(at-point.at)
	}
	t.at = at
	return t
}

// constantObjectives finds the middle quantile among the points between two tails, then the others on either side.
func constantObjectives(objectives, taus []float64, points []kink, total float64, below, above tail) {
	if len(taus) == 0 {
		return
	}
	k := len(taus) / 2
	count := firstKinks(points, taus[k]*total-below.weight)
	if count == 0 { // only rounding can leave the weights short
		count = firstKinks(points, 0.999999*tail{}.extend(points, 0).weight)
	}
	quantile := points[count-1].at
	lower, upper := below.extend(points[:count-1], quantile), above.extend(points[count:], quantile)
	objectives[k] = (1-taus[k])*lower.distance + taus[k]*upper.distance
	// The quantile's own point belongs to both halves, and the first may move it.
	own := points[count-1]
	constantObjectives(objectives[:k], taus[:k], points[:count], total, below, upper)
	points[count-1] = own
	constantObjectives(objectives[k+1:], taus[k+1:], points[count-1:], total, lower, above)
}
