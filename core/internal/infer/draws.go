// Package infer holds the inference that all methods share: sample quantiles, and p values, critical values and
// uniform bands from draws.
package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// tieTolerance is the relative gap within which a draw counts as equal to the statistic.
const tieTolerance = 1e-10

// Sorted returns a sorted copy.
func Sorted(values []float64) []float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return sorted
}

// Quantile interpolates in sorted values as R's default does (type 7 of Hyndman and Fan 1996). It is NaN for no values.
func Quantile(sorted []float64, tau float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	place := tau * float64(len(sorted)-1)
	below := int(place)
	if below+1 >= len(sorted) || sorted[below] == sorted[below+1] {
		return sorted[below]
	}
	return sorted[below] + (place-float64(below))*(sorted[below+1]-sorted[below])
}

// IQR is the interquartile range of values in any order.
func IQR(values []float64) float64 {
	sorted := Sorted(values)
	return Quantile(sorted, 0.75) - Quantile(sorted, 0.25)
}

// StandardError is the standard deviation of the draws, or NaN for fewer than two.
func StandardError(draws []float64) float64 {
	if len(draws) < 2 {
		return math.NaN()
	}
	return stat.StdDev(draws, nil)
}

// PValue is the share of draws at least as large as the statistic, ties up to rounding included.
func PValue(statistic float64, draws []float64) float64 {
	if math.IsNaN(statistic) || len(draws) == 0 {
		return math.NaN()
	}
	threshold := statistic * (1 - math.Copysign(tieTolerance, statistic))
	count := 0
	for _, draw := range draws {
		if draw >= threshold {
			count++
		}
	}
	return float64(count) / float64(len(draws))
}

// Critical is draw number ceil(level (B + 1)) in order, or the largest where the draws are too few for that.
func Critical(level float64, draws []float64) float64 {
	return OrderStatistic(Sorted(draws), level)
}

// OrderStatistic is Critical for draws that are already sorted.
func OrderStatistic(sorted []float64, level float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	// The slack keeps 0.95 * 1000 from rounding up to draw 951.
	rank := int(math.Ceil(level*float64(len(sorted)+1) - 1e-9))
	return sorted[min(max(rank, 1), len(sorted))-1]
}

// Percentile is the interval between two quantiles of the sorted draws of an estimate.
func Percentile(sorted []float64, level float64) (lower, upper float64) {
	return Quantile(sorted, (1-level)/2), Quantile(sorted, (1+level)/2)
}

// Studentised is the equal-tailed interval from the sorted draws of an estimate's t ratio.
func Studentised(estimate, se float64, sorted []float64, level float64) (lower, upper float64) {
	return estimate - se*OrderStatistic(sorted, (1+level)/2), estimate - se*OrderStatistic(sorted, (1-level)/2)
}

// SupT is the critical value of a uniform band: that of the largest |deviation(draw, point)| / se[point] over points.
// Points whose standard error is zero or missing are left out and counted; with none left the value is NaN.
func SupT(level float64, draws int, se []float64, deviation func(draw, point int) float64) (critical float64, skipped int) {
	maxima := make([]float64, draws)
	for point, scale := range se {
		if !(scale > 0) {
			skipped++
			continue
		}
		for draw := range maxima {
			maxima[draw] = max(maxima[draw], math.Abs(deviation(draw, point))/scale)
		}
	}
	if skipped == len(se) {
		return math.NaN(), skipped
	}
	return Critical(level, maxima), skipped
}
