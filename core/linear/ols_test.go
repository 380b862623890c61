package linear

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
)

func TestCovariancesMatchTheTextbook(t *testing.T) {
	design, clusters := simulated(80, 1)
	for name, e := range allErrors(clusters) {
		b, covariance := textbookFit(design.X, design.X, design.Y, e)
		sameFit(t, name, &must(OLS(design, Options{Errors: e})).Estimates, b, covariance)
	}
}

func TestTwoWayCovarianceLosesItsNegativeEigenvalues(t *testing.T) {
	repairs := 0
	for seed := range uint64(6) {
		design, clusters := simulated(80, seed)
		e := Errors{Covariance: CV1, Clusters: clusters}
		b, covariance := textbookFit(design.X, design.X, design.Y, e)
		values, vectors := eigen(columnsOf(covariance, nil))
		for l, value := range values {
			vector := mat.NewVecDense(len(b), vectors[l])
			covariance.RankOne(covariance, max(0, -value), vector, vector)
		}
		fit := must(OLS(design, Options{Errors: e}))
		sameFit(t, "two-way", &fit.Estimates, b, covariance)
		if warned := strings.Contains(strings.Join(fit.Warnings, ""), "negative eigenvalues"); warned != (values[0] < 0) {
			t.Errorf("least eigenvalue %v, warnings %q", values[0], fit.Warnings)
		} else if warned {
			repairs++
		}
	}
	if repairs == 0 {
		t.Error("no sample needed the repair")
	}
}

func TestUnitsAndOriginsChangeNoTest(t *testing.T) {
	design, clusters := simulated(80, 2)
	moved := *design
	moved.X, moved.Y = mat.DenseCopyOf(design.X), floats.ScaleTo(make([]float64, 80), 1e-30, design.Y)
	moved.X.Apply(func(_, j int, x float64) float64 {
		return x*[]float64{1, 1e20, 1e-20, 1, 1}[j] + []float64{0, 0, 0, 1e7, 0}[j]
	}, moved.X)
	for name, e := range allErrors(clusters) {
		before, after := must(OLS(design, Options{Errors: e})), must(OLS(&moved, Options{Errors: e}))
		for j := 1; j < 5; j++ {
			near(t, name+" t", after.Coefficients[j]/after.SE[j], before.Coefficients[j]/before.SE[j])
		}
		near(t, name+" F", after.Slopes.Statistic, before.Slopes.Statistic)
		near(t, name+" R2", after.R2, before.R2)
	}
}

func TestJackknifeWithClusterDummiesEqualsThatOfDemeanedData(t *testing.T) {
	design, clusters := simulated(80, 3)
	dummies, within, y := mat.NewDense(80, 9, nil), make([]float64, 80), make([]float64, 80)
	x := mat.Col(nil, 1, design.X)
	for g, rows := range members(clusters[0]) {
		for _, i := range rows {
			dummies.Set(i, 0, x[i])
			dummies.Set(i, 1+g, 1)
			within[i], y[i] = x[i]-floats.Sum(lists.Pick(x, rows))/10, design.Y[i]-floats.Sum(lists.Pick(design.Y, rows))/10
		}
	}
	e := Errors{Covariance: CV3, Clusters: clusters[:1]}
	fit := must(OLS(&formula.Design{Y: design.Y, X: dummies}, Options{Errors: e}))
	_, covariance := textbookFit(asColumn(within), asColumn(within), y, e)
	near(t, "slope's error", fit.SE[0], math.Sqrt(covariance.At(0, 0)))
	if !math.IsNaN(fit.SE[1]) {
		t.Errorf("a cluster's own dummy has the error %v", fit.SE[1])
	}
}

func TestNoAllocationPerDraw(t *testing.T) {
	design, clusters := simulated(80, 4)
	for name, e := range allErrors(clusters) {
		fit := must(OLS(design, Options{Errors: e, Restrictions: []string{"a = b", "c = 0"}}))
		for _, scheme := range []Scheme{Pairs, Residual, Wild} {
			options := BootstrapOptions{Scheme: scheme, Draws: 9, Law: resample.Webb}
			if fit.checkBootstrap(options) != nil {
				continue
			}
			task := fit.plan(options).task
			draw, record := task.NewDrawer(), make([]float64, task.Width())
			if count := testing.AllocsPerRun(3, func() { draw(1, record) }); count > 0 {
				t.Errorf("%s, scheme %d: %v allocations", name, scheme, count)
			}
		}
	}
}

func TestInputsAreChecked(t *testing.T) {
	design, clusters := simulated(16, 5)
	twins := mat.DenseCopyOf(design.X)
	twins.SetCol(2, mat.Col(nil, 1, twins))
	for want, c := range map[string]struct {
		design  *formula.Design
		options Options
	}{
		"no regressors":                {},
		"collinear":                    {design: &formula.Design{Y: design.Y, X: twins}},
		"16 rows of regressors for 15": {design: &formula.Design{Y: design.Y[1:], X: design.X}},
		"finite":                       {design: &formula.Design{Y: slices.Repeat([]float64{math.NaN()}, 16), X: design.X}},
		"positive":                     {design: &formula.Design{Y: design.Y, X: design.X, Weights: make([]float64, 16)}},
		"need clusters":                {design, Options{Errors: Errors{Covariance: CV1}}},
		"take one cluster":             {design, Options{Errors: Errors{Covariance: CV3, Clusters: clusters}}},
		"from 0 to G-1":                {design, Options{Errors: Errors{Clusters: [][]int{slices.Repeat([]int{0, 2}, 8)}}}},
		"16 lags":                      {design, Options{Errors: Errors{Covariance: NeweyWest, Lags: 16}}},
		"between 0 and 1":              {design, Options{Level: 95}},
		"is undefined":                 {design, Options{Functions: []string{"log(-a^2)"}}},
		"or contradicts th":            {design, Options{Restrictions: []string{"a = 1", "a = 2"}}},
	} {
		if _, err := OLS(c.design, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
