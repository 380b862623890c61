package vertex

import "math"

const (
	// chunkRows is the number of rows worked on together, few enough to stay in the cache.
	chunkRows = 16 * blockRows
	// smallestPivot is the share of a column's squares below which a Cholesky pivot is mostly rounding.
	smallestPivot = 1e-6
	// largestGrowth is the magnification past which a column of Q is nothing but rounding.
	largestGrowth = 1e14
	mostPasses    = 8
	// genericShare is the size of the tilt's arbitrary part, which settles ties that the mean fit leaves.
	genericShare = 1e-4
)

// orthonormalise transforms Q in place by Cholesky QR, repeated while the columns are ill-conditioned (Fukaya and
// others 2020). Unlike gonum's QR it needs no second copy of the matrix, and runs on the blocked kernels.
func (p *Problem) orthonormalise() error {
	terms := p.Terms
	shares := p.byCell(nil)
	scale(shares, 1/float64(p.Rows))
	squares := make([]float64, 3*terms*terms+terms+min(chunkRows, len(shares)))
	gram, step, sizes, column := carve(&squares, terms*terms), carve(&squares, terms*terms), carve(&squares, terms), squares[terms*terms:]
	p.Transform = squares[: terms*terms : terms*terms]
	setIdentity(p.Transform, terms)
	for pass, settled := 0, false; !settled; pass++ {
		p.gram(gram, shares, column)
		if !finite(gram) {
			return errNotFinite
		}
		for j := range terms {
			if gram[j*terms+j] == 0 || pass == mostPasses {
				return ErrSingular
			}
			if pass == 0 {
				sizes[j] = math.Sqrt(gram[j*terms+j])
			}
		}
		settled = inverseCholesky(step, gram, terms)
		p.applyStep(step, column)
	}
	p.Growth = make([]float64, terms)
	for j := range terms {
		for k, size := range sizes[:j+1] {
			p.Growth[j] += size * math.Abs(p.Transform[j*terms+k])
		}
		if !(p.Growth[j] < largestGrowth) {
			return ErrSingular
		}
	}
	p.measure(shares)
	return nil
}

// gram writes the upper triangle of the sum over cells of share times q q', by columns.
func (p *Problem) gram(dst, shares, column []float64) {
	clear(dst)
	for from := 0; from < len(shares); from += chunkRows {
		chunk, part := p.Q[from*p.Terms:], shares[from:min(from+chunkRows, len(shares))]
		for j := range p.Terms {
			for i := 0; i < len(part); i += blockRows {
				out, in, share := blockAt(column, i), blockAt(chunk, i*p.Terms+j*blockRows), blockAt(part, i)
				for k := range out {
					out[k] = in[k] * share[k]
				}
			}
			accumulate(dst[j*p.Terms:][:j+1], chunk, p.Terms, column[:len(part)])
		}
	}
}

// inverseCholesky writes the upper triangular T, by columns, for which T' gram T is the identity. It raises a pivot
// too small to trust, and then reports that another pass is needed. It overwrites gram with the Cholesky factor.
func inverseCholesky(dst, gram []float64, terms int) (settled bool) {
	settled = true
	clear(dst)
	for j := range terms {
		factor, inverse := gram[j*terms:][:j+1], dst[j*terms:][:j+1]
		for k := range j {
			factor[k] = (factor[k] - dot(factor[:k], gram[k*terms:])) / gram[k*terms+k]
		}
		pivot := factor[j] - dot(factor[:j], factor)
		if pivot < smallestPivot*factor[j] {
			pivot, settled = smallestPivot*factor[j], false
		}
		factor[j] = math.Sqrt(pivot)
		inverse[j] = 1 / factor[j]
		for k := range j {
			addScaled(inverse[:k+1], -factor[k]/factor[j], dst[k*terms:])
		}
	}
	return settled
}

// applyStep multiplies Q and Transform by an upper triangular matrix, last column first so as to work in place.
func (p *Problem) applyStep(step, column []float64) {
	terms, rows := p.Terms, padded(p.cells())
	for from := 0; from < rows; from += chunkRows {
		chunk, part := p.Q[from*terms:], column[:min(chunkRows, rows-from)]
		for j := terms - 1; j >= 0; j-- {
			multiply(part, chunk, terms, step[j*terms:][:j+1])
			for i := 0; i < len(part); i += blockRows {
				*blockAt(chunk, i*terms+j*blockRows) = *blockAt(part, i)
			}
		}
	}
	for j := terms - 1; j >= 0; j-- {
		target := p.Transform[j*terms:][:j+1]
		scale(target, step[j*terms+j])
		for k := range j {
			addScaled(target[:k+1], step[j*terms+k], p.Transform[k*terms:])
		}
	}
}

// measure sets Norms and Tilt from the finished Q.
func (p *Problem) measure(shares []float64) {
	for from := 0; from < p.cells(); from += blockRows {
		var squares block
		for j := range p.Terms {
			for k, value := range blockAt(p.Q, from*p.Terms+j*blockRows) {
				squares[k] += value * value
			}
		}
		for k := range min(blockRows, p.cells()-from) {
			p.Norms[from+k] = math.Sqrt(squares[k])
		}
	}
	p.Tilt = make([]float64, p.Terms)
	for j := range p.Tilt {
		p.Tilt[j] = genericShare * scatter(j)
	}
	accumulate(p.Tilt, p.Q, p.Terms, shares)
}
