package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/check"
	"tauscope/core/internal/lists"
)

// A sandwich turns residuals into roots: one vector per coefficient, whose products with one another are the
// covariance. It can travel in a job.Task.
type sandwich struct {
	Covariance Covariance
	// Loadings[j][i] is how far coefficient j moves with row i's error, after any correction for leverage. For
	// Classical errors, Loadings[j] is the root for errors of variance one. It is NaN where no variance exists.
	Loadings [][]float64
	// Factor is the small-sample factor of the covariance.
	Factor float64
	Lags   int
	// Groupings has one entry for one-way clusters, and three for two-way ones.
	Groupings []grouping
}

type grouping struct {
	Codes  []int
	Count  int
	Factor float64
}

func newGrouping(clusters []int, sign float64) grouping {
	count := countOf(clusters)
	return grouping{Codes: clusters, Count: count, Factor: sign * float64(count) / float64(count-1)}
}

// sum adds up x times y within each cluster, in the buffer's storage if it fits.
func (g grouping) sum(buffer, x, y []float64) []float64 {
	sums := zeros(buffer, g.Count)
	for i, cluster := range g.Codes {
		sums[cluster] += x[i] * y[i]
	}
	return sums
}

// A basis describes a linear estimator: coefficient j is inverse[j] times the coordinates q'y.
type basis struct {
	q, inverse [][]float64
	leverage   []float64
}

func (f factors) basis() basis {
	return basis{q: f.q, inverse: f.inverse(), leverage: rowProducts(f.q, f.q)}
}

// rowProducts returns the product of each row of a with the same row of b.
func rowProducts(a, b [][]float64) []float64 {
	sums := make([]float64, len(a[0]))
	for j, column := range a {
		for i, x := range column {
			sums[i] += x * b[j][i]
		}
	}
	return sums
}

// fullLeverageGap is how near one a leverage, of a row or of a cluster, counts as one.
const fullLeverageGap = 1e-10

// dependenceShare is the part of a coefficient's loadings above which it rests on rows of full leverage.
const dependenceShare = 1e-7

func (b basis) fullLeverage() (rows []int) {
	for i, h := range b.leverage {
		if math.Abs(1-h) < fullLeverageGap {
			rows = append(rows, i)
		}
	}
	return rows
}

func (b basis) sandwich(e Errors) *sandwich {
	n, k := float64(len(b.leverage)), float64(len(b.q))
	s := &sandwich{Covariance: e.Covariance, Factor: 1, Lags: e.Lags}
	if e.Covariance == Classical {
		s.Loadings, s.Factor = b.inverse, 1/(n-k)
		return s
	}
	s.Loadings = combinations(b.q, b.inverse)
	switch e.Covariance {
	case HC1, NeweyWest:
		s.Factor = n / (n - k)
	case HC2, HC3:
		b.correctRows(s.Loadings, e.Covariance)
	case CV1:
		s.Factor, s.Groupings = (n-1)/(n-k), groupingsOf(e.Clusters)
	case CV3:
		s.Groupings = groupingsOf(e.Clusters)
		s.Groupings[0].Factor = 1 / s.Groupings[0].Factor
		b.correctClusters(s.Loadings, e.Clusters[0])
	}
	return s
}

func groupingsOf(clusters [][]int) []grouping {
	if len(clusters) == 1 {
		return []grouping{newGrouping(clusters[0], 1)}
	}
	cells, seen := make([]int, len(clusters[0])), map[[2]int]int{}
	for i := range cells {
		cell := [2]int{clusters[0][i], clusters[1][i]}
		if _, known := seen[cell]; !known {
			seen[cell] = len(seen)
		}
		cells[i] = seen[cell]
	}
	return []grouping{newGrouping(clusters[0], 1), newGrouping(clusters[1], 1), newGrouping(cells, -1)}
}

// leverageFactor is what HC2 or HC3 multiplies a residual by.
func leverageFactor(covariance Covariance, leverage float64) float64 {
	if covariance == HC2 {
		return 1 / math.Sqrt(1-leverage)
	}
	return 1 / (1 - leverage)
}

func (b basis) correctRows(loadings [][]float64, covariance Covariance) {
	for _, column := range loadings {
		length := norm(column)
		for i, h := range b.leverage {
			switch {
			case math.Abs(1-h) >= fullLeverageGap:
				column[i] *= leverageFactor(covariance, h)
			case math.Abs(column[i]) > dependenceShare*length:
				column[i] = math.NaN()
			}
		}
	}
}

// correctClusters makes each cluster's sum of loadings times residuals equal to b less b without that cluster, which
// is R^-1 (I - Q_g'Q_g)^-1 Q_g' u_g (MacKinnon, Nielsen and Webb 2023). Where the cluster has its own dummy the inverse
// is a generalised one, and is right for the coefficients that the other clusters identify.
func (b basis) correctClusters(loadings [][]float64, clusters []int) {
	for _, rows := range members(clusters) {
		block := lists.PickRows(b.q, rows)
		leverages, directions := eigen(crossProducts(block))
		rotated, corrected := combinations(block, directions), make([]float64, len(rows))
		for j, row := range b.inverse {
			amounts := products(directions, row)
			for l, h := range leverages {
				switch {
				case 1-h >= fullLeverageGap:
					amounts[l] /= 1 - h
				case math.Abs(amounts[l]) > dependenceShare*norm(row):
					amounts[l] = math.NaN()
				}
			}
			clear(corrected)
			accumulate(corrected, 1, rotated, amounts)
			for place, i := range rows {
				loadings[j][i] = corrected[place]
			}
		}
	}
}

