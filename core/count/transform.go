package count

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// ridge keeps the regressions on the last few lags solvable. The slopes are orthonormal, so it has no units.
const ridge = 1e-8

// transform removes the effect of estimation from the autocorrelations: each is replaced by its standardised error
// of prediction from a regression of the later ones on their slopes (Sant'Anna 2015, section 1.3; the recursive
// residuals of Brown, Durbin and Evans 1975). One autocorrelation per slope is used up.
func (c *correlogram) transform() []float64 {
	lags := len(c.correlations)
	kept := lags - len(c.slopes)
	basis := orthonormal(c.slopes)
	size := len(basis)
	if size == 0 {
		return c.correlations[:kept]
	}
	transformed := make([]float64, kept)
	later, root := mat.NewSymDense(size, nil), mat.NewSymDense(size, nil)
	for i := range size {
		later.SetSym(i, i, ridge)
	}
	slope, moments, scratch := mat.NewVecDense(size, nil), mat.NewVecDense(size, nil), [2]*mat.VecDense{mat.NewVecDense(size, nil), mat.NewVecDense(size, nil)}
	for j := lags - 1; j >= 0; j-- {
		for i, direction := range basis {
			slope.SetVec(i, direction[j])
		}
		if j < kept {
			root.CopySym(later)
			triangle, _ := lapack64.Potrf(root.RawSymmetric()) // the ridge makes it positive definite
			for i, vector := range [2]*mat.VecDense{slope, moments} {
				scratch[i].CopyVec(vector)
				blas64.Trsv(blas.Trans, triangle, scratch[i].RawVector())
			}
			transformed[j] = (c.correlations[j] - mat.Dot(scratch[0], scratch[1])) / math.Sqrt(1+mat.Dot(scratch[0], scratch[0]))
		}
		later.SymRankOne(later, 1, slope)
		moments.AddScaledVec(moments, c.correlations[j], slope)
	}
	return transformed
}

// orthonormal overwrites columns with an orthonormal basis of their span, by Gram-Schmidt applied twice, and returns it.
func orthonormal(columns [][]float64) (basis [][]float64) {
	for _, column := range columns {
		length := floats.Norm(column, 2)
		for range 2 {
			for _, direction := range basis {
				floats.AddScaled(column, -floats.Dot(direction, column), direction)
			}
		}
		if remainder := floats.Norm(column, 2); remainder > singularShare*length {
			floats.Scale(1/remainder, column)
			basis = append(basis, column)
		}
	}
	return basis
}
