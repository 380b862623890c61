package kernel

import "math"

// pairwise holds H, the lower triangle of K with its diagonal halved, so that K = H + H'.
type pairwise struct {
	rows [][]float64
}

func newPairwise(grouped *Cells, c float64) *pairwise {
	m := grouped.Count()
	entries := make([]float64, m*(m+1)/2)
	for i := range entries {
		entries[i] = 1
	}
	p := &pairwise{rows: make([][]float64, m)}
	for i := range p.rows {
		p.rows[i], entries = entries[:i+1], entries[i+1:]
		p.rows[i][i] = 0.5
	}
	for _, x := range grouped.Axes {
		p.multiply(x, c)
	}
	return p
}

// multiply brings in one instrument's sinc values. The sine of a difference comes from each level's sine and cosine,
// but for small differences, where that would cancel.
func (p *pairwise) multiply(x axis, c float64) {
	const small = 0.01
	sines, cosines, table := make([]float64, len(x.Z)), make([]float64, len(x.Z)), make([]float64, len(x.Z))
	for level, z := range x.Z {
		sines[level], cosines[level] = math.Sincos(c * z)
	}
	for i, row := range p.rows {
		own := x.Level[i]
		for level, z := range x.Z {
			if gap := c * (x.Z[own] - z); math.Abs(gap) < small {
				table[level] = 1 - gap*gap/6*(1-gap*gap/20)
			} else {
				table[level] = (sines[own]*cosines[level] - cosines[own]*sines[level]) / gap
			}
		}
		for j, level := range x.Level[:i] {
			row[j] *= table[level]
		}
	}
}

func (p *pairwise) NewImage() *Image {
	return &Image{Totals: make([]float64, len(p.rows)), transformed: make([]float64, len(p.rows))}
}

func (p *pairwise) Transform(v *Image) {
	for i, row := range p.rows {
		v.transformed[i] = Dot(row, v.Totals)
	}
}

func (p *pairwise) Product(a, b *Image) float64 {
	return Dot(a.Totals, b.transformed) + Dot(b.Totals, a.transformed)
}
