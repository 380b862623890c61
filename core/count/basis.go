package count

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
)

// singularShare is what earlier columns may leave of one before it counts as explained by them.
const singularShare = 1e-11

// A basis is the triangle R of X = ZR, where Z has orthogonal columns, the first of them ones. The search works on Z:
// on terms such as a year and its powers, rounding in x'b would hide the last steps to the maximum.
type basis struct{ r blas64.Triangular }

// orthogonalise returns the design with Z in the place of X.
func orthogonalise(design *formula.Design) (*formula.Design, basis, error) {
	z := mat.DenseCopyOf(design.X)
	r := triangle(z.RawMatrix())
	if r == nil {
		return nil, basis{}, errors.New("some terms are collinear; leave one out")
	}
	first, entries := r.At(0, 0), r.RawTriangular().Data
	for i := range entries {
		entries[i] /= first
	}
	z.Copy(design.X)
	blas64.Trsm(blas.Right, blas.NoTrans, 1, r.RawTriangular(), z.RawMatrix())
	onZ := *design
	onZ.X = z
	return &onZ, basis{r.RawTriangular()}, nil
}

// toTerms turns coefficients of Z into those of X, in place. Any lags' coefficients after them stay as they are.
func (b basis) toTerms(parameters []float64) {
	blas64.Trsv(blas.NoTrans, b.r, blas64.Vector{N: b.r.N, Inc: 1, Data: parameters})
}

// triangle overwrites a with its QR factorisation and returns R, or nil if earlier columns all but explain one.
func triangle(a blas64.General) *mat.TriDense {
	lapack64.Geqrf(a, make([]float64, a.Cols), make([]float64, a.Cols), a.Cols)
	r := mat.NewTriDense(a.Cols, mat.Upper, nil)
	for j := range a.Cols {
		norm := 0.0
		for i := range j + 1 {
			r.SetTri(i, j, a.Data[i*a.Stride+j])
			norm = math.Hypot(norm, r.At(i, j))
		}
		if !(math.Abs(r.At(j, j)) > singularShare*norm) {
			return nil
		}
	}
	return r
}
