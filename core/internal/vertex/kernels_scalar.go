//go:build !(wasm && goexperiment.simd)

package vertex

func multiply(dst, matrix []float64, terms int, v []float64) { multiplyScalar(dst, matrix, terms, v) }

func accumulate(sums, matrix []float64, terms int, u []float64) {
	accumulateScalar(sums, matrix, terms, u)
}

func subtract(residual []float64, step float64, rise []float64) { subtractScalar(residual, step, rise) }

func crossings(b *band, from int, inverseBound, least float64) (first int, rows uint) {
	return crossingsScalar(b, from, inverseBound, least)
}
