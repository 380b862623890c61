package linear

import "math"

// Matrices in this package are lists of columns.

func norm(x []float64) float64 { return math.Sqrt(dot(x, x)) }

// products returns each column's product with v.
func products(columns [][]float64, v []float64) []float64 {
	dst := make([]float64, len(columns))
	project(dst, columns, v)
	return dst
}

// combinations returns one combination of the columns for each list of amounts.
func combinations(columns, amounts [][]float64) [][]float64 {
	combined := newMatrix(len(amounts), len(columns[0]))
	for j := range combined {
		accumulate(combined[j], 1, columns, amounts[j])
	}
	return combined
}

// crossProducts returns the products of the columns with one another.
func crossProducts(columns [][]float64) [][]float64 {
	cross := newMatrix(len(columns), len(columns))
	lowerCrossProducts(cross, columns, nil, 0, len(columns[0]))
	for a := range cross {
		for b := range a {
			cross[b][a] = cross[a][b]
		}
	}
	return cross
}

// lowerCrossProducts is crossProducts for the lower triangle alone, on rows [from, to), with weights unless nil.
func lowerCrossProducts(dst, columns [][]float64, weights []float64, from, to int) {
	const cachedRows = 32 * blockRows
	for _, row := range dst {
		clear(row)
	}
	for ; from < to; from += cachedRows {
		for a, column := range columns {
			addProducts(dst[a], columns[:a+1], column, weights, from, min(from+cachedRows, to))
		}
	}
}

func newMatrix(columns, rows int) [][]float64 {
	matrix := make([][]float64, columns)
	for j := range matrix {
		matrix[j] = make([]float64, rows)
	}
	return matrix
}

func identity(k int) [][]float64 {
	matrix := newMatrix(k, k)
	for j := range matrix {
		matrix[j][j] = 1
	}
	return matrix
}

func cloneMatrix(columns [][]float64) [][]float64 {
	cloned := make([][]float64, len(columns))
	for j, column := range columns {
		cloned[j] = append([]float64(nil), column...)
	}
	return cloned
}

// zeros returns n zeros, in the buffer's storage if they fit.
func zeros(buffer []float64, n int) []float64 {
	if cap(buffer) < n {
		return make([]float64, n)
	}
	clear(buffer[:n])
	return buffer[:n]
}
