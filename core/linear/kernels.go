package linear

// The work that grows with the rows goes through these kernels. WebAssembly pays for each turn of a loop and gonum has
// no fast kernels there, so whole blocks of rows are written out, in blocks.go and its SIMD twin.

const blockRows = 16

type block = [blockRows]float64

func blockAt(values []float64, i int) *block { return (*block)(values[i : i+blockRows]) }

// addProducts adds to dst each column's product with v on rows [from, to), with weights unless those are nil.
func addProducts(dst []float64, columns [][]float64, v, weights []float64, from, to int) {
	rest := to - (to-from)%blockRows
	addBlockProducts(dst, columns, v, weights, from, rest)
	for i := rest; i < to; i++ {
		x := v[i]
		if weights != nil {
			x *= weights[i]
		}
		for j, column := range columns {
			dst[j] += x * column[i]
		}
	}
}

// project writes each column's product with v into dst.
func project(dst []float64, columns [][]float64, v []float64) {
	clear(dst)
	addProducts(dst, columns, v, nil, 0, len(v))
}

// accumulate adds scale times the given combination of the columns to v.
func accumulate(v []float64, scale float64, columns [][]float64, amounts []float64) {
	rest := len(v) - len(v)%blockRows
	accumulateBlocks(v[:rest], scale, columns, amounts)
	for i := rest; i < len(v); i++ {
		x := v[i]
		for j, column := range columns {
			x += scale * amounts[j] * column[i]
		}
		v[i] = x
	}
}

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

// multiply writes x times y into dst.
func multiply(dst, x, y []float64) {
	for len(dst) >= 4 && len(x) >= 4 && len(y) >= 4 {
		dst[0], dst[1], dst[2], dst[3] = x[0]*y[0], x[1]*y[1], x[2]*y[2], x[3]*y[3]
		dst, x, y = dst[4:], x[4:], y[4:]
	}
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}
