package vertex

import "gonum.org/v1/gonum/mat"

// Coordinates returns the regressors made orthogonal with mean square one, row after row, for estimators that search
// from a quantile regression. toTerms is ToOriginal, row after row.
func (p *Problem) Coordinates() (rows, toTerms []float64) {
	rows = make([]float64, p.Rows*p.Terms)
	for row := range p.Rows {
		cell := row
		if p.CellOf != nil {
			cell = int(p.CellOf[row])
		}
		copyRow(rows[row*p.Terms:][:p.Terms], p.Q, cell)
	}
	return rows, mat.DenseCopyOf(p.ToOriginal()).RawMatrix().Data
}
