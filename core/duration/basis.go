package duration

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/lists"
)

// redundantShare is the part of a column, left over by earlier ones, below which it is taken for rounding.
const redundantShare = 1e-10

// A basis is a growing set of columns, orthonormal under weights on the rows.
//
// It uses Gram-Schmidt and not gonum's QR, because columns are judged one at a time, and rows of weight zero must
// be transformed too.
type basis struct {
	weights []float64
	columns [][]float64
	// loadings[j] gives the j-th column added as a combination of columns[:j+1].
	loadings [][]float64
	weighted []float64
}

func newBasis(weights []float64) *basis {
	return &basis{weights: weights, weighted: make([]float64, len(weights))}
}

// add takes over the column, unless the basis already spans it.
func (b *basis) add(column []float64) (independent bool) {
	loadings := make([]float64, len(b.columns), len(b.columns)+1)
	length := b.length(column)
	remainder := length
	// A pass that cancels much of the column loses orthogonality; a second restores it.
	for range 2 {
		before := remainder
		for j, earlier := range b.columns {
			loading := floats.Dot(earlier, b.weighted)
			floats.AddScaled(column, -loading, earlier)
			loadings[j] += loading
		}
		if remainder = b.length(column); remainder > before/2 {
			break
		}
	}
	if !(remainder > redundantShare*length) {
		return false
	}
	floats.Scale(1/remainder, column)
	b.columns, b.loadings = append(b.columns, column), append(b.loadings, append(loadings, remainder))
	return true
}

// addAll adds copies of the columns. It stops at the first redundant one and returns its place, or -1.
func (b *basis) addAll(columns [][]float64) (redundant int) {
	return slices.IndexFunc(columns, func(column []float64) bool { return !b.add(slices.Clone(column)) })
}

// length also leaves the column times the weights in b.weighted.
func (b *basis) length(column []float64) float64 {
	return math.Sqrt(floats.Dot(column, floats.MulTo(b.weighted, b.weights, column)))
}

// project returns the coordinates of a column's weighted least-squares fit, and its residuals.
func (b *basis) project(column []float64) (coordinates, residuals []float64) {
	floats.MulTo(b.weighted, b.weights, column)
	residuals = slices.Clone(column)
	for _, direction := range b.columns {
		coordinate := floats.Dot(direction, b.weighted)
		floats.AddScaled(residuals, -coordinate, direction)
		coordinates = append(coordinates, coordinate)
	}
	return coordinates, residuals
}

// coefficients turns coordinates in the basis into coefficients on the columns as they were added.
func (b *basis) coefficients(coordinates []float64) []float64 {
	coefficients := slices.Clone(coordinates)
	for j, loadings := range slices.Backward(b.loadings) {
		coefficients[j] /= loadings[j]
		floats.AddScaled(coefficients[:j], -coefficients[j], loadings[:j])
	}
	return coefficients
}

// transform applies to other columns, of any length, the combinations that made the basis from the columns added.
func (b *basis) transform(columns [][]float64) [][]float64 {
	transformed := make([][]float64, len(columns))
	for j, loadings := range b.loadings {
		transformed[j] = slices.Clone(columns[j])
		for earlier := range j {
			floats.AddScaled(transformed[j], -loadings[earlier], transformed[earlier])
		}
		floats.Scale(1/loadings[j], transformed[j])
	}
	return transformed
}

// unweightedBasis spans the columns, or is nil if any is redundant or, beside the longest, only rounding.
func unweightedBasis(columns [][]float64) *basis {
	if b, places := spanOf(columns); len(places) == len(columns) {
		return b
	}
	return nil
}

// spanOf returns an unweighted basis of the columns, and the places of those that it needed.
func spanOf(columns [][]float64) (b *basis, places []int) {
	b = newBasis(slices.Repeat([]float64{1}, len(columns[0])))
	longest := slices.Max(lists.Map(columns, b.length))
	for j, column := range columns {
		if last := len(places); b.add(slices.Clone(column)) {
			if b.loadings[last][last] > redundantShare*longest {
				places = append(places, j)
			}
			b.columns, b.loadings = b.columns[:len(places)], b.loadings[:len(places)]
		}
	}
	return b, places
}

// combine writes the sum of the columns times their coordinates into sum.
func combine(columns [][]float64, coordinates, sum []float64) {
	clear(sum)
	for j, column := range columns {
		floats.AddScaled(sum, coordinates[j], column)
	}
}
