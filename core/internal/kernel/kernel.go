// Package kernel computes the quadratic form that is the ICM statistic (Bierens and Ginther 2001), without an n × n matrix.
// An instrument is a column of values, one for each row.
package kernel

import "math"

// An Integration is a way to compute the integral over frequencies.
type Integration int

// The ways to integrate. Each has a file of its own.
const (
	Factorised Integration = iota
	Pairwise
	RandomFrequencies
)

// A Kernel is the matrix K of prod_k sinc(c (z_ik - z_jk)) over cells (Bierens and Ginther, equation 37).
// It is read-only once built, so that goroutines can share it.
type Kernel interface {
	// NewImage allocates an image.
	NewImage() *Image
	// Transform derives the rest of an image from its totals.
	Transform(v *Image)
	// Product is a'Kb.
	Product(a, b *Image) float64
}

// An Image is a vector over cells, with what a kernel made of it to take products cheaply.
type Image struct {
	Totals, transformed []float64
	scratch             [][]float64
}

// Negligible is the statistic that rounding alone could give; a typical one is near 1.
const Negligible = 1e-13

// Form is v'Kv for the image's present totals.
func Form(k Kernel, v *Image) float64 {
	k.Transform(v)
	if value := k.Product(v, v); value > Negligible {
		return value
	}
	return 0
}

// MonteCarlo returns the number of a kernel's random frequencies, and the error that they leave in the Form just taken
// of v. Both are zero for an exact kernel.
func MonteCarlo(k Kernel, v *Image) (count int, se float64) {
	if random, ok := k.(*frequencies); ok {
		return len(random.waves), random.standardError(v)
	}
	return 0, 0
}

// MostBytes is the most that the kernels of one round of draws may hold together.
const MostBytes = 150e6

// mostPairwiseCells keeps half of K within 100 MB.
const mostPairwiseCells = 5000

// mostProductsPerCell is the work past which a factorisation gives way to random frequencies.
const mostProductsPerCell = 4 * mostFrequencies

// A Recipe says how to build the kernel of one c. Workers build their own: it is far smaller than the kernel.
type Recipe struct {
	C           float64
	Integration Integration
	Seed        uint64
	// Bytes is the size of the kernel.
	Bytes float64
}

// fallback returns the integration that needs no factorisation, and the multiplications up to which one is preferred.
func fallback(cells int) (other Recipe, budget float64) {
	m := float64(cells)
	if cells > mostPairwiseCells {
		return Recipe{Integration: RandomFrequencies, Bytes: 2 * m * float64(frequencyCount(cells))}, m * mostProductsPerCell
	}
	return Recipe{Integration: Pairwise, Bytes: 4 * m * m}, m * m / 2
}

// Choose takes the cheapest exact integration that fits, and otherwise random frequencies.
func Choose(grouped *Cells, c float64, seed uint64) Recipe {
	other, budget := fallback(grouped.Count())
	other.C, other.Seed = c, seed
	if factorised := newFactorised(grouped, c); factorised != nil && factorised.products() <= budget {
		return Recipe{C: c, Integration: Factorised, Bytes: factorised.bytes()}
	}
	return other
}

// Build makes the kernel.
func (r Recipe) Build(grouped *Cells) Kernel {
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

// Dot is the inner product over the length of a. Its long straight body is what Go's wasm runs fastest.
func Dot[T float64 | int16](a []T, b []float64) float64 {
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
