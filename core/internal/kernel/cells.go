package kernel

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Cells groups the rows whose instruments are all equal. The statistic depends on the rows only through sums over cells.
type Cells struct {
	// Of is each row's cell. Cells are in the lexicographic order of their levels.
	Of []int32
	// Axes holds the instruments, those with the fewest values first.
	Axes []axis
}

// An axis is one instrument.
type axis struct {
	// Z holds its distinct values, standardised and bounded by arctan (Bierens and Ginther, equation 22).
	Z []float64
	// Level is each cell's place in Z.
	Level []int32
}

// Count is the number of cells.
func (c *Cells) Count() int { return len(c.Axes[0].Level) }

// GroupRows needs at least one instrument, and none that is constant.
func GroupRows(instruments [][]float64) *Cells {
	grouped := &Cells{Of: make([]int32, len(instruments[0]))}
	for _, values := range instruments {
		grouped.Axes = append(grouped.Axes, rowAxis(values))
	}
	slices.SortStableFunc(grouped.Axes, func(a, b axis) int { return cmp.Compare(len(a.Z), len(b.Z)) })
	compare := func(a, b int) int {
		for _, x := range grouped.Axes {
			if x.Level[a] != x.Level[b] {
				return cmp.Compare(x.Level[a], x.Level[b])
			}
		}
		return 0
	}
	rows := make([]int, len(grouped.Of))
	for i := range rows {
		rows[i] = i
	}
	slices.SortFunc(rows, compare)
	var firsts []int
	for i, row := range rows {
		if i == 0 || compare(rows[i-1], row) != 0 {
			firsts = append(firsts, row)
		}
		grouped.Of[row] = int32(len(firsts) - 1)
	}
	for k, x := range grouped.Axes {
		grouped.Axes[k].Level = make([]int32, len(firsts))
		for cell, row := range firsts {
			grouped.Axes[k].Level[cell] = x.Level[row]
		}
	}
	return grouped
}

// rowAxis returns an axis on which every row is still its own cell.
func rowAxis(values []float64) axis {
	x := axis{Z: Distinct(values), Level: make([]int32, len(values))}
	for i, value := range values {
		level, _ := slices.BinarySearch(x.Z, value)
		x.Level[i] = int32(level)
	}
	mean, sd := stat.PopMeanStdDev(values, nil)
	for level, value := range x.Z {
		x.Z[level] = math.Atan((value - mean) / sd)
	}
	return x
}

// Distinct returns the different values, in order.
func Distinct(values []float64) []float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return slices.Clone(slices.Compact(sorted))
}

// zeroShare is the size, as a share of the mean absolute residual, below which a residual has sign 0.
const zeroShare = 1e-8

// Zero is the size up to which one of these residuals has sign 0.
func Zero(residuals []float64) float64 { return zeroShare * MeanAbsolute(residuals) }

// MeanAbsolute is the mean size of the values.
func MeanAbsolute(values []float64) (mean float64) {
	for _, x := range values {
		mean += math.Abs(x)
	}
	return mean / float64(len(values))
}

// SumSigns overwrites totals with each cell's sum of (sign(u) + 2 tau - 1) / (2 sqrt(tau (1 - tau) n)), so that the
// kernel's quadratic form in them is the statistic.
func (c *Cells) SumSigns(totals, residuals []float64, tau float64) {
	zero := Zero(residuals)
	scale := 1 / (2 * math.Sqrt(tau*(1-tau)*float64(len(residuals))))
	scores := [3]float64{(2*tau - 2) * scale, (2*tau - 1) * scale, 2 * tau * scale}
	clear(totals)
	for i, u := range residuals {
		side := 0
		if u >= -zero {
			side++
		}
		if u > zero {
			side++
		}
		totals[c.Of[i]] += scores[side]
	}
}
