package kernel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// factorTolerance bounds the error of each entry of an instrument's table.
	factorTolerance = 1e-14
	// A table's rank is about c + 10, however many values its instrument has.
	highestRank = 150
	// mostFeatures and mostFactorEntries keep an image within 8 MB and a factor within 240 MB.
	mostFeatures      = 1 << 20
	mostFactorEntries = 30 << 20
)

// factorised writes K = LL', where a cell's row of L is the Kronecker product of one short row per instrument.
// L is never formed. Cells that agree on the first instruments are neighbours, so L't is summed along the last
// instrument first, and each sum is multiplied out once for the whole run of cells.
type factorised struct {
	cells *Cells
	// factors holds, for each axis, its table's factor, level after level.
	factors [][]float64
	ranks   []int
	// sizes[k] is the product of the ranks from axis k on.
	sizes []int
	// changes is the first axis on which each cell differs from the next.
	changes []int32
}

// newFactorised returns nil where the factor would be too large.
func newFactorised(grouped *Cells, c float64) *factorised {
	axes := len(grouped.Axes)
	f := &factorised{cells: grouped, factors: make([][]float64, axes), ranks: make([]int, axes), sizes: make([]int, axes)}
	size := 1
	for k, x := range slices.Backward(grouped.Axes) {
		if f.factors[k], f.ranks[k] = sincFactor(x.Z, c, min(highestRank, mostFeatures/size, mostFactorEntries/len(x.Z))); f.factors[k] == nil {
			return nil
		}
		size *= f.ranks[k]
		f.sizes[k] = size
	}
	f.changes = make([]int32, grouped.Count())
	for cell := range grouped.Count() - 1 {
		f.changes[cell] = int32(slices.IndexFunc(grouped.Axes, func(x axis) bool { return x.Level[cell] != x.Level[cell+1] }))
	}
	return f
}

// sincFactor is the pivoted Cholesky factor of the table sinc(c (z_i - z_j)), by rows, or nil if it has more than
// mostColumns columns. It computes only the table's pivot columns.
func sincFactor(z []float64, c float64, mostColumns int) (factor []float64, rank int) {
	var columns [][]float64
	left := slices.Repeat([]float64{1}, len(z))
	for pivot := 0; left[pivot] > factorTolerance; pivot = floats.MaxIdx(left) {
		if len(columns) == mostColumns {
			return nil, 0
		}
		column := make([]float64, len(z))
		for i := range column {
			column[i] = sinc(c * (z[i] - z[pivot]))
		}
		for _, earlier := range columns {
			floats.AddScaled(column, -earlier[pivot], earlier)
		}
		floats.Scale(1/math.Sqrt(left[pivot]), column)
		for i, x := range column {
			left[i] -= x * x
		}
		left[pivot] = 0
		columns = append(columns, column)
	}
	factor = make([]float64, 0, len(z)*len(columns))
	for i := range z {
		for _, column := range columns {
			factor = append(factor, column[i])
		}
	}
	return factor, len(columns)
}

// products counts the multiplications of one transform.
func (f *factorised) products() (count float64) {
	for _, changed := range f.changes {
		for _, size := range f.sizes[changed:] {
			count += float64(size)
		}
	}
	return count
}

func (f *factorised) bytes() (bytes float64) {
	for k, factor := range f.factors {
		bytes += 8 * float64(len(factor)+f.sizes[k])
	}
	return bytes
}

// NewImage keeps in scratch[k] the running sum over the axes from k on.
func (f *factorised) NewImage() *Image {
	v := &Image{Totals: make([]float64, f.cells.Count())}
	for _, size := range f.sizes {
		v.scratch = append(v.scratch, make([]float64, size))
	}
	v.transformed = v.scratch[0]
	return v
}

func (f *factorised) Transform(v *Image) {
	clear(v.transformed)
	last := len(f.ranks) - 1
	for cell, total := range v.Totals {
		floats.AddScaled(v.scratch[last], total, f.row(last, cell))
		for k := last - 1; k >= int(f.changes[cell]); k-- {
			inner := v.scratch[k+1]
			for r, loading := range f.row(k, cell) {
				if loading != 0 {
					floats.AddScaled(v.scratch[k][r*len(inner):][:len(inner)], loading, inner)
				}
			}
			clear(inner)
		}
	}
}

func (f *factorised) row(k, cell int) []float64 {
	return f.factors[k][int(f.cells.Axes[k].Level[cell])*f.ranks[k]:][:f.ranks[k]]
}

func (f *factorised) Product(a, b *Image) float64 { return Dot(a.transformed, b.transformed) }
