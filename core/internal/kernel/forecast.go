package kernel

import (
	"slices"

	"tauscope/core/internal/lists"
)

// Work is what the statistics need, summed over c. It grows with the cells, and steeply with continuous instruments.
type Work struct {
	// Setup and PerDraw count multiplications: to build the kernels, and to compute the statistics once.
	Setup, PerDraw float64
	// Bytes is the most that the kernels hold at one time.
	Bytes float64
}

// shortLoops is what a factorisation's multiplication costs, against one in a long inner product (measured in wasm).
const shortLoops = 2

// Forecast estimates the work of a test without building any kernel.
func Forecast(instruments [][]float64, c []float64) (work Work) {
	const mostRows, mostLevels = 30_000, 100
	var sample [][]float64
	growth := 1.0
	for _, instrument := range instruments {
		if values := evenlySpaced(instrument, mostRows); slices.Min(values) < slices.Max(values) {
			sample, growth = append(sample, values), float64(len(instrument))/float64(len(values))
		}
	}
	if sample == nil {
		return work
	}
	grouped := GroupRows(sample)
	// The rows left out add cells about as often as the sampled ones did.
	growth = 1 + (growth-1)*float64(grouped.Count())/float64(len(grouped.Of))
	m, levels := growth*float64(grouped.Count()), 0.0
	for k, x := range grouped.Axes {
		// A table's rank hardly depends on the number of its levels.
		levels, grouped.Axes[k].Z = levels+growth*float64(len(x.Z)), evenlySpaced(x.Z, mostLevels)
	}
	axes, largest := float64(len(grouped.Axes)), 0.0
	for _, c := range c {
		other, budget := fallback(int(m))
		one := Work{Setup: m * (4*levels + axes*m), PerDraw: m * m / 2, Bytes: other.Bytes}
		if other.Integration == RandomFrequencies {
			waves := m * float64(frequencyCount(int(m)))
			one.Setup, one.PerDraw = waves*(2*axes+10), waves
		}
		if f := newFactorised(grouped, c); f != nil && growth*f.products() <= budget {
			rank := float64(slices.Max(f.ranks))
			one = Work{Setup: levels * rank * (rank + 40), PerDraw: shortLoops * growth * f.products(), Bytes: 16*levels*rank + 8*float64(f.sizes[0])}
		}
		work.Bytes += one.Bytes
		work.Setup, work.PerDraw, largest = work.Setup+one.Setup, work.PerDraw+one.PerDraw, max(largest, one.Bytes)
	}
	work.Bytes = min(work.Bytes, max(largest, MostBytes))
	return work
}

func evenlySpaced(values []float64, most int) []float64 {
	if len(values) <= most {
		return values
	}
	return lists.Map(lists.Span(0, most), func(j int) float64 { return values[int64(j)*int64(len(values)-1)/int64(most-1)] })
}
