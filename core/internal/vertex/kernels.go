package vertex

// These are the loops that take most of the time, in plain Go. kernels_simd.go has their twins for wasm, which add in
// the same order. Every length is a whole number of blocks.

// multiplyScalar sets dst to the matrix's first len(v) columns times v, on len(dst) rows.
func multiplyScalar(dst, matrix []float64, terms int, v []float64) {
	for i := 0; i < len(dst); i += blockRows / 2 {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		place := rowStart(i, terms)
		for _, factor := range v {
			c := (*[blockRows / 2]float64)(matrix[place : place+blockRows/2])
			s0, s1, s2, s3 = s0+factor*c[0], s1+factor*c[1], s2+factor*c[2], s3+factor*c[3]
			s4, s5, s6, s7 = s4+factor*c[4], s5+factor*c[5], s6+factor*c[6], s7+factor*c[7]
			place += blockRows
		}
		out := (*[blockRows / 2]float64)(dst[i : i+blockRows/2])
		out[0], out[1], out[2], out[3], out[4], out[5], out[6], out[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

// accumulateScalar adds u times the matrix's first len(sums) columns to sums, on len(u) rows.
func accumulateScalar(sums, matrix []float64, terms int, u []float64) {
	for i := 0; i < len(u); i += blockRows {
		w, place := blockAt(u, i), i*terms
		for j := range sums {
			c := blockAt(matrix, place)
			even := (w[0]*c[0] + w[2]*c[2] + (w[4]*c[4] + w[6]*c[6])) + (w[8]*c[8] + w[10]*c[10] + (w[12]*c[12] + w[14]*c[14]))
			odd := (w[1]*c[1] + w[3]*c[3] + (w[5]*c[5] + w[7]*c[7])) + (w[9]*c[9] + w[11]*c[11] + (w[13]*c[13] + w[15]*c[15]))
			sums[j] += even + odd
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
