package count

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/formula"
)

// A recursion computes a model's means and their derivatives, period by period. With
//
//	past(t) = sum ar_j A(t-j) + sum ma_j B(t-j)
//
// the models differ only in what the two series A and B are.
type recursion struct {
	Options
	design    *formula.Design
	meanCount float64
	a, b      laggedSeries
}

// A laggedSeries is A or B, with its derivatives by the parameters.
type laggedSeries struct {
	lags []int
	// first is the place of the first lag's coefficient among the parameters.
	first int
	// before is the value before the sample, whose derivatives are zero.
	before float64
	values []float64
	slopes *mat.Dense
}

// A path is a model at one value of the parameters.
type path struct {
	parameters, means []float64
	// slopes holds the derivatives of each period's log mean.
	slopes *mat.Dense
	// deviance is twice the likelihood's shortfall from a perfect fit; it is infinite where a mean is not positive and finite.
	deviance float64
	// root is the upper triangular root of the information matrix, once the search has factorised it.
	root *mat.TriDense
}

func newRecursion(design *formula.Design, options Options) *recursion {
	r := &recursion{Options: options, design: design, meanCount: stat.Mean(design.Y, nil)}
	n, p := design.X.Dims()
	if r.Offset == nil {
		r.Offset = make([]float64, n)
	}
	before := 0.0
	switch r.Model {
	case LogLinear:
		before = math.Log1p(r.meanCount) - stat.Mean(r.Offset, nil)
	case Linear:
		before = r.meanCount
	}
	series := func(lags []int, first int) laggedSeries {
		return laggedSeries{lags: lags, first: first, before: before, values: make([]float64, n), slopes: mat.NewDense(n, r.size(), nil)}
	}
	if r.Model != Static {
		r.a, r.b = series(r.AR, p), series(r.MA, p+len(r.AR))
	}
	return r
}

// size is the number of parameters.
func (r *recursion) size() int { return r.design.X.RawMatrix().Cols + len(r.AR) + len(r.MA) }

func (r *recursion) newPath() *path {
	n := len(r.design.Y)
	return &path{parameters: make([]float64, r.size()), means: make([]float64, n), slopes: mat.NewDense(n, r.size(), nil)}
}

// addTo returns the series' part of past(t), and adds that part's derivatives to slope.
func (s *laggedSeries) addTo(slope, parameters []float64, t int) (part float64) {
	for j, lag := range s.lags {
		coefficient, value := parameters[s.first+j], s.before
		if t >= lag {
			value = s.values[t-lag]
			floats.AddScaled(slope, coefficient, s.slopes.RawRowView(t-lag))
		}
		part += coefficient * value
		slope[s.first+j] += value
	}
	return part
}

// follow fills in a path from its parameters.
func (r *recursion) follow(p *path) {
	p.deviance = 0
	for t, y := range r.design.Y {
		mean := r.advance(p.parameters, p.slopes.RawRowView(t), t)
		if !(mean > 0) || math.IsInf(mean, 0) {
			p.deviance = math.Inf(1)
			return
		}
		p.means[t] = mean
		if y == 0 {
			p.deviance += 2 * mean
		} else {
			p.deviance += 2 * (y*logRatio(y, mean) - (y - mean))
		}
	}
}

// logRatio is log(y / mean), with all its digits where the two are close.
func logRatio(y, mean float64) float64 {
	if y > mean/2 && y < 2*mean {
		return math.Log1p((y - mean) / mean)
	}
	return math.Log(y) - math.Log(mean)
}

// advance returns the mean of period t, writes the derivatives of its log into slope, and extends A and B.
func (r *recursion) advance(parameters, slope []float64, t int) (mean float64) {
	x, y := r.design.X.RawRowView(t), r.design.Y[t]
	clear(slope)
	past := r.a.addTo(slope, parameters, t) + r.b.addTo(slope, parameters, t)
	if r.Model == GLARMA {
		r.a.slopes.SetRow(t, slope)
	}
	floats.Add(slope[:len(x)], x)
	index := floats.Dot(x, parameters[:len(x)]) + past
	mean = math.Exp(r.Offset[t] + index)
	switch r.Model {
	case GLARMA:
		r.b.values[t] = y/mean - 1
		r.a.values[t] = past + r.b.values[t]
		floats.Add(r.a.slopes.RawRowView(t), floats.ScaleTo(r.b.slopes.RawRowView(t), -y/mean, slope))
	case LogLinear:
		r.a.values[t], r.b.values[t] = math.Log1p(y)-r.Offset[t], index
		r.b.slopes.SetRow(t, slope)
	case Linear:
		mean = index
		r.a.values[t], r.b.values[t] = y, mean
		r.b.slopes.SetRow(t, slope)
		floats.Scale(1/mean, slope)
	}
	return mean
}
