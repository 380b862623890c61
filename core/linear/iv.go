package linear

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// An Estimator is a member of the k-class.
type Estimator int

// The instrumental-variable estimators.
const (
	// TwoStage is two-stage least squares.
	TwoStage Estimator = iota
	// LIML is limited-information maximum likelihood.
	LIML
	// Fuller is LIML with kappa less 1 / (n - the number of instruments, exogenous regressors included).
	Fuller
)

// IVOptions choose an instrumental-variable fit.
type IVOptions struct {
	Options
	Estimator Estimator
	// DivideByN makes the estimates' residual variance SSR / n, in place of SSR / (n - k). It alters Classical errors.
	DivideByN bool
}

// An IVFit is an instrumental-variable fit. Its tests use the chosen errors.
type IVFit struct {
	Estimates
	Kappa float64
	// Endogenous lists the columns of X that the instruments do not span, and FirstStages has an entry for each.
	Endogenous  []int
	FirstStages []FirstStage
	// CraggDonald is the first-stage F of the worst-explained combination of regressors, under classical errors.
	CraggDonald float64
	// OLS is the fit that ignores the instruments.
	OLS Estimates
	// Endogeneity tests that OLS is consistent, and AndersonRubin that the endogenous coefficients are zero.
	Endogeneity, AndersonRubin resample.Test
	// Overidentification is Sargan's or Hansen's test, or nil with no more instruments than needed.
	Overidentification *resample.Test
	// Set inverts the Anderson-Rubin test. It is nil unless one regressor is endogenous and the test exists.
	Set *ConfidenceSet
}

// A FirstStage is the regression of one endogenous regressor on all the instruments.
type FirstStage struct {
	Estimates
	// Excluded tests that the instruments outside the equation have zero coefficients, and F is its Wald / q.
	Excluded resample.Test
	F        float64
	// PartialR2 is their share of the variation that the exogenous regressors leave.
	PartialR2 float64
}

// ivProblem is a checked design with its instruments.
type ivProblem struct {
	problem
	z          [][]float64
	regressors factors
	// instruments has the exogenous regressors first; excluded lists its other columns.
	instruments          factors
	instrumentTerms      []formula.Term
	endogenous, excluded []int
}

// IV fits the design with the instruments in its Z.
func IV(ctx context.Context, design *formula.Design, o IVOptions) (*IVFit, error) {
	p, err := newIVProblem(design)
	if err != nil {
		return nil, err
	}
	if o.Options, err = o.checked(len(p.y)); err != nil {
		return nil, err
	}
	if o.Estimator < TwoStage || o.Estimator > Fuller {
		return nil, fmt.Errorf("there is no estimator %d", o.Estimator)
	}
	point, identified := fitKClass(p.regressors, p.instruments.q, p.y, o.Estimator)
	if !identified {
		return nil, fmt.Errorf("the instruments do not identify the coefficients of %s: beside the other regressors they are uncorrelated with it; choose other instruments",
			words.List(lists.Pick(labelsOf(p.terms), p.endogenous)))
	}
	ols := regress(p.regressors, p.y, o.Errors)
	s, err := p.solution(ctx, point, ols, o)
	if err != nil {
		return nil, err
	}
	fit := &IVFit{Kappa: point.kappa, Endogenous: p.endogenous}
	if fit.Estimates, err = s.estimates(p.sample, p.terms, o.Options); err != nil {
		return nil, err
	}
	if o.DivideByN {
		fit.Sigma = math.Sqrt(fit.SSR / float64(len(p.y)))
	}
	o.Restrictions, o.Functions = nil, nil
	if fit.OLS, err = ols.estimates(p.sample, p.terms, o.Options); err != nil {
		return nil, err
	}
	if err := p.diagnose(fit, point, o.Options); err != nil {
		return nil, err
	}
	return fit, nil
}

