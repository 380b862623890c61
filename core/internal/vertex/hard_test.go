package vertex

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/resample"
	"tauscope/internal/job"
	"tauscope/internal/testkit"
)

// hardSample has many terms: fixed effects, rare dummies, powers of a year or heavy-tailed regressors. Its outcome may
// be binary or nearly all zero, its rows sorted, and its weights spread over orders of magnitude.
func hardSample(seed int) sample {
	random := resample.NewRand(13, seed)
	rows, kind, outcome, weighting := []int{150, 700, 3000, 12_000}[random.IntN(4)], seed%4, random.IntN(6), random.IntN(4)
	s := sample{terms: 3 + random.IntN(28), tau: []float64{0.5, 0.1, 0.75, 0.002, 0.98}[random.IntN(5)]}
	if kind == 2 {
		s.terms = 3 + random.IntN(2)
	}
	for i := range rows {
		row, year := make([]float64, s.terms), float64(1980+random.IntN(40))
		for j := range row {
			switch {
			case j == 0:
				row[j] = 1
			case kind == 0:
				row[j] = float64(isZero(max(i%s.terms-j, j-i%s.terms)))
			case kind == 1:
				row[j] = float64(max(isZero(random.IntN(1+j*j)), isZero(max(i-j, j-i))))
			case kind == 2:
				row[j] = math.Pow(year, float64(j))
			default:
				row[j] = math.Exp(2 * random.Normal())
			}
		}
		e, trend := random.Normal(), float64(i)/float64(rows)
		if kind != 2 {
			e += row[1] + row[2]*e
		}
		s.x = append(s.x, row...)
		s.y = append(s.y, []float64{e, float64(isNegative(e)), max(0, e-2), math.Round(3 * e), trend, math.Exp(4 * random.Normal())}[outcome])
		s.weights = append(s.weights, []float64{1, float64(1 + random.IntN(3)), random.Exponential(), math.Exp(2.5 * random.Normal())}[weighting])
	}
	return s
}

func TestHardSamplesHaveOneAnswerFromAnyStart(t *testing.T) {
	for seed := range 24 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkHardSample(t, seed) })
	}
	t.Run("more", func(t *testing.T) {
		testkit.Slow(t)
		for seed := 24; seed < 1200; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) { checkHardSample(t, seed) })
		}
	})
}

func checkHardSample(t *testing.T, seed int) {
	s := hardSample(seed)
	solver, b := s.solve(t, nil)
	if solver == nil {
		if condition := mat.Cond(mat.NewDense(len(s.y), s.terms, s.x), 2); condition < 1e15 {
			t.Errorf("the sample was taken for singular, at a condition of %g", condition)
		}
		return
	}
	// Powers of a year lose too many digits in the original units for the certificate.
	tolerance := 1e-9 + 1e3*epsilon*slices.Max(solver.problem.Growth)
	if err := s.certificate(solver, b); err != nil && tolerance < 2e-9 {
		t.Error(err)
	}
	want := slices.Clone(solver.beta)
	for _, tau := range []float64{1 - s.tau, s.tau * 0.97} {
		solver.Solve(tau, nil)
		solver.Coefficients(b)
		if failure := solver.Solve(s.tau, b); failure != job.OK || !near(solver.beta, want, tolerance) {
			t.Errorf("from quantile %v: got %v (%s), want %v", tau, solver.beta, failure, want)
		}
	}
}
