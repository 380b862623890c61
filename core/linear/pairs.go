package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/lists"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// pairsSampler is the pairs bootstrap. It regresses the sample's residuals on the rows drawn of the sample's Q. Their
// cross products are near the identity however ill-conditioned X is, so a Cholesky factor L completes the draw's QR.
type pairsSampler struct {
	Seed       uint64
	Covariance Covariance
	// Columns holds Q and then the residuals.
	Columns      [][]float64
	Inverse      [][]float64
	Coefficients []float64
	// Cluster g is rows Starts[g] to Starts[g+1] of Columns, which stand for Sizes[g] rows of the sample. Both are nil
	// where each row is drawn alone.
	Starts, Sizes []int
	// Cells is nil unless Columns holds one row for each of them.
	Cells *cells
}

func newPairsSampler(fit *OLSFit, seed uint64) *pairsSampler {
	s, e := fit.solution, fit.options.Errors
	columns := append(slices.Clip(s.q), s.residuals)
	p := &pairsSampler{Seed: seed, Covariance: e.Covariance, Columns: columns, Inverse: s.inverse, Coefficients: s.b}
	if len(e.Clusters) == 0 {
		p.merge(fit.design.X, fit.design.Weights)
		return p
	}
	p.Columns, p.Starts = make([][]float64, len(columns)), []int{0}
	for _, rows := range members(e.Clusters[0]) {
		block := lists.PickRows(columns, rows)
		// Cluster errors need only a cluster's cross products, which its triangular factor has in fewer rows.
		if e.clustered() && len(rows) > len(columns) {
			block = decompose(block, roundingShare).r
		}
		for j := range block {
			p.Columns[j] = append(p.Columns[j], block[j]...)
		}
		p.Starts, p.Sizes = append(p.Starts, len(p.Columns[0])), append(p.Sizes, len(rows))
	}
	return p
}

type pairsRefitter struct {
	*pairsSampler
	k int
	// counts says how often each row or cluster was drawn, and weights how often each row of Columns.
	counts, weights, residuals []float64
	// columns is Columns, but with the cells' mean residuals in this draw. within holds their sums of squares.
	columns [][]float64
	within  []float64
	// cross holds the cross products of columns, and then in its first k rows their factor L.
	cross, meat, leftOut [][]float64
	// ownQ is the draw's own Q, where leverages are needed.
	ownQ                [][]float64
	leverages           []float64
	move, score, b, row []float64
	roots               [][]float64
}

func (p *pairsSampler) newRefitter() refitter {
	k, rows := len(p.Inverse), len(p.Columns[0])
	r := &pairsRefitter{
		pairsSampler: p, k: k, weights: make([]float64, rows), residuals: make([]float64, rows),
		cross: newMatrix(k+1, k+1), meat: newMatrix(k, k), leftOut: newMatrix(k, k), roots: newMatrix(k, k),
		move: make([]float64, k), score: make([]float64, k), b: make([]float64, k), row: make([]float64, k),
	}
	r.counts, r.columns = r.weights, p.Columns
	if p.Sizes != nil {
		r.counts = make([]float64, len(p.Sizes))
	}
	if p.Cells != nil {
		r.counts, r.within = make([]float64, len(p.Cells.Of)), make([]float64, rows)
		r.columns = append(slices.Clone(p.Columns[:k]), make([]float64, rows))
	}
	if p.Covariance == HC2 || p.Covariance == HC3 {
		r.ownQ, r.leverages = newMatrix(k, rows), make([]float64, rows)
	}
	return r
}

func (r *pairsRefitter) under(int) (b []float64, roots [][]float64) { return r.b, r.roots }

func (r *pairsRefitter) draw(i int) job.Failure {
	n := r.weigh(i)
	lowerCrossProducts(r.cross, r.columns, r.weights, 0, len(r.weights))
	lower := r.cross[:r.k]
	if !cholesky(lower, fullLeverageGap) {
		return job.Singular
	}
	copy(r.move, r.cross[r.k])
	solveLower(lower, r.move)
	ssr := max(0, r.cross[r.k][r.k]-dot(r.move, r.move)) + floats.Sum(r.within)
	solveUpper(lower, r.move)
	for j, row := range r.Inverse {
		r.b[j] = r.Coefficients[j] + dot(row, r.move)
	}
	if r.Covariance == Classical {
		for j, root := range r.roots {
			floats.ScaleTo(root, math.Sqrt(ssr/(n-float64(r.k))), r.Inverse[j])
			solveLower(lower, root)
		}
	} else {
		r.fillRoots(r.fillMeat(n), ssr/n)
	}
	return job.OK
}

