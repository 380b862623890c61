package quantile

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A powellKink is where the objective's slope along a line changes.
type powellKink struct {
	at, change float64
	// row is the row that the fit passes through there, or -1 where a fit only leaves the limit.
	row int
}

// polishLeaders improves each leader along its edges, and puts the lowest first.
func (s *powellSearch) polishLeaders() {
	for _, leader := range s.leaders {
		if !leader.polished {
			s.polish(leader)
			leader.polished = true
		}
	}
	slices.SortStableFunc(s.leaders, func(a, b *powellPoint) int { return compareObjectives(a.Objective, b.Objective) })
	s.leaders = slices.CompactFunc(s.leaders, func(a, b *powellPoint) bool { return compareObjectives(a.Objective, b.Objective) == 0 })
}

// polish moves a point to the lowest place on each whole line that keeps all but one row of its basis, until none is
// lower. Unlike a simplex step, that can cross a ridge into a deeper valley.
func (s *powellSearch) polish(point *powellPoint) {
	n, p := len(s.weights), len(point.Basis)
	rows, toTerms := mat.NewDense(n, p, s.Rows), mat.NewDense(p, p, s.ToTerms)
	basis, rise := mat.NewDense(p, p, nil), mat.NewVecDense(n, s.trial)
	var edges mat.Dense
	var step mat.VecDense
	for turn, idle := 0, 0; idle < p && turn < 50*p; turn++ {
		if idle == 0 {
			for j, row := range point.Basis {
				basis.SetRow(j, rows.RawRowView(row))
			}
			if edges.Inverse(basis) != nil {
				return
			}
		}
		idle++
		edge := edges.ColView(turn % p)
		rise.MulVec(rows, edge)
		lowest := s.lowestOnLine(point.Residuals, s.trial)
		if lowest.row < 0 {
			continue
		}
		for i, u := range point.Residuals {
			if s.residuals[i] = u - lowest.at*s.trial[i]; math.Abs(s.residuals[i]) <= s.Resolution {
				s.residuals[i] = 0
			}
		}
		if objective := s.objective(s.residuals); compareObjectives(objective, point.Objective) < 0 {
			step.MulVec(toTerms, edge)
			floats.AddScaled(point.Coefficients, lowest.at, step.RawVector().Data)
			copy(point.Residuals, s.residuals)
			point.Objective, point.Basis[turn%p], idle = objective, lowest.row, 0
		}
	}
}

// lowestOnLine finds the vertex at which the objective is lowest, as each fit moves by a multiple of its rise. Its row
// is -1 if none is below the present value. A row's loss is flat until its fit leaves the limit, then falls at the
// rate tau until the fit meets the outcome, and rises at 1 - tau beyond.
func (s *powellSearch) lowestOnLine(residuals, rises []float64) (lowest powellKink) {
	const leastRise = 1e-9 // the row that leaves the basis rises by one
	s.kinks = s.kinks[:0]
	slope := 0.0 // far to the left
	for i, rise := range rises {
		size := s.weights[i] * math.Abs(rise)
		if size == 0 || math.Abs(rise) < leastRise {
			continue
		}
		if rise < 0 {
			slope -= (1 - s.Tau) * size
		}
		if s.Excess[i] == 0 {
			s.kinks = append(s.kinks, powellKink{at: residuals[i] / rise, change: (1 - s.Tau) * size, row: i})
			continue
		}
		s.kinks = append(s.kinks, powellKink{at: residuals[i] / rise, change: size, row: i}, powellKink{at: (residuals[i] - s.Excess[i]) / rise, change: -s.Tau * size, row: -1})
	}
	slices.SortFunc(s.kinks, func(a, b powellKink) int { return cmp.Compare(a.at, b.at) })
	ahead := 0
	for ; ahead < len(s.kinks) && s.kinks[ahead].at <= 0; ahead++ {
		slope += s.kinks[ahead].change
	}
	// Walking outwards from the present point keeps the far kinks from costing the near ones their digits.
	lowest.row = -1
	least := 0.0
	walk := func(from, to, way int) {
		at, value, rate := 0.0, 0.0, slope
		for k := from; k != to; k += way {
			kink := s.kinks[k]
			at, value, rate = kink.at, value+rate*(kink.at-at), rate+float64(way)*kink.change
			if kink.row >= 0 && value < least-s.Resolution {
				lowest, least = kink, value
			}
		}
	}
	walk(ahead, len(s.kinks), 1)
	walk(ahead-1, -1, -1)
	return lowest
}
