package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/analysis"
	"tauscope/core/internal/lists"
)

// AttachDraws offers a table with one row per draw.
func (b *Builder) AttachDraws(id, title string, columns []string, draws [][]float64) {
	b.Attach(func() analysis.Attachment {
		rows := lists.Map(draws, func(draw []float64) analysis.Numbers { return draw })
		return analysis.Attachment{ID: id, Title: title, Columns: columns, Rows: rows}
	})
}

// AttachColumns offers lists side by side, with gaps under the shorter ones.
func (b *Builder) AttachColumns(id, title string, labels []string, columns ...[]float64) {
	b.Attach(func() analysis.Attachment {
		a := analysis.Attachment{ID: id, Title: title, Columns: labels}
		for j, column := range columns {
			for i, x := range column {
				if i == len(a.Rows) {
					a.Rows = append(a.Rows, slices.Repeat(analysis.Numbers{math.NaN()}, len(columns)))
				}
				a.Rows[i][j] = x
			}
		}
		return a
	})
}

// AttachCovariance offers the covariance matrix of the labelled coefficients.
func (b *Builder) AttachCovariance(id, title string, labels []string, covariance func() *mat.SymDense) {
	b.Attach(func() analysis.Attachment {
		a, matrix := analysis.Attachment{ID: id, Title: title, Columns: labels, Labels: labels}, covariance()
		for j := range labels {
			a.Rows = append(a.Rows, mat.Row(nil, j, matrix))
		}
		return a
	})
}

// AttachFitted offers values for each row used, after its line in the file, by which they can be merged with the data.
func (b *Builder) AttachFitted(id, title string, columns []string, values func(row int) []float64) {
	b.Attach(func() analysis.Attachment {
		a := analysis.Attachment{ID: id, Title: title, Columns: append([]string{"line"}, columns...)}
		for i := range b.frame.Rows {
			a.Rows = append(a.Rows, append(analysis.Numbers{float64(b.frame.Line(i))}, values(i)...))
		}
		return a
	})
}
