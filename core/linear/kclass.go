package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// unidentifiedCorrelation is the canonical correlation of regressors and instruments below which it is rounding.
const unidentifiedCorrelation = 1e-9

// kClass is the estimator (X'(I - kappa M) X)^-1 X'(I - kappa M) y. It is solved in the canonical variates W of X: the
// orthonormal basis in which the middle matrix is diagonal, with entries kappa c^2 - (kappa - 1) for the canonical
// correlations c.
type kClass struct {
	// basis.q is (I - kappa M) W over those entries, so that its product with y is the fit's coordinates in W.
	basis
	kappa                  float64
	diagonal, correlations []float64
	b, residuals           []float64
}

// fitKClass takes the factors of the regressors and an orthonormal basis of the instruments. It reports false if the
// instruments do not identify the coefficients.
func fitKClass(x factors, instruments [][]float64, y []float64, estimator Estimator) (fit kClass, identified bool) {
	if len(instruments) < len(x.q) {
		return fit, false
	}
	overlaps := make([][]float64, len(x.q))
	for j, column := range x.q {
		overlaps[j] = products(instruments, column)
	}
	var rotation [][]float64
	fit.correlations, rotation = singular(overlaps)
	fit.kappa = estimator.kappa(x, instruments, overlaps, y)
	variates := combinations(x.q, rotation)
	fit.q = combinations(instruments, combinations(overlaps, rotation))
	for l, c := range fit.correlations {
		entry := fit.kappa*c*c - (fit.kappa - 1)
		if !(c > unidentifiedCorrelation && entry > 0) {
			return fit, false
		}
		floats.Scale(fit.kappa/entry, fit.q[l])
		addScaled(fit.q[l], (1-fit.kappa)/entry, variates[l])
		fit.diagonal = append(fit.diagonal, entry)
	}
	for _, row := range x.inverse() {
		fit.inverse = append(fit.inverse, products(rotation, row))
	}
	fit.leverage = rowProducts(fit.q, variates)

	// Starting from least squares keeps the large part of y away from the division by weak correlations.
	fit.b, fit.residuals = x.solve(y)
	move := products(fit.q, fit.residuals)
	floats.Add(fit.b, products(fit.inverse, move))
	accumulate(fit.residuals, -1, variates, move)
	return fit, true
}

// kappa for LIML is the least ratio |v|^2 / |Mv|^2 among combinations v of y and X (Anderson and Rubin 1949).
func (e Estimator) kappa(x factors, instruments, overlaps [][]float64, y []float64) float64 {
	kappa := 1.0
	if e == TwoStage {
		return kappa
	}
	if _, rest := x.solve(y); len(instruments) > len(x.q) && norm(rest) > 0 {
		floats.Scale(1/norm(rest), rest)
		correlations, _ := singular(append(slices.Clip(overlaps), products(instruments, rest)))
		least := slices.Min(correlations)
		kappa = 1 / (1 - least*least)
	}
	if e == Fuller {
		kappa -= 1 / float64(len(y)-len(instruments))
	}
	return kappa
}

// solution adds any covariance but CV3's.
func (fit kClass) solution(e Errors) *solution {
	s := &solution{basis: fit.basis, sandwich: fit.basis.sandwich(e), b: fit.b, residuals: fit.residuals}
	if e.Covariance == Classical {
		s.sandwich.Loadings = cloneMatrix(fit.inverse)
		for _, row := range s.sandwich.Loadings {
			for l, entry := range fit.diagonal {
				row[l] /= math.Sqrt(entry)
			}
		}
	}
	s.roots, s.repaired = s.sandwich.estimate(fit.basis, fit.residuals)
	return s
}
