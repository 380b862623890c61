package linear

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/check"
	"tauscope/core/internal/restriction"
)

// A null is a model that bootstrap samples are made from. The first of a list is the unrestricted fit.
type null struct {
	Coefficients []float64
	// Columns are the coefficients that its statistics read.
	Columns []int
}

func (n *null) read(list restriction.List) {
	for _, f := range list {
		n.Columns = append(n.Columns, f.Columns...)
	}
	slices.Sort(n.Columns)
	n.Columns = slices.Compact(n.Columns)
}

// A hypothesis is that the functions equal Centre in samples from the null with index Null.
type hypothesis struct {
	List   restriction.List
	Null   int
	Centre []float64
}

type nullList struct {
	fit    *OLSFit
	impose bool
	nulls  []null
	// shifts holds for each null the unrestricted fit's coordinates less its own.
	shifts [][]float64
}

func (l *nullList) shifted(shift []float64) []float64 {
	return floats.SubTo(make([]float64, len(shift)), l.fit.Coefficients, products(l.fit.solution.inverse, shift))
}

func (l *nullList) add(shift []float64) {
	l.nulls, l.shifts = append(l.nulls, null{Coefficients: l.shifted(shift)}), append(l.shifts, shift)
}

// residuals returns those of the null with the given index.
func (l *nullList) residuals(index int) []float64 {
	residuals := slices.Clone(l.fit.solution.residuals)
	accumulate(residuals, 1, l.fit.solution.q, l.shifts[index])
	return residuals
}

// hypothesis adds the null in which the functions are zero or, if it cannot, centres them at the unrestricted fit.
func (l *nullList) hypothesis(list restriction.List) hypothesis {
	index := 0
	if l.impose {
		if shift, ok := l.restrict(list); ok {
			index = len(l.nulls)
			l.add(shift)
		}
	}
	l.nulls[index].read(list)
	return hypothesis{List: list, Null: index, Centre: list.Values(l.nulls[index].Coefficients)}
}

// restrict finds restricted least squares: the shortest shift of the coordinates that meets the restrictions.
// Nonlinear ones are linearised again and again.
func (l *nullList) restrict(list restriction.List) (shift []float64, ok bool) {
	const iterations, tolerance = 100, 1e-10
	shift = make([]float64, len(l.fit.Coefficients))
	for range iterations {
		b := l.shifted(shift)
		normals := combinations(l.fit.solution.inverse, list.Jacobian(b))
		gaps := list.Values(b)
		floats.Add(gaps, products(normals, shift))
		f := decompose(normals, roundingShare)
		if !f.fullRank() || !check.Finite(gaps...) {
			return nil, false
		}
		solveLower(f.r, gaps)
		previous := shift
		shift = combinations(f.q, [][]float64{gaps})[0]
		if list.Linear() || floats.Distance(shift, previous, 2) <= tolerance*(norm(shift)+l.fit.Sigma) {
			return shift, true
		}
	}
	return nil, false
}
