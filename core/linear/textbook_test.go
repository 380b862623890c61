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

// This file is the plain version of the package: the formulas as printed, with explicit inverses.

func product(factors ...mat.Matrix) *mat.Dense {
	var result mat.Dense
	result.Product(factors...)
	return &result
}

func inverse(a mat.Matrix) *mat.Dense {
	var result mat.Dense
	if err := result.Inverse(a); err != nil {
		panic(err)
	}
	return &result
}

func asColumn(values []float64) *mat.Dense { return mat.NewDense(len(values), 1, values) }

// textbookSolve is (W'X)^-1 W'y with its residuals: least squares where w is x.
func textbookSolve(x, w *mat.Dense, y []float64) (b, residuals []float64) {
	coefficients := product(inverse(product(w.T(), x)), w.T(), asColumn(y))
	return coefficients.RawMatrix().Data, floats.SubTo(make([]float64, len(y)), y, product(x, coefficients).RawMatrix().Data)
}

func rowsWhere(x *mat.Dense, rows []int) *mat.Dense {
	_, k := x.Dims()
	picked := mat.NewDense(len(rows), k, nil)
	for place, i := range rows {
		picked.SetRow(place, x.RawRowView(i))
	}
	return picked
}

func rowsOutside(clusters []int, g int) (rows []int) {
	for i, cluster := range clusters {
		if cluster != g {
			rows = append(rows, i)
		}
	}
	return rows
}

func textbookJackknife(b []float64, clusters []int, refit func(rows []int) []float64) *mat.Dense {
	count, covariance := countOf(clusters), mat.NewDense(len(b), len(b), nil)
	for g := range count {
		move := mat.NewVecDense(len(b), floats.SubTo(make([]float64, len(b)), refit(rowsOutside(clusters, g)), b))
		covariance.RankOne(covariance, float64(count-1)/float64(count), move, move)
	}
	return covariance
}

// textbookKernel is the weight of u_i u_j in a sandwich's filling.
func textbookKernel(e Errors, n, k float64, leverage *mat.Dense) func(i, j int) float64 {
	if e.Covariance == CV1 {
		groupings := groupingsOf(e.Clusters)
		return func(i, j int) (weight float64) {
			for place, g := range groupings {
				if g.Codes[i] == g.Codes[j] {
					weight += []float64{1, 1, -1}[place] * float64(g.Count) / float64(g.Count-1) * (n - 1) / (n - k)
				}
			}
			return weight
		}
	}
	return func(i, j int) float64 {
		if e.Covariance == NeweyWest {
			return max(0, 1-math.Abs(float64(i-j))/float64(e.Lags+1)) * n / (n - k)
		}
		if i != j {
			return 0
		}
		rest := 1 - leverage.At(i, i)
		return [...]float64{HC0: 1, HC1: n / (n - k), HC2: 1 / rest, HC3: 1 / (rest * rest)}[e.Covariance]
	}
}

func textbookFit(x, w *mat.Dense, y []float64, e Errors) (b []float64, covariance *mat.Dense) {
	n, k := x.Dims()
	b, u := textbookSolve(x, w, y)
	bread := inverse(product(w.T(), x))
	switch e.Covariance {
	case Classical:
		bread.Scale(floats.Dot(u, u)/float64(n-k), bread)
		return b, bread
	case CV3:
		return b, textbookJackknife(b, e.Clusters[0], func(rows []int) []float64 {
			without, _ := textbookSolve(rowsWhere(x, rows), rowsWhere(w, rows), lists.Pick(y, rows))
			return without
		})
	}
	kernel, filling := textbookKernel(e, float64(n), float64(k), product(x, bread, w.T())), mat.NewDense(n, n, nil)
	filling.Apply(func(i, j int, _ float64) float64 { return kernel(i, j) * u[i] * u[j] }, filling)
	return b, product(bread, w.T(), filling, w, bread.T())
}

// simulated has n rows of heteroskedastic data on five terms, and two ways of clustering them. The first has 8 clusters.
func simulated(n int, seed uint64) (design *formula.Design, clusters [][]int) {
	random := resample.NewRand(seed, 0)
	design = &formula.Design{X: mat.NewDense(n, 5, nil), Intercept: true, Labels: []string{"one", "a", "b", "c", "d"}}
	clusters = [][]int{make([]int, n), make([]int, n)}
	for i := range n {
		a, b := random.Normal(), random.Exponential()
		design.X.SetRow(i, []float64{1, a, b, a*b + random.Normal(), 100 + random.Uniform()})
		design.Y = append(design.Y, 1+0.5*a+0.7*b+(1+b)*random.Normal())
		clusters[0][i], clusters[1][i] = i%8, i*11/n
	}
	return design, clusters
}

func allErrors(clusters [][]int) map[string]Errors {
	return map[string]Errors{
		"classical": {}, "hc0": {Covariance: HC0}, "hc1": {Covariance: HC1}, "hc2": {Covariance: HC2}, "hc3": {Covariance: HC3},
		"cv1": {Covariance: CV1, Clusters: clusters[:1]}, "cv3": {Covariance: CV3, Clusters: clusters[:1]},
		"newey-west": {Covariance: NeweyWest, Lags: 3}, "hc1 by cluster": {Covariance: HC1, Clusters: clusters[:1]},
	}
}

func near(tb testing.TB, what string, got, want float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= 2e-6*math.Abs(want)+1e-12) {
		tb.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func sameFit(tb testing.TB, name string, got *Estimates, b []float64, covariance *mat.Dense) {
	tb.Helper()
	for j := range got.Coefficients {
		row := mat.Row(nil, j, got.Covariance())
		near(tb, name+" coefficient", got.Coefficients[j], b[j])
		for l, entry := range row {
			scale := got.SE[j] * got.SE[l]
			near(tb, name+" covariance", 2+entry/scale, 2+covariance.At(j, l)/scale)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
