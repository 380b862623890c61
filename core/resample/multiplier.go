package resample

import "math"

// A Law is the distribution of a multiplier. Each has mean 0 and variance 1.
type Law int

// The multipliers' laws.
const (
	// Rademacher is -1 or 1.
	Rademacher Law = iota
	// Webb has six points, for few clusters (Webb 2023).
	Webb
	// Mammen has two points and a third moment of 1 (Mammen 1993).
	Mammen
)

// Multiplier draws the random factors of a wild or multiplier bootstrap. Clusters are as in Scheme: the rows of one
// cluster share a factor.
type Multiplier struct {
	Draws    int
	Seed     uint64
	Clusters []int
	Law      Law
}

// Fill overwrites factors, one per row, with those of the given draw.
func (m Multiplier) Fill(draw int, factors []float64) {
	byCluster(m.Clusters, factors, func(units []float64) {
		random := NewRand(m.Seed, draw)
		switch m.Law {
		case Rademacher:
			fillSigns(&random, units)
		case Webb:
			points := [6]float64{-math.Sqrt(1.5), -1, -math.Sqrt(0.5), math.Sqrt(0.5), 1, math.Sqrt(1.5)}
			for i := range units {
				units[i] = points[random.IntN(len(points))]
			}
		case Mammen:
			fillMammen(&random, units)
		}
	})
}

func fillSigns(random *Rand, units []float64) {
	var bits uint64
	for i := range units {
		if i%64 == 0 {
			bits = random.Uint64()
		}
		units[i] = float64(int(bits&1)*2 - 1)
		bits >>= 1
	}
}

// fillMammen takes two factors from each 64 bits, without a branch: one that mispredicts cost a fifth of a wasm draw.
func fillMammen(random *Rand, units []float64) {
	const lowShare = math.Phi / (2*math.Phi - 1) // (sqrt(5) + 1) / (2 sqrt(5))
	points, threshold := [2]float64{math.Phi, 1 - math.Phi}, uint64(math.Ceil(lowShare*(1<<32)))
	for i, state := 0, random.state; i < len(units); i += 2 {
		state = state.next()
		both := state.output()
		if units[i] = points[(both&math.MaxUint32-threshold)>>63]; i+1 < len(units) {
			units[i+1] = points[(both>>32-threshold)>>63]
		}
	}
}
