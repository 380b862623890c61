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
