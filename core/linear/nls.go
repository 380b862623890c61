package linear

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"tauscope/core/internal/lists"
	"tauscope/core/resample"
	"tauscope/core/table"
	"tauscope/internal/words"
)

// A Model is a nonlinear regression on complete rows.
type Model struct {
	// Formula's right side is arithmetic in the columns and the parameters, as in y ~ a*x^b. Its left side is not read.
	Formula string
	Y       []float64
	Columns []*table.Column
	// Weights are positive, or nil.
	Weights []float64
}

// NLSOptions choose a nonlinear fit.
type NLSOptions struct {
	Options
	// Start names the parameters and gives their first values.
	Start map[string]float64
	// Fixed is a null hypothesis on some parameters. The estimates stay unrestricted.
	Fixed map[string]float64
}

// An NLSFit is a nonlinear least-squares fit, with the parameters in the order of the formula. Its errors are those of
// the Gauss-Newton regression, and are NaN unless the search converged.
type NLSFit struct {
	Estimates
	Converged  bool
	Iterations int
	// Null tests NLSOptions.Fixed. It is nil without one, or if a search did not converge.
	Null *NullFit
}

// A NullFit is the fit with some parameters fixed.
type NullFit struct {
	Coefficients []float64
	SSR          float64
	// F is from both sums of squares. GaussNewton and GaussNewtonRobust are the classical and HC1 Wald tests in the
	// regression of this fit's residuals on the derivatives by all parameters.
	F, GaussNewton, GaussNewtonRobust resample.Test
	// Regression is that regression, with classical errors, or nil if its regressors are collinear.
	Regression *Estimates
}

// NLS minimises the sum of squares from the starting values. A start at which the model is undefined gives an
// *UndefinedError.
func NLS(ctx context.Context, model Model, o NLSOptions) (*NLSFit, error) {
	c, err := newCurve(model, o.Start)
	if err != nil {
		return nil, err
	}
	if o.Options, err = o.checked(len(c.y)); err != nil {
		return nil, err
	}
	if err := checkNames("fixed", o.Fixed, c.parameters); err != nil {
		return nil, err
	}
	start := c.with(make([]float64, len(c.parameters)), o.Start)
	found, err := c.minimise(ctx, start, lists.Span(0, len(start)))
	if err != nil {
		return nil, err
	}
	fit := &NLSFit{Converged: found.converged, Iterations: found.iterations}
	if fit.Estimates, err = c.estimates(found, o.Options); err != nil {
		return nil, err
	}
	if len(o.Fixed) > 0 && fit.Converged {
		if err := fit.testFixed(ctx, c, start, o); err != nil {
			return nil, err
		}
	}
	return fit, nil
}

// with returns b with the named parameters replaced.
func (c *curve) with(b []float64, values map[string]float64) []float64 {
	b = slices.Clone(b)
	for j, name := range c.parameters {
		if value, given := values[name]; given {
			b[j] = value
		}
	}
	return b
}

func (c *curve) estimates(found *search, o Options) (Estimates, error) {
	f, k := decompose(found.jacobian, collinearShare), len(c.parameters)
	if !found.converged {
		s := &solution{b: found.b, residuals: found.residuals, roots: slices.Repeat([][]float64{{math.NaN()}}, k)}
		o.Restrictions, o.Functions = nil, nil
		e, err := s.estimates(c.sample, termsOf(c.parameters), o)
		e.Warnings = []string{fmt.Sprintf("The search did not converge: it stopped after %s, short of a minimum. "+
			"The values shown are where it stopped, and have no standard errors or tests; try other starting values.", words.Counted(found.iterations, "step"))}
		return e, err
	}
	if !f.fullRank() {
		kept := f.independent()
		lost := slices.DeleteFunc(lists.Span(0, k), func(j int) bool { return slices.Contains(kept, j) })
		return Estimates{}, fmt.Errorf("where the search ended, the fit does not change with %s, or changes just as with earlier parameters (collinear derivatives); "+
			"try other starting values, or remove a parameter that the data cannot identify", words.List(lists.Pick(c.parameters, lost)))
	}
	s := &solution{basis: f.basis(), b: found.b, residuals: found.residuals}
	f.snapExact(c.y, s.b, s.residuals)
	s.roots, s.repaired = s.basis.sandwich(o.Errors).estimate(s.basis, s.residuals)
	return s.estimates(c.sample, termsOf(c.parameters), o)
}

func (fit *NLSFit) testFixed(ctx context.Context, c *curve, start []float64, o NLSOptions) error {
	var free, fixed []int
	for j, name := range c.parameters {
		if _, given := o.Fixed[name]; given {
			fixed = append(fixed, j)
		} else {
			free = append(free, j)
		}
	}
	best, err := c.bestOf(ctx, free, c.with(fit.Coefficients, o.Fixed), c.with(start, o.Fixed))
	if err != nil {
		return err
	}
	if best == nil {
		fit.warnf(`With the "fixed" values the formula is undefined or the search did not converge, so they were not tested; try other starting values.`)
		return nil
	}
	df := float64(len(c.y) - len(c.parameters))
	wald := max(0, best.ssr-fit.SSR) / (fit.SSR / df)
	switch {
	case best.ssr < fit.SSR*(1-convergedOffset):
		wald = math.NaN()
		fit.warnf("The restricted fit is better than the unrestricted one, which is therefore only a local minimum; start from the restricted estimates.")
	case fit.SSR == 0:
		wald = math.NaN()
	}
	untested := o.test(math.NaN(), len(fixed), df)
	fit.Null = &NullFit{Coefficients: best.b, SSR: best.ssr, F: o.test(wald, len(fixed), df), GaussNewton: untested, GaussNewtonRobust: untested}
	if err := fit.Null.regress(c, best.point, fixed, o.Options); err != nil {
		fit.warnf("The Gauss-Newton tests do not exist, because at the restricted fit %v.", err)
	}
	return nil
}

// bestOf returns the lowest of the minima found from several starts, or nil if no search converged.
func (c *curve) bestOf(ctx context.Context, free []int, starts ...[]float64) (best *search, err error) {
	for _, start := range starts {
		found, err := c.minimise(ctx, start, free)
		if err == nil && found.converged && (best == nil || found.ssr < best.ssr) {
			best = found
		}
	}
	return best, ctx.Err()
}

// regress runs the Gauss-Newton regression at the restricted fit.
func (n *NullFit) regress(c *curve, at *point, fixed []int, o Options) error {
	if c.differentiate(at, lists.Span(0, len(at.b))) != nil {
		return errors.New("a derivative is undefined")
	}
	f := decompose(at.jacobian, collinearShare)
	if !f.fullRank() {
		return errors.New("the derivatives are collinear: the null leaves a parameter unidentified")
	}
	f.snapExact(c.y, slices.Clone(at.b), at.residuals)
	o = Options{Level: o.Level, Asymptotic: o.Asymptotic}
	classical := regress(f, at.residuals, o.Errors)
	n.GaussNewton = classical.testZero(fixed, o)
	n.GaussNewtonRobust = regress(f, at.residuals, Errors{Covariance: HC1}).testZero(fixed, o)
	estimates, err := classical.estimates(sample{y: at.residuals, scale: c.scale}, termsOf(c.parameters), o)
	n.Regression = &estimates
	return err
}