// roots writes the roots of the given coefficients into dst, reusing its storage. It reports whether a two-way
// covariance had negative eigenvalues, which are set to zero.
func (s *sandwich) roots(dst [][]float64, residuals []float64, coefficients []int) (repaired bool) {
	if len(s.Groupings) > 1 {
		return s.twoWay(dst, residuals)
	}
	factor := s.Factor
	switch s.Covariance {
	case Classical:
		factor *= dot(residuals, residuals)
	case CV1, CV3:
		factor *= s.Groupings[0].Factor
	case NeweyWest:
		factor /= float64(s.Lags + 1)
	}
	for _, j := range coefficients {
		switch loadings := s.Loadings[j]; s.Covariance {
		case Classical:
			dst[j] = append(dst[j][:0], loadings...)
		case CV1, CV3:
			dst[j] = s.Groupings[0].sum(dst[j], loadings, residuals)
		case NeweyWest:
			dst[j] = movingSums(dst[j], loadings, residuals, s.Lags)
		default:
			dst[j] = zeros(dst[j], len(residuals))
			multiply(dst[j], loadings, residuals)
		}
		floats.Scale(math.Sqrt(factor), dst[j])
	}
	return false
}

// movingSums returns the sums of x times y over each window of lags + 1 rows. Two rows j apart share lags + 1 - j
// windows, so the products of these sums carry Bartlett's weights.
func movingSums(buffer, x, y []float64, lags int) []float64 {
	sums, sum := zeros(buffer, len(x)+lags), 0.0
	for i := range sums {
		if i < len(x) {
			sum += x[i] * y[i]
		}
		if leaving := i - lags - 1; leaving >= 0 {
			sum -= x[leaving] * y[leaving]
		}
		sums[i] = sum
	}
	return sums
}

// twoWay is V1 + V2 - V12 (Cameron, Gelbach and Miller 2011).
func (s *sandwich) twoWay(dst [][]float64, residuals []float64) (repaired bool) {
	k := len(s.Loadings)
	covariance, sums, sizes := newMatrix(k, k), make([][]float64, k), make([]float64, k)
	for _, g := range s.Groupings {
		for j, loadings := range s.Loadings {
			sums[j] = g.sum(sums[j], loadings, residuals)
		}
		for j, column := range crossProducts(sums) {
			addScaled(covariance[j], s.Factor*g.Factor, column)
			sizes[j] = math.Hypot(sizes[j], math.Sqrt(column[j]))
		}
	}
	roots, repaired := squareRoot(covariance, sizes)
	if repaired {
		values, vectors := eigen(covariance)
		for l := 0; l < k && values[l] < 0; l++ {
			for j := range covariance {
				addScaled(covariance[j], -values[l]*vectors[l][j], vectors[l])
				sizes[j] = max(sizes[j], math.Sqrt(math.Abs(covariance[j][j])))
			}
		}
		roots, _ = squareRoot(covariance, sizes)
	}
	copy(dst, roots)
	return repaired
}

// squareRoot returns the roots of a covariance, and whether it is indefinite. It works in units of sizes, so that
// small variances keep their digits.
func squareRoot(covariance [][]float64, sizes []float64) (roots [][]float64, indefinite bool) {
	scaled := cloneMatrix(covariance)
	for j, column := range scaled {
		for l := range column {
			column[l] = divideOrZero(column[l], sizes[j]*sizes[l])
		}
	}
	values, vectors := eigen(scaled)
	roots = newMatrix(len(sizes), len(sizes))
	for l, value := range values {
		for j := 0; j < len(sizes) && value > roundingShare; j++ {
			roots[j][l] = sizes[j] * vectors[l][j] * math.Sqrt(value)
		}
	}
	return roots, values[0] < -collinearShare
}

// compress returns roots of length k with the same products. It overwrites the given ones.
func compress(roots [][]float64) [][]float64 {
	var undefined []int
	for j, root := range roots {
		if !check.Finite(root...) {
			clear(root)
			undefined = append(undefined, j)
		}
	}
	short := decompose(roots, roundingShare).r
	for _, j := range undefined {
		short[j] = slices.Repeat([]float64{math.NaN()}, len(roots))
	}
	return short
}

// vanishedShare is a standard error's share of the classical one below which it is rounding.
const vanishedShare = 1e-9

// estimate returns the compressed roots of all coefficients.
func (s *sandwich) estimate(b basis, residuals []float64) (roots [][]float64, repaired bool) {
	roots = make([][]float64, len(b.inverse))
	repaired = s.roots(roots, residuals, lists.Span(0, len(roots)))
	sigma := norm(residuals) / math.Sqrt(float64(len(residuals)))
	for j, root := range roots {
		if s.Covariance != Classical && norm(root) <= vanishedShare*sigma*norm(b.inverse[j]) {
			clear(root)
		}
	}
	return compress(roots), repaired
}
