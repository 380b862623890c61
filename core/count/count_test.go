package count

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/resample"
)

func ExampleFit() {
	counts := []float64{2, 3, 5, 4, 6, 3, 1, 0, 1, 2, 2, 4, 7, 5, 6, 3, 2, 2, 0, 1, 3, 4, 4, 6}
	ones := make([]float64, len(counts))
	floats.AddConst(1, ones)
	design := &formula.Design{Y: counts, X: mat.NewDense(len(counts), 1, ones), Intercept: true}

	for _, options := range []Options{{Model: Static}, {Model: Linear, AR: []int{1}}} {
		fit, _ := Fit(design, options)
		tests, _ := fit.Test(TestOptions{Lags: []int{2}, Level: 0.95})
		fmt.Printf("parameters %.2f, omnibus p %.3f\n", fit.Parameters, tests.Omnibus.P)
	}
	// Output:
	// parameters [1.15], omnibus p 0.001
	// parameters [1.03 0.70], omnibus p 0.546
}

// simulate draws Poisson counts from a model with one regressor, by the model's definition, one lag of each kind.
func simulate(model Model, truth [4]float64, n int, seed uint64) *formula.Design {
	random := resample.NewRand(seed, 0)
	design := &formula.Design{Y: make([]float64, n), X: mat.NewDense(n, 2, nil), Intercept: true}
	a, b := 0.0, 0.0
	for t := range n {
		x := random.Uniform()
		past := truth[2]*a + truth[3]*b
		index := truth[0] + truth[1]*x + past
		mean := math.Exp(index)
		if model == Linear {
			mean = index
		}
		y := 0.0
		for waited := random.Exponential(); waited < mean; waited += random.Exponential() {
			y++
		}
		switch model {
		case GLARMA:
			a, b = past+y/mean-1, y/mean-1
		case LogLinear:
			a, b = math.Log1p(y), index
		case Linear:
			a, b = y, mean
		}
		design.Y[t] = y
		design.X.SetRow(t, []float64{1, x})
	}
	return design
}

var truths = map[Model][4]float64{GLARMA: {1.5, 0.5, 0.5, -0.2}, LogLinear: {0.4, 0.5, 0.4, 0.2}, Linear: {1, 3, 0.4, 0.3}}

func TestRecoversAKnownTruth(t *testing.T) {
	for model, truth := range truths {
		fit, err := Fit(simulate(model, truth, 20_000, 1), Options{Model: model, AR: []int{1}, MA: []int{1}})
		if err != nil || len(fit.Warnings) > 0 {
			t.Fatalf("model %d: %v, %v", model, err, fit)
		}
		for j, want := range truth {
			if se := math.Sqrt(fit.Covariance.At(j, j)); math.Abs(fit.Parameters[j]-want) > 3.5*se || se > 0.1 {
				t.Errorf("model %d: parameter %d is %v with error %v, want %v", model, j, fit.Parameters[j], se, want)
			}
		}
	}
}

func TestDerivativesMatchDifferences(t *testing.T) {
	for model, truth := range truths {
		design := simulate(model, truth, 60, 2)
		options := Options{Model: model, AR: []int{1, 6}, MA: []int{2}}
		if model != Linear {
			options.Offset = mat.Col(nil, 1, design.X)
		}
		r := newRecursion(design, options)
		at := func(j int, shift float64) *path {
			p := r.newPath()
			copy(p.parameters, []float64{truth[0], truth[1], 0.2, 0.1, 0.15})
			p.parameters[j] += shift
			r.follow(p)
			return p
		}
		const step = 1e-6
		for j := range r.size() {
			exact, above, below := at(j, 0), at(j, step), at(j, -step)
			for period := range design.Y {
				if want := math.Log(above.means[period]/below.means[period]) / (2 * step); math.Abs(exact.slopes.At(period, j)-want) > 1e-7 {
					t.Fatalf("model %d, parameter %d, period %d: got %v, want %v", model, j, period, exact.slopes.At(period, j), want)
				}
			}
		}
	}
}

func TestTestsDoNotDependOnTheRegressorsUnits(t *testing.T) {
	for seed := range uint64(3) {
		scaling := Scaling(seed)
		statistics := func(scale, shift float64) []float64 {
			design := simulate(GLARMA, truths[GLARMA], 300, seed)
			for period := range design.Y {
				design.X.Set(period, 1, scale*(design.X.At(period, 1)+shift))
			}
			fit, err := Fit(design, Options{Model: GLARMA, MA: []int{1}})
			if err != nil {
				t.Fatal(err)
			}
			tests, err := fit.Test(TestOptions{Lags: []int{8}, Scaling: scaling, Level: 0.95})
			if err != nil {
				t.Fatal(err)
			}
			return append([]float64{fit.LogLikelihood, scale * fit.Parameters[1], tests.Omnibus.Statistic}, tests.Transformed...)
		}
		if plain, moved := statistics(1, 0), statistics(1e-9, 2000); !floats.EqualApprox(plain, moved, 1e-6) {
			t.Errorf("scaling %d: %v became %v", scaling, plain, moved)
		}
	}
}

func TestFastSumsMatchTheirDefinitions(t *testing.T) {
	const n, lags = 700, 4
	random, series := resample.NewRand(3, 0), make([]float64, n)
	for i := range series {
		series[i] = random.Normal()
	}
	c := newCorrelogram(series, nil, n-1)
	for j, got := range c.correlations {
		if want := floats.Dot(series[j+1:], series[:n-j-1]) / floats.Dot(series, series); math.Abs(got-want) > 1e-13 {
			t.Fatalf("lag %d: got %v, want %v", j+1, got, want)
		}
	}
	want := floats.Dot(series, series)
	for j := 1; j <= lags; j++ {
		want += 2 * (1 - float64(j)/(lags+1)) * floats.Dot(series[j:], series[:n-j])
	}
	if got := bartlettSum(n, 1, lags, func(i int, dst []float64) { dst[0] = series[i] }).At(0, 0); math.Abs(got/want-1) > 1e-12 {
		t.Errorf("Bartlett sum: got %v, want %v", got, want)
	}
}

func TestCramerVonMisesLaw(t *testing.T) {
	// Anderson and Darling (1952), Table 1.
	for level, want := range map[float64]float64{0.5: 0.11888, 0.9: 0.34730, 0.95: 0.46136, 0.99: 0.74346, 0.999: 1.16786} {
		if got := cramerQuantile(level); math.Abs(got-want) > 1e-5 {
			t.Errorf("level %v: got %v, want %v", level, got, want)
		}
	}
}

func TestDecayFollowsTheRoots(t *testing.T) {
	for _, c := range []struct {
		coefficients []float64
		want         bool
	}{
		{[]float64{0.99}, true}, {[]float64{-1.01}, false}, {[]float64{1.2, -0.5}, true}, {[]float64{0.6, 0.5}, false},
		{[]float64{1.5, -0.75, 0.125}, true}, {[]float64{0.5, 0, 0, 0.51}, false}, {nil, true},
	} {
		if got := decays(c.coefficients, 1); got != c.want {
			t.Errorf("%v: got %v", c.coefficients, got)
		}
	}
}
