package linear

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
)

// ChowOptions describe a break between two groups of rows.
type ChowOptions struct {
	// Second marks the rows of the second group, and Label names it in the labels of the differences.
	Second []bool
	Label  string
	// Columns are the coefficients that may differ; nil means all.
	Columns []int
	// Level and Asymptotic are as in Options.
	Level      float64
	Asymptotic bool
}

// A ChowFit tests that two groups have the same coefficients.
type ChowFit struct {
	// Estimates are those of the interacted model, with HC1 errors: the first group's coefficients, and then the
	// second group's less the first's.
	Estimates
	// Classical is the F test from the sums of squares, and Robust the HC1 Wald test.
	Classical, Robust resample.Test
	// PooledSSR is the sum of squares without a break. GroupSSR splits that of the interacted model.
	PooledSSR float64
	GroupSSR  [2]float64

	classical, robust *OLSFit
}

// Chow fits the design with and without a break.
func Chow(design *formula.Design, o ChowOptions) (*ChowFit, error) {
	p, err := newProblem(design)
	if err != nil {
		return nil, err
	}
	options, err := Options{Level: o.Level, Asymptotic: o.Asymptotic}.checked(len(p.y))
	if err != nil {
		return nil, err
	}
	k := len(p.x)
	f, terms, err := p.interact(o)
	if err != nil {
		return nil, err
	}
	fit, differences := &ChowFit{}, lists.Span(k, len(f.q))
	if fit.classical, fit.Classical, err = fitBreak(f, p.sample, terms, differences, options); err != nil {
		return nil, err
	}
	options.Errors.Covariance = HC1
	if fit.robust, fit.Robust, err = fitBreak(f, p.sample, terms, differences, options); err != nil {
		return nil, err
	}
	fit.Estimates = fit.robust.Estimates
	_, pooled := factors{q: f.q[:k], r: f.r[:k]}.solve(p.y)
	fit.PooledSSR = dot(pooled, pooled)
	for i, u := range fit.robust.solution.residuals {
		if o.Second[i] {
			fit.GroupSSR[1] += u * u
		} else {
			fit.GroupSSR[0] += u * u
		}
	}
	fit.warnOfLostDifferences(terms[len(p.terms):])
	return fit, nil
}

// interact factorises the regressors and their products with the second group's dummy, less the collinear ones.
func (p problem) interact(o ChowOptions) (factors, []formula.Term, error) {
	k, labels := len(p.x), labelsOf(p.terms)
	if len(o.Second) != len(p.y) || !slices.Contains(o.Second, true) || !slices.Contains(o.Second, false) {
		return factors{}, nil, errors.New("each row must be in one of two groups, and each group must have a row")
	}
	if o.Columns == nil {
		o.Columns = lists.Span(0, k)
	}
	if slices.ContainsFunc(o.Columns, func(j int) bool { return j < 0 || j >= k }) {
		return factors{}, nil, errors.New("a column that may differ is not in the design")
	}
	dummy := make([]float64, len(p.y))
	for i, second := range o.Second {
		if second {
			dummy[i] = 1
		}
	}
	added := lists.Pick(p.x, o.Columns)
	for place, column := range added {
		added[place] = floats.MulTo(make([]float64, len(dummy)), column, dummy)
	}
	f := decompose(p.x, roundingShare)
	if !f.fullRank() {
		return f, nil, errCollinear
	}
	f = f.extended(added, collinearShare)
	terms, kept := slices.Clone(p.terms), f.independent()
	for place, j := range o.Columns {
		terms = append(terms, formula.Term{Label: fmt.Sprintf("%s:%s", labels[j], o.Label), Column: slices.Index(kept, k+place)})
	}
	switch len(kept) {
	case k:
		return f, nil, errors.New("the formula already lets those coefficients differ between the groups; take the group out of the formula")
	case len(p.y):
		return f, nil, fmt.Errorf("%d rows leave no residual once each group has its own coefficients; use more rows, or fewer terms", len(p.y))
	}
	return f.reduced(), terms, nil
}

func fitBreak(f factors, data sample, terms []formula.Term, differences []int, o Options) (*OLSFit, resample.Test, error) {
	s := regress(f, data.y, o.Errors)
	estimates, err := s.estimates(data, terms, o)
	estimates.restrictions = zeroCoefficients(differences)
	return &OLSFit{Estimates: estimates, solution: s}, s.testZero(differences, o), err
}

func (fit *ChowFit) warnOfLostDifferences(differences []formula.Term) {
	var lost []string
	for _, term := range differences {
		if term.Column < 0 {
			lost = append(lost, term.Label)
		}
	}
	if lost != nil {
		fit.warnf("Left out as collinear: %s. A term is constant within a group, or a group has fewer rows than terms; the tests count only the other differences.", listFirst(lost))
	}
	if math.IsNaN(fit.Robust.Statistic) && fit.SSR > 0 {
		fit.warnf("The robust test has no statistic, because the covariance of the differences is singular.")
	}
}

// Bootstrap tests for the break on samples made from the pooled fit: by Residual, with the classical statistic, or by
// Wild, with the robust one. The test is in the result's Restrictions, which is nil if the sample has no statistic.
func (fit *ChowFit) Bootstrap(ctx context.Context, options BootstrapOptions) (*Bootstrap, error) {
	options.Columns = []int{}
	switch options.Scheme {
	case Residual:
		return fit.classical.Bootstrap(ctx, options)
	case Wild:
		return fit.robust.Bootstrap(ctx, options)
	}
	return nil, errors.New("the Chow test takes the residual or the wild bootstrap")
}
