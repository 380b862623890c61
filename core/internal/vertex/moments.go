package vertex

import "gonum.org/v1/gonum/mat"

// Sums of squares of X lose twice the digits that X does. These give them in the orthonormal coordinates, where a
// row of X is q and the coefficients are beta.

// ToOriginal returns the upper triangular matrix that turns a change in beta into one in the coefficients of X.
// Its transpose turns a row of X into q.
func (p *Problem) ToOriginal() *mat.TriDense {
	matrix := mat.NewTriDense(p.Terms, mat.Upper, nil)
	for j := range p.Terms {
		column := p.Transform[j*p.Terms:][:j+1]
		for k, value := range column {
			matrix.SetTri(k, j, value)
		}
		matrix.SetTri(0, j, column[0]-dot(column, p.Centre))
	}
	return matrix
}

// byCell sums one value per row within each cell, padded to whole blocks. Nil stands for ones.
func (p *Problem) byCell(values []float64) []float64 {
	sums := make([]float64, padded(p.cells()))
	for row := range p.Rows {
		value := 1.0
		if values != nil {
			value = values[row]
		}
		sums[p.cellOfRow(row)] += value
	}
	return sums
}

func (p *Problem) cellOfRow(row int) int {
	if p.CellOf == nil {
		return row
	}
	return int(p.CellOf[row])
}

// Sum returns the sum over rows of value times q.
func (p *Problem) Sum(values []float64) *mat.VecDense {
	sums := make([]float64, p.Terms)
	accumulate(sums, p.Q, p.Terms, p.byCell(values))
	return mat.NewVecDense(p.Terms, sums)
}

// Squares returns the sum over rows of weight times q q'. Nil stands for ones.
func (p *Problem) Squares(weights []float64) *mat.SymDense {
	columns := make([]float64, p.Terms*p.Terms)
	p.gram(columns, p.byCell(weights), make([]float64, chunkRows))
	for j := range p.Terms {
		for k := range j {
			columns[k*p.Terms+j] = columns[j*p.Terms+k]
		}
	}
	return mat.NewSymDense(p.Terms, columns)
}

// Leverage is a row's diagonal element of the hat matrix, without weights.
func (p *Problem) Leverage(row int) float64 {
	length := p.Norms[p.cellOfRow(row)]
	return length * length / float64(p.Rows)
}
