package quantile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/restriction"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// BootstrapTOptions say how to make tests and intervals from a SingleFit.
type BootstrapTOptions struct {
	// Draws is the number of pairs resamples. With none, the inference is asymptotic.
	Draws int
	Seed  uint64
	// Level is the confidence level. Zero means 0.95.
	Level float64
	// EqualTailed asks for equal-tailed tests and intervals in place of symmetric ones.
	EqualTailed bool
	// Restrictions are equations in the design's terms, such as "income = 1", to be tested jointly.
	Restrictions []string
}

// BootstrapT holds the tests and intervals of Horowitz (1996, section 3). A value that does not exist is NaN.
type BootstrapT struct {
	// Terms has one entry per column of the design.
	Terms []TermTest
	// Covariance is the sandwich or, for Powell's estimator, that of the draws. It is nil where there is none.
	Covariance *mat.SymDense
	// Wald tests the restrictions against its draws and WaldAsymptotic against the chi-square law. Both are nil without any.
	Wald, WaldAsymptotic *resample.Test
	// Draws holds the coefficients of each draw that succeeded.
	Draws    [][]float64
	Warnings []string
}

// A TermTest is the test that one coefficient is zero, with its interval.
type TermTest struct {
	SE, T float64
	// Critical is the size past which T rejects. For an equal-tailed test it is the one on T's own side.
	Critical, P, PAsymptotic float64
	Lower, Upper             float64
	// Draws holds (b* - b) / se* for each draw.
	Draws []float64
}

// Bootstrap resamples the rows in pairs, keeping the bandwidth and starting each draw from the estimates.
// Powell's estimator has no covariance of its own, so all its draws are divided by their standard deviation.
func (f *SingleFit) Bootstrap(ctx context.Context, options BootstrapTOptions) (*BootstrapT, error) {
	if err := errors.Join(check.Draws(options.Draws, 0), check.Level(&options.Level)); err != nil {
		return nil, err
	}
	restrictions, err := restriction.Equations(options.Restrictions, f.terms)
	if err == nil {
		err = restrictions.Check(f.Coefficients)
	}
	if err != nil {
		return nil, err
	}
	combine := func(records *job.Records) (*BootstrapT, error) { return f.studentise(records, restrictions, options) }
	round := job.Round{Name: "bootstrap draws", Draws: options.Draws}
	pairs := resample.Pairs{Draws: options.Draws, Seed: options.Seed}
	switch {
	case options.Draws > 0 && f.powell != nil:
		round.Task = &powellTask{Problem: f.powell, Pairs: pairs}
	case options.Draws > 0 && f.Covariance != nil:
		round.Task = &smoothTask{Problem: f.smooth, Pairs: pairs, Restrictions: restrictions}
	default:
		return combine(job.NewRecords(0, 0))
	}
	return job.Reduce(ctx, round, combine)
}

func (f *SingleFit) studentise(records *job.Records, restrictions restriction.List, options BootstrapTOptions) (*BootstrapT, error) {
	advice := "use a larger bandwidth or fewer terms (a rare category is often the cause), or draws: 0 for asymptotic inference"
	if f.powell != nil {
		advice = "use a quantile further from the censoring limit, or fewer terms"
	}
	warnings, err := records.Check(advice)
	if err != nil {
		return nil, err
	}
	p, kept := len(f.Coefficients), records.Kept()
	result := &BootstrapT{Covariance: f.Covariance, Warnings: append(warnings, infer.WarnOfFewDraws(len(kept), options.Level)...)}
	for _, record := range kept {
		result.Draws = append(result.Draws, record[:p:p])
	}
	if f.powell != nil && len(kept) > 1 {
		result.Covariance = &mat.SymDense{}
		stat.CovarianceMatrix(result.Covariance, mat.NewDense(len(kept), p, slices.Concat(result.Draws...)), nil)
	}
	for j, estimate := range f.Coefficients {
		test := TermTest{SE: math.NaN()}
		if result.Covariance != nil {
			test.SE = math.Sqrt(result.Covariance.At(j, j))
		}
		if test.SE <= f.resolution[j] {
			test.SE = 0
		}
		for i := 0; i < len(kept) && test.SE > 0; i++ {
			se := test.SE
			if f.powell == nil {
				se = kept[i][p+j]
			}
			test.Draws = append(test.Draws, (kept[i][j]-estimate)/se)
		}
		test.complete(estimate, options)
		result.Terms = append(result.Terms, test)
	}
	if len(restrictions) > 0 {
		result.testRestrictions(f, restrictions, kept, options.Level)
	}
	return result, nil
}

