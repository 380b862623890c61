// Package kerneltest holds the plain ICM statistic, against which tests check the fast ones.
package kerneltest

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// DoubleSum is equation 23 of Bierens and Ginther (2001), as printed.
func DoubleSum(instruments [][]float64, residuals []float64, tau, c float64) (sum float64) {
	var z [][]float64
	for _, instrument := range instruments {
		mean, sd := stat.PopMeanStdDev(instrument, nil)
		bounded := make([]float64, len(residuals))
		for i, x := range instrument {
			bounded[i] = math.Atan((x - mean) / sd)
		}
		z = append(z, bounded)
	}
	score := func(u float64) float64 {
		if u != 0 {
			u = math.Copysign(1, u)
		}
		return (u + 2*tau - 1) / (2 * math.Sqrt(tau*(1-tau)))
	}
	for i, u := range residuals {
		for j, v := range residuals {
			term := score(u) * score(v)
			for _, bounded := range z {
				if x := c * (bounded[i] - bounded[j]); x != 0 {
					term *= math.Sin(x) / x
				}
			}
			sum += term
		}
	}
	return sum / float64(len(residuals))
}
