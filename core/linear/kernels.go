package linear

import "math"

// Matrices in this package are lists of columns, and all work that grows with the rows goes through the three kernels
// here. Their loops have long bodies because WebAssembly pays for each turn, and gonum has no fast kernels there.

func dot(x, y []float64) (sum float64) {
	for len(x) >= 8 && len(y) >= 8 {
		sum += (x[0]*y[0] + x[1]*y[1] + x[2]*y[2] + x[3]*y[3]) + (x[4]*y[4] + x[5]*y[5] + x[6]*y[6] + x[7]*y[7])
		x, y = x[8:], y[8:]
	}
	for i, value := range x {
		sum += value * y[i]
	}
	return sum
}

// project writes each column's product with v into dst.
func project(dst []float64, columns [][]float64, v []float64) {
	for ; len(columns) >= 4; columns, dst = columns[4:], dst[4:] {
		a, b, c, d := columns[0][:len(v)], columns[1][:len(v)], columns[2][:len(v)], columns[3][:len(v)]
		var sumA, sumB, sumC, sumD float64
		for i, x := range v {
			sumA += a[i] * x
			sumB += b[i] * x
			sumC += c[i] * x
			sumD += d[i] * x
		}
		dst[0], dst[1], dst[2], dst[3] = sumA, sumB, sumC, sumD
	}
	for j, column := range columns {
		dst[j] = dot(v, column)
	}
}

// accumulate adds scale times the given combination of the columns to v.
func accumulate(v []float64, scale float64, columns [][]float64, amounts []float64) {
	for ; len(columns) >= 4; columns, amounts = columns[4:], amounts[4:] {
		a, b, c, d := columns[0][:len(v)], columns[1][:len(v)], columns[2][:len(v)], columns[3][:len(v)]
		ofA, ofB, ofC, ofD := scale*amounts[0], scale*amounts[1], scale*amounts[2], scale*amounts[3]
		for i := range v {
			v[i] += (ofA*a[i] + ofB*b[i]) + (ofC*c[i] + ofD*d[i])
		}
	}
	for j, column := range columns {
		addScaled(v, scale*amounts[j], column)
	}
}

func addScaled(v []float64, amount float64, x []float64) {
	for len(v) >= 4 && len(x) >= 4 {
		v[0] += amount * x[0]
		v[1] += amount * x[1]
		v[2] += amount * x[2]
		v[3] += amount * x[3]
		v, x = v[4:], x[4:]
	}
	for i := range v {
		v[i] += amount * x[i]
	}
}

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
	lowerCrossProducts(cross, columns)
	for a := range cross {
		for b := range a {
			cross[b][a] = cross[a][b]
		}
	}
	return cross
}

// lowerCrossProducts is crossProducts for the lower triangle alone.
func lowerCrossProducts(dst, columns [][]float64) {
	for a, column := range columns {
		project(dst[a], columns[:a+1], column)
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

// pick returns the elements at the given places.
func pick[T any](values []T, places []int) []T {
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}

// pickRows returns a copy of the given rows.
func pickRows(columns [][]float64, rows []int) [][]float64 {
	picked := make([][]float64, len(columns))
	for j, column := range columns {
		picked[j] = pick(column, rows)
	}
	return picked
}

// span lists the integers in [from, to).
func span(from, to int) []int {
	places := make([]int, to-from)
	for i := range places {
		places[i] = from + i
	}
	return places
}

// zeros returns n zeros, in the buffer's storage if they fit.
func zeros(buffer []float64, n int) []float64 {
	if cap(buffer) < n {
		return make([]float64, n)
	}
	clear(buffer[:n])
	return buffer[:n]
}
