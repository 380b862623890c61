package quantile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/internal/infer"
	"tauscope/core/resample"
)

// An Inference is the sampling error of a Regression's coefficients, at all its quantiles jointly.
// Quantiles and terms are named by their places in Regression.Taus and in the design. What cannot be estimated is NaN,
// and a warning says why.
type Inference struct {
	Regression *Regression
	// SE holds the standard errors, laid out like Regression.Coefficients.
	SE [][]float64
	// Draws holds the coefficients of each draw that succeeded, quantile after quantile. It is nil for a sandwich.
	Draws    [][]float64
	Warnings []string

	// roots has a row per term for each quantile, or nil where there is no estimate. The covariance of quantiles a and
	// b is overlap(a, b) roots[a] roots[b]'.
	roots []*mat.Dense
}

func (f *Inference) overlap(a, b int) float64 {
	if f.Draws != nil {
		return 1
	}
	taus := f.Regression.Taus
	return min(taus[a], taus[b]) - taus[a]*taus[b]
}

// between is the covariance of term i at quantile a and term j at quantile b.
func (f *Inference) between(a, i, b, j int) float64 {
	if f.roots[a] == nil || f.roots[b] == nil {
		return math.NaN()
	}
	return f.overlap(a, b) * floats.Dot(f.roots[a].RawRowView(i), f.roots[b].RawRowView(j))
}

func (f *Inference) withErrors() *Inference {
	for k, coefficients := range f.Regression.Coefficients {
		se := make([]float64, len(coefficients))
		for j := range se {
			se[j] = math.Sqrt(f.between(k, j, k, j))
		}
		f.SE = append(f.SE, se)
	}
	return f
}

// Covariance returns that of the coefficients at quantile a, in rows, with those at quantile b, in columns.
func (f *Inference) Covariance(a, b int) *mat.Dense {
	terms := len(f.SE[a])
	covariance := mat.NewDense(terms, terms, nil)
	covariance.Apply(func(i, j int, _ float64) float64 { return f.between(a, i, b, j) }, covariance)
	return covariance
}

// ContrastSE is the standard error of a term's coefficient at quantile a less that at quantile b.
func (f *Inference) ContrastSE(term, a, b int) float64 {
	sum := f.between(a, term, a, term) + f.between(b, term, b, term)
	variance := sum - 2*f.between(a, term, b, term)
	if variance < 1e-13*sum { // the two moved as one in every draw
		return 0
	}
	return math.Sqrt(variance)
}

// FittedSE is the standard error of the fit at quantile k for one row of regressors.
func (f *Inference) FittedSE(k int, row []float64) float64 {
	if f.roots[k] == nil {
		return math.NaN()
	}
	var root mat.VecDense
	root.MulVec(f.roots[k].T(), mat.NewVecDense(len(row), row))
	return math.Sqrt(f.overlap(k, k)) * root.Norm(2)
}

// BandCritical is the multiple of the standard errors that makes a term's band cover its whole path at once.
// It is NaN without draws, and where no standard error is above zero.
func (f *Inference) BandCritical(term int, level float64) float64 {
	se, terms := make([]float64, len(f.SE)), len(f.SE[0])
	for k := range se {
		se[k] = f.SE[k][term]
	}
	critical, _ := infer.SupT(level, len(f.Draws), se, func(draw, k int) float64 {
		return f.Draws[draw][k*terms+term] - f.Regression.Coefficients[k][term]
	})
	return critical
}

const (
	// drawsPerRestriction is the number of draws that a covariance needs for each of its rows before it can be inverted.
	drawsPerRestriction = 10
	mostRestrictions    = 1500
)

// EqualSlopes tests that the fits at all quantiles differ only by constants, by the Wald statistic over
// its degrees of freedom (Koenker and Bassett 1982). An error says why the test cannot be made.
func (f *Inference) EqualSlopes(level float64) (resample.Test, error) {
	r := f.Regression
	toSlopes := r.slopeCoordinates()
	df := len(toSlopes) * (len(r.Taus) - 1)
	switch {
	case df == 0:
		return resample.Test{}, errors.New("it needs a slope and at least two quantiles")
	case df > mostRestrictions:
		return resample.Test{}, fmt.Errorf("it has %d restrictions, past the limit of %d", df, mostRestrictions)
	case f.Draws != nil && len(f.Draws) < drawsPerRestriction*df:
		return resample.Test{}, fmt.Errorf("it needs %d draws, %d for each restriction", drawsPerRestriction*df, drawsPerRestriction)
	}
	wald, ok := f.slopesWald(mat.NewDense(len(toSlopes), r.problem.Terms, slices.Concat(toSlopes...)))
	if !ok {
		return resample.Test{}, errors.New("the covariance of the slopes' differences is missing or singular, as it is at a mass point")
	}
	return infer.F(wald/float64(df), float64(df), float64(r.problem.Rows*len(r.Taus)-df), level), nil
}

// slopeCoordinates returns the rows that turn coefficients into orthonormal coordinates of the fit, but for that of the
// constant. The regressors can span it without an intercept, as all the dummies of a factor do.
func (r *Regression) slopeCoordinates() (rows [][]float64) {
	var inverse mat.TriDense
	_ = inverse.InverseTri(r.problem.ToOriginal()) // it can only complain of the columns' unequal units
	coordinates, first := mat.DenseCopyOf(&inverse), 0
	constant := r.problem.Sum(slices.Repeat([]float64{1 / float64(r.problem.Rows)}, r.problem.Rows))
	if r.problem.Intercept {
		first = 1
	} else if constant.Norm(2) > 1-1e-9 {
		var qr mat.QR
		var rotation mat.Dense // its first column is the constant
		qr.Factorize(constant)
		qr.QTo(&rotation)
		coordinates.Mul(rotation.T(), &inverse)
		first = 1
	}
	for j := first; j < r.problem.Terms; j++ {
		rows = append(rows, coordinates.RawRowView(j))
	}
	return rows
}

// slopesWald tests the slopes' differences between neighbouring quantiles. The statistic is the same in any
// coordinates; orthonormal ones keep its digits.
func (f *Inference) slopesWald(toSlopes *mat.Dense) (wald float64, ok bool) {
	r := f.Regression
	slopes, steps := toSlopes.RawMatrix().Rows, len(r.Taus)-1
	whitened := &Inference{Regression: r, Draws: f.Draws}
	var path mat.Dense // a column per quantile
	path.Mul(toSlopes, mat.NewDense(len(r.Taus), r.problem.Terms, slices.Concat(r.Coefficients...)).T())
	for _, root := range f.roots {
		if root == nil {
			return 0, false
		}
		product := new(mat.Dense)
		product.Mul(toSlopes, root)
		whitened.roots = append(whitened.roots, product)
	}
	differences, covariance := mat.NewVecDense(slopes*steps, nil), mat.NewSymDense(slopes*steps, nil)
	for row := range slopes * steps {
		a, i := row/slopes, row%slopes
		differences.SetVec(row, path.At(i, a+1)-path.At(i, a))
		for column := range row + 1 {
			b, j := column/slopes, column%slopes
			covariance.SetSym(row, column, whitened.between(a+1, i, b+1, j)-whitened.between(a+1, i, b, j)-whitened.between(a, i, b+1, j)+whitened.between(a, i, b, j))
		}
	}
	var solved mat.VecDense
	if factor, ok := choleskyOf(covariance); !ok || factor.SolveVecTo(&solved, differences) != nil {
		return 0, false
	}
	return mat.Dot(differences, &solved), true
}
