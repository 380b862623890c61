package linear

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/lists"
)

const (
	mostIterations = 2000
	// The offset is the share of the residuals' length that the derivatives could still explain (Bates and Watts
	// 1981). A search has converged below convergedOffset, and goes on to finalOffset if it can.
	convergedOffset = 1e-6
	finalOffset     = 1e-14
)

// A search is Levenberg and Marquardt's method as a trust region (Moré 1978), over some of a curve's parameters.
type search struct {
	curve *curve
	free  []int
	*point
	// scales are the largest lengths that the derivatives have had; radius bounds a step in those units.
	scales     []float64
	radius     float64
	iterations int
	converged  bool
}

// A localModel is the linearised problem in the singular vectors of the scaled Jacobian.
type localModel struct {
	values, slopes []float64
	vectors        [][]float64
	offset         float64
}

func (c *curve) minimise(ctx context.Context, start []float64, free []int) (*search, error) {
	s := &search{curve: c, free: free, scales: make([]float64, len(free))}
	var err error
	if s.point, err = c.at(start); err == nil {
		err = c.differentiate(s.point, free)
	}
	if s.converged = len(free) == 0; err != nil || s.converged {
		return s, err
	}
	model := s.linearise()
	s.radius = math.Hypot(norm(floats.MulTo(make([]float64, len(free)), s.scales, lists.Pick(start, free))), math.Sqrt(s.ssr)/100)
	for ; s.iterations < mostIterations && model.offset > finalOffset && s.step(model); s.iterations++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		model = s.linearise()
	}
	if model.offset <= convergedOffset*100 {
		model = s.polish(model)
	}
	s.converged = model.offset <= convergedOffset || model.offset*math.Sqrt(s.ssr) <= exactShare*norm(c.y)
	return s, nil
}

func (s *search) linearise() localModel {
	f := decompose(cloneMatrix(s.jacobian), roundingShare)
	for j, column := range f.r {
		s.scales[j] = max(s.scales[j], norm(column))
		floats.Scale(divideOrZero(1, s.scales[j]), column)
	}
	explained := products(f.q, s.residuals)
	model := localModel{offset: divideOrZero(norm(explained), math.Sqrt(s.ssr))}
	model.values, model.vectors = singular(f.r)
	model.slopes = products(model.vectors, products(f.r, explained))
	return model
}

// stepWithin returns the best step in the singular vectors that is no longer than radius, and the fall in the sum of
// squares that it promises.
func (m localModel) stepWithin(radius float64) (step []float64, promised float64) {
	step = make([]float64, len(m.values))
	tooLong := func(damping float64) bool {
		for l, value := range m.values {
			if value > roundingShare*m.values[0] {
				step[l] = m.slopes[l] / (value*value + damping)
			}
		}
		return norm(step) > radius
	}
	if tooLong(0) {
		most := math.Log(norm(m.slopes) / radius)
		tooLong(math.Exp(bisect(most-150, most, func(logDamping float64) bool { return tooLong(math.Exp(logDamping)) })))
	}
	for l, value := range m.values {
		promised += step[l] * (2*m.slopes[l] - value*value*step[l])
	}
	return step, promised
}

// moved returns the point after a step, without derivatives, or nil where the curve is undefined.
func (s *search) moved(m localModel, step []float64) *point {
	b := slices.Clone(s.b)
	for place, change := range combinations(m.vectors, [][]float64{step})[0] {
		b[s.free[place]] += divideOrZero(change, s.scales[place])
	}
	next, _ := s.curve.at(b) // the start was evaluated, so an error can only mean an undefined value
	return next
}

// step shrinks the region until a step lowers the sum of squares. It reports false if none does.
func (s *search) step(m localModel) bool {
	for {
		step, promised := m.stepWithin(s.radius)
		if !(promised > 1e-15*s.ssr) {
			return false
		}
		next, gain := s.moved(m, step), 0.0
		if next != nil && next.ssr < s.ssr && s.curve.differentiate(next, s.free) == nil {
			gain = (s.ssr - next.ssr) / promised
		}
		switch {
		case gain < 0.25:
			s.radius = norm(step) / 3
		case gain > 0.75:
			s.radius = max(s.radius, 2*norm(step))
		}
		if gain > 1e-4 {
			s.point = next
			return true
		}
	}
}

// polish takes plain Gauss-Newton steps while the offset falls. The sum of squares is too flat near its minimum to
// settle more than half the digits.
func (s *search) polish(m localModel) localModel {
	for range 100 {
		step, _ := m.stepWithin(math.Inf(1))
		before, next := s.point, s.moved(m, step)
		if next == nil || next.ssr > s.ssr*(1+convergedOffset) || s.curve.differentiate(next, s.free) != nil {
			break
		}
		s.point = next
		after := s.linearise()
		if after.offset >= m.offset {
			s.point = before
			break
		}
		m = after
	}
	return m
}
