package icm

import "math"

// An Integration is the way in which the integral over frequencies was computed.
type Integration int

// The ways to integrate.
const (
	// Factorised splits each instrument's table of sinc values into a thin factor. It is exact up to rounding.
	Factorised Integration = iota
	// Pairwise sums over all pairs of cells. It is exact.
	Pairwise
	// RandomFrequencies is the paper's Monte Carlo integral (its equation 36), for what the other two cannot hold.
	RandomFrequencies
)

// A kernel is the matrix K of prod_k sinc(c (z_ik - z_jk)) over cells (Bierens and Ginther, equation 37).
// It is read-only once built, so that goroutines can share it.
type kernel interface {
	// newImage allocates an image.
	newImage() *image
	// transform derives the rest of an image from its totals.
	transform(v *image)
	// product is a'Kb.
	product(a, b *image) float64
}

// An image is a vector over cells, with what a kernel made of it to take products cheaply.
type image struct {
	totals, transformed []float64
	scratch             [][]float64
}

// negligible is the statistic that rounding alone could give; a typical one is near 1.
const negligible = 1e-13

// form is v'Kv for the image's present totals.
func form(k kernel, v *image) float64 {
	k.transform(v)
	if value := k.product(v, v); value > negligible {
		return value
	}
	return 0
}

// mostPairwiseCells keeps half of K within 100 MB.
const mostPairwiseCells = 5000

// mostProductsPerCell is the work past which a factorisation gives way to random frequencies.
const mostProductsPerCell = 4 * mostFrequencies

// A recipe says how to build the kernel of one c. Workers build their own: it is far smaller than the kernel.
type recipe struct {
	C           float64
	Integration Integration
	Seed        uint64
	// Bytes is the size of the kernel.
	Bytes float64
}

// fallback returns the integration that needs no factorisation, and the multiplications up to which one is preferred.
func fallback(cells int) (other recipe, budget float64) {
	m := float64(cells)
	if cells > mostPairwiseCells {
		return recipe{Integration: RandomFrequencies, Bytes: 2 * m * float64(frequencyCount(cells))}, m * mostProductsPerCell
	}
	return recipe{Integration: Pairwise, Bytes: 4 * m * m}, m * m / 2
}

// chooseKernel takes the cheapest exact integration that fits, and otherwise random frequencies.
func chooseKernel(grouped *cells, c float64, seed uint64) recipe {
	other, budget := fallback(grouped.count())
	other.C, other.Seed = c, seed
	if factorised := newFactorised(grouped, c); factorised != nil && factorised.products() <= budget {
		return recipe{C: c, Integration: Factorised, Bytes: factorised.bytes()}
	}
	return other
}

func (r recipe) build(grouped *cells) kernel {
	switch r.Integration {
	case Factorised:
		return newFactorised(grouped, r.C)
	case Pairwise:
		return newPairwise(grouped, r.C)
	}
	return newFrequencies(grouped, r.C, r.Seed)
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(x) / x
}

// dot is the inner product over the length of a. Its long straight body is what Go's wasm runs fastest.
func dot[T float64 | int16](a []T, b []float64) float64 {
	var even, odd float64
	i := 0
	for ; i+8 <= len(a); i += 8 {
		x, y := (*[8]T)(a[i:]), (*[8]float64)(b[i:])
		even += float64(x[0])*y[0] + float64(x[2])*y[2] + float64(x[4])*y[4] + float64(x[6])*y[6]
		odd += float64(x[1])*y[1] + float64(x[3])*y[3] + float64(x[5])*y[5] + float64(x[7])*y[7]
	}
	for ; i < len(a); i++ {
		even += float64(a[i]) * b[i]
	}
	return even + odd
}
