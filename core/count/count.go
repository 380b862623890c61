// Package count fits dynamic models for counts over time by Poisson quasi-likelihood, and tests their residuals for
// autocorrelation with the distribution-free transform of Sant'Anna (2015, chapter 1).
//
// Only the conditional mean needs to be right: the counts need not be Poisson.
package count

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
)

// A Model says how the mean depends on the past.
type Model int

// The models.
const (
	// Static has the mean exp(x'b).
	Static Model = iota
	// GLARMA adds an ARMA filter of past relative errors to the log mean (Davis, Dunsmuir and Streett 2003).
	GLARMA
	// LogLinear adds past log counts and past log means to the log mean (Fokianos and Tjøstheim 2011).
	LogLinear
	// Linear adds past counts and past means to the mean itself: INGARCH (Ferland, Latour and Oraichi 2006).
	Linear
)

// Errors is a way to estimate the covariance of the parameters.
type Errors int

// The kinds of standard error.
const (
	// Robust is the sandwich, valid whatever the counts' variance.
	Robust Errors = iota
	// Poisson takes the variance to equal the mean.
	Poisson
	// Quasi takes the variance to be proportional to the mean.
	Quasi
	// HAC also allows for autocorrelation that the model leaves out (Newey and West 1987).
	HAC
)

// Options choose the model.
type Options struct {
	Model Model
	// AR and MA list the lags of the two kinds.
	AR, MA []int
	// Offset, if not nil, is added to the log mean of each period. The linear model takes none.
	Offset []float64
	Errors Errors
	// Lines, if not nil, gives the number by which messages name each period's row.
	Lines []int
}

// A Result is a fitted model.
type Result struct {
	// Parameters holds the coefficients of X, then those of the AR lags, then those of the MA lags.
	Parameters []float64
	Covariance *mat.SymDense
	// Means holds each period's fitted conditional mean.
	Means                   []float64
	LogLikelihood, AIC, BIC float64
	// Dispersion is Pearson's statistic over its degrees of freedom; it is 1 for Poisson counts.
	Dispersion float64
	// Exact reports that the model fits every count, so that there is nothing to test.
	Exact    bool
	Warnings []string

	counts []float64
	// slopes holds the derivatives of each period's log mean by the parameters, on the search's basis.
	slopes *mat.Dense
	// lagTerms is the number of AR and MA parameters.
	lagTerms int
}

const (
	// exactDispersion is the dispersion, relative to the mean count, that is only rounding.
	exactDispersion = 1e-18
	// widestOffset is a ratio of 1e21 between two exposures: past it, the logarithm was surely forgotten.
	widestOffset = 50
	// largestMiss is the ratio of a count to its mean past which the residuals' higher powers could overflow.
	largestMiss = 1e60
)

// Fit maximises the Poisson likelihood. The design's rows are consecutive periods, and it must have an intercept.
func Fit(design *formula.Design, options Options) (*Result, error) {
	if err := checkModel(design, options); err != nil {
		return nil, err
	}
	orthogonal, basis, err := orthogonalise(design)
	if err != nil {
		return nil, err
	}
	model, fit, err := estimate(orthogonal, options)
	if err != nil {
		return nil, err
	}
	basis.toTerms(fit.parameters)
	n, size := float64(len(design.Y)), float64(len(fit.parameters))
	result := &Result{
		Parameters: fit.parameters, Means: fit.means, Warnings: doubts(design, options, fit.parameters),
		counts: design.Y, slopes: fit.slopes, lagTerms: len(options.AR) + len(options.MA),
	}
	for t, y := range design.Y {
		mean := fit.means[t]
		if y > largestMiss*mean {
			return nil, fmt.Errorf("%s is %v in %s, where the fitted mean is all but zero (%.1g); a term is extreme there, "+
				"so check that row, or take the term's logarithm", design.Outcome, y, options.row(t), mean)
		}
		logFactorial, _ := math.Lgamma(y + 1)
		result.LogLikelihood += y*math.Log(mean) - mean - logFactorial
		result.Dispersion += (y - mean) * (y - mean) / mean / (n - size)
	}
	result.AIC, result.BIC = 2*size-2*result.LogLikelihood, size*math.Log(n)-2*result.LogLikelihood
	if result.Exact = result.Dispersion < exactDispersion*model.meanCount; result.Exact {
		result.Dispersion = 0
		result.Warnings = append(result.Warnings, "The model fits every count exactly, so its errors mean nothing and its residuals cannot be tested.")
	}
	result.Covariance = result.covariance(fit.root, basis, options.Errors)
	return result, nil
}

func (o Options) row(period int) string {
	if o.Lines == nil {
		return fmt.Sprintf("period %d", period+1)
	}
	return fmt.Sprintf("row %d", o.Lines[period])
}

func checkModel(design *formula.Design, options Options) error {
	if err := check.Design(design); err != nil {
		return err
	}
	n, p := design.X.Dims()
	lags := slices.Concat(options.AR, options.MA)
	switch {
	case !check.OnePerRow(options.Offset, n), !check.OnePerRow(options.Lines, n):
		return fmt.Errorf("the offset and the lines must each have one value for each of the %d periods", n)
	case !design.Intercept:
		return errors.New("a count model needs its intercept; remove the - 1 or + 0 from the formula")
	case design.Weights != nil || design.Event != nil || design.Z != nil:
		return errors.New("a count model takes no weights, censoring or instruments")
	case options.Model < Static || options.Model > Linear || options.Errors < Robust || options.Errors > HAC:
		return errors.New("unknown model or kind of standard error")
	case options.Model == Static && len(lags) > 0:
		return errors.New("the static model takes no ar or ma lags; choose a dynamic model")
	case options.Model == Linear && options.Offset != nil:
		return errors.New("the linear model takes no offset; choose the log-linear model, or leave the offset out")
	case len(lags) > 0 && slices.Min(lags) < 1:
		return fmt.Errorf("lag %d is not at least 1", slices.Min(lags))
	}
	if needed := p + len(lags) + slices.Max(append(lags, 0)) + 1; n < needed {
		return fmt.Errorf("the series is too short: its %d rows are fewer than the %d that %d parameters and the lags need; "+
			"use fewer terms, shorter ar and ma lags, or a longer series", n, needed, p+len(lags))
	}
	if options.Offset != nil && !(floats.Max(options.Offset)-floats.Min(options.Offset) < widestOffset) {
		return fmt.Errorf("the offset runs from %v to %v, too wide for a log mean; give it as a logarithm, such as log(exposure)",
			floats.Min(options.Offset), floats.Max(options.Offset))
	}
	if t := slices.IndexFunc(design.Y, func(y float64) bool { return !(y >= 0) }); t >= 0 {
		return fmt.Errorf("%s is negative in %s (%v), but a count cannot be; correct it, or use ols for an outcome that is not a count",
			design.Outcome, options.row(t), design.Y[t])
	}
	if floats.Max(design.Y) == 0 {
		return fmt.Errorf("%s is zero in every period, so there is nothing to fit; choose another outcome or a longer series", design.Outcome)
	}
	return nil
}