// complete fills in a test from its standard error and draws.
func (t *TermTest) complete(estimate float64, options BootstrapTOptions) {
	if t.T = estimate / t.SE; t.SE == 0 {
		t.T = math.NaN()
	}
	t.PAsymptotic = infer.TwoSidedP(t.T, infer.Normal)
	t.Critical, t.P = infer.TwoSidedCritical(options.Level, infer.Normal), t.PAsymptotic
	above, below := t.Critical, t.Critical
	mirrored, sizes := make([]float64, len(t.Draws)), make([]float64, len(t.Draws))
	for i, draw := range t.Draws {
		mirrored[i], sizes[i] = -draw, math.Abs(draw)
	}
	switch {
	case len(t.Draws) == 0:
	case options.EqualTailed:
		above, below = infer.Critical((1+options.Level)/2, t.Draws), infer.Critical((1+options.Level)/2, mirrored)
		t.P = min(1, 2*infer.PValue(t.T, t.Draws), 2*infer.PValue(-t.T, mirrored))
		if t.Critical = above; t.T < 0 {
			t.Critical = below
		}
	default:
		t.Critical, t.P = infer.Critical(options.Level, sizes), infer.PValue(math.Abs(t.T), sizes)
		above, below = t.Critical, t.Critical
	}
	t.Lower, t.Upper = estimate-above*t.SE, estimate+below*t.SE
}

func (b *BootstrapT) testRestrictions(f *SingleFit, restrictions restriction.List, kept [][]float64, level float64) {
	statistic := math.NaN()
	var draws []float64
	if b.Covariance != nil {
		wald, covariance := restrictions.NewWald(len(f.Coefficients)), mat.DenseCopyOf(b.Covariance).RawMatrix().Data
		statistic = wald.Statistic(f.Coefficients, covariance, nil)
		centre := restrictions.Values(f.Coefficients)
		for _, record := range kept {
			draw := record[len(record)-1]
			if f.powell != nil {
				draw = wald.Statistic(record, covariance, centre)
			}
			if !math.IsNaN(draw) {
				draws = append(draws, draw)
			}
		}
		if len(draws) < len(kept) && !math.IsNaN(statistic) {
			b.Warnings = append(b.Warnings, fmt.Sprintf("The restrictions were undefined in %d of %d draws, which their test leaves out.", len(kept)-len(draws), len(kept)))
		}
	}
	asymptotic := infer.ChiSquare(statistic, float64(len(restrictions)), level)
	b.Wald, b.WaldAsymptotic = &asymptotic, &asymptotic
	if len(draws) > 0 {
		b.Wald = new(infer.Resampled(statistic, draws, level))
		b.Wald.DF = asymptotic.DF
	}
}

func init() { job.Register(&smoothTask{}) }

// smoothTask records the coefficients, their standard errors and the Wald statistic centred at the problem's origin.
type smoothTask struct {
	Problem      *smoothProblem
	Pairs        resample.Pairs
	Restrictions restriction.List
}

func (t *smoothTask) Width() int { return 2*len(t.Problem.Origin) + 1 }

func (t *smoothTask) NewDrawer() job.Drawer {
	s := newSmoother(t.Problem)
	covariance := make([]float64, s.p*s.p)
	wald, centre := t.Restrictions.NewWald(s.p), t.Restrictions.Values(s.Origin)
	return func(i int, record []float64) job.Failure {
		t.Pairs.Weigh(i, s.weights)
		if !s.descend() {
			return job.NotConverged
		}
		if !s.sandwich(covariance) {
			return job.Singular
		}
		s.coefficients(record[:s.p])
		for j := range s.p {
			if record[s.p+j] = math.Sqrt(covariance[j*s.p+j]); record[s.p+j] == 0 {
				return job.Undefined
			}
		}
		record[2*s.p] = wald.Statistic(record[:s.p], covariance, centre)
		return job.OK
	}
}
