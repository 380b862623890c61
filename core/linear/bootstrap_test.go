package linear

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// textbookRestricted is least squares subject to r'b = value.
func textbookRestricted(design *formula.Design, r *mat.Dense, value []float64) (fitted, residuals []float64) {
	b, _ := textbookSolve(design.X, design.X, design.Y)
	if r != nil {
		bread, gap := inverse(product(design.X.T(), design.X)), product(r, asColumn(b))
		gap.Sub(gap, asColumn(value))
		floats.Sub(b, product(bread, r.T(), inverse(product(r, bread, r.T())), gap).RawMatrix().Data)
	}
	fitted = product(design.X, asColumn(b)).RawMatrix().Data
	return fitted, floats.SubTo(make([]float64, len(fitted)), design.Y, fitted)
}

// textbookDraw builds the sample of one draw row by row, and fits it afresh.
func textbookDraw(design *formula.Design, e Errors, o BootstrapOptions, draw int, r *mat.Dense, value []float64) ([]float64, *mat.Dense) {
	n, k := design.X.Dims()
	clusters := e.coarsest()
	if clusters == nil {
		clusters = lists.Span(0, n)
	}
	units := members(clusters)
	y, u := textbookRestricted(design, r, value)
	switch o.Scheme {
	case Wild:
		factors := make([]float64, n)
		resample.Multiplier{Seed: o.Seed, Law: o.Law, Clusters: clusters}.Fill(draw, factors)
		floats.Add(y, floats.MulTo(factors, factors, u))
	case Residual:
		random, mean := resample.NewRand(o.Seed, draw), floats.Sum(u)/float64(n)
		for _, rows := range units {
			for place, source := range units[random.IntN(len(units))] {
				y[rows[place]] += (u[source] - mean) * math.Sqrt(float64(n)/float64(n-k))
			}
		}
	case Pairs:
		counts := make([]float64, len(units))
		resample.Pairs{Seed: o.Seed}.Weigh(draw, counts)
		var rows, codes []int
		copies := 0
		for g, count := range counts {
			for range int(count) {
				rows, codes = append(rows, units[g]...), append(codes, slices.Repeat([]int{copies}, len(units[g]))...)
				copies++
			}
		}
		e.Clusters = [][]int{codes}
		return textbookFit(rowsWhere(design.X, rows), rowsWhere(design.X, rows), lists.Pick(design.Y, rows), e)
	}
	return textbookFit(design.X, design.X, y, e)
}

func textbookWald(r *mat.Dense, b []float64, covariance *mat.Dense, centre []float64) float64 {
	gap := product(r, asColumn(b))
	gap.Sub(gap, asColumn(centre))
	return product(gap.T(), inverse(product(r, covariance, r.T())), gap).At(0, 0)
}

func TestEachDrawEqualsALiteralRefit(t *testing.T) {
	design, clusters := simulated(72, 6)
	for name, e := range allErrors(clusters) {
		fit := must(OLS(design, Options{Errors: e, Restrictions: []string{"a + b = 1", "c = 0.2"}, Functions: []string{"a/b"}}))
		for _, scheme := range []Scheme{Pairs, Residual, Wild} {
			options := BootstrapOptions{Scheme: scheme, Law: resample.Mammen, Draws: 3, Seed: 7}
			if scheme == Pairs && e.Covariance == NeweyWest {
				continue
			}
			records := must(job.Run(t.Context(), job.Round{Task: fit.plan(options).task, Draws: options.Draws}))
			for draw := range options.Draws {
				t.Run(fmt.Sprint(name, "/", scheme, "/", draw), func(t *testing.T) { checkRecord(t, design, fit, options, draw, records.At(draw)) })
			}
		}
	}
}

