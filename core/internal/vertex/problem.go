// Package vertex solves quantile regressions exactly, by descending from vertex to vertex of the objective.
//
// Prepare a Problem once; give each goroutine a Solver. A solve passes over all rows a few times to get near the
// minimum, pivots on the band of rows close to the fit (Barrodale and Roberts 1973), and checks that no row outside
// the band changed sides (Portnoy and Koenker 1997). Among equal minima it returns the one with the lowest mean fit,
// so the answer depends neither on the start nor on the order of the rows. docs/performance.md has the details.
package vertex

import (
	"errors"
	"math"
)

// ErrSingular is the error of a design whose columns are collinear.
var ErrSingular = errors.New("the regressors are collinear in the rows used; leave out a term that the others determine")

// A Problem is a design and an outcome, arranged for many solves. It is never changed, so solvers may share it.
// Its fields are exported only so that gob can carry it.
type Problem struct {
	Rows, Terms int
	// CellOf gives each row its cell: rows with the same regressors share one. It is nil if each row is its own cell.
	CellOf []int32
	// Q holds each cell's regressors in blocks, in coordinates where the columns are orthogonal with mean square one.
	Q []float64
	// Norms is the length of each cell's row of Q.
	Norms []float64
	// Transform is upper triangular and stored by columns: Q is (X - Centre) times Transform.
	Transform, Centre []float64
	// Growth is the factor by which each column of Q magnifies rounding in X.
	Growth []float64
	// Tilt is the second objective, which chooses among equal minima.
	Tilt      []float64
	Intercept bool
	Outcome   points
}

// Prepare arranges the regression of y on x, whose rows are stored one after another. It keeps neither slice.
func Prepare(x, y []float64) (*Problem, error) {
	if len(y) == 0 || len(x) == 0 || len(x)%len(y) != 0 {
		return nil, errors.New("the design needs at least one row and one term, and as many rows as the outcome")
	}
	p := &Problem{Rows: len(y), Terms: len(x) / len(y)}
	if p.Rows < p.Terms {
		return nil, errors.New("there are fewer rows than terms; use more rows, or fewer terms")
	}
	if !finite(y) {
		return nil, errNotFinite
	}
	var leaders []int32
	p.CellOf, leaders = groupRows(x, p.Terms)
	p.load(x, leaders)
	if err := p.orthonormalise(); err != nil {
		return nil, err
	}
	p.Outcome.arrange(p, y, new(sortSpace))
	return p, nil
}

var errNotFinite = errors.New("the outcome and the regressors must be finite, and small enough to square")

func finite(values []float64) bool {
	sum := 0.0
	for _, value := range values {
		sum += value * 0
	}
	return sum == 0
}

func (p *Problem) cells() int { return len(p.Norms) }

// load fills Q with the cells' regressors. Leaders names a row of each cell, or is nil if each row is its own.
func (p *Problem) load(x []float64, leaders []int32) {
	cells := p.Rows
	if leaders != nil {
		cells = len(leaders)
	}
	p.Intercept = true
	for i := 0; i < len(x) && p.Intercept; i += p.Terms {
		p.Intercept = x[i] == 1
	}
	p.Centre = make([]float64, p.Terms)
	for j := 1; j < p.Terms && p.Intercept; j++ {
		p.Centre[j] = exactCentre(x[j:], p.Terms)
	}
	p.Q, p.Norms = make([]float64, padded(cells)*p.Terms), make([]float64, cells)
	for cell := range cells {
		row := cell
		if leaders != nil {
			row = int(leaders[cell])
		}
		place := rowStart(cell, p.Terms)
		for j, value := range x[row*p.Terms:][:p.Terms] {
			p.Q[place+j*blockRows] = value - p.Centre[j]
		}
	}
}

// exactCentre returns the least of every stride-th value if all lie within a factor of two, as years and time stamps
// do, and otherwise zero. Subtracting it is exact (Sterbenz's lemma), and saves the digits that the offset would take.
func exactCentre(values []float64, stride int) float64 {
	low, high := values[0], values[0]
	for i := 0; i < len(values); i += stride {
		if values[i] < low {
			low = values[i]
		} else if values[i] > high {
			high = values[i]
		}
		if high-low > math.Abs(low) || high-low > math.Abs(high) {
			return 0
		}
	}
	return low
}

// fromOriginal turns coefficients of X into those of Q.
func (p *Problem) fromOriginal(beta, coefficients []float64, shift float64) {
	copy(beta, coefficients)
	beta[0] += dot(p.Centre, coefficients) - shift
	for j := p.Terms - 1; j >= 0; j-- {
		beta[j] /= p.Transform[j*p.Terms+j]
		addScaled(beta[:j], -beta[j], p.Transform[j*p.Terms:])
	}
}
