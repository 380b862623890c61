package quantile

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/resample"
	"tauscope/internal/job"
	"tauscope/internal/testkit"
)

var quartiles = Options{Taus: []float64{0.25, 0.5, 0.75}}

// fanningLine draws y = 1 + x + (1 + fan x) e with x uniform on (0, 2), so that the slope at tau is 1 + fan z(tau).
func fanningLine(seed, rows int, fan float64) *formula.Design {
	random := resample.NewRand(11, seed)
	design := &formula.Design{X: mat.NewDense(rows, 2, nil), Y: make([]float64, rows), Intercept: true}
	for i := range rows {
		x := 2 * random.Uniform()
		design.X.SetRow(i, []float64{1, x})
		design.Y[i] = 1 + x + (1+fan*x)*random.Normal()
	}
	return design
}

func TestFitRefusesBadInput(t *testing.T) {
	good := fanningLine(1, 3, 0)
	for name, design := range map[string]*formula.Design{
		"no design": nil, "no matrix": {Y: good.Y}, "a short outcome": {X: good.X, Y: good.Y[:2]},
		"a missing outcome": {X: good.X, Y: []float64{1, math.NaN(), 2}}, "a negative weight": {X: good.X, Y: good.Y, Weights: []float64{1, -1, 1}},
		"collinear terms": {X: mat.NewDense(3, 2, []float64{1, 2, 1, 2, 1, 2}), Y: good.Y},
	} {
		if _, err := Fit(design, quartiles); err == nil {
			t.Errorf("%s: got no error", name)
		}
	}
	for _, taus := range [][]float64{nil, {0}, {1}, {math.NaN()}, {0.5, 0.5}} {
		if _, err := Fit(good, Options{Taus: taus}); err == nil {
			t.Errorf("quantiles %v: got no error", taus)
		}
	}
	fit := succeeded(Fit(good, quartiles))
	for _, scheme := range []resample.Scheme{nil, resample.Pairs{}, resample.MOfN{Draws: 9, Size: 2}, resample.Pairs{Draws: 9, Clusters: []int{0, 1}}} {
		if _, err := fit.Bootstrap(t.Context(), scheme); err == nil {
			t.Errorf("scheme %+v: got no error", scheme)
		}
	}
}

func TestLeastSquaresIsTheWeightedMeanRegression(t *testing.T) {
	design := fanningLine(1, 300, 1)
	for _, weights := range [][]float64{nil, mat.Col(nil, 1, design.X)} {
		design.Weights = weights
		b, score := succeeded(Fit(design, quartiles)).LeastSquares, make([]float64, 2)
		for i, y := range design.Y {
			residual := y - floats.Dot(design.X.RawRowView(i), b)
			if weights != nil {
				residual *= weights[i]
			}
			floats.AddScaled(score, residual, design.X.RawRowView(i))
		}
		if !(floats.Norm(score, 2) < 1e-10) {
			t.Errorf("the normal equations are off by %v", score)
		}
	}
}

func TestEachDrawIsTheFitOfItsResample(t *testing.T) {
	design := fanningLine(2, 400, 1)
	design.Weights = mat.Col(nil, 1, design.X)
	scheme := resample.Weighted{Draws: 5, Seed: 3}
	for i, got := range succeeded(succeeded(Fit(design, quartiles)).Bootstrap(t.Context(), scheme)).Draws {
		resampled := &formula.Design{X: design.X, Y: design.Y, Weights: make([]float64, len(design.Y))}
		scheme.Weigh(i, resampled.Weights)
		floats.Mul(resampled.Weights, design.Weights)
		if want := slices.Concat(succeeded(Fit(resampled, quartiles)).Coefficients...); !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("draw %d is %v, want %v", i, got, want)
		}
	}
}

func TestBootstrapIsTheSameForAnyNumberOfWorkers(t *testing.T) {
	design := fanningLine(3, 3000, 1)
	for i := range design.Y {
		design.Y[i] = math.Round(4 * design.Y[i])
		design.X.Set(i, 1, math.Round(5*design.X.At(i, 1)))
	}
	for _, options := range []Options{quartiles, {Taus: []float64{0.5}}} {
		fit := succeeded(Fit(design, options))
		draws := func(workers int) [][]float64 {
			return succeeded(fit.Bootstrap(job.WithRunner(t.Context(), job.Goroutines{Workers: workers}), resample.Pairs{Draws: 60, Seed: 1})).Draws
		}
		if !reflect.DeepEqual(draws(1), draws(7)) {
			t.Errorf("at %v, one worker and seven give different draws", options.Taus)
		}
	}
}

