package count

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/resample"
	"tauscope/internal/words"
)

// A Scaling is an estimate of the autocorrelations' covariance.
type Scaling int

// The scalings.
const (
	// Diagonal allows the residuals' variance to change over time.
	Diagonal Scaling = iota
	// Identity takes the residuals to be independent.
	Identity
	// NeweyWest allows any dependence short of correlation.
	NeweyWest
)

// Residuals is a way to scale the gap between a count and its mean.
type Residuals int

// The kinds of residual.
const (
	// Multiplicative divides by the mean.
	Multiplicative Residuals = iota
	// Pearson divides by its root.
	Pearson
)

// TestOptions choose the tests of the residuals.
type TestOptions struct {
	// Lags lists how many autocorrelations each portmanteau test sums.
	Lags      []int
	Scaling   Scaling
	Residuals Residuals
	// Level is the confidence level of the critical values. Zero means 0.95.
	Level float64
}

// Tests holds the tests that the residuals are uncorrelated.
type Tests struct {
	Residuals []float64
	// Raw and Transformed are the autocorrelations at lags 1 to the largest of Lags. Times the root of n, the
	// transformed ones are independent standard normals in large samples, whatever was estimated.
	Raw, Transformed []float64
	// Portmanteau has one entry for each of Lags.
	Portmanteau []Portmanteau
	// Omnibus weighs all lags; DataDriven chooses ChosenLags of them.
	Omnibus, DataDriven resample.Test
	ChosenLags          int
	Warnings            []string
}

// Portmanteau holds the tests on the first Lags autocorrelations. The classical ones have no law, and so NaN for df
// and p, where Lags does not exceed the number of AR and MA terms.
type Portmanteau struct {
	Lags                                      int
	TransformedBoxPierce, TransformedLjungBox resample.Test
	BoxPierce, LjungBox                       resample.Test
}

// Test tests the residuals for autocorrelation (Sant'Anna 2015, section 1.4).
func (r *Result) Test(options TestOptions) (*Tests, error) {
	if err := check.Level(&options.Level); err != nil {
		return nil, err
	}
	lagCount, err := r.lagCount(options)
	if err != nil {
		return nil, err
	}
	n, longest := float64(len(r.counts)), slices.Max(options.Lags)
	residuals, slopes := r.residuals(options.Residuals)
	c := newCorrelogram(residuals, slopes, lagCount)
	tests := &Tests{Residuals: residuals, Raw: slices.Clone(c.correlations[:longest])}
	switch options.Scaling {
	case Diagonal:
		c.scaleByDiagonal()
	case NeweyWest:
		tests.Warnings = append(tests.Warnings, "The Newey-West scaling makes the tests reject too seldom, most of all at long lags and in short series, "+
			"so a large p value says little; prefer the diagonal scaling.")
		if lost := c.scaleByNeweyWest(); lost > 0 {
			tests.Warnings = append(tests.Warnings, fmt.Sprintf("The Newey-West scaling is singular in %d of %d directions, which were left out; "+
				"prefer the diagonal scaling here.", lost, lagCount))
		}
	}
	transformed := c.transform()
	tests.Transformed = transformed[:longest]
	for _, s := range options.Lags {
		df := float64(s)
		tests.Portmanteau = append(tests.Portmanteau, Portmanteau{
			Lags:                 s,
			TransformedBoxPierce: infer.ChiSquare(boxPierce(transformed[:s], n), df, options.Level),
			TransformedLjungBox:  infer.ChiSquare(ljungBox(transformed[:s], n), df, options.Level),
			BoxPierce:            infer.ChiSquare(boxPierce(tests.Raw[:s], n), df-float64(r.lagTerms), options.Level),
			LjungBox:             infer.ChiSquare(ljungBox(tests.Raw[:s], n), df-float64(r.lagTerms), options.Level),
		})
	}
	tests.Omnibus = omnibus(transformed, n, options.Level)
	tests.ChosenLags = chooseLags(tests.Transformed, n)
	tests.DataDriven = infer.ChiSquare(boxPierce(transformed[:tests.ChosenLags], n), 1, options.Level)
	return tests, nil
}

// lagCount checks the options and returns the number of autocorrelations that the transform uses.
func (r *Result) lagCount(options TestOptions) (int, error) {
	switch {
	case len(options.Lags) == 0 || slices.Min(options.Lags) < 1:
		return 0, errors.New("the tests need a list of lags, each at least 1")
	case options.Scaling < Diagonal || options.Scaling > NeweyWest || options.Residuals < Multiplicative || options.Residuals > Pearson:
		return 0, errors.New("unknown scaling or kind of residual")
	case r.Exact:
		return 0, errors.New("the model fits every count exactly, so there are no residuals to test")
	}
	n, longest := len(r.counts), slices.Max(options.Lags)
	// The transform uses up one autocorrelation for each parameter besides the intercept.
	spare, lagCount := len(r.Parameters)-1, n-1
	if options.Scaling == NeweyWest {
		spare += int(math.Sqrt(float64(n)))
		lagCount = longest + spare
	}
	if most := n - 1 - spare; longest > most {
		return 0, fmt.Errorf("the series is too short for tests at lag %d: with %s and %s the lags can reach %d; "+
			"shorten the lags, or use a longer series", longest, words.Counted(n, "row"), words.Counted(len(r.Parameters), "parameter"), max(most, 0))
	}
	return lagCount, nil
}

func boxPierce(correlations []float64, n float64) float64 {
	return n * floats.Dot(correlations, correlations)
}

func ljungBox(correlations []float64, n float64) (statistic float64) {
	for j, correlation := range correlations {
		statistic += n * (n + 2) * correlation * correlation / (n - float64(j+1))
	}
	return statistic
}

// omnibus is the Cramér-von Mises statistic of the residuals' spectral distribution.
func omnibus(transformed []float64, n, level float64) resample.Test {
	statistic := 0.0
	for j, correlation := range transformed {
		weighted := correlation / (math.Pi * float64(j+1))
		statistic += n * weighted * weighted
	}
	return resample.Test{Statistic: statistic, DF: math.NaN(), DF2: math.NaN(), Critical: cramerQuantile(level), P: cramerSurvival(statistic)}
}

// chooseLags maximises the Box-Pierce statistic less a penalty, which is BIC's while all autocorrelations are small
// and AIC's otherwise (Escanciano and Lobato 2009).
func chooseLags(transformed []float64, n float64) (lags int) {
	penalty := math.Log(n)
	if largest := floats.Norm(transformed, math.Inf(1)); n*largest*largest > 2.4*math.Log(n) {
		penalty = 2
	}
	best, criterion := math.Inf(-1), 0.0
	for j, correlation := range transformed {
		if criterion += n*correlation*correlation - penalty; criterion > best {
			best, lags = criterion, j+1
		}
	}
	return lags
}
