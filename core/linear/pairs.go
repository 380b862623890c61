package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/resample"
	"tauscope/internal/job"
)

// pairsSampler is the pairs bootstrap. It regresses the sample's residuals on the rows drawn of the sample's Q. Their
// cross products are near the identity however ill-conditioned X is, so a Cholesky factor L completes the draw's QR.
// A row drawn m times enters once, multiplied by the root of m.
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
}

func newPairsSampler(s *solution, e Errors, seed uint64) *pairsSampler {
	columns := append(slices.Clip(s.q), s.residuals)
	p := &pairsSampler{Seed: seed, Covariance: e.Covariance, Columns: columns, Inverse: s.inverse, Coefficients: s.b}
	if len(e.Clusters) == 0 {
		return p
	}
	p.Columns, p.Starts = make([][]float64, len(columns)), []int{0}
	for _, rows := range members(e.Clusters[0]) {
		block := pickRows(columns, rows)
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
	k      int
	counts []float64
	// rows are those drawn, and scales the roots of their counts; n is the size of the sample that they stand for.
	rows   []int32
	scales []float64
	n      float64
	// chunk holds some of the rows drawn, few enough to stay in the processor's cache.
	chunk                        [][]float64
	cross, meat, part, leftOut   [][]float64
	move, score, factors, b, row []float64
	roots                        [][]float64
}

const chunkRows = 256

func (p *pairsSampler) newRefitter() refitter {
	k, rows := len(p.Inverse), len(p.Columns[0])
	units := rows
	if p.Sizes != nil {
		units = len(p.Sizes)
	}
	return &pairsRefitter{
		pairsSampler: p, k: k, counts: make([]float64, units), rows: make([]int32, rows), scales: make([]float64, rows),
		chunk: newMatrix(k+1, max(chunkRows, k+1)), cross: newMatrix(k+1, k+1), meat: newMatrix(k, k), part: newMatrix(k+1, k+1), leftOut: newMatrix(k, k),
		move: make([]float64, k), score: make([]float64, k), factors: make([]float64, chunkRows), b: make([]float64, k), row: make([]float64, k),
		roots: newMatrix(k, k),
	}
}

func (r *pairsRefitter) under(int) (b []float64, roots [][]float64) { return r.b, r.roots }

func (r *pairsRefitter) draw(i int) job.Failure {
	resample.Pairs{Seed: r.Seed}.Weigh(i, r.counts)
	r.listRows()
	clearMatrix(r.cross)
	for from := 0; from < len(r.rows); from += chunkRows {
		r.gather(from, min(from+chunkRows, len(r.rows)))
		r.addCrossProducts(r.cross, r.chunk)
	}
	lower := r.cross[:r.k]
	if !cholesky(lower, fullLeverageGap) {
		return job.Singular
	}
	copy(r.move, r.cross[r.k])
	solveLower(lower, r.move)
	ssr := max(0, r.cross[r.k][r.k]-dot(r.move, r.move))
	solveUpper(lower, r.move)
	project(r.b, r.Inverse, r.move)
	floats.Add(r.b, r.Coefficients)
	r.fillRoots(ssr)
	return job.OK
}

func (r *pairsRefitter) listRows() {
	rows, scales, kept := r.rows[:cap(r.rows)], r.scales[:cap(r.rows)], 0
	r.n = 0
	if r.Sizes == nil {
		r.n = float64(len(rows))
		// A third of the rows are left out at random, so a branch here would often be mispredicted.
		for i, count := range r.counts {
			rows[kept], scales[kept] = int32(i), math.Sqrt(count)
			kept += int(-math.Float64bits(count) >> 63)
		}
	}
	for g, size := range r.Sizes {
		r.n += r.counts[g] * float64(size)
		for i := r.Starts[g]; i < r.Starts[g+1] && r.counts[g] > 0; i++ {
			rows[kept], scales[kept] = int32(i), math.Sqrt(r.counts[g])
			kept++
		}
	}
	r.rows, r.scales = rows[:kept], scales[:kept]
}

// gather fills the chunk with a stretch of the rows drawn.
func (r *pairsRefitter) gather(from, to int) {
	rows, scales := r.rows[from:to], r.scales[from:to]
	for j, column := range r.Columns {
		values := r.chunk[j][:len(rows)]
		for place, row := range rows {
			values[place] = scales[place] * column[row]
		}
		r.chunk[j] = values
	}
}

// gatherResiduals is gather with the draw's own residuals in the last column.
func (r *pairsRefitter) gatherResiduals(from, to int) (q [][]float64, residuals []float64) {
	r.gather(from, to)
	accumulate(r.chunk[r.k], -1, r.chunk[:r.k], r.move)
	return r.chunk[:r.k], r.chunk[r.k]
}

func (r *pairsRefitter) addCrossProducts(sum, columns [][]float64) {
	lowerCrossProducts(r.part, columns)
	for a := range columns {
		addScaled(sum[a][:a+1], 1, r.part[a])
	}
}

func clearMatrix(columns [][]float64) {
	for _, column := range columns {
		clear(column)
	}
}

// fillRoots finds the covariance of the draw's coordinates, and from its Cholesky factor the coefficients' roots.
func (r *pairsRefitter) fillRoots(ssr float64) {
	lower, df, clusters := r.cross[:r.k], r.n-float64(r.k), float64(len(r.counts))
	clearMatrix(r.meat)
	factor, exists := 1.0, true
	switch r.Covariance {
	case Classical:
		factor = ssr / df
	case CV1:
		factor, exists = (r.n-1)/df*clusters/(clusters-1), r.clusterMeat()
	case CV3:
		factor, exists = (clusters-1)/clusters, r.clusterMeat()
	case HC1:
		factor, exists = r.n/df, r.rowMeat()
	default:
		exists = r.rowMeat()
	}
	if !exists {
		factor = math.NaN()
	}
	cholesky(r.meat, roundingShare*ssr/r.n)
	for j, root := range r.roots {
		copy(r.row, r.Inverse[j])
		if r.Covariance != CV3 {
			solveLower(lower, r.row)
		}
		if r.Covariance == CV1 || r.Covariance == HC0 || r.Covariance == HC1 {
			solveUpper(lower, r.row)
		}
		if r.Covariance == Classical {
			floats.ScaleTo(root, math.Sqrt(factor), r.row)
		} else {
			clear(root)
			accumulate(root, math.Sqrt(factor), r.meat, r.row)
		}
	}
}

// rowMeat sums the outer products of the rows' scores, in the draw's own Q where leverages are needed. It fails if
// a leverage is one.
func (r *pairsRefitter) rowMeat() bool {
	for from := 0; from < len(r.rows); from += chunkRows {
		to := min(from+chunkRows, len(r.rows))
		q, residuals := r.gatherResiduals(from, to)
		floats.Div(residuals, r.scales[from:to])
		if (r.Covariance == HC2 || r.Covariance == HC3) && !r.correctRows(q, residuals, r.scales[from:to]) {
			return false
		}
		for _, column := range q {
			floats.Mul(column, residuals)
		}
		r.addCrossProducts(r.meat, q)
	}
	return true
}

// correctRows turns q into the draw's own Q, and corrects the residuals for leverage. It fails at a leverage of one.
func (r *pairsRefitter) correctRows(q [][]float64, residuals, scales []float64) bool {
	squares := zeros(r.factors, len(residuals))
	for j, column := range q {
		accumulate(column, -1, q[:j], r.cross[j])
		for i := range column {
			column[i] /= r.cross[j][j]
			squares[i] += column[i] * column[i]
		}
	}
	for i, square := range squares {
		leverage := square / (scales[i] * scales[i])
		if 1-leverage < fullLeverageGap {
			return false
		}
		residuals[i] *= leverageFactor(r.Covariance, leverage)
	}
	return true
}

// clusterMeat sums the outer products of the clusters' scores or, for CV3, of the moves from leaving each out. It
// fails if a cluster cannot be left out.
func (r *pairsRefitter) clusterMeat() bool {
	from := 0
	for g, count := range r.counts {
		if count == 0 {
			continue
		}
		to := from + r.Starts[g+1] - r.Starts[g]
		q, residuals := r.gatherResiduals(from, to)
		from = to
		project(r.score, q, residuals)
		if r.Covariance == CV3 && !r.leaveOut(q, count) {
			return false
		}
		for a, x := range r.score {
			addScaled(r.meat[a][:a+1], x/count, r.score)
		}
	}
	return true
}

// leaveOut turns the score of a cluster that was drawn count times into the move from leaving one copy out.
func (r *pairsRefitter) leaveOut(q [][]float64, count float64) bool {
	lowerCrossProducts(r.leftOut, q)
	for a, row := range r.leftOut {
		for b := range row[:a+1] {
			row[b] = dot(r.cross[b][:b+1], r.cross[a]) - row[b]/count
		}
	}
	regular := cholesky(r.leftOut, fullLeverageGap)
	solveLower(r.leftOut, r.score)
	solveUpper(r.leftOut, r.score)
	return regular
}