// weigh draws the weights, and returns the size of the sample that they stand for.
func (r *pairsRefitter) weigh(draw int) (n float64) {
	resample.Pairs{Seed: r.Seed}.Weigh(draw, r.counts)
	if r.Cells != nil {
		r.Cells.summarise(r.counts, r.Columns[r.k], r.weights, r.columns[r.k], r.within)
	}
	if r.Sizes == nil {
		return float64(len(r.counts))
	}
	for g, count := range r.counts {
		n += count * float64(r.Sizes[g])
		for i := r.Starts[g]; i < r.Starts[g+1]; i++ {
			r.weights[i] = count
		}
	}
	return n
}

// fillMeat sums the scores' outer products. It returns the small-sample factor, or NaN if there is no covariance.
func (r *pairsRefitter) fillMeat(n float64) (factor float64) {
	copy(r.residuals, r.columns[r.k])
	accumulate(r.residuals, -1, r.columns[:r.k], r.move)
	df, clusters := n-float64(r.k), float64(len(r.counts))
	var exists bool
	switch r.Covariance {
	case CV1:
		factor, exists = (n-1)/df*clusters/(clusters-1), r.clusterMeat()
	case CV3:
		factor, exists = (clusters-1)/clusters, r.clusterMeat()
	case HC1:
		factor, exists = n/df, r.rowMeat()
	default:
		factor, exists = 1, r.rowMeat()
	}
	if !exists {
		return math.NaN()
	}
	return factor
}

// fillRoots makes the coefficients' roots from the Cholesky factor of the meat. CV3's meat already includes the bread.
func (r *pairsRefitter) fillRoots(factor, meanSquare float64) {
	cholesky(r.meat, roundingShare*meanSquare)
	for j, root := range r.roots {
		copy(r.row, r.Inverse[j])
		if r.Covariance != CV3 {
			solveLower(r.cross, r.row)
			solveUpper(r.cross, r.row)
		}
		clear(root)
		accumulate(root, math.Sqrt(factor), r.meat, r.row)
	}
}

// rowMeat fails if a leverage that it needs is one.
func (r *pairsRefitter) rowMeat() bool {
	multiply(r.residuals, r.residuals, r.residuals)
	multiply(r.residuals, r.residuals, r.weights)
	addScaled(r.residuals[:len(r.within)], 1, r.within)
	if r.ownQ != nil && !r.correctSquares() {
		return false
	}
	lowerCrossProducts(r.meat, r.columns[:r.k], r.residuals, 0, len(r.residuals))
	return true
}

func (r *pairsRefitter) correctSquares() bool {
	clear(r.leverages)
	for j, column := range r.ownQ {
		diagonal := r.cross[j][j]
		clear(column)
		addScaled(column, 1/diagonal, r.columns[j])
		accumulate(column, -1/diagonal, r.ownQ[:j], r.cross[j])
		for i, x := range column {
			r.leverages[i] += x * x
		}
	}
	for i, leverage := range r.leverages {
		if 1-leverage >= fullLeverageGap {
			factor := leverageFactor(r.Covariance, leverage)
			r.residuals[i] *= factor * factor
		} else if r.weights[i] > 0 {
			return false
		}
	}
	return true
}

// clusterMeat sums the outer products of the clusters' scores or, for CV3, of the moves from leaving each out. It
// fails if a cluster cannot be left out.
func (r *pairsRefitter) clusterMeat() bool {
	for _, row := range r.meat {
		clear(row)
	}
	for g, count := range r.counts {
		if count == 0 {
			continue
		}
		clear(r.score)
		addProducts(r.score, r.columns[:r.k], r.residuals, nil, r.Starts[g], r.Starts[g+1])
		if r.Covariance == CV3 && !r.leaveOut(g) {
			return false
		}
		for a, x := range r.score {
			addScaled(r.meat[a][:a+1], count*x, r.score)
		}
	}
	return true
}

// leaveOut turns a cluster's score into the move from leaving one copy of it out.
func (r *pairsRefitter) leaveOut(g int) bool {
	lowerCrossProducts(r.leftOut, r.columns[:r.k], nil, r.Starts[g], r.Starts[g+1])
	for a, row := range r.leftOut {
		for b := range row[:a+1] {
			row[b] = dot(r.cross[b][:b+1], r.cross[a]) - row[b]
		}
	}
	regular := cholesky(r.leftOut, fullLeverageGap)
	solveLower(r.leftOut, r.score)
	solveUpper(r.leftOut, r.score)
	return regular
}
