package linear

import (
	"errors"
	"math"
	"slices"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
)

// An OLSFit is a least-squares fit.
type OLSFit struct {
	Estimates
	// R2 and AdjustedR2 are uncentred without an intercept, and NaN for an outcome that does not vary.
	R2, AdjustedR2 float64
	// Slopes tests that all coefficients but the intercept are zero. It is nil where that test does not exist.
	Slopes *resample.Test

	design   *formula.Design
	solution *solution
}

var errCollinear = errors.New("the regressors are collinear; leave out those that repeat others")

// OLS fits the design by least squares, weighted if the design has weights.
func OLS(design *formula.Design, options Options) (*OLSFit, error) {
	p, err := newProblem(design)
	if err != nil {
		return nil, err
	}
	if options, err = options.checked(len(p.y)); err != nil {
		return nil, err
	}
	f := decompose(p.x, roundingShare)
	if !f.fullRank() {
		return nil, errCollinear
	}
	fit := &OLSFit{design: design, solution: regress(f, p.y, options.Errors)}
	if fit.Estimates, err = fit.solution.estimates(p.sample, p.terms, options); err != nil {
		return nil, err
	}
	constants, variation := 0, slices.Clone(p.y)
	if design.Intercept {
		constants = 1
		_, variation = factors{q: f.q[:1], r: f.r[:1]}.solve(p.y)
	}
	n, k := len(p.y), len(p.x)
	unexplained := min(fit.SSR/dot(variation, variation), 1)
	fit.R2, fit.AdjustedR2 = 1-unexplained, 1-unexplained*float64(n-constants)/float64(n-k)
	if k > constants {
		if test := fit.solution.testZero(lists.Span(constants, k), options); !math.IsNaN(test.Statistic) {
			fit.Slopes = &test
		}
	}
	return fit, nil
}
