package linear

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
)

// instrumented is y = 1 + x + w + u, with three instruments for x of the given strength.
func instrumented(n int, strength float64, seed uint64) *formula.Design {
	random := resample.NewRand(seed, 0)
	design := &formula.Design{X: mat.NewDense(n, 3, nil), Z: mat.NewDense(n, 5, nil), Intercept: true}
	for i := range n {
		w, u, z := random.Normal(), random.Normal(), []float64{random.Normal(), random.Normal(), random.Normal()}
		x := strength*floats.Sum(z) + w + 0.8*u + 0.6*random.Normal()
		design.X.SetRow(i, []float64{1, x, w})
		design.Z.SetRow(i, append(z, 1, w))
		design.Y = append(design.Y, 1+x+w+u)
	}
	return design
}

func residualsOn(z, columns *mat.Dense) *mat.Dense {
	rest := product(z, inverse(product(z.T(), z)), z.T(), columns)
	rest.Sub(columns, rest)
	return rest
}

// textbookKClass returns kappa and (I - kappa M) X, for a design made by instrumented.
func textbookKClass(x, z *mat.Dense, y []float64, estimator Estimator) (kappa float64, w *mat.Dense) {
	n, count := z.Dims()
	if kappa = 1; estimator != TwoStage {
		both := mat.NewDense(n, 2, nil)
		both.SetCol(0, y)
		both.SetCol(1, mat.Col(nil, 1, x))
		short, long := residualsOn(mat.DenseCopyOf(z.Slice(0, n, 3, 5)), both), residualsOn(z, both)
		ratio := product(inverse(product(long.T(), long)), short.T(), short)
		kappa = (ratio.Trace() - math.Sqrt(ratio.Trace()*ratio.Trace()-4*mat.Det(ratio))) / 2
	}
	if estimator == Fuller {
		kappa -= 1 / float64(n-count)
	}
	w = residualsOn(z, x)
	w.Scale(-kappa, w)
	w.Add(w, x)
	return kappa, w
}

func TestKClassMatchesTheTextbook(t *testing.T) {
	design := instrumented(80, 0.4, 1)
	_, clusters := simulated(80, 1)
	for name, e := range allErrors(clusters) {
		for _, estimator := range []Estimator{TwoStage, LIML, Fuller} {
			kappa, w := textbookKClass(design.X, design.Z, design.Y, estimator)
			b, covariance := textbookFit(design.X, w, design.Y, e)
			if e.Covariance == CV3 {
				covariance = textbookJackknife(b, clusters[0], func(rows []int) []float64 {
					x, y := rowsWhere(design.X, rows), lists.Pick(design.Y, rows)
					_, w := textbookKClass(x, rowsWhere(design.Z, rows), y, estimator)
					without, _ := textbookSolve(x, w, y)
					return without
				})
			}
			fit := must(IV(t.Context(), design, IVOptions{Options: Options{Errors: e}, Estimator: estimator}))
			near(t, name+" kappa", fit.Kappa, kappa)
			sameFit(t, name, &fit.Estimates, b, covariance)
		}
	}
}

func TestHansenJWithClusters(t *testing.T) {
	design := instrumented(80, 0.4, 2)
	_, clusters := simulated(80, 1)
	_, w := textbookKClass(design.X, design.Z, design.Y, TwoStage)
	_, u := textbookSolve(design.X, w, design.Y)
	scores := mat.NewDense(8, 5, nil)
	for i, g := range clusters[0] {
		floats.AddScaled(scores.RawRowView(g), u[i], design.Z.RawRowView(i))
	}
	weight := product(design.Z, inverse(product(scores.T(), scores)), design.Z.T())
	_, u = textbookSolve(design.X, product(weight, design.X), design.Y)
	fit := must(IV(t.Context(), design, IVOptions{Options: Options{Errors: Errors{Covariance: CV1, Clusters: clusters[:1]}}}))
	near(t, "J", fit.Overidentification.Statistic, product(asColumn(u).T(), weight, asColumn(u)).At(0, 0))
}

func TestAndersonRubinSetInvertsItsTest(t *testing.T) {
	_, clusters := simulated(80, 1)
	shapes := map[string]int{}
	for seed := range uint64(8) {
		design := instrumented(80, []float64{0.03, 0.1, 0.5, 300}[seed%4], seed)
		for name, e := range allErrors(clusters) {
			options := IVOptions{Options: Options{Errors: e}}
			fit := must(IV(t.Context(), design, options))
			shapes[shapeOf(fit.Set.Intervals)]++
			for _, interval := range fit.Set.Intervals {
				for _, end := range interval {
					if !math.IsInf(end, 0) {
						shifted := *design
						shifted.Y = floats.AddScaledTo(make([]float64, 80), design.Y, -end, mat.Col(nil, 1, design.X))
						near(t, name+": p at an end", must(IV(t.Context(), &shifted, options)).AndersonRubin.P, 0.05)
					}
				}
			}
		}
	}
	if shapes["bounded"] == 0 || shapes["two rays"] == 0 || shapes["line"] == 0 {
		t.Errorf("the samples do not cover every shape of set: %v", shapes)
	}
}

func shapeOf(intervals [][2]float64) string {
	switch {
	case len(intervals) == 0:
		return "empty"
	case !math.IsInf(intervals[0][0], 0):
		return "bounded"
	case len(intervals) == 1:
		return "line"
	}
	return "two rays"
}

func TestAndersonRubinCoversWithWeakInstrumentsWhereTwoStageDoesNot(t *testing.T) {
	const samples = 200
	set, interval := 0, 0
	for seed := range uint64(samples) {
		fit := must(IV(t.Context(), instrumented(100, 0.03, seed), IVOptions{}))
		for _, part := range fit.Set.Intervals {
			if part[0] <= 1 && 1 <= part[1] {
				set++
			}
		}
		if math.Abs(fit.Coefficients[1]-1) <= 2*fit.SE[1] {
			interval++
		}
	}
	if set < 180 || set > 198 || interval > 160 {
		t.Errorf("of %d samples the set covered %d and the usual interval %d", samples, set, interval)
	}
}
