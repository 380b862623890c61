package count

import "math"

// cramerSurvival is the upper tail of the Cramér-von Mises law, the integral of a squared Brownian bridge, by the
// alternating series of Smirnov (1936):
//
//	(2 / pi) sum over k of (-1)^(k+1) times the integral from (2k-1) pi to 2k pi of exp(-x t^2 / 2) / sqrt(-t sin t).
//
// Gauss-Chebyshev nodes absorb the singularities at both ends of each integral.
func cramerSurvival(x float64) float64 {
	const nodes, certain = 64, 0.003 // below certain, the tail is 1 to every digit
	if x < certain {
		return 1
	}
	total := 0.0
	for start, sign := math.Pi, 1.0; ; start, sign = start+2*math.Pi, -sign {
		term := 0.0
		for i := range nodes {
			sine, cosine := math.Sincos((float64(i) + 0.5) * math.Pi / nodes)
			t := start + math.Pi/2*(1+cosine)
			term += math.Pi / nodes * sine * math.Exp(-x*t*t/2) / math.Sqrt(-t*math.Sin(t))
		}
		if total += sign * term; !(term > 1e-16*total) {
			return min(total, 1)
		}
	}
}

// cramerQuantile inverts cramerSurvival by bisection.
func cramerQuantile(level float64) float64 {
	low, high := 0.0, 8.0
	for range 40 {
		if middle := (low + high) / 2; cramerSurvival(middle) > 1-level {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
