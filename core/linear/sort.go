package linear

import (
	"math"
	"slices"
)

// sortDraws sorts numbers without NaN in place. Long lists go by their bits, least significant first: comparison
// sorting took a quarter of a wild cluster bootstrap's time in WebAssembly.
func sortDraws(draws []float64) {
	const digitBits, fewest = 11, 4096
	if len(draws) < fewest {
		slices.Sort(draws)
		return
	}
	from, to := draws, make([]float64, len(draws))
	// There are six digits, so the last pass ends in draws.
	for shift := 0; shift < 64; shift += digitBits {
		digit := func(x float64) uint64 {
			bits := math.Float64bits(x)
			return (bits ^ (uint64(int64(bits)>>63) | 1<<63)) >> shift & (1<<digitBits - 1)
		}
		var places [1 << digitBits]int
		for _, x := range from {
			places[digit(x)]++
		}
		total := 0
		for d, count := range places {
			places[d], total = total, total+count
		}
		for _, x := range from {
			d := digit(x)
			to[places[d]] = x
			places[d]++
		}
		from, to = to, from
	}
}
