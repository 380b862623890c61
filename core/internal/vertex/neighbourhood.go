package vertex

// A neighbourhood lists, in order, the cells with a point within some reach of the anchor's fit. A reach is a distance
// per unit length of a cell's row, since a long row's fit moves further.
type neighbourhood struct {
	reach float64
	cells []neighbour
	// rows, if not empty, holds those cells' regressors one after another, where a draw finds each in a cache line or two.
	rows []float64
}

type neighbour struct {
	cell      int
	gap, norm float64
}

// radius is the residual at which the points of a cell, whose row has the given length, leave a reach.
func (a *anchor) radius(reach, norm float64) float64 { return reach*(norm+tiny) + a.onFit }

// within returns the cells within reach, and perhaps some beyond it.
func (a *anchor) within(reach float64) []neighbour {
	near, p := &a.near, a.problem
	if near.reach < reach || near.reach > 8*reach {
		if near.reach = reach; a.reused {
			near.reach = 1.5 * reach
		}
		near.cells, near.rows = a.listWithin(near.cells[:0], near.reach), near.rows[:0]
	}
	if a.reused && len(near.rows) == 0 && len(near.cells) < p.cells()/4 {
		near.rows = resize(near.rows, len(near.cells)*p.Terms)
		for place, n := range near.cells {
			copyRow(near.rows[place*p.Terms:][:p.Terms], p.Q, n.cell)
		}
	}
	return near.cells
}

func (a *anchor) listWithin(cells []neighbour, reach float64) []neighbour {
	norms := a.problem.Norms
	for cell, gap := range a.gap[:len(norms)] {
		if gap <= a.radius(reach, norms[cell]) {
			cells = append(cells, neighbour{cell: cell, gap: gap, norm: norms[cell]})
		}
	}
	return cells
}

// copyNeighbour writes the regressors of the cell at a place in the last list to every stride-th element of dst.
func (a *anchor) copyNeighbour(dst []float64, stride, place int) {
	terms := a.problem.Terms
	source, step := a.problem.Q[rowStart(a.near.cells[place].cell, terms):], blockRows
	if len(a.near.rows) > 0 {
		source, step = a.near.rows[place*terms:], 1
	}
	for j := range terms {
		dst[j*stride] = source[j*step]
	}
}
