package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/internal/lists"
)

// cells merges the rows that have the same regressors. A pairs draw then needs of each cell only its count, its mean
// residual and the sum of squares about that mean, so its products cost what the cells do and not the rows.
type cells struct {
	// Of gives each row's cell, and Deviations its residual less that of the cell's first row.
	Of         []int32
	Deviations []float64
}

// newCells returns the cells and the first row of each, or nil if they would not halve the rows.
func newCells(x *mat.Dense, weights, residuals []float64) (c *cells, firsts []int) {
	c = &cells{Of: make([]int32, len(residuals)), Deviations: make([]float64, len(residuals))}
	known := map[uint64]int32{}
	for i := range residuals {
		row, hash := x.RawRowView(i), uint64(0)
		if weights != nil {
			hash = math.Float64bits(weights[i])
		}
		for _, value := range row {
			hash = (hash ^ hash>>29 ^ math.Float64bits(value)) * 0x9e3779b97f4a7c15
		}
		cell, seen := known[hash]
		if !seen || !slices.Equal(row, x.RawRowView(firsts[cell])) || weights != nil && weights[i] != weights[firsts[cell]] {
			cell, firsts = int32(len(firsts)), append(firsts, i)
			known[hash] = cell
		}
		if 2*len(firsts) > len(residuals) {
			return nil, nil
		}
		c.Of[i], c.Deviations[i] = cell, residuals[i]-residuals[firsts[cell]]
	}
	return c, firsts
}

// merge takes the rows that have the same regressors as one, where that pays.
func (p *pairsSampler) merge(x *mat.Dense, weights []float64) {
	var firsts []int
	if p.Cells, firsts = newCells(x, weights, p.Columns[len(p.Inverse)]); p.Cells != nil {
		p.Columns = lists.PickRows(p.Columns, firsts)
	}
}

// summarise writes each cell's count, mean residual and sum of squares about it, given how often each row was drawn
// and the residuals of the cells' first rows.
func (c *cells) summarise(counts, firsts, sizes, means, squares []float64) {
	clear(sizes)
	clear(means)
	clear(squares)
	for i, cell := range c.Of {
		sum := counts[i] * c.Deviations[i]
		sizes[cell] += counts[i]
		means[cell] += sum
		squares[cell] += sum * c.Deviations[i]
	}
	for cell, size := range sizes {
		shift := divideOrZero(means[cell], size)
		about := squares[cell] - shift*means[cell]
		if about <= roundingShare*squares[cell] {
			about = 0
		}
		means[cell], squares[cell] = firsts[cell]+shift, about
	}
}
