package vertex

// A matrix is stored in blocks of 16 rows, and within a block column after column. A kernel then keeps a block's sums
// in registers and reads memory in order, with one bounds check for 16 elements. Rows past the last hold finite values.
const blockRows = 16

type block = [blockRows]float64

// padded rounds a number of rows up to whole blocks.
func padded(rows int) int { return (rows + blockRows - 1) &^ (blockRows - 1) }

// rowStart is the place of a row's first element; the others follow at steps of blockRows.
func rowStart(row, terms int) int { return (row&^(blockRows-1))*terms + row&(blockRows-1) }

func blockAt(values []float64, place int) *block { return (*block)(values[place : place+blockRows]) }

func copyRow(dst, matrix []float64, row int) {
	place := rowStart(row, len(dst))
	for j := range dst {
		dst[j] = matrix[place+j*blockRows]
	}
}

// addRow adds factor times a row to dst.
func addRow(dst []float64, factor float64, matrix []float64, row int) {
	place := rowStart(row, len(dst))
	for j := range dst {
		dst[j] += factor * matrix[place+j*blockRows]
	}
}

// multiplyScalar sets dst to the matrix's first len(v) columns times v, on len(dst) rows: a whole number of blocks.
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

// accumulateScalar adds u times the matrix's first len(sums) columns to sums, on len(u) rows: a whole number of blocks.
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
