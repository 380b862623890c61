package lab

import "math"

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
