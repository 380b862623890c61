package vertex

import "math"

const (
	// free marks a place in the basis that no point holds yet.
	free = -1
	// Past these, rank-one updates may have cost the edges digits, and they are computed afresh.
	mostUpdates   = 200
	largestShrink = 1e3
)

// An ending is the way that a descent stopped.
type ending int

const (
	atMinimum ending = iota
	// noKink: the band has no point to stop some direction. Either it is too narrow or the design is singular.
	noKink
	outOfPivots
)

// A simplex descends on a band of points, while all other points keep their sides.
type simplex struct {
	band
	tau float64
	// pull is the sum of weight (tau - 1[below]) q over all points outside the basis: minus the objective's gradient.
	pull []float64
	// basis lists the band's points that the fit passes through.
	basis []int
	// edges holds the inverse of the basis: direction j raises the fit by one at basis[j] and keeps it at the others.
	edges, lengths []float64
	// tilt and tiltSign give the second objective. flatSlope, per unit of distance, is a slope that may be rounding.
	tilt                []float64
	tiltSign, flatSlope float64
	// level reports whether some edge of the minimum is flat.
	level bool

	updates, pivots int
	longest         float64
	direction, row  []float64
	products        []float64
}

func (s *simplex) edge(j int) []float64 { return s.edges[j*s.terms:][:s.terms] }

// descend goes from anywhere to a vertex, and from there to the minimum.
func (s *simplex) descend() ending {
	s.clearBasis()
	for range s.terms {
		if !s.addToBasis() {
			return noKink
		}
	}
	return s.followEdges()
}

func (s *simplex) clearBasis() {
	setIdentity(s.edges, s.terms)
	for j := range s.basis {
		s.basis[j], s.lengths[j] = free, 1
	}
	s.updates, s.longest = 0, 0
}

// addToBasis goes downhill, keeping the fit at the basis so far, to the point where that stops (Bartels, Conn and
// Sinclair 1978).
func (s *simplex) addToBasis() bool {
	clear(s.direction)
	spare := 0
	for j, point := range s.basis {
		if point == free {
			addScaled(s.direction, dot(s.pull, s.edge(j))/(s.lengths[j]*s.lengths[j]), s.edge(j))
			spare = j
		}
	}
	length := norm(s.direction)
	descent := dot(s.pull, s.direction) - s.flatSlope*length
	if descent <= 0 {
		copy(s.direction, s.edge(spare))
		length = s.lengths[spare]
	}
	kinks := s.search(s.direction, length, descent)
	if len(kinks) == 0 && descent <= 0 {
		scale(s.direction, -1)
		kinks = s.search(s.direction, length, descent)
	}
	if len(kinks) > 0 {
		s.exchange(free, s.advance(kinks))
	}
	return len(kinks) > 0
}

func (s *simplex) followEdges() ending {
	patience := 500 + 50*s.terms
	for pivot := range 20 * patience {
		// Slopes at the very margin of flatness could make the tilt go round in circles; it is then given up.
		j, sign, descent := s.steepestEdge(pivot < 10*patience)
		if s.updates > mostUpdates+2*s.terms || j < 0 && s.longest > largestShrink*norm(s.lengths) {
			s.refresh()
			continue
		}
		if j < 0 {
			return atMinimum
		}
		copy(s.direction, s.edge(j))
		scale(s.direction, sign)
		kinks := s.search(s.direction, s.lengths[j], descent)
		if len(kinks) == 0 {
			if s.whole && descent <= 0 {
				return atMinimum // only weights too small to count lie along this edge
			}
			return noKink
		}
		s.setSide(s.basis[j], -sign)
		s.exchange(j, s.advance(kinks))
	}
	return outOfPivots
}

// steepestEdge returns the edge, and the way along it, on which the objective falls fastest for the distance, and
// its rate of descent beyond rounding. Failing that it returns a flat edge that lowers the tilt, and failing that -1.
func (s *simplex) steepestEdge(useTilt bool) (best int, sign, descent float64) {
	best, s.level = -1, false
	steepest := 0.0
	for j, point := range s.basis {
		// Raising the fit puts the point below it, at a cost of 1 - tau; lowering it costs tau.
		z, weight := dot(s.pull, s.edge(j)), s.weight[point]
		way, rate := 1.0, z-weight*(1-s.tau)
		if down := -z - weight*s.tau; down > rate {
			way, rate = -1, down
		}
		flat := s.flatSlope * s.lengths[j]
		switch {
		case rate > flat:
			if slope := rate / s.lengths[j]; slope > steepest {
				best, sign, descent, steepest = j, way, rate-flat, slope
			}
		case rate >= -flat:
			s.level = true
			if best < 0 && useTilt && way*s.tiltSign*dot(s.tilt, s.edge(j)) < 0 {
				best, sign = j, way
			}
		}
	}
	return best, sign, descent
}

// advance moves the fit to the last of the kinks, across the others, and returns the point that it stops at.
func (s *simplex) advance(kinks []kink) int {
	stop := kinks[len(kinks)-1]
	s.move(stop.at)
	for _, k := range kinks[:len(kinks)-1] {
		s.setSide(k.index, -s.side[k.index])
	}
	s.setSide(stop.index, 0)
	s.residual[stop.index] = 0
	s.pivots++
	return stop.index
}

// setSide puts a point above the fit (1), below it (-1) or in the basis (0), and keeps the pull up to date.
func (s *simplex) setSide(point int, side float64) {
	change := (side-s.side[point])/2 + (math.Abs(side)-math.Abs(s.side[point]))*(s.tau-0.5)
	addRow(s.pull, change*s.weight[point], s.q, point)
	s.side[point] = side
}

// exchange puts a point in a place of the basis, by a rank-one update of the edges.
// Given free as the place, it takes the free one with the largest pivot.
func (s *simplex) exchange(place, point int) {
	copyRow(s.row, s.q, point)
	choose, largest := place == free, -1.0
	for j := range s.products {
		s.products[j] = dot(s.row, s.edge(j))
		if size := math.Abs(s.products[j]) / s.lengths[j]; choose && s.basis[j] == free && size > largest {
			place, largest = j, size
		}
	}
	pivot := s.edge(place)
	scale(pivot, 1/s.products[place])
	s.lengths[place] /= math.Abs(s.products[place])
	for j, product := range s.products {
		if j == place {
			continue
		}
		edge, squares := s.edge(j)[:len(pivot)], 0.0
		for k, value := range pivot {
			edge[k] -= product * value
			squares += edge[k] * edge[k]
		}
		s.lengths[j] = math.Sqrt(squares)
	}
	s.basis[place] = point
	s.updates, s.longest = s.updates+1, max(s.longest, s.lengths[place])
}

// refresh computes the edges from the basis alone.
func (s *simplex) refresh() {
	members := s.direction
	for j, point := range s.basis {
		members[j] = float64(point)
	}
	s.clearBasis()
	for _, point := range members {
		s.exchange(free, int(point))
	}
	s.updates, s.longest = 0, 0
}

// vertex writes the coefficients that pass exactly through the basis, where the outcome is y, with one round of
// iterative refinement.
func (s *simplex) vertex(beta, y []float64) {
	clear(beta)
	for range 2 {
		for j, point := range s.basis {
			copyRow(s.row, s.q, point)
			s.products[j] = y[s.members[point].point] - dot(s.row, beta)
		}
		for j, residual := range s.products {
			addScaled(beta, residual, s.edge(j))
		}
	}
}
