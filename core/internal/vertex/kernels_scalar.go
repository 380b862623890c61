package vertex

func multiply(dst, matrix []float64, terms int, v []float64) { multiplyScalar(dst, matrix, terms, v) }

func accumulate(sums, matrix []float64, terms int, u []float64) {
	accumulateScalar(sums, matrix, terms, u)
}
