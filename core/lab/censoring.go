package lab

import (
	"math"
	"slices"
)

// censoringScale finds the scale at which the share censored, which falls as the scale grows, equals the target.
// No censoring is an infinite scale.
func censoringScale(target float64, share func(scale float64) float64) float64 {
	if target == 0 {
		return math.Inf(1)
	}
	low, high := -20.0, 40.0 // logarithms
	for high-low > 1e-7 {
		if middle := (low + high) / 2; share(math.Exp(middle)) > target {
			low = middle
		} else {
			high = middle
		}
	}
	return math.Exp(low)
}

// censoredPaperColumn is the place of a setting in Tables 2.1 and 3.1 of Sant'Anna (2015).
func censoredPaperColumn(n int, censored float64) (column int, tabled bool) {
	size, share := slices.Index([]int{100, 300, 1000}, n), slices.Index([]float64{0, 0.1, 0.3}, censored)
	return 3*size + share, size >= 0 && share >= 0
}