// The score bootstrap's covariance is, up to the draws' noise, the kernel sandwich; the exact bootstrap's is near it.
func TestTheBootstrapsAgreeWithTheSandwich(t *testing.T) {
	design := fanningLine(4, 4000, 0.5)
	design.Weights = slices.Repeat([]float64{1, 3}, 2000)
	fit, scheme := succeeded(Fit(design, quartiles)), resample.Weighted{Draws: 1500, Seed: 1}
	sandwich, score := succeeded(fit.Sandwich(Kernel)), succeeded(fit.ScoreBootstrap(t.Context(), scheme))
	exact := succeeded(fit.Bootstrap(t.Context(), resample.Pairs{Draws: 300, Seed: 1}))
	for name, measure := range map[string]func(*Inference) float64{
		"a slope":    func(f *Inference) float64 { return f.SE[0][1] },
		"a contrast": func(f *Inference) float64 { return f.ContrastSE(1, 2, 0) },
		"a fit":      func(f *Inference) float64 { return f.FittedSE(2, []float64{1, 1.5}) },
	} {
		if want := measure(sandwich); !(math.Abs(measure(score)/want-1) < 0.06 && math.Abs(measure(exact)/want-1) < 0.25) {
			t.Errorf("the error of %s is %v by the sandwich, but %v by scores and %v by refitting", name, want, measure(score), measure(exact))
		}
	}
}

func TestInferenceIgnoresTheRegressorsOriginAndUnits(t *testing.T) {
	design, moved := fanningLine(5, 300, 1), fanningLine(5, 300, 1)
	for i := range design.Y {
		moved.X.Set(i, 1, 1e9+1e3*design.X.At(i, 1))
	}
	for _, density := range []Density{NID, Kernel, IID, Global} {
		want, got := succeeded(succeeded(Fit(design, quartiles)).Sandwich(density)), succeeded(succeeded(Fit(moved, quartiles)).Sandwich(density))
		wald := succeeded(got.EqualSlopes(0.95)).Statistic / succeeded(want.EqualSlopes(0.95)).Statistic
		if se := 1e3 * got.SE[1][1] / want.SE[1][1]; !(math.Abs(se-1) < 1e-6 && math.Abs(wald-1) < 1e-6) {
			t.Errorf("density %d: the error changes by a factor of %v, and the test by %v", density, se, wald)
		}
	}
}

// coverage returns how often, in samples of 200 rows, the median slope's 95% interval and the slope's uniform band
// cover the truth, and how often the test of equal slopes rejects at 5%.
func coverage(replications int, fan float64, measure func(fit *Regression, seed uint64) (*Inference, error)) (interval, band, rejects float64) {
	const rows = 200
	share := 1 / float64(replications)
	for seed := range replications {
		fit := succeeded(Fit(fanningLine(seed, rows, fan), Options{Taus: []float64{0.1, 0.25, 0.5, 0.75, 0.9}}))
		f := succeeded(measure(fit, uint64(seed)))
		ratios := make([]float64, len(fit.Taus))
		for k, tau := range fit.Taus {
			ratios[k] = math.Abs(fit.Coefficients[k][1]-1-fan*distuv.UnitNormal.Quantile(tau)) / f.SE[k][1]
		}
		if ratios[2] <= infer.TwoSidedCritical(0.95, rows-2) {
			interval += share
		}
		if floats.Max(ratios) <= f.BandCritical(1, 0.95) {
			band += share
		}
		if succeeded(f.EqualSlopes(0.95)).P < 0.05 {
			rejects += share
		}
	}
	return interval, band, rejects
}

func byPairs(fit *Regression, seed uint64) (*Inference, error) {
	return fit.Bootstrap(job.Inline(), resample.Pairs{Draws: 199, Seed: seed})
}

func TestPairsIntervalsAndBandsCover(t *testing.T) {
	if interval, band, rejects := coverage(150, 1, byPairs); interval < 0.89 || band < 0.89 || rejects < 0.4 {
		t.Errorf("intervals cover %.3f and bands %.3f, and unequal slopes are found in %.3f", interval, band, rejects)
	}
}

// With -v this prints the table in docs/validation.md.
func TestCoverageOfEachKindOfError(t *testing.T) {
	testkit.Slow(t)
	sandwich := func(density Density) func(*Regression, uint64) (*Inference, error) {
		return func(fit *Regression, _ uint64) (*Inference, error) { return fit.Sandwich(density) }
	}
	for name, measure := range map[string]func(*Regression, uint64) (*Inference, error){
		"pairs": byPairs, "nid": sandwich(NID), "ker": sandwich(Kernel),
		"weighted": func(fit *Regression, seed uint64) (*Inference, error) {
			return fit.Bootstrap(job.Inline(), resample.Weighted{Draws: 199, Seed: seed})
		},
		"score": func(fit *Regression, seed uint64) (*Inference, error) {
			return fit.ScoreBootstrap(job.Inline(), resample.Weighted{Draws: 199, Seed: seed})
		},
	} {
		interval, band, power := coverage(1000, 1, measure)
		_, _, size := coverage(1000, 0, measure)
		t.Logf("%-8s interval %.3f, band %.3f; equal slopes: size %.3f, power %.3f", name, interval, band, size, power)
		if interval < 0.92 || interval > 0.99 || band > 0 && band < 0.92 || size > 0.1 {
			t.Errorf("%s is far from its level", name)
		}
	}
}
