package linear

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/restriction"
)

// delta applies the delta method to coefficients and their roots. It is scratch space, to be kept between draws.
type delta struct {
	gradient, values []float64
	combined         [][]float64
}

func newDelta(k, functions int) *delta {
	return &delta{gradient: make([]float64, k), values: make([]float64, functions), combined: make([][]float64, max(functions, 1))}
}

// root writes a function's root into d.combined[place]. Up to floor, a part of that root is rounding.
func (d *delta) root(place int, f *restriction.Function, b []float64, roots [][]float64) (value, floor float64) {
	value = f.At(b, d.gradient)
	combined := zeros(d.combined[place], len(roots[f.Columns[0]]))
	for _, j := range f.Columns {
		addScaled(combined, d.gradient[j], roots[j])
		floor += collinearShare * math.Abs(d.gradient[j]) * norm(roots[j])
	}
	d.combined[place] = combined
	return value, floor
}

// estimate returns a function's value and standard error.
func (d *delta) estimate(f *restriction.Function, b []float64, roots [][]float64) (value, se float64) {
	if len(f.Columns) == 1 {
		value = f.At(b, d.gradient)
		return value, math.Abs(d.gradient[f.Columns[0]]) * norm(roots[f.Columns[0]])
	}
	value, floor := d.root(0, f, b, roots)
	if se = norm(d.combined[0]); se <= floor {
		se = 0
	}
	return value, se
}

// wald is the Wald statistic for the restrictions being equal to centre, or to zero if that is nil. It is NaN where
// their covariance is singular. Unlike restriction.Wald it orthogonalises roots, and so keeps twice the digits.
func (d *delta) wald(list restriction.List, b []float64, roots [][]float64, centre []float64) (statistic float64) {
	for i := range list {
		value, floor := d.root(i, &list[i], b, roots)
		if centre != nil {
			value -= centre[i]
		}
		root := d.combined[i]
		for l, earlier := range d.combined[:i] {
			overlap := dot(root, earlier)
			addScaled(root, -overlap, earlier)
			value -= overlap * d.values[l]
		}
		length := norm(root)
		if !(length > floor) {
			return math.NaN()
		}
		floats.Scale(1/length, root)
		d.values[i] = value / length
		statistic += d.values[i] * d.values[i]
	}
	return statistic
}

// zeroCoefficients is the null that the coefficients in the given places are zero.
func zeroCoefficients(columns []int) (list restriction.List) {
	for _, j := range columns {
		list = append(list, restriction.Coefficient("", j))
	}
	return list
}

// transformedInterval maps the ends of one coefficient's interval through a function. It returns NaN unless the
// function is strictly monotone on a fine grid between them.
func transformedInterval(f *restriction.Function, b []float64, halfWidth float64) (lower, upper float64) {
	const steps = 200
	moved, j := append([]float64(nil), b...), f.Columns[0]
	values := make([]float64, steps+1)
	rises, falls := true, true
	for i := range values {
		moved[j] = b[j] + halfWidth*(2*float64(i)/steps-1)
		if values[i] = f.At(moved, nil); i > 0 {
			rises, falls = rises && values[i] > values[i-1], falls && values[i] < values[i-1]
		}
	}
	if !rises && !falls {
		return math.NaN(), math.NaN()
	}
	return min(values[0], values[steps]), max(values[0], values[steps])
}
