package formula

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

type verdict int

const (
	independent verdict = iota
	nearlyCollinear
	collinear
)

const (
	// roundingShare: a column is collinear when what earlier ones leave of it could be rounding in their combination.
	// NIST's Filip problem, which has full rank, leaves about 1e-10.
	roundingShare = 1e-12
	// doubtShare is the remainder, as a share of the column, below which R would leave it out.
	doubtShare = 1e-7
	blockRows  = 256
)

// independence judges each column of a row-major matrix against the independent ones before it.
// sizes holds each column's largest absolute value; the verdicts do not depend on the columns' units.
func independence(values, sizes []float64) []verdict {
	verdicts := make([]verdict, len(sizes))
	if plainlyIndependent(values, sizes) {
		return verdicts
	}
	var basis, triangle [][]float64 // the kept columns, scaled to length one, are basis times triangle
	for j, column := range triangularFactor(values, sizes) {
		length := floats.Norm(column, 2)
		if length == 0 {
			verdicts[j] = collinear
			continue
		}
		floats.Scale(1/length, column)
		loadings := make([]float64, len(basis))
		for range 2 { // one pass of Gram-Schmidt loses orthogonality; two do not
			for k, direction := range basis {
				loading := floats.Dot(direction, column)
				floats.AddScaled(column, -loading, direction)
				loadings[k] += loading
			}
		}
		remainder := floats.Norm(column, 2)
		if remainder <= roundingShare*(1+combinationSize(triangle, loadings)) {
			verdicts[j] = collinear
			continue
		}
		if remainder < doubtShare {
			verdicts[j] = nearlyCollinear
		}
		floats.Scale(1/remainder, column)
		basis, triangle = append(basis, column), append(triangle, append(loadings, remainder))
	}
	return verdicts
}

// plainlyIndependent reports whether a sample of the rows is enough to clear every column, as it usually is.
// Further rows can only raise the least singular value, which is at least one over the norm of the inverse factor.
func plainlyIndependent(values, sizes []float64) bool {
	p := len(sizes)
	rows, sampled := len(values)/p, max(3*blockRows, 8*p)
	if rows < 4*sampled {
		return false
	}
	sample := make([]float64, 0, sampled*p)
	for i := range sampled {
		sample = append(sample, values[i*(rows/sampled)*p:][:p]...)
	}
	factor, inverseSize := triangularFactor(sample, sizes), 0.0
	for j := range factor {
		unit := make([]float64, j+1)
		unit[j] = 1
		inverseSize += combinationSize(factor, unit)
	}
	// A scaled column is no longer than the root of the rows. A singular sample gives an infinity or NaN, and false.
	return inverseSize*math.Sqrt(float64(rows)) < 1/doubtShare
}

// combinationSize is the sum of the absolute coefficients with which the kept columns give the loadings.
func combinationSize(triangle [][]float64, loadings []float64) (size float64) {
	rest := append([]float64(nil), loadings...)
	for k := len(rest) - 1; k >= 0; k-- {
		coefficient := rest[k] / triangle[k][k]
		floats.AddScaled(rest[:k], -coefficient, triangle[k][:k])
		size += math.Abs(coefficient)
	}
	return size
}

// triangularFactor returns the columns of R in the QR factorisation of the scaled matrix. It folds in a block of rows
// at a time by Householder reflections, where gonum's QR would need a second copy of the whole matrix.
func triangularFactor(values, sizes []float64) [][]float64 {
	p := len(sizes)
	factor, block := make([][]float64, p), make([][]float64, p)
	for j := range factor {
		factor[j], block[j] = make([]float64, p), make([]float64, blockRows)
	}
	for len(values) > 0 {
		rows := min(blockRows, len(values)/p)
		for j, size := range sizes {
			block[j], size = block[j][:rows], max(size, smallestSize)
			for i := range block[j] {
				block[j][i] = values[i*p+j] / size
			}
		}
		for j := range factor {
			reflectColumn(j, factor, block)
		}
		values = values[rows*p:]
	}
	return factor
}

// reflectColumn zeroes column j of the block against the factor's diagonal, and applies that to the later columns.
func reflectColumn(j int, factor, block [][]float64) {
	squares := floats.Dot(block[j], block[j])
	if squares < 1e-200 {
		return
	}
	diagonal := -math.Copysign(math.Sqrt(factor[j][j]*factor[j][j]+squares), factor[j][j])
	head := factor[j][j] - diagonal
	factor[j][j] = diagonal
	for k := j + 1; k < len(factor); k++ {
		step := (head*factor[k][j] + floats.Dot(block[j], block[k])) / (diagonal * head)
		factor[k][j] += step * head
		floats.AddScaled(block[k], step, block[j])
	}
}
