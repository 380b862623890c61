package duration

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
	"tauscope/core/internal/lists"
	"tauscope/internal/display"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// fullMass is the Kaplan-Meier mass below which the missing upper tail draws a warning.
const fullMass = 0.98

// GMMOptions describe the moments and their weighting.
type GMMOptions struct {
	Model Model
	// TwoStep weights the moments by the inverse of their covariance, and not as two-stage least squares does.
	TwoStep bool
	// Tau and Bandwidth belong to the Quantile model. A zero Bandwidth means n^(-1/3) times the root mean square of
	// the linear fit's residuals.
	Tau, Bandwidth float64
	// Strata numbers each row's censoring group from 0, and Clusters its cluster. Either may be nil.
	Strata, Clusters []int
	// Level is the confidence level of the tests' critical values. Zero means 0.95.
	Level float64
}

// A GMMFit is an estimate with its covariance and diagnostics.
type GMMFit struct {
	// Coefficients has one value per column of X.
	Coefficients []float64
	// Covariance is the plug-in sandwich, unless the fit comes from Bootstrap or Jackknife.
	Covariance *mat.SymDense
	// Draws holds the refits' coefficients, where the fit comes from Bootstrap or Jackknife.
	Draws [][]float64
	// KaplanMeier has each row's weight k, and Mass is their mean: the part of the distribution that the data reach.
	KaplanMeier []float64
	Mass        float64
	Bandwidth   float64
	// Endogenous lists the columns of X that the instruments do not span.
	Endogenous []int
	// Tests holds those that apply of "overidentification", "first stage x" for each endogenous x, and "endogeneity".
	Tests    Tests
	Warnings []string

	sample  gmmSample
	moments moments
	// regressors maps coordinates, in which the search works, to coefficients.
	regressors  *basis
	coordinates []float64
}

// FitGMM solves moment conditions in which each exit has its Kaplan-Meier weight (Sant'Anna 2015, chapter 3).
// The design's Z holds the instruments; without it the regressors are their own.
func FitGMM(design *formula.Design, options GMMOptions) (*GMMFit, error) {
	if err := options.check(design); err != nil {
		return nil, err
	}
	s, order := newGMMSample(design, options)
	f := &GMMFit{sample: s, KaplanMeier: restore(s.censoring.K, order), Mass: floats.Sum(s.weights), Warnings: clusterWarnings(options.Clusters)}
	if err := f.setUp(design); err != nil {
		return nil, err
	}
	if err := f.firstStep(options); err != nil {
		return nil, err
	}
	if err := f.secondStep(options); err != nil {
		return nil, err
	}
	f.Coefficients = f.regressors.coefficients(f.coordinates)
	if err := f.sandwich(); err != nil {
		return nil, err
	}
	if options.Model == Linear {
		f.diagnose(design.Labels, options.Level)
	}
	if f.Mass < fullMass {
		f.warnf("The Kaplan-Meier weights reach only %s of the distribution (the mass), because the longest spells are censored. %s",
			display.Percent(f.Mass), lostMassAdvice(options.Model))
	}
	return f, nil
}

func lostMassAdvice(model Model) string {
	if model == Quantile {
		return "The moments leave out the upper tail, so trust the fit only where the fitted quantiles lie below it."
	}
	return "The moments leave out the upper tail, so the coefficients describe only the spells that end in time; the quantile model, at a low enough tau, does not need the tail."
}

