package vertex

import "math/bits"

// fewestKinks is the number collected before the first pruning in a line search.
const fewestKinks = 12

// A member is a point of the band, with its cell and that cell's place in the anchor's neighbourhood.
type member struct{ point, cell, place int32 }

// A band is a copy of the points near the fit, with what a line search needs of each.
type band struct {
	terms   int
	members []member
	// whole reports that no point with a weight is left out.
	whole bool
	// These are padded to whole blocks. side is 1 above the fit, -1 below it, and 0 in the basis and the padding.
	q, weight, residual, side []float64
	// rise is the change of the fit per unit step along the last line searched.
	rise []float64
	// leastRise, per unit of distance, is a rise that may be rounding. No such point can enter the basis.
	leastRise float64
	kinks     []kink
}

// reserve makes room for the members.
func (b *band) reserve() {
	size := padded(len(b.members))
	b.q = resize(b.q, size*b.terms)
	b.weight, b.residual, b.side, b.rise = resize(b.weight, size), resize(b.residual, size), resize(b.side, size), resize(b.rise, size)
	clear(b.side[len(b.members):])
	clear(b.residual[len(b.members):])
}

// search returns the kinks met along a direction of the given length until the objective, which at first falls at
// the rate descent, stops falling; the one that stops it is last. It returns none if the objective falls for ever.
//
// Most steps cross few points. So whenever the kinks found are enough to stop the step, later points are only
// compared with that bound, by a test that needs no division and is nearly always false.
func (b *band) search(direction []float64, length, descent float64) []kink {
	multiply(b.rise, b.q, b.terms, direction)
	least, inverseBound := b.leastRise*length, 0.0
	kinks, weight, pruneAt := b.kinks[:0], 0.0, fewestKinks
	for first, rows := crossings(b, 0, 0, least); rows != 0; first, rows = crossings(b, first+blockRows, inverseBound, least) {
		for ; rows != 0; rows &= rows - 1 {
			i := first + bits.TrailingZeros(rows)
			rise, distance := b.side[i]*b.rise[i], b.side[i]*b.residual[i]
			if distance < 0 { // by rounding
				distance = 0
			}
			if rise > least {
				kinks = append(kinks, kink{at: distance / rise, weight: b.weight[i] * rise, index: i})
				weight += b.weight[i] * rise
			}
		}
		if len(kinks) < pruneAt || weight < descent {
			continue
		}
		if count := firstKinks(kinks, descent); count > 0 {
			kinks, pruneAt = kinks[:count], 2*count+fewestKinks/2
			inverseBound = 1 / max(kinks[count-1].at, tiny)
		}
	}
	b.kinks = kinks
	return kinks[:firstKinks(kinks, descent)]
}

// move takes a step along the last line searched.
func (b *band) move(step float64) { subtract(b.residual, step, b.rise) }
