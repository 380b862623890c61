//go:build !(wasm && goexperiment.simd)

package linear

// addBlockProducts is addProducts for whole blocks of rows.
func addBlockProducts(dst []float64, columns [][]float64, v, weights []float64, from, to int) {
	dst = dst[:len(columns)]
	for i := from; i < to; i += blockRows {
		x := blockAt(v, i)
		x0, x1, x2, x3, x4, x5, x6, x7 := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]
		x8, x9, x10, x11, x12, x13, x14, x15 := x[8], x[9], x[10], x[11], x[12], x[13], x[14], x[15]
		if weights != nil {
			w := blockAt(weights, i)
			x0, x1, x2, x3 = x0*w[0], x1*w[1], x2*w[2], x3*w[3]
			x4, x5, x6, x7 = x4*w[4], x5*w[5], x6*w[6], x7*w[7]
			x8, x9, x10, x11 = x8*w[8], x9*w[9], x10*w[10], x11*w[11]
			x12, x13, x14, x15 = x12*w[12], x13*w[13], x14*w[14], x15*w[15]
		}
		for j, column := range columns {
			c := blockAt(column, i)
			front := (x0*c[0] + x1*c[1] + x2*c[2] + x3*c[3]) + (x4*c[4] + x5*c[5] + x6*c[6] + x7*c[7])
			back := (x8*c[8] + x9*c[9] + x10*c[10] + x11*c[11]) + (x12*c[12] + x13*c[13] + x14*c[14] + x15*c[15])
			dst[j] += front + back
		}
	}
}

// accumulateBlocks is accumulate for whole blocks of rows.
func accumulateBlocks(v []float64, scale float64, columns [][]float64, amounts []float64) {
	amounts = amounts[:len(columns)]
	for i := 0; i < len(v); i += blockRows {
		x := blockAt(v, i)
		x0, x1, x2, x3, x4, x5, x6, x7 := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]
		x8, x9, x10, x11, x12, x13, x14, x15 := x[8], x[9], x[10], x[11], x[12], x[13], x[14], x[15]
		for j, column := range columns {
			c, a := blockAt(column, i), scale*amounts[j]
			x0, x1, x2, x3 = x0+a*c[0], x1+a*c[1], x2+a*c[2], x3+a*c[3]
			x4, x5, x6, x7 = x4+a*c[4], x5+a*c[5], x6+a*c[6], x7+a*c[7]
			x8, x9, x10, x11 = x8+a*c[8], x9+a*c[9], x10+a*c[10], x11+a*c[11]
			x12, x13, x14, x15 = x12+a*c[12], x13+a*c[13], x14+a*c[14], x15+a*c[15]
		}
		x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7] = x0, x1, x2, x3, x4, x5, x6, x7
		x[8], x[9], x[10], x[11], x[12], x[13], x[14], x[15] = x8, x9, x10, x11, x12, x13, x14, x15
	}
}
