// Package resample makes seeded draws: bootstrap samples, subsamples, blocks and multipliers.
//
// Draw i depends only on the seed and i, so draws can be computed in any order and by any number of workers.
// A resample is a vector of weights on the original rows, never a copy of the data. The mapping from seeds to draws
// is frozen: shared links depend on it.
package resample

import (
	"math"
	"math/bits"
)

// Rand is the random stream of one draw. It maps PCG's output to variates itself, because the standard library
// does not promise to keep its own mappings.
type Rand struct {
	state    pcg
	spare    uint32
	hasSpare bool
}

// NewRand returns the stream of the given draw.
func NewRand(seed uint64, draw int) Rand {
	high := mix(seed)
	return Rand{state: pcg{high, mix(high ^ mix(uint64(draw)))}}
}

// pcg is the state of math/rand/v2's PCG (O'Neill 2014, with the DXSM output), as a value. Its methods are small
// enough to be inlined, so that a loop can keep it in registers: in wasm, calls took half the time of a resample.
type pcg struct{ high, low uint64 }

func (s pcg) next() pcg {
	const (
		multiplierHigh, multiplierLow = 2549297995355413924, 4865540595714422341
		incrementHigh, incrementLow   = 6364136223846793005, 1442695040888963407
	)
	high, low := bits.Mul64(s.low, multiplierLow)
	low, carry := bits.Add64(low, incrementLow, 0)
	return pcg{high + s.high*multiplierLow + s.low*multiplierHigh + incrementHigh + carry, low}
}

func (s pcg) output() uint64 {
	x := (s.high ^ s.high>>32) * 0xda942042e4dd58b5
	return (x ^ x>>48) * (s.low | 1)
}

// mix is the output function of SplitMix64 (Steele, Lea and Flood 2014); it keeps neighbouring seeds unrelated.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Uint64 returns 64 random bits. It also serves as the seed of draws nested in this one.
func (r *Rand) Uint64() uint64 {
	r.state = r.state.next()
	return r.state.output()
}

func (r *Rand) uint32() uint32 {
	if r.hasSpare {
		r.hasSpare = false
		return r.spare
	}
	both := r.Uint64()
	r.spare, r.hasSpare = uint32(both>>32), true
	return uint32(both)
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
	return (float64(r.Uint64()>>12) + 0.5) / (1 << 52)
}

// Exponential returns a standard exponential variate.
func (r *Rand) Exponential() float64 { return -math.Log(r.Uniform()) }

// Normal returns a standard normal variate (Box and Muller 1958).
func (r *Rand) Normal() float64 {
	return math.Sqrt(2*r.Exponential()) * math.Cos(2*math.Pi*r.Uniform())
}
