package linear

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/restriction"
	"tauscope/core/resample"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// A Scheme is a way to make bootstrap samples. Each works by cluster where the fit's Errors have Clusters.
type Scheme int

// The schemes.
const (
	// Pairs draws whole rows with replacement.
	Pairs Scheme = iota
	// Residual keeps the regressors and draws the centred, rescaled residuals with replacement.
	Residual
	// Wild keeps the regressors and multiplies each residual by a random factor.
	Wild
)

// BootstrapOptions say how to resample a fit.
type BootstrapOptions struct {
	Scheme Scheme
	// Law is that of the Wild scheme's factors. If Draws covers every Rademacher pattern, each is taken once.
	Law   resample.Law
	Draws int
	Seed  uint64
	// Columns are the coefficients to bootstrap; nil means all. Functions and restrictions always are.
	Columns []int
}

// A Bootstrap is the inference from bootstrap samples, each studentised as the fit is.
type Bootstrap struct {
	// Coefficients has an entry for each coefficient, nil for one that was not asked for. Likewise Functions.
	Coefficients, Functions []*Bootstrapped
	// Restrictions is the test of Wald / q, or nil.
	Restrictions *BootstrapTest
	// Draws counts the samples, failed ones included. Enumerated reports that they are all the Rademacher patterns.
	Draws      int
	Enumerated bool
	Warnings   []string
}

// Bootstrapped is the inference on one coefficient or function. What too few draws are left for is NaN.
type Bootstrapped struct {
	Label string
	// Draws are its estimates in the samples from the unrestricted model, NaN where it had none. SE is their spread.
	Draws []float64
	SE    float64
	// Lower and Upper are the ends of the studentised, equal-tailed interval.
	Lower, Upper                     float64
	PercentileLower, PercentileUpper float64
	// Zero is the test, on |t|, that it is zero.
	Zero BootstrapTest
}

// A BootstrapTest is a test whose draws were made under its null hypothesis.
type BootstrapTest struct {
	resample.Test
	// Imposed reports that the samples obey the null. Otherwise each draw is centred at the estimates: always for
	// Pairs, and for a null that no coefficients meet, such as exp(x) = 0.
	Imposed bool
}

// Bootstrap resamples the fit.
func (fit *OLSFit) Bootstrap(ctx context.Context, options BootstrapOptions) (*Bootstrap, error) {
	if err := fit.checkBootstrap(options); err != nil {
		return nil, err
	}
	plan := fit.plan(options)
	if len(plan.task.Targets) == 0 && plan.task.Joint == nil {
		return plan.combine(job.NewRecords(0, 0))
	}
	return job.Reduce(ctx, job.Round{Name: "bootstrap draws", Task: plan.task, Draws: plan.draws}, plan.combine)
}

func (fit *OLSFit) checkBootstrap(o BootstrapOptions) error {
	if err := check.Draws(o.Draws, 1); err != nil {
		return err
	}
	switch e := fit.options.Errors; {
	case o.Scheme < Pairs || o.Scheme > Wild || o.Law < resample.Rademacher || o.Law > resample.Mammen:
		return errors.New("there is no such bootstrap scheme or law")
	case slices.ContainsFunc(o.Columns, func(j int) bool { return j < 0 || j >= len(fit.Coefficients) }):
		return errors.New("a column to bootstrap is not in the design")
	case o.Scheme == Pairs && e.Covariance == NeweyWest:
		return errors.New("the pairs bootstrap loses the order of the rows, which newey-west errors need; choose other errors, or no bootstrap")
	case o.Scheme == Pairs && len(e.Clusters) > 1:
		return errors.New("the pairs bootstrap cannot draw two kinds of cluster at once; choose the wild bootstrap, or one cluster column")
	case o.Scheme == Residual && len(e.Clusters) > 0:
		clusters := members(e.coarsest())
		if slices.ContainsFunc(clusters, func(rows []int) bool { return len(rows) != len(clusters[0]) }) {
			return errors.New("the residual bootstrap can only swap clusters of equal size, and these differ; choose the wild or pairs bootstrap")
		}
	}
	return nil
}

// A plan is a round of draws with what its records mean.
type plan struct {
	fit        *OLSFit
	task       *bootstrapTask
	draws      int
	enumerated bool
	// asked lists the coefficients asked for and then the functions; those with a standard error have a target.
	asked    []asked
	warnings []string
}

type asked struct {
	label        string
	column       int // -1 for a function
	target       int // -1 without a standard error
	estimate, se float64
}

func (fit *OLSFit) plan(o BootstrapOptions) *plan {
	p := &plan{fit: fit, task: &bootstrapTask{K: len(fit.Coefficients)}, draws: o.Draws}
	nulls := &nullList{fit: fit, impose: o.Scheme != Pairs}
	nulls.add(make([]float64, p.task.K))
	ask := func(f restriction.Function, column int, estimate, se float64) {
		a := asked{label: f.Label, column: column, target: -1, estimate: estimate, se: se}
		if se > 0 {
			a.target = len(p.task.Targets)
			nulls.nulls[0].read(restriction.List{f})
			p.task.Targets = append(p.task.Targets, target{Estimate: estimate, SE: se, Zero: nulls.hypothesis(restriction.List{f})})
		}
		p.asked = append(p.asked, a)
	}
	for j, label := range labelsOf(fit.Terms) {
		if o.Columns == nil || slices.Contains(o.Columns, j) {
			ask(restriction.Coefficient(label, j), j, fit.Coefficients[j], fit.SE[j])
		}
	}
	for i, f := range fit.functions {
		ask(f, -1, fit.Functions[i].Estimate, fit.Functions[i].SE)
	}
	if fit.restrictions != nil && !math.IsNaN(fit.wald()) {
		p.task.Joint = new(nulls.hypothesis(fit.restrictions))
	}
	p.chooseSampler(o, nulls)
	return p
}

