package count

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// covariance is the sum of outer products of each period's influence, I^-1 times its score, where I = root' root.
// For the Poisson and quasi errors a residual's model variance stands in for its square.
func (r *Result) covariance(root *mat.TriDense, b basis, kind Errors) *mat.SymDense {
	n, size := r.slopes.Dims()
	lags := 0
	if kind == HAC {
		lags = int(4 * math.Pow(float64(n)/100, 2.0/9))
	}
	return bartlettSum(n, size, lags, func(t int, influence []float64) {
		residual := r.counts[t] - r.Means[t]
		switch {
		case kind == Poisson:
			residual = math.Sqrt(r.Means[t])
		case kind == Quasi || r.Exact:
			residual = math.Sqrt(r.Dispersion * r.Means[t])
		}
		floats.ScaleTo(influence, residual, r.slopes.RawRowView(t))
		vector := blas64.Vector{N: size, Inc: 1, Data: influence}
		blas64.Trsv(blas.Trans, root.RawTriangular(), vector)
		blas64.Trsv(blas.NoTrans, root.RawTriangular(), vector)
		b.toTerms(influence)
	})
}

// bartlettSum is the sum over |t - s| <= lags of (1 - |t - s| / (lags + 1)) v(t) v(s)' (Newey and West 1987).
// That equals the sum of the outer products of v's moving sums over lags + 1, which costs the same for any lags.
func bartlettSum(n, size, lags int, vector func(t int, dst []float64)) *mat.SymDense {
	const blockRows = 256
	sum, window, block := mat.NewSymDense(size, nil), mat.NewDense(lags+1, size, nil), mat.NewDense(size, blockRows, nil)
	moving := make([]float64, size)
	for t := range n + lags {
		if newest := window.RawRowView(t % (lags + 1)); t < n {
			vector(t, newest)
		} else {
			clear(newest)
		}
		clear(moving)
		for slot := range lags + 1 {
			floats.Add(moving, window.RawRowView(slot))
		}
		block.SetCol(t%blockRows, moving)
		if filled := t%blockRows + 1; filled == blockRows || t == n+lags-1 {
			sum.SymRankK(sum, 1/float64(lags+1), block.Slice(0, size, 0, filled))
		}
	}
	return sum
}
