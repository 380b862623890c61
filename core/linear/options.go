// Package linear estimates by least squares: ordinary (OLS), with a break (Chow), with instruments (IV) and nonlinear
// (NLS), with classical, robust, clustered and bootstrap inference.
//
// Everything is solved by orthogonal factorisation, and a covariance is kept as its square root, so no step squares
// the design's condition number. A value that does not exist is NaN, and the fit's Warnings say why.
package linear

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/resample"
)

// A Covariance is a way to estimate the covariance of coefficients.
type Covariance int

// The covariance estimators.
const (
	// Classical assumes independent errors of equal variance.
	Classical Covariance = iota
	// HC0 to HC3 allow unequal variances. They weigh squared residuals by 1, n / (n - k), 1 / (1 - h) and
	// 1 / (1 - h)^2, where h is the leverage.
	HC0
	HC1
	HC2
	HC3
	// CV1 is the cluster sandwich, one-way or two-way.
	CV1
	// CV3 is the cluster jackknife.
	CV3
	// NeweyWest allows correlation between nearby rows.
	NeweyWest
)

// Errors says how standard errors are estimated. The zero value is Classical.
type Errors struct {
	Covariance Covariance
	// Clusters holds up to two ways of grouping the rows. Each gives every row a number from 0 to G-1, all of which
	// occur. CV1 and CV3 need them, and a bootstrap draws by them.
	Clusters [][]int
	// Lags is the number of lags of NeweyWest; see DefaultLags.
	Lags int
}

// Options are what all the estimators take.
type Options struct {
	Errors Errors
	// Level is the confidence level. Zero means 0.95.
	Level float64
	// Asymptotic refers statistics to the normal and chi-square laws, in place of t and F.
	Asymptotic bool
	// Restrictions are equations in the terms' labels, such as "x + z = 1", to be tested jointly.
	Restrictions []string
	// Functions are expressions in the terms' labels, such as "exp(x)", to be estimated by the delta method.
	Functions []string
}

// DefaultLags is the usual number of lags of NeweyWest for n rows.
func DefaultLags(n int) int {
	return min(int(4*math.Pow(float64(n)/100, 2.0/9)+1e-9), n-1)
}

func (e Errors) clustered() bool { return e.Covariance == CV1 || e.Covariance == CV3 }

func countOf(clusters []int) int { return slices.Max(clusters) + 1 }

// coarsest returns the grouping with the fewest clusters, or nil.
func (e Errors) coarsest() []int {
	if len(e.Clusters) == 0 {
		return nil
	}
	return slices.MinFunc(e.Clusters, func(a, b []int) int { return countOf(a) - countOf(b) })
}

// members lists the rows of each cluster.
func members(clusters []int) [][]int {
	rows := make([][]int, countOf(clusters))
	for i, g := range clusters {
		rows[g] = append(rows[g], i)
	}
	return rows
}

// df is the degrees of freedom of the t law for k coefficients on n rows.
func (e Errors) df(n, k int) float64 {
	if e.clustered() && n > k {
		return float64(countOf(e.coarsest()) - 1)
	}
	return float64(n - k)
}

// checked returns the options with their defaults, or refuses them for n rows.
func (o Options) checked(n int) (Options, error) {
	if err := check.Level(&o.Level); err != nil {
		return o, err
	}
	switch e := o.Errors; {
	case e.Covariance < Classical || e.Covariance > NeweyWest:
		return o, fmt.Errorf("there is no covariance estimator %d", e.Covariance)
	case e.clustered() && len(e.Clusters) == 0:
		return o, errors.New(`cv1 and cv3 errors need clusters; set the option "cluster", or choose hc1 or hc3`)
	case len(e.Clusters) > 2 || len(e.Clusters) == 2 && e.Covariance == CV3:
		return o, errors.New("cv3 errors take one cluster column and cv1 errors one or two; remove one, or choose cv1")
	case e.Covariance == NeweyWest && (e.Lags < 0 || e.Lags >= n):
		return o, fmt.Errorf("%d lags do not fit %d rows; choose from 0 to %d lags", e.Lags, n, n-1)
	}
	for _, clusters := range o.Errors.Clusters {
		if clusters == nil {
			return o, errors.New("a way of clustering has no rows")
		}
		if err := check.Clusters(clusters, n); err != nil {
			return o, err
		}
	}
	return o, nil
}

// test refers a Wald statistic of q restrictions to its law.
func (o Options) test(wald float64, q int, df float64) resample.Test {
	if o.Asymptotic {
		return infer.ChiSquare(wald, float64(q), o.Level)
	}
	return infer.F(wald/float64(q), float64(q), df, o.Level)
}

// A sample is an outcome with its weights folded in: each row is multiplied by the root of its weight.
type sample struct {
	y []float64
	// scale holds those roots, or is nil.
	scale []float64
}

func newSample(y, weights []float64) (sample, error) {
	s := sample{y: slices.Clone(y)}
	if err := check.Outcome(y, weights); err != nil || weights == nil {
		return s, err
	}
	for _, weight := range weights {
		s.scale = append(s.scale, math.Sqrt(weight))
	}
	floats.Mul(s.y, s.scale)
	return s, nil
}

// unweighted returns weighted values in their own units.
func (s sample) unweighted(values []float64) []float64 {
	if s.scale == nil {
		return slices.Clone(values)
	}
	return floats.DivTo(make([]float64, len(values)), values, s.scale)
}

// A problem is a checked design.
type problem struct {
	sample
	x     [][]float64
	terms []formula.Term
}

func newProblem(design *formula.Design) (p problem, err error) {
	if err := check.Design(design); err != nil {
		return p, err
	}
	if p.sample, err = newSample(design.Y, design.Weights); err != nil {
		return p, err
	}
	n, k := design.X.Dims()
	if n < k {
		return p, fmt.Errorf("the design has %d rows and %d terms; it needs no fewer rows than terms", n, k)
	}
	p.x, p.terms = columnsOf(design.X, p.scale), design.Terms
	if p.terms == nil {
		p.terms = termsOf(labelled(design.Labels, k, "x"))
	}
	return p, nil
}

// labelled returns the labels of k columns, made up from a prefix where a design has none.
func labelled(labels []string, k int, prefix string) []string {
	if len(labels) == k {
		return labels
	}
	labels = make([]string, k)
	for j := range labels {
		labels[j] = fmt.Sprint(prefix, j+1)
	}
	return labels
}

func termsOf(labels []string) []formula.Term {
	terms := make([]formula.Term, len(labels))
	for j, label := range labels {
		terms[j] = formula.Term{Label: label, Column: j}
	}
	return terms
}

func labelsOf(terms []formula.Term) (labels []string) {
	for _, term := range terms {
		if term.Column >= 0 {
			labels = append(labels, term.Label)
		}
	}
	return labels
}