// webbClusters is the count below which Rademacher factors give too few different samples.
const webbClusters = 12

func (p *plan) chooseSampler(o BootstrapOptions, nulls *nullList) {
	e, s := p.fit.options.Errors, p.fit.solution
	clusters, units := e.coarsest(), len(s.residuals)
	if clusters != nil {
		units = countOf(clusters)
	}
	factors := multipliers{Seed: o.Seed, Law: o.Law, Units: units}
	if o.Scheme == Wild && o.Law == resample.Rademacher {
		if p.enumerated = units < 31 && 1<<units <= o.Draws; p.enumerated {
			p.draws, factors.Enumerate = 1<<units, true
		}
		if clusters != nil && units < webbClusters {
			p.warnf("With %d clusters there are only %s Rademacher patterns, so p values are coarse; the multiplier webb has more.", units, words.Count(1<<units))
		}
	}
	if len(e.Clusters) > 1 {
		p.warnf("The bootstrap draws by the cluster column with fewer clusters (%d), and studentises with both.", units)
	}
	if e.Covariance == NeweyWest {
		p.warnf("This bootstrap makes samples without serial correlation, so its standard errors and percentile intervals ignore it.")
	}
	p.warnings = append(p.warnings, infer.WarnOfShortTails(p.draws, p.fit.options.Level)...)
	switch {
	case o.Scheme == Pairs:
		p.task.Sampler = newPairsSampler(p.fit, o.Seed)
	case o.Scheme == Wild && e.clustered() && len(e.Clusters) == 1:
		p.task.Sampler = newClusterSampler(s, nulls, factors)
	default:
		p.task.Sampler = newRowSampler(s, nulls, o.Scheme, clusters, factors)
	}
}

func (p *plan) warnf(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}

func (p *plan) combine(records *job.Records) (*Bootstrap, error) {
	failures, err := records.Check("use the wild bootstrap, which keeps every row, or leave out the terms that few rows or clusters decide")
	if err != nil {
		return nil, err
	}
	result := &Bootstrap{Coefficients: make([]*Bootstrapped, p.task.K), Draws: records.Len(), Enumerated: p.enumerated}
	var gaps gapCount
	for _, a := range p.asked {
		inference := p.infer(a, records, &gaps)
		if a.column >= 0 {
			result.Coefficients[a.column] = inference
		} else {
			result.Functions = append(result.Functions, inference)
		}
	}
	if joint := p.task.Joint; joint != nil {
		draws := gaps.defined("the restrictions", records.Column(records.Width-1))
		statistic := p.fit.wald() / float64(len(joint.List))
		result.Restrictions = &BootstrapTest{Test: infer.Resampled(statistic, draws, p.fit.options.Level), Imposed: joint.Null > 0}
	}
	if records.Len() > 0 {
		result.Warnings = slices.Concat(p.warnings, failures, gaps.warnings(records.Len()))
	}
	return result, nil
}

func (p *plan) infer(a asked, records *job.Records, gaps *gapCount) *Bootstrapped {
	level := p.fit.options.Level
	result := &Bootstrapped{Label: a.label}
	var estimates, ratios, nullRatios []float64
	statistic := math.NaN()
	if a.target >= 0 {
		result.Draws = records.Column(targetWidth * a.target)
		estimates = gaps.defined(a.label, result.Draws)
		ratios = gaps.defined(a.label, records.Column(targetWidth*a.target+1))
		nullRatios = gaps.defined(a.label, records.Column(targetWidth*a.target+2))
		statistic, result.Zero.Imposed = math.Abs(a.estimate)/a.se, p.task.Targets[a.target].Zero.Null > 0
	}
	result.SE = infer.StandardError(estimates)
	result.PercentileLower, result.PercentileUpper = infer.Percentile(estimates, level)
	result.Lower, result.Upper = infer.Studentised(a.estimate, a.se, ratios, level)
	result.Zero.Test = infer.Resampled(statistic, nullRatios, level)
	return result
}

// gapCount counts the draws that lack one value, such as a logarithm, though the others in their record exist.
type gapCount struct {
	labels []string
	most   int
}

// defined turns the undefined draws into NaN, and returns the others in order, or none if they are the minority.
func (g *gapCount) defined(label string, draws []float64) []float64 {
	kept := make([]float64, 0, len(draws))
	for i, x := range draws {
		if x == undefined {
			draws[i] = math.NaN()
		} else {
			kept = append(kept, x)
		}
	}
	if missing := len(draws) - len(kept); missing > 0 {
		if g.most = max(g.most, missing); !slices.Contains(g.labels, label) {
			g.labels = append(g.labels, label)
		}
	}
	if 2*len(kept) < len(draws) {
		return nil
	}
	sortDraws(kept)
	return kept
}

func (g *gapCount) warnings(draws int) []string {
	if g.most == 0 {
		return nil
	}
	warning := fmt.Sprintf("For %s, up to %d of %d draws had no value or no standard error, and were left out.", listFirst(g.labels), g.most, draws)
	if 2*g.most > draws {
		warning += " Where that is more than half, nothing is shown; try another bootstrap or other errors."
	}
	return []string{warning}
}
