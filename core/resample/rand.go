// Package resample makes seeded draws: bootstrap samples, subsamples, blocks and multipliers.
//
// Draw i depends only on the seed and i, so draws can be computed in any order and by any number of workers.
// A resample is a vector of weights on the original rows, never a copy of the data. The mapping from seeds to draws
// is frozen: shared links depend on it.
package resample

import (
	"math"
	"math/rand/v2"
)

// Rand is the random stream of one draw. It maps PCG's output to variates itself, because the standard library
// does not promise to keep its own mappings.
type Rand struct {
	source   rand.PCG
	spare    uint32
	hasSpare bool
}

// NewRand returns the stream of the given draw.
func NewRand(seed uint64, draw int) Rand {
	var r Rand
	high := mix(seed)
	r.source.Seed(high, mix(high^mix(uint64(draw))))
	return r
}

// mix is the output function of SplitMix64 (Steele, Lea and Flood 2014); it keeps neighbouring seeds unrelated.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Uint64 returns 64 random bits. It also serves as the seed of draws nested in this one.
func (r *Rand) Uint64() uint64 { return r.source.Uint64() }

func (r *Rand) uint32() uint32 {
	if r.hasSpare {
		r.hasSpare = false
		return r.spare
	}
	bits := r.source.Uint64()
	r.spare, r.hasSpare = uint32(bits>>32), true
	return uint32(bits)
}

// IntN returns an integer in [0, n) without bias (Lemire 2019), for 0 < n < 2^32.
func (r *Rand) IntN(n int) int {
	bound := uint32(n)
	for {
		product := uint64(r.uint32()) * uint64(bound)
		if low := uint32(product); low >= bound || low >= -bound%bound {
			return int(product >> 32)
		}
	}
}

// Uniform returns a number strictly between 0 and 1.
func (r *Rand) Uniform() float64 {
	return (float64(r.source.Uint64()>>12) + 0.5) / (1 << 52)
}

// Exponential returns a standard exponential variate.
func (r *Rand) Exponential() float64 { return -math.Log(r.Uniform()) }

// Normal returns a standard normal variate (Box and Muller 1958).
func (r *Rand) Normal() float64 {
	return math.Sqrt(2*r.Exponential()) * math.Cos(2*math.Pi*r.Uniform())
}