func (f *GMMFit) warnf(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

func (o *GMMOptions) check(design *formula.Design) error {
	if err := errors.Join(checkDesign(design, o.Clusters), check.Level(&o.Level)); err != nil {
		return err
	}
	if err := check.Groups("strata", o.Strata, len(design.Y)); err != nil {
		return err
	}
	terms := design.X.RawMatrix().Cols
	switch {
	case design.Weights != nil:
		return errors.New("Kaplan-Meier GMM does not take sampling weights")
	case o.Model < Linear || o.Model > Quantile:
		return errors.New("the model must be Linear, Exponential or Quantile")
	case o.Model == Quantile && !(o.Tau > 0 && o.Tau < 1 && o.Bandwidth >= 0 && !math.IsInf(o.Bandwidth, 0)):
		return errors.New("the quantile model needs a tau strictly between 0 and 1, and a finite bandwidth that is not negative")
	case design.Z != nil && design.Z.RawMatrix().Cols < terms:
		return fmt.Errorf("there are too few instruments: %d for %s; add instruments after the bar, and repeat the exogenous regressors there, as in y ~ x + w | z + w",
			design.Z.RawMatrix().Cols, words.Counted(terms, "coefficient"))
	case !slices.Contains(exitsOf(design), true):
		return errors.New("there is no observed exit: every row is censored; check that the event in Surv(time, event) is 1 for an exit")
	case o.Model == Exponential && (slices.Min(design.Y) < 0 || slices.Max(design.Y) == 0):
		return fmt.Errorf("the exponential model needs a positive outcome, but it goes down to %s; give the duration itself and not its logarithm, or use the linear model",
			display.Number(slices.Min(design.Y)))
	}
	return nil
}

// setUp makes the linear problem, with regressors and instruments that are orthonormal under the Kaplan-Meier weights.
func (f *GMMFit) setUp(design *formula.Design) error {
	s := &f.sample
	const collinear = "among the rows with an observed exit, the %s %s is constant or a combination of earlier ones, so the data cannot tell its part; leave it out, or merge the levels that have no exit"
	f.regressors = newBasis(s.weights)
	if j := f.regressors.addAll(s.x); j >= 0 {
		return fmt.Errorf(collinear, "term", columnLabel(design.Labels, j))
	}
	instruments := f.regressors
	if design.Z != nil {
		instruments = newBasis(s.weights)
		if j := instruments.addAll(s.z); j >= 0 {
			return fmt.Errorf(collinear, "instrument", columnLabel(design.InstrumentLabels, j))
		}
		f.Endogenous = s.endogenous(instruments)
	}
	f.moments = moments{Y: s.y, X: f.regressors.columns, Z: instruments.columns}
	return nil
}

// firstStep finds the estimate that weights by the inverse of mean(k Z Z'), starting from the linear fit.
func (f *GMMFit) firstStep(options GMMOptions) error {
	linear := f.moments
	if options.Model == Exponential {
		linear.Y = logsOf(linear.Y)
	}
	f.coordinates = make([]float64, len(linear.X))
	if f.sample.search(linear).minimise(f.coordinates) != job.OK {
		return errors.New("the instruments do not identify the coefficients: among the rows with an exit they are unrelated to some regressor; choose other instruments")
	}
	spread := f.sample.residualSpread(linear, f.coordinates)
	f.sample.exact = spread == 0 && (options.Model == Linear || options.Model == Exponential && slices.Min(f.moments.Y) > 0)
	if f.sample.exact {
		f.warnf("The model fits the exits exactly, so the standard errors are zero and there are no tests.")
	}
	f.moments.Model = options.Model
	switch options.Model {
	case Exponential:
		return f.explain(f.sample.search(f.moments).minimise(f.coordinates))
	case Quantile:
		return f.fitQuantile(options, spread)
	}
	return nil
}

// logsOf takes an outcome of zero for the smallest positive one, which is good enough for a starting value.
func logsOf(outcome []float64) []float64 {
	smallest := outcome[slices.IndexFunc(outcome, func(q float64) bool { return q > 0 })]
	return lists.Map(outcome, func(q float64) float64 { return math.Log(max(q, smallest)) })
}

func (f *GMMFit) fitQuantile(options GMMOptions, spread float64) error {
	if f.Bandwidth = options.Bandwidth; f.Bandwidth == 0 {
		f.Bandwidth = spread / math.Cbrt(float64(len(f.moments.Y)))
	}
	switch {
	case options.Tau >= f.Mass:
		return fmt.Errorf("tau is %v, but the longest spells are censored and the data reach only %s of the distribution; choose a lower tau", options.Tau, display.Percent(f.Mass))
	case spread == 0:
		return errors.New("the linear model fits the exits exactly, so every quantile has its coefficients; use the linear model")
	}
	f.moments.Constant, f.moments.Bandwidth = options.Tau, f.Bandwidth
	return f.explain(f.sample.search(f.moments).narrow(f.coordinates))
}

func (f *GMMFit) explain(failure job.Failure) error {
	switch {
	case failure == job.OK:
		return nil
	case f.moments.Model == Quantile:
		return fmt.Errorf("the search for the quantile's coefficients did not converge at the bandwidth %s; widen the bandwidth, use fewer terms or stronger instruments, "+
			"or choose a lower tau, as censoring may hide this one for some rows", display.Number(f.Bandwidth))
	}
	return errors.New("the search for the coefficients did not converge, so the moments may have no solution; use fewer terms or stronger instruments, or the linear model on the log of the outcome")
}

// sandwich sets the plug-in covariance.
func (f *GMMFit) sandwich() error {
	f.Covariance = mat.NewSymDense(len(f.coordinates), nil)
	if f.sample.exact {
		return nil
	}
	at := f.sample.search(f.moments)
	at.evaluate(f.coordinates)
	tangent, onMoments := at.linearise(), f.sample.influences(at)
	if tangent == nil {
		return f.explain(job.Singular)
	}
	influences := mat.NewDense(len(f.coordinates), len(onMoments[0]), nil)
	for j, onMoment := range onMoments {
		// The coefficients respond to moment j as the fit of the j-th unit vector on the Jacobian does.
		unit := lists.Map(tangent.columns, func(direction []float64) float64 { return direction[j] })
		for l, response := range f.regressors.coefficients(tangent.coefficients(unit)) {
			floats.AddScaled(influences.RawRowView(l), response, onMoment)
		}
	}
	f.Covariance.SymOuterK(1, influences)
	return nil
}
