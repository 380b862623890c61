package vertex

import "math"

// The vectors here have one element per term. At that length gonum's floats costs more in calls and checks than in
// arithmetic, most of all in wasm; these are inlined.

// dot sums over the length of a.
func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, value := range a {
		sum += value * b[i]
	}
	return sum
}

func norm(a []float64) float64 { return math.Sqrt(dot(a, a)) }

// addScaled adds factor times a to dst, over the length of dst.
func addScaled(dst []float64, factor float64, a []float64) {
	a = a[:len(dst)]
	for i, value := range a {
		dst[i] += factor * value
	}
}

func scale(dst []float64, factor float64) {
	for i := range dst {
		dst[i] *= factor
	}
}

// isNegative is the sign bit. Arithmetic on it replaces branches that random data would mispredict half the time.
func isNegative(x float64) uint { return uint(math.Float64bits(x) >> 63) }

// isZero is one for zero, and zero for a positive number.
func isZero(count int) int { return int(uint64(int64(count-1)) >> 63) }

func setIdentity(dst []float64, size int) {
	clear(dst)
	for j := range size {
		dst[j*size+j] = 1
	}
}

// carve cuts the first size elements off a pool, so that many small vectors take one allocation.
func carve(pool *[]float64, size int) []float64 {
	part := (*pool)[:size:size]
	*pool = (*pool)[size:]
	return part
}

// resize returns a slice of the given length, with arbitrary contents, in the old one's memory if that is enough.
func resize[T any](old []T, size int) []T {
	if cap(old) < size {
		return make([]T, size, max(size, cap(old)*3/2))
	}
	return old[:size]
}

// golden is 2^64 divided by the golden ratio, the usual multiplier for hashing.
const golden = 0x9e3779b97f4a7c15

// scatter maps each index to a fixed number in (-1, 1), with no linear relation among them.
func scatter(index int) float64 {
	x := uint64(index+1) * golden
	x = (x ^ x>>31) * golden
	x = (x ^ x>>29) * golden
	return float64(int64(x)) / (1 << 63)
}