func checkRecord(t *testing.T, design *formula.Design, fit *OLSFit, o BootstrapOptions, draw int, record []float64) {
	e, sample := fit.options.Errors, fit.Coefficients
	b, covariance := textbookDraw(design, e, o, draw, nil, nil)
	near(t, "estimate", record[targetWidth], b[1])
	near(t, "t", record[targetWidth+1], (b[1]-sample[1])/math.Sqrt(covariance.At(1, 1)))
	gradient := mat.NewDense(1, 5, []float64{0, 1 / b[2], -b[1] / (b[2] * b[2]), 0, 0})
	near(t, "the ratio's t", record[5*targetWidth+1], (b[1]/b[2]-sample[1]/sample[2])/math.Sqrt(product(gradient, covariance, gradient.T()).At(0, 0)))

	underNull := func(r *mat.Dense, value ...float64) float64 {
		if o.Scheme == Pairs {
			return textbookWald(r, b, covariance, product(r, asColumn(sample)).RawMatrix().Data)
		}
		b, covariance := textbookDraw(design, e, o, draw, r, value)
		return textbookWald(r, b, covariance, value)
	}
	near(t, "|t| under the null", record[targetWidth+2], math.Sqrt(underNull(mat.NewDense(1, 5, []float64{0, 1, 0, 0, 0}), 0)))
	near(t, "Wald / q under the null", record[len(record)-1], underNull(mat.NewDense(2, 5, []float64{0, 1, 1, 0, 0, 0, 0, 0, 1, 0}), 1, 0.2)/2)
}

func TestNonlinearNullsAreImposedWhereTheyCanBe(t *testing.T) {
	design, _ := simulated(72, 8)
	nullOf := func(equation string) (null, bool) {
		fit := must(OLS(design, Options{Restrictions: []string{equation}}))
		list := &nullList{fit: fit, impose: true}
		list.add(make([]float64, 5))
		index := list.hypothesis(fit.restrictions).Null
		return list.nulls[index], index > 0
	}
	linear, _ := nullOf("a = 2*b")
	ratio, imposed := nullOf("a/b = 2")
	if !imposed || !floats.EqualApprox(linear.Coefficients, ratio.Coefficients, 1e-8) {
		t.Errorf("a/b = 2 gives %v, but a = 2*b gives %v", ratio.Coefficients, linear.Coefficients)
	}
	if _, imposed := nullOf("exp(a) = 0"); imposed {
		t.Error("exp(a) = 0 was imposed")
	}
}

func TestWildClusterTaskDoesNotGrowWithTheRows(t *testing.T) {
	size := func(n int) int {
		design, clusters := simulated(n, 9)
		fit := must(OLS(design, Options{Errors: Errors{Covariance: CV3, Clusters: clusters[:1]}}))
		return len(must(job.Encode(fit.plan(BootstrapOptions{Scheme: Wild, Draws: 99}).task)))
	}
	if small, large := size(80), size(8000); large > small*11/10 {
		t.Errorf("the task has %d bytes on 80 rows and %d on 8,000", small, large)
	}
}

func TestPairsDrawsSpanSeveralStretchesOfRows(t *testing.T) {
	design, _ := simulated(530, 10)
	fit := must(OLS(design, Options{Errors: Errors{Covariance: HC3}, Restrictions: []string{"a + b = 1", "c = 0.2"}, Functions: []string{"a/b"}}))
	options := BootstrapOptions{Scheme: Pairs, Draws: 1, Seed: 3}
	checkRecord(t, design, fit, options, 0, must(job.Run(t.Context(), job.Round{Task: fit.plan(options).task, Draws: 1})).At(0))
}

func TestPairsDrawsOnRepeatedRowsEqualALiteralRefit(t *testing.T) {
	design, _ := simulated(90, 6)
	for i := range design.Y {
		design.X.Set(i, 4, float64(i%4)) // the textbook's normal equations need a well-conditioned design
		design.X.SetRow(i, design.X.RawRowView(i%15))
	}
	for _, covariance := range []Covariance{Classical, HC1, HC2, HC3} {
		e, options := Errors{Covariance: covariance}, BootstrapOptions{Scheme: Pairs, Draws: 3, Seed: 7}
		sampler := newPairsSampler(must(OLS(design, Options{Errors: e})), options.Seed)
		if len(sampler.Columns[0]) != 15 {
			t.Fatalf("%d rows are left, not 15", len(sampler.Columns[0]))
		}
		refit := sampler.newRefitter()
		for draw := range options.Draws {
			refit.draw(draw)
			b, roots := refit.under(0)
			wantB, want := textbookDraw(design, e, options, draw, nil, nil)
			if !floats.EqualApprox(b, wantB, 1e-10) || !floats.EqualApprox(slices.Concat(crossProducts(roots)...), want.RawMatrix().Data, 1e-10) {
				t.Errorf("covariance %d, draw %d: got %v and %v", covariance, draw, b, crossProducts(roots))
			}
		}
	}
}
