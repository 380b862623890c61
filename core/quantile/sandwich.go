package quantile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/internal/infer"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// Sandwich measures the sampling error of independent rows by the asymptotic covariance
// (min(a, b) - ab) H(a)^-1 J H(b)^-1, with J the sum of w^2 x x' and H that of w f x x' (Koenker 2005, chapter 3).
func (r *Regression) Sandwich(density Density) (*Inference, error) {
	breads, warnings, err := r.breads(density)
	if err != nil {
		return nil, err
	}
	var squaredWeights []float64
	if w := r.Design.Weights; w != nil {
		squaredWeights = floats.MulTo(make([]float64, len(w)), w, w)
	}
	var meat mat.EigenSym // very unequal weights can leave J too near singular for a Cholesky factor
	if !meat.Factorize(r.problem.Squares(squaredWeights), true) {
		return nil, errors.New("the weights are too extreme to square; rescale them")
	}
	var meatRoot mat.Dense
	meat.VectorsTo(&meatRoot)
	meatRoot.Apply(func(_, j int, value float64) float64 { return value * math.Sqrt(max(meat.RawValues()[j], 0)) }, &meatRoot)
	inference := &Inference{Regression: r, Warnings: warnings, roots: make([]*mat.Dense, len(r.Taus))}
	for k, bread := range breads {
		if bread != nil {
			inference.roots[k] = new(mat.Dense)
			inference.roots[k].Mul(bread, &meatRoot)
		}
	}
	return inference.withErrors(), nil
}

// breads returns for each quantile the matrix that turns a score, in orthonormal coordinates, into the change in the
// coefficients: H^-1. It is nil where H is singular, and a warning says so.
func (r *Regression) breads(density Density) (breads []*mat.Dense, warnings []string, err error) {
	breads = make([]*mat.Dense, len(r.Taus))
	if density < NID || density > Global {
		return nil, nil, fmt.Errorf("there is no density estimator %d", density)
	}
	if r.isExact() {
		return breads, nil, nil // Fit has said why
	}
	estimator := newDensityEstimator(r)
	var missing []float64
	for k, tau := range r.Taus {
		densities, err := estimator.at(k, density)
		if err != nil {
			return nil, nil, err
		}
		if breads[k] = r.bread(densities); breads[k] == nil {
			missing = append(missing, tau)
		}
	}
	warnings = slices.Concat(tiesWarning(r.Design.Y), estimator.warnings())
	if len(missing) > 0 {
		warnings = append(warnings, fmt.Sprintf("There are no standard errors at %s: the density cannot be estimated there, "+
			"as happens at a mass point or with very few rows. The pairs bootstrap needs no density.", listQuantiles(missing)))
	}
	return breads, warnings, nil
}

func (r *Regression) bread(densities []float64) *mat.Dense {
	if r.Design.Weights != nil {
		floats.Mul(densities, r.Design.Weights)
	}
	if sum := floats.Sum(densities); !(sum > 0) || math.IsInf(sum, 1) {
		return nil
	}
	var inverse mat.SymDense
	if factor, ok := choleskyOf(r.problem.Squares(densities)); !ok || factor.InverseTo(&inverse) != nil {
		return nil
	}
	var bread mat.Dense
	bread.Mul(r.problem.ToOriginal(), &inverse)
	return &bread
}

// Ties are heavy when one value holds this many rows and this share of them.
const (
	heavyTieRows  = 5
	heavyTieShare = 0.02
)

func tiesWarning(y []float64) []string {
	sorted := infer.Sorted(y)
	commonest, most := 0.0, 0
	for from, i := 0, 0; i < len(sorted); i++ {
		if sorted[i] != sorted[from] {
			from = i
		}
		if i-from+1 > most {
			commonest, most = sorted[i], i-from+1
		}
	}
	if most < heavyTieRows || float64(most) < heavyTieShare*float64(len(y)) {
		return nil
	}
	return []string{fmt.Sprintf("The outcome has heavy ties (%s of %s have the value %s), which make every density estimate doubtful, "+
		"and so these standard errors. The pairs bootstrap needs no density.", words.Count(most), words.Counted(len(y), "row"), display.Number(commonest))}
}
