package lab

import (
	"errors"
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"tauscope/core/duration"
	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/resample"
	"tauscope/internal/job"
	"tauscope/internal/printed"
)

// KMGMM estimates y = 1 + x + v + e by Kaplan-Meier GMM, where y is censored, x is correlated with the unobserved v, and
// z is an instrument (Sant'Anna 2015, section 3.5).
type KMGMM struct {
	N int
	// Process is the paper's design: in 2 the error e is multiplied by x, and in 3 the censoring time grows with x.
	Process int
	// Effect is added to the slope.
	Effect float64
	// Censored is the expected share of censored rows.
	Censored float64
	// Jackknife, or else Draws above zero for the bootstrap, replaces the plug-in errors.
	Jackknife bool
	Draws     int

	solve sync.Once
	// end is that of the uniform censoring time, which starts at zero.
	end float64
}

func init() { job.Register(&KMGMM{}) }

func (d *KMGMM) tests() []string { return []string{"x = 1", "endogeneity"} }

func (d *KMGMM) estimands() []estimand { return []estimand{{label: "x", truth: 1 + d.Effect}} }

func (d *KMGMM) replicate(random *resample.Rand, level float64, outcome *outcome) error {
	if d.N < 2 || d.Process < 1 || d.Process > 3 || !(d.Censored >= 0 && d.Censored < 0.9) {
		return errors.New("the design needs n of at least 2, a process from 1 to 3 and a censored share below 0.9")
	}
	fit, err := duration.FitGMM(d.sample(random), duration.GMMOptions{Level: level})
	switch {
	case err != nil:
	case d.Jackknife:
		fit, err = fit.Jackknife(job.Inline())
	case d.Draws > 0:
		fit, err = fit.Bootstrap(job.Inline(), duration.GMMBootstrapOptions{Draws: d.Draws, Seed: random.Uint64()})
	}
	if err != nil {
		return err
	}
	slope, se := fit.Coefficients[1], math.Sqrt(fit.Covariance.At(1, 1))
	margin := infer.TwoSidedCritical(level, infer.Normal) * se
	outcome.estimate[0], outcome.lower[0], outcome.upper[0] = slope, slope-margin, slope+margin
	outcome.p[0] = infer.TwoSidedP((slope-1)/se, infer.Normal)
	if test, made := fit.Tests.Find("endogeneity"); made {
		outcome.p[1] = test.P
	}
	return nil
}

// law returns the mean and the spread of y, and the start of the censoring time, given x and v.
func (d *KMGMM) law(x, v float64) (mean, spread, start float64) {
	mean, spread = 1+(1+d.Effect)*x+v, 1
	switch d.Process {
	case 2:
		spread = x
	case 3:
		start = x / 2
	}
	return mean, spread, start
}

func (d *KMGMM) sample(random *resample.Rand) *formula.Design {
	d.solve.Do(func() { d.end = censoringScale(d.Censored, d.censoredShare) })
	design := &formula.Design{
		Y: make([]float64, d.N), Event: make([]bool, d.N), X: mat.NewDense(d.N, 2, nil), Z: mat.NewDense(d.N, 2, nil),
		Intercept: true, Labels: []string{"(Intercept)", "x"}, InstrumentLabels: []string{"(Intercept)", "z"},
	}
	uniform := distuv.UnitNormal.CDF
	for i := range d.N {
		a, b, c := random.Normal(), random.Normal(), random.Normal()
		x := uniform(a/2 + b/2 + c/math.Sqrt2)
		mean, spread, start := d.law(x, uniform(b))
		y, window := mean+spread*random.Normal(), start+d.end*random.Uniform()
		design.Y[i], design.Event[i] = min(y, window), y <= window
		design.X.SetRow(i, []float64{1, x})
		design.Z.SetRow(i, []float64{1, uniform(a)})
	}
	return design
}

// censoredShare integrates, over x and v, the chance that y passes a censoring time whose range has the given length.
func (d *KMGMM) censoredShare(length float64) (share float64) {
	const order = 20
	nodes, weights := make([]float64, order), make([]float64, order)
	quad.Hermite{}.FixedLocations(nodes, weights, math.Inf(-1), math.Inf(1))
	normal := distuv.UnitNormal
	// excess is the mean of the positive part of z plus a standard normal.
	excess := func(z float64) float64 { return z*normal.CDF(z) + normal.Prob(z) }
	for i, first := range nodes {
		for j, second := range nodes {
			b, rest := math.Sqrt2*first, math.Sqrt2*second
			mean, spread, start := d.law(normal.CDF(b/2+math.Sqrt(0.75)*rest), normal.CDF(b))
			share += weights[i] * weights[j] / math.Pi * spread * (excess((mean-start)/spread) - excess((mean-start-length)/spread)) / length
		}
	}
	return share
}

func (d *KMGMM) paperRate(test string, level float64) float64 {
	if _, _, coverage, tabled := printed.KMGMMAccuracy(d.Process, d.N, d.Censored); tabled && d.Effect == 0 && test == "x = 1" && level == 0.95 {
		return math.Round(1000*(1-coverage)) / 1000
	}
	return math.NaN()
}
