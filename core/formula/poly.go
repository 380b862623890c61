package formula

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/table"
	"tauscope/internal/expr"
	"tauscope/internal/words"
)

// A polynomial is the columns of a term poly(x, degree): the powers of x, or R's orthonormal polynomials in it.
type polynomial struct {
	x      *expr.Node
	degree int
	// Polynomial k + 1 is ((x - centres[k]) q(k) - norms[k] q(k-1)) / norms[k+1]. Both are nil for plain powers.
	centres, norms []float64
}

// addPolynomial adds the variable of a term poly(...), whose value is that of its x.
func (f *Frame) addPolynomial(node *expr.Node) error {
	if f.find(node) != nil {
		return nil
	}
	x, degree, raw, err := f.scope.PolyArguments(node)
	if err != nil {
		return err
	}
	v, err := f.evaluate(x)
	if err != nil {
		return err
	}
	numbers, err := expr.AsNumbers(x, v.value)
	if err != nil {
		return err
	}
	v = &variable{node: node, label: node.Label(), value: &table.Column{Kind: table.Number, Numbers: numbers}, poly: &polynomial{x: x, degree: degree}}
	if !raw {
		// Like R's, the basis belongs to the whole table, whatever the subset.
		values := slices.DeleteFunc(slices.Clone(numbers), func(x float64) bool { return !isFinite(x) })
		slices.Sort(values)
		if distinct := len(slices.Compact(slices.Clone(values))); distinct <= degree {
			return node.Errorf("%s takes %s, too few for a polynomial of degree %d; choose a lower degree", x.Label(), words.Counted(distinct, "different value"), degree)
		}
		if v.poly.orthonormalise(values); !isFinite(floats.Sum(v.poly.norms)) {
			return node.Errorf("the values of %s are too extreme or too close together for a polynomial of degree %d; rescale them, or choose a lower degree", x.Label(), degree)
		}
	}
	f.variables = append(f.variables, v)
	return nil
}

// orthonormalise finds the recurrence of the polynomials that are orthonormal on the values (Forsythe 1957).
func (p *polynomial) orthonormalise(values []float64) {
	p.norms = []float64{math.Sqrt(float64(len(values)))}
	earlier, last := make([]float64, len(values)), slices.Repeat([]float64{1 / p.norms[0]}, len(values))
	for k := range p.degree {
		origin, shift := values[len(values)/2], 0.0
		for i, x := range values {
			shift += (x - origin) * last[i] * last[i]
		}
		centre := origin + shift
		for i, x := range values {
			earlier[i] = (x-centre)*last[i] - p.norms[k]*earlier[i]
		}
		norm := floats.Norm(earlier, 2)
		if floats.Scale(1/norm, earlier); !isFinite(1 / norm) {
			norm = math.NaN()
		}
		p.centres, p.norms, earlier, last = append(p.centres, centre), append(p.norms, norm), last, earlier
	}
}

func (p *polynomial) degrees() (list []int32) {
	for k := range int32(p.degree) {
		list = append(list, k+1)
	}
	return list
}

// at is the column of the given degree at x.
func (p *polynomial) at(degree int, x float64) float64 {
	if p.norms == nil {
		return math.Pow(x, float64(degree))
	}
	earlier, last := 0.0, 1/p.norms[0]
	for k := range degree {
		earlier, last = last, ((x-p.centres[k])*last-p.norms[k]*earlier)/p.norms[k+1]
	}
	return last
}
