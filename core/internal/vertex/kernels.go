package vertex

// These are the loops that take most of the time, in plain Go; kernels_simd.go has their twins for wasm. Every length
// is a whole number of blocks. They work on half a block at a time, which is what amd64's registers hold.

const halfBlock = blockRows / 2

// multiplyScalar sets dst to the matrix's first len(v) columns times v, on len(dst) rows.
func multiplyScalar(dst, matrix []float64, terms int, v []float64) {
	for i := 0; i < len(dst); i += halfBlock {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		place := rowStart(i, terms)
		for _, factor := range v {
			// With one array of eight, the compiler would load all before adding any, and run out of registers.
			c := (*[4]float64)(matrix[place : place+4])
			s0, s1, s2, s3 = s0+factor*c[0], s1+factor*c[1], s2+factor*c[2], s3+factor*c[3]
			c = (*[4]float64)(matrix[place+4 : place+8])
			s4, s5, s6, s7 = s4+factor*c[0], s5+factor*c[1], s6+factor*c[2], s7+factor*c[3]
			place += blockRows
		}
		out := (*[halfBlock]float64)(dst[i : i+halfBlock])
		out[0], out[1], out[2], out[3], out[4], out[5], out[6], out[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

// accumulateScalar adds u times the matrix's first len(sums) columns to sums, on len(u) rows.
func accumulateScalar(sums, matrix []float64, terms int, u []float64) {
	for i := 0; i < len(u); i += halfBlock {
		w, place := (*[halfBlock]float64)(u[i:i+halfBlock]), rowStart(i, terms)
		w0, w1, w2, w3, w4, w5, w6, w7 := w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7]
		for j := range sums {
			c := (*[halfBlock]float64)(matrix[place : place+halfBlock])
			sums[j] += (w0*c[0] + w1*c[1] + (w2*c[2] + w3*c[3])) + (w4*c[4] + w5*c[5] + (w6*c[6] + w7*c[7]))
			place += blockRows
		}
	}
}

// subtractScalar takes step times rise from residual.
func subtractScalar(residual []float64, step float64, rise []float64) {
	for i := 0; i < len(residual); i += 4 {
		r, a := (*[4]float64)(residual[i:i+4]), (*[4]float64)(rise[i:i+4])
		r[0], r[1], r[2], r[3] = r[0]-step*a[0], r[1]-step*a[1], r[2]-step*a[2], r[3]-step*a[3]
	}
}

// crossingsScalar finds the first block, from the given row on, in which some row changes sides within a step of
// 1/inverseBound: its side times (rise - inverseBound residual) exceeds least. It returns the block's first row and a
// bit for each such row, or no bits if there is no such block.
func crossingsScalar(b *band, from int, inverseBound, least float64) (first int, rows uint) {
	for first = from; first < len(b.rise); first += blockRows {
		rise, residual, side := blockAt(b.rise, first), blockAt(b.residual, first), blockAt(b.side, first)
		for k := blockRows - 1; k > 0; k -= 2 {
			rows = rows<<2 | isNegative(least-side[k]*(rise[k]-inverseBound*residual[k]))<<1 |
				isNegative(least-side[k-1]*(rise[k-1]-inverseBound*residual[k-1]))
		}
		if rows != 0 {
			break
		}
	}
	return first, rows
}
