package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/internal/lists"
)

// Shares of a column's length below which what earlier columns leave of it counts as nothing.
const (
	// roundingShare suits columns that are known to be independent, however nearly they are not.
	roundingShare = 1e-14
	// collinearShare suits columns made here, such as interactions, that may well repeat others.
	collinearShare = 1e-10
)

// factors is the thin factorisation X = QR. A column that depends on earlier ones has zeros in Q and on R's diagonal.
type factors struct {
	q, r [][]float64
}

// decompose overwrites the columns with Q. It is Gram-Schmidt done twice, which is as accurate as Householder's method
// (Giraud, Langou and Rozloznik 2005) and yields Q, which every covariance here needs, at no further cost.
func decompose(columns [][]float64, share float64) factors {
	return factors{}.extended(columns, share)
}

// extended returns the factors with more columns, which it overwrites.
func (f factors) extended(columns [][]float64, share float64) factors {
	k := len(f.q) + len(columns)
	more := factors{q: slices.Concat(f.q, columns), r: newMatrix(k, k)}
	for j, column := range more.q {
		if j < len(f.q) {
			copy(more.r[j], f.r[j])
			continue
		}
		length := norm(column)
		copy(more.r[j], sweep(column, more.q[:j]))
		if left := norm(column); left > share*length {
			more.r[j][j] = left
			floats.Scale(1/left, column)
		} else {
			clear(column)
		}
	}
	return more
}

// sweep takes from v its projection on orthonormal columns, and returns that projection's coordinates.
func sweep(v []float64, basis [][]float64) []float64 {
	coordinates := make([]float64, len(basis))
	for range 2 {
		step := products(basis, v)
		accumulate(v, -1, basis, step)
		floats.Add(coordinates, step)
	}
	return coordinates
}

// independent lists the columns that do not depend on earlier ones.
func (f factors) independent() []int {
	return slices.DeleteFunc(lists.Span(0, len(f.r)), func(j int) bool { return f.r[j][j] == 0 })
}

func (f factors) fullRank() bool { return len(f.independent()) == len(f.r) }

// reduced returns the factors of the independent columns alone.
func (f factors) reduced() factors {
	kept := f.independent()
	return factors{q: lists.Pick(f.q, kept), r: lists.PickRows(lists.Pick(f.r, kept), kept)}
}

// coefficients solves R b = coordinates. A dependent column gets zero.
func (f factors) coefficients(coordinates []float64) []float64 {
	b := slices.Clone(coordinates)
	for j := len(b) - 1; j >= 0; j-- {
		b[j] = divideOrZero(b[j], f.r[j][j])
		addScaled(b[:j], -b[j], f.r[j])
	}
	return b
}

// inverse returns the rows of R's inverse: coefficient j is row j times the coordinates.
func (f factors) inverse() [][]float64 {
	rows := identity(len(f.r))
	for _, row := range rows {
		solveLower(f.r, row)
	}
	return rows
}

// exactShare is the size of the residuals, beside the terms that they are the sum of, below which they are rounding.
const exactShare = 1e-14

// solve regresses y on the columns. An exact fit has residuals of exactly zero.
func (f factors) solve(y []float64) (b, residuals []float64) {
	residuals = slices.Clone(y)
	b = f.coefficients(sweep(residuals, f.q))
	f.snapExact(y, b, residuals)
	return b, residuals
}

// snapExact clears the rounding from the residuals and coefficients of an exact fit.
func (f factors) snapExact(y, b, residuals []float64) {
	size := norm(y)
	for j, column := range f.r {
		size += math.Abs(b[j]) * norm(column)
	}
	if norm(residuals) > exactShare*size {
		return
	}
	clear(residuals)
	for j, column := range f.r {
		if math.Abs(b[j])*column[j] <= exactShare*size && math.Abs(b[j])*norm(column) <= collinearShare*norm(y) {
			b[j] = 0
		}
	}
}

func divideOrZero(x, by float64) float64 {
	if by == 0 {
		return 0
	}
	return x / by
}

// solveLower overwrites x with the solution of L z = x, given the rows of L.
func solveLower(lower [][]float64, x []float64) {
	for a := range x {
		x[a] = divideOrZero(x[a]-dot(x[:a], lower[a]), lower[a][a])
	}
}

// solveUpper overwrites x with the solution of L' z = x, given the rows of L.
func solveUpper(lower [][]float64, x []float64) {
	for a := len(x) - 1; a >= 0; a-- {
		x[a] = divideOrZero(x[a], lower[a][a])
		addScaled(x[:a], -x[a], lower[a])
	}
}

// cholesky overwrites a lower triangle with its Cholesky factor. A pivot up to floor becomes zero and makes it report
// false. It is only given products of columns that are orthonormal in the whole sample, and so well conditioned.
func cholesky(lower [][]float64, floor float64) (regular bool) {
	regular = true
	for a, row := range lower {
		solveLower(lower, row[:a])
		if pivot := row[a] - dot(row[:a], row); pivot > floor {
			row[a] = math.Sqrt(pivot)
		} else {
			row[a], regular = 0, false
		}
	}
	return regular
}

// eigen returns the eigenvalues of a symmetric matrix, smallest first, and their vectors.
func eigen(symmetric [][]float64) (values []float64, vectors [][]float64) {
	var decomposition mat.EigenSym
	if !decomposition.Factorize(mat.NewSymDense(len(symmetric), slices.Concat(symmetric...)), true) {
		return slices.Repeat([]float64{math.NaN()}, len(symmetric)), identity(len(symmetric))
	}
	var dense mat.Dense
	decomposition.VectorsTo(&dense)
	return decomposition.Values(nil), columnsOf(&dense, nil)
}

// singular returns the singular values of a matrix with no fewer rows than columns, largest first, and its right
// singular vectors.
func singular(columns [][]float64) (values []float64, vectors [][]float64) {
	var decomposition mat.SVD
	if !decomposition.Factorize(mat.NewDense(len(columns), len(columns[0]), slices.Concat(columns...)).T(), mat.SVDThinV) {
		return make([]float64, len(columns)), identity(len(columns))
	}
	var dense mat.Dense
	decomposition.VTo(&dense)
	return decomposition.Values(nil), columnsOf(&dense, nil)
}

// columnsOf copies a matrix's columns, each times scale unless that is nil.
func columnsOf(matrix *mat.Dense, scale []float64) [][]float64 {
	_, k := matrix.Dims()
	columns := make([][]float64, k)
	for j := range columns {
		if columns[j] = mat.Col(nil, j, matrix); scale != nil {
			floats.Mul(columns[j], scale)
		}
	}
	return columns
}
