package duration

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/infer"
	"tauscope/core/internal/lists"
	"tauscope/internal/job"
)

// secondStep weights the moments by the inverse of their covariance at the first estimate. Its minimum is the test of
// overidentification, and its estimate is kept if asked for. With as many moments as coefficients it changes nothing.
func (f *GMMFit) secondStep(options GMMOptions) error {
	surplus := len(f.moments.Z) - len(f.moments.X)
	if surplus == 0 || f.sample.exact {
		return nil
	}
	optimal, coordinates, minimum, err := f.optimalFit()
	switch {
	case err != nil && options.TwoStep:
		return err
	case err != nil:
		f.warnf("There is no test of overidentification, as it needs the two-step estimate: %v.", err)
		return nil
	case options.TwoStep:
		f.moments, f.coordinates = optimal, coordinates
	}
	f.Tests = append(f.Tests, NamedTest{Name: "overidentification", Test: infer.ChiSquare(minimum, float64(surplus), options.Level)})
	return nil
}

func (f *GMMFit) optimalFit() (optimal moments, coordinates []float64, minimum float64, err error) {
	first := f.sample.search(f.moments)
	first.evaluate(f.coordinates)
	covariance := unweightedBasis(f.sample.influences(first))
	if covariance == nil {
		return optimal, nil, 0, errors.New("the moments' covariance is singular, so there is no two-step weight; that happens with no more clusters or exits than instruments, so use fewer instruments, or the estimator 2sls")
	}
	optimal, coordinates = f.moments, slices.Clone(f.coordinates)
	optimal.Z = covariance.transform(optimal.Z)
	second := f.sample.search(optimal)
	if failure := second.minimise(coordinates); failure != job.OK {
		return optimal, nil, 0, f.explain(failure)
	}
	return optimal, coordinates, floats.Dot(second.moment, second.moment), nil
}

// endogenous lists the regressors that the instruments do not span.
func (s *gmmSample) endogenous(instruments *basis) (columns []int) {
	for j, x := range s.x {
		if _, residuals := instruments.project(x); instruments.length(residuals) > redundantShare*instruments.length(x) {
			columns = append(columns, j)
		}
	}
	return columns
}

// diagnose adds the linear model's tests of instrument strength and of endogeneity.
func (f *GMMFit) diagnose(labels []string, level float64) {
	s := &f.sample
	if f.Endogenous == nil || s.exact {
		return
	}
	var exogenous, controls [][]float64
	for j, x := range s.x {
		if !slices.Contains(f.Endogenous, j) {
			exogenous = append(exogenous, x)
		}
	}
	for _, j := range f.Endogenous {
		wald, df, residuals := s.waldTest(s.x[j], exogenous, s.z)
		f.addFirstStage(columnLabel(labels, j), wald, df, level)
		if residuals != nil {
			controls = append(controls, residuals)
		}
	}
	if len(controls) == 0 {
		return
	}
	if wald, df, _ := s.waldTest(s.y, s.x, controls); math.IsNaN(wald) {
		f.warnf("There is no test of endogeneity: the first-stage residuals leave nothing to explain, or the clusters are too few.")
	} else {
		f.Tests = append(f.Tests, NamedTest{Name: "endogeneity", Test: infer.ChiSquare(wald, df, level)})
	}
}

func (f *GMMFit) addFirstStage(label string, wald, instruments, level float64) {
	if math.IsNaN(wald) {
		f.warnf("There is no first-stage test for %s: the clusters or the exits are too few.", label)
		return
	}
	test := infer.ChiSquare(wald, instruments, level)
	test.Statistic, test.Critical = wald/instruments, test.Critical/instruments
	f.Tests = append(f.Tests, NamedTest{Name: "first stage " + label, Test: test})
	if test.Statistic < weakFirstStage {
		f.warnf("The instruments are weak for %s (first-stage F = %.1f, below %d), so the estimates may be biased and their intervals too short.", label, test.Statistic, weakFirstStage)
	}
}

// waldTest fits y on the kept and the tested columns by weighted least squares, and tests that the latter add nothing.
// Directions that cannot vary do not count: the kept columns' own, and those of rows that are fitted exactly, as x:w
// is where the dummy w is zero. The statistic is NaN where it does not exist; the residuals are nil for an exact fit.
func (s *gmmSample) waldTest(y []float64, kept, tested [][]float64) (wald, df float64, residuals []float64) {
	columns := newBasis(s.weights)
	columns.addAll(kept)
	first := len(columns.columns)
	for _, column := range tested {
		columns.add(slices.Clone(column))
	}
	coordinates, residuals := columns.project(y)
	// In an orthonormal basis, the last coordinates vanish with the tested coefficients and vary as their moments do.
	regression := moments{Y: y, X: columns.columns, Z: columns.columns[first:]}
	if len(regression.Z) == 0 || s.residualSpread(regression, coordinates) == 0 {
		return math.NaN(), 0, nil
	}
	at, byRow := s.search(regression), *s
	at.evaluate(coordinates)
	byRow.clusters = nil
	_, varying := spanOf(byRow.influences(at))
	if varying == nil {
		return math.NaN(), 0, residuals
	}
	covariance := unweightedBasis(lists.Pick(s.influences(at), varying))
	if covariance == nil {
		return math.NaN(), 0, residuals
	}
	for _, standardised := range covariance.transform(slices.Collect(slices.Chunk(lists.Pick(coordinates[first:], varying), 1))) {
		wald += standardised[0] * standardised[0]
	}
	return wald, float64(len(varying)), residuals
}
