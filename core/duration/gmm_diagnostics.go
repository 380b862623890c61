package duration

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/infer"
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

// diagnose adds the linear model's tests of instrument strength and of endogeneity.
func (f *GMMFit) diagnose(labels []string, level float64) {
	s := &f.sample
	among := func(columns [][]float64, column []float64) bool {
		return slices.ContainsFunc(columns, func(other []float64) bool { return slices.Equal(column, other) })
	}
	excluded := slices.DeleteFunc(slices.Clone(s.z), func(z []float64) bool { return among(s.x, z) })
	exogenous := slices.DeleteFunc(slices.Clone(s.z), func(z []float64) bool { return !among(s.x, z) })
	if len(excluded) == 0 || s.exact {
		return
	}
	var controls [][]float64
	for j, x := range s.x {
		if among(s.z, x) {
			continue
		}
		wald, residuals := s.waldTest(x, exogenous, excluded)
		f.addFirstStage(columnLabel(labels, j), wald, float64(len(excluded)), level)
		if residuals != nil {
			controls = append(controls, residuals)
		}
	}
	if len(controls) == 0 {
		return
	}
	if wald, _ := s.waldTest(s.y, s.x, controls); math.IsNaN(wald) {
		f.warnf("There is no test of endogeneity: the first-stage residuals are collinear or leave nothing to explain, or the clusters are too few.")
	} else {
		f.Tests = append(f.Tests, NamedTest{Name: "endogeneity", Test: infer.ChiSquare(wald, float64(len(controls)), level)})
	}
}

func (f *GMMFit) addFirstStage(label string, wald, instruments, level float64) {
	if math.IsNaN(wald) {
		f.warnf("There is no first-stage test for %s: the instruments fit it exactly, or the clusters are too few.", label)
		return
	}
	test := infer.ChiSquare(wald, instruments, level)
	test.Statistic, test.Critical = wald/instruments, test.Critical/instruments
	f.Tests = append(f.Tests, NamedTest{Name: "first stage " + label, Test: test})
	if test.Statistic < weakFirstStage {
		f.warnf("The instruments are weak for %s (first-stage F = %.1f, below %d), so the estimates may be biased and their intervals too short.", label, test.Statistic, weakFirstStage)
	}
}

// waldTest fits y on the kept and the tested columns by weighted least squares, and tests that the latter have no part.
// The statistic is NaN where it does not exist; the residuals are nil where the fit is exact or the columns collinear.
func (s *gmmSample) waldTest(y []float64, kept, tested [][]float64) (wald float64, residuals []float64) {
	columns := newBasis(s.weights)
	if columns.addAll(slices.Concat(kept, tested)) >= 0 {
		return math.NaN(), nil
	}
	coordinates, residuals := columns.project(y)
	// In an orthonormal basis, the last coordinates vanish with the tested coefficients and vary as their moments do.
	regression := moments{Y: y, X: columns.columns, Z: columns.columns[len(kept):]}
	if s.residualSpread(regression, coordinates) == 0 {
		return math.NaN(), nil
	}
	at := s.search(regression)
	at.evaluate(coordinates)
	covariance := unweightedBasis(s.influences(at))
	if covariance == nil {
		return math.NaN(), residuals
	}
	for _, standardised := range covariance.transform(slices.Collect(slices.Chunk(coordinates[len(kept):], 1))) {
		wald += standardised[0] * standardised[0]
	}
	return wald, residuals
}
