package figure

import (
	"cmp"
	"math"
	"slices"

	"tauscope/core/analysis"
)

// A Grid holds the numbers of the layers that share their values of x. The first column is x.
type Grid struct{ Columns []GridColumn }

// A GridColumn is one coordinate of a layer.
type GridColumn struct {
	Name   string
	Values []float64
	// Categories, if any, name the values 0, 1, 2, ...
	Categories []string
}

// Category returns the name of the value in a row, if it has one.
func (c GridColumn) Category(row int) (name string, ok bool) {
	if i := math.Round(c.Values[row]); i >= 0 && i < float64(len(c.Categories)) {
		return c.Categories[int(i)], true
	}
	return "", false
}

// Rows is the length of every column.
func (g Grid) Rows() int { return len(g.Columns[0].Values) }

// Grids returns the numbers behind a figure's series and bands.
func Grids(fig analysis.Figure) []Grid {
	var grids []Grid
	add := func(x []float64, name string, values []float64) {
		if len(x) == 0 || len(values) < len(x) {
			return
		}
		i := slices.IndexFunc(grids, func(g Grid) bool { return slices.Compare(g.Columns[0].Values, x) == 0 })
		if i < 0 {
			i, grids = len(grids), append(grids, Grid{[]GridColumn{{cmp.Or(fig.X.Label, "x"), x, fig.X.Categories}}})
		}
		grids[i].Columns = append(grids[i].Columns, GridColumn{name, values, fig.Y.Categories})
	}
	for _, series := range fig.Series {
		name := seriesName(fig, series)
		if isScatter(series) && series.Label != "" && fig.Y.Label != "" {
			name += ": " + fig.Y.Label // the label of a scatter names its rows, not its values
		}
		add(series.X, name, series.Y)
	}
	for _, band := range fig.Bands {
		add(band.X, bandName(fig, band)+", lower", band.Lower)
		add(band.X, bandName(fig, band)+", upper", band.Upper)
	}
	return grids
}
