package vertex

import (
	"math"
	"slices"
)

// An anchor is where every cell stands against one fit. None of it depends on the weights, so resamples that start
// from the same coefficients share it; what they compute from it is the same, bit for bit, as from a fresh one.
type anchor struct {
	problem *Problem
	outcome *points
	beta    []float64
	tau     float64
	// reusable reports that fit was computed straight from beta, and reused that a later solve has started here.
	reusable, reused bool
	// onFit is the largest residual that is taken for a tie. Such a point pulls neither way.
	onFit float64
	// fit and gap are each cell's fit and its distance from the nearest point.
	fit, gap []float64
	// Where each row is its own cell, score is its tau - 1[below]. Otherwise a cell's points are below the fit up to
	// below, and above it from above on.
	score        []float64
	below, above []int32
	near         neighbourhood
}

// moveTo sets the anchor at the given coefficients.
func (a *anchor) moveTo(beta []float64, tau float64) {
	if a.reused = a.reusable && tau == a.tau && slices.Equal(beta, a.beta); a.reused {
		return
	}
	copy(a.beta, beta)
	a.tau, a.reusable = tau, true
	multiply(a.fit, a.problem.Q, a.problem.Terms, a.beta)
	a.locate()
}

// advance moves the anchor a step along a direction, in which the cells' fits have the given rise.
func (a *anchor) advance(step float64, direction, rise []float64) {
	addScaled(a.beta, step, direction)
	subtract(a.fit, -step, rise)
	a.reusable, a.reused = false, false
	a.locate()
}

func (a *anchor) locate() {
	a.onFit, a.near.reach = 64*a.problem.fitRounding(a.beta), -1
	if a.outcome.First == nil {
		a.score = resize(a.score, len(a.fit))
		a.locateRows()
		return
	}
	a.below, a.above = resize(a.below, a.problem.cells()), resize(a.above, a.problem.cells())
	for cell := range a.below {
		a.locateCell(cell)
	}
}

func (a *anchor) locateRows() {
	y, tau, onFit := a.outcome.Y, a.tau, a.onFit
	fits, gaps, scores := a.fit[:len(y)], a.gap[:len(y)], a.score[:len(y)]
	for i := range y {
		residual := y[i] - fits[i]
		gap := math.Abs(residual)
		gaps[i], scores[i] = gap, (tau-float64(int(isNegative(residual))))*float64(int(isNegative(onFit-gap)))
	}
}

func (a *anchor) locateCell(cell int) {
	o, fit := a.outcome, a.fit[cell]
	from, to := int(o.First[cell]), int(o.First[cell+1])
	above := o.search(from, to, fit)
	// At either end of the cell these two are the same point. Sizes compare as their bits do.
	next, previous := math.Abs(o.Y[above-isZero(to-above)]-fit), math.Abs(o.Y[above-1+isZero(above-from)]-fit)
	gap, below := math.Float64frombits(min(math.Float64bits(next), math.Float64bits(previous))), above
	if gap <= a.onFit {
		for below > from && fit-o.Y[below-1] <= a.onFit {
			below--
		}
		for above < to && o.Y[above]-fit <= a.onFit {
			above++
		}
	}
	a.gap[cell], a.below[cell], a.above[cell] = gap, int32(below), int32(above)
}