func newIVProblem(design *formula.Design) (p ivProblem, err error) {
	if p.problem, err = newProblem(design); err != nil {
		return p, err
	}
	if design.Z == nil {
		return p, errors.New("there are no instruments; list them after a bar with the exogenous regressors, as in y ~ x + w | z + w")
	}
	n, count := design.Z.Dims()
	if n <= count {
		return p, fmt.Errorf("there are %s for %s; use more rows than instruments", words.Counted(n, "row"), words.Counted(count, "instrument"))
	}
	if p.regressors = decompose(cloneMatrix(p.x), roundingShare); !p.regressors.fullRank() {
		return p, errCollinear
	}
	p.z = columnsOf(design.Z, p.scale)
	p.sortColumns(labelled(design.InstrumentLabels, count, "z"))
	endogenous := lists.Pick(labelsOf(p.terms), p.endogenous)
	switch {
	case len(endogenous) == 0:
		return p, errors.New("every regressor is among the instruments, or a combination of them, so none is endogenous; leave the endogenous ones out after the bar, or use ols")
	case len(p.excluded) < len(endogenous):
		return p, fmt.Errorf("the model is under-identified: it has %s (%s) but %s from outside the equation; add instruments, and repeat the exogenous regressors after the bar",
			words.Counted(len(endogenous), "endogenous regressor"), listFirst(endogenous), words.Counted(len(p.excluded), "instrument"))
	}
	return p, nil
}

// sortColumns tells exogenous regressors by their values, not their labels, since a:b and b:a are one column.
func (p *ivProblem) sortColumns(zLabels []string) {
	spanned, labels := decompose(cloneMatrix(p.z), roundingShare), labelsOf(p.terms)
	var exogenous []int
	for j, column := range p.x {
		if _, rest := spanned.solve(column); norm(rest) == 0 {
			exogenous = append(exogenous, j)
		} else {
			p.endogenous = append(p.endogenous, j)
		}
	}
	all := decompose(cloneMatrix(lists.Pick(p.x, exogenous)), roundingShare).extended(cloneMatrix(p.z), collinearShare)
	p.instrumentTerms = termsOf(lists.Pick(slices.Concat(lists.Pick(labels, exogenous), zLabels), all.independent()))
	p.instruments = all.reduced()
	p.excluded = lists.Span(len(exogenous), len(p.instruments.q))
}

// solution adds the covariance. CV3 repeats both stages without each cluster.
func (p ivProblem) solution(ctx context.Context, point kClass, ols *solution, o IVOptions) (*solution, error) {
	if o.Errors.Covariance != CV3 {
		s := point.solution(o.Errors)
		for j := 0; o.DivideByN && o.Errors.Covariance == Classical && j < len(s.roots); j++ {
			floats.Scale(math.Sqrt(1-float64(len(p.x))/float64(len(p.y))), s.roots[j])
		}
		return s, nil
	}
	task := &jackknifeTask{Y: p.y, X: p.x, Z: p.z, Clusters: o.Errors.Clusters[0], Estimator: o.Estimator}
	count := countOf(task.Clusters)
	records, err := job.Run(ctx, job.Round{Name: "fits without one cluster", Task: task, Draws: count})
	if err != nil {
		return nil, err
	}
	if records.Count(job.OK) < count {
		return nil, errors.New("without one of the clusters the instruments no longer identify the model, so cv3 errors do not exist; choose cv1")
	}
	roots, scale := make([][]float64, len(p.x)), math.Sqrt(float64(count-1)/float64(count))
	for j := range roots {
		roots[j] = records.Column(j)
		for g, b := range roots[j] {
			roots[j][g] = scale * (b - point.b[j])
		}
		switch {
		case !check.Finite(ols.roots[j]...): // X without some cluster does not identify this coefficient
			roots[j][0] = math.NaN()
		case norm(point.residuals) == 0:
			clear(roots[j])
		}
	}
	return &solution{basis: point.basis, b: point.b, residuals: point.residuals, roots: compress(roots)}, nil
}

func init() { job.Register(&jackknifeTask{}) }

// jackknifeTask's record g holds the coefficients without cluster g. A column that vanishes with it gets zero.
type jackknifeTask struct {
	Y         []float64
	X, Z      [][]float64
	Clusters  []int
	Estimator Estimator
}

func (t *jackknifeTask) Width() int { return len(t.X) }

func (t *jackknifeTask) NewDrawer() job.Drawer {
	return func(g int, record []float64) job.Failure {
		rows := slices.DeleteFunc(lists.Span(0, len(t.Y)), func(i int) bool { return t.Clusters[i] == g })
		x, z := decompose(lists.PickRows(t.X, rows), collinearShare), decompose(lists.PickRows(t.Z, rows), collinearShare)
		kept := x.independent()
		if len(kept) == 0 {
			return job.Singular
		}
		fit, identified := fitKClass(x.reduced(), z.reduced().q, lists.Pick(t.Y, rows), t.Estimator)
		if !identified {
			return job.Singular
		}
		clear(record)
		for place, j := range kept {
			record[j] = fit.b[place]
		}
		return job.OK
	}
}
