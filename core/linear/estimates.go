package linear

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/restriction"
	"tauscope/core/resample"
	"tauscope/internal/words"
)

// Estimates is what every fit in this package has.
type Estimates struct {
	// Terms labels the coefficients, and lists those left out as collinear too.
	Terms            []formula.Term
	Coefficients, SE []float64
	// DF is the degrees of freedom of the t law; it is infinite if Options.Asymptotic is set.
	DF        float64
	Functions []Function
	// Restrictions is the joint test of Options.Restrictions, or nil: Wald / q against F, or Wald against chi-square.
	Restrictions *resample.Test

	// Fitted and Residuals are in the outcome's units. SSR and Sigma are weighted.
	Fitted, Residuals []float64
	SSR, Sigma        float64
	// FullLeverage lists the rows of leverage one: the fit passes through them whatever their outcome.
	FullLeverage []int
	Warnings     []string

	options                 Options
	roots                   [][]float64
	restrictions, functions restriction.List
}

// A Function is the estimate of a function of the coefficients.
type Function struct {
	Label        string
	Estimate, SE float64
	// Lower and Upper are the function of the ends of a coefficient's interval. They are NaN unless it is a monotone
	// function of one coefficient.
	Lower, Upper float64
}

// Covariance returns the covariance matrix of the coefficients.
func (e *Estimates) Covariance() *mat.SymDense {
	return mat.NewSymDense(len(e.roots), slices.Concat(crossProducts(e.roots)...))
}

// A solution is one regression with its covariance. All its rows are weighted.
type solution struct {
	basis
	sandwich     *sandwich
	b, residuals []float64
	roots        [][]float64
	repaired     bool
}

func regress(f factors, y []float64, e Errors) *solution {
	s := &solution{basis: f.basis()}
	s.sandwich = s.basis.sandwich(e)
	return s.on(f, y)
}

// on returns the solution for another outcome on the same regressors.
func (s solution) on(f factors, y []float64) *solution {
	s.b, s.residuals = f.solve(y)
	s.roots, s.repaired = s.sandwich.estimate(s.basis, s.residuals)
	return &s
}

// testZero tests that the coefficients in the given places are all zero.
func (s *solution) testZero(columns []int, o Options) resample.Test {
	wald := newDelta(len(s.b), len(columns)).wald(zeroCoefficients(columns), s.b, s.roots, nil)
	return o.test(wald, len(columns), o.Errors.df(len(s.residuals), len(s.b)))
}

func (s *solution) estimates(data sample, terms []formula.Term, o Options) (Estimates, error) {
	n, k := len(s.residuals), len(s.b)
	e := Estimates{
		Terms: terms, Coefficients: s.b, DF: o.Errors.df(n, k), Residuals: data.unweighted(s.residuals), Fitted: data.unweighted(data.y),
		SSR: dot(s.residuals, s.residuals), FullLeverage: s.fullLeverage(), options: o, roots: s.roots,
	}
	floats.Sub(e.Fitted, e.Residuals)
	e.Sigma = math.Sqrt(e.SSR / float64(n-k))
	for _, root := range s.roots {
		if n == k {
			root[0] = math.NaN()
		}
		e.SE = append(e.SE, norm(root))
	}
	if o.Asymptotic {
		e.DF = math.Inf(1)
	}
	e.warnOfErrors(s.repaired)
	if err := e.estimateFunctions(); err != nil {
		return e, err
	}
	err := e.testRestrictions()
	return e, err
}

func (e *Estimates) warnf(format string, args ...any) {
	e.Warnings = append(e.Warnings, fmt.Sprintf(format, args...))
}

func (e *Estimates) warnOfErrors(repaired bool) {
	switch {
	case len(e.Residuals) == len(e.Coefficients):
		e.warnf("There are as many terms as rows, so the fit is exact and no standard error or test exists.")
		return
	case e.SSR == 0:
		e.warnf("The fit is exact: every residual is zero. So are the standard errors, and no test exists.")
		return
	case repaired:
		e.warnf("The two-way cluster covariance had negative eigenvalues, which were set to zero.")
	}
	if errors := e.options.Errors; errors.clustered() && countOf(errors.coarsest()) < infer.FewClusters {
		e.warnf("There are only %d clusters. With too few clusters, or unequal ones, tests on cv1 errors reject too often; "+
			"cv3 errors and the wild cluster bootstrap are more reliable.", countOf(errors.coarsest()))
	}
	if labels := e.labelsWhere(math.IsNaN); labels != "" {
		e.warnf("No standard error exists for %s: a row or cluster of leverage one decides the estimate alone, "+
			"and these errors divide by one less the leverage.", labels)
	}
	if labels := e.labelsWhere(func(se float64) bool { return se == 0 }); labels != "" {
		e.warnf("The standard error of %s is zero, so it has no test: the rows or clusters that decide the estimate "+
			"are fitted exactly, and cannot show its noise.", labels)
	}
}

// labelsWhere lists the first few terms whose standard error meets a condition.
func (e *Estimates) labelsWhere(condition func(se float64) bool) string {
	var labels []string
	for j, label := range labelsOf(e.Terms) {
		if condition(e.SE[j]) {
			labels = append(labels, label)
		}
	}
	return listFirst(labels)
}

func listFirst(labels []string) string {
	const most = 6
	if len(labels) > most {
		labels = append(slices.Clone(labels[:most-1]), words.Counted(len(labels)-most+1, "other"))
	}
	return words.List(labels)
}

func (e *Estimates) estimateFunctions() (err error) {
	if e.functions, err = restriction.Functions(e.options.Functions, e.Terms); err != nil {
		return err
	}
	d := newDelta(len(e.Coefficients), 1)
	for i := range e.functions {
		f := &e.functions[i]
		estimate := Function{Label: f.Label, Lower: math.NaN(), Upper: math.NaN()}
		if estimate.Estimate, estimate.SE = d.estimate(f, e.Coefficients, e.roots); math.IsNaN(estimate.Estimate) {
			return fmt.Errorf(`option "functions": %s is undefined at the estimates; rewrite it without the division, root or logarithm at fault`, f.Label)
		}
		if len(f.Columns) == 1 {
			halfWidth := infer.TwoSidedCritical(e.options.Level, e.DF) * e.SE[f.Columns[0]]
			estimate.Lower, estimate.Upper = transformedInterval(f, e.Coefficients, halfWidth)
		}
		e.Functions = append(e.Functions, estimate)
	}
	return nil
}

func (e *Estimates) testRestrictions() (err error) {
	if e.restrictions, err = restriction.Equations(e.options.Restrictions, e.Terms); err != nil || e.restrictions == nil {
		return err
	}
	if err := e.restrictions.Check(e.Coefficients); err != nil {
		return err
	}
	wald, k := e.wald(), len(e.Coefficients)
	if math.IsNaN(wald) && e.SSR > 0 {
		e.warnf("The restrictions cannot be tested, because their covariance is singular or missing. " +
			"With cluster errors they must be fewer than the clusters; test fewer at once.")
	}
	e.Restrictions = new(e.options.test(wald, len(e.restrictions), e.options.Errors.df(len(e.Residuals), k)))
	return nil
}

func (e *Estimates) wald() float64 {
	return newDelta(len(e.Coefficients), len(e.restrictions)).wald(e.restrictions, e.Coefficients, e.roots, nil)
}
