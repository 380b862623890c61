package lab

import (
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/duration"
	"tauscope/core/formula"
	"tauscope/core/resample"
	"tauscope/internal/job"
	"tauscope/internal/printed"
)

// CensoredTreatment tests for a treatment's effect on exponential durations that are censored (Sant'Anna 2015,
// section 2.4). x is uniform, and the chance of treatment is x.
type CensoredTreatment struct {
	N int
	// Process is the paper's design. The untreated and treated means are 1.1 + x for both in 1 and 2, 1.1 + x and
	// 0.1 + x in 3, and 1.1 + 2x and 0.1 + x in 4. The arms have one censoring in 1, unequal censored shares in 2, and
	// equal ones in 3 and 4.
	Process int
	// Effect is added to the treated mean.
	Effect float64
	// Censored is the expected share of censored rows.
	Censored float64
	// Censoring, Horizon, Restricted and Order are as in duration.TreatmentOptions, but that zero is the data's own
	// horizon and the paper's order for N.
	Censoring  duration.Censoring
	Horizon    float64
	Restricted bool
	Order      int
	Draws      int

	solve  sync.Once
	scales [2]float64
}

func init() { job.Register(&CensoredTreatment{}) }

func (d *CensoredTreatment) tests() []string {
	return []string{
		"distribution KS", "distribution CvM", "lowers KS", "raises KS",
		"mean KS", "mean CvM", "homogeneity KS", "homogeneity CvM", "balance KS", "balance CvM",
	}
}

func (d *CensoredTreatment) estimands() []estimand { return nil }

func (d *CensoredTreatment) replicate(random *resample.Rand, level float64, outcome *outcome) error {
	if d.N < 2 || d.Process < 1 || d.Process > 4 || !(d.Effect >= 0 && d.Censored >= 0 && d.Censored < 0.9) {
		return errors.New("the design needs n of at least 2, a process from 1 to 4, an effect that is not negative and a censored share below 0.9")
	}
	design, treated := d.sample(random)
	options := duration.TreatmentOptions{Treated: treated, Order: d.order(), Censoring: d.Censoring, Restricted: d.Restricted}
	if d.Horizon > 0 {
		options.Horizon = &d.Horizon
	}
	fit, err := duration.FitTreatment(design, options)
	if err != nil {
		return err
	}
	tests, err := fit.Test(job.Inline(), duration.DrawOptions{Draws: d.Draws, Seed: random.Uint64()}, level)
	if err != nil {
		return err
	}
	for j, name := range d.tests() {
		if test, made := tests.Find(name); made {
			outcome.p[j] = test.P
		}
	}
	return nil
}

func (d *CensoredTreatment) order() int {
	if d.Order > 0 {
		return d.Order
	}
	return d.paperOrder()
}

func (d *CensoredTreatment) paperOrder() int {
	switch {
	case d.N >= 1000:
		return 5
	case d.N >= 300:
		return 3
	}
	return 2
}

// mean is that of the outcome in arm 0, the untreated, or 1.
func (d *CensoredTreatment) mean(arm int, x float64) float64 {
	switch {
	case arm == 0 && d.Process == 4:
		return 1.1 + 2*x
	case arm == 0:
		return 1.1 + x
	case d.Process >= 3:
		return 0.1 + x + d.Effect
	}
	return 1.1 + x + d.Effect
}

func (d *CensoredTreatment) sample(random *resample.Rand) (design *formula.Design, treated []bool) {
	d.solve.Do(d.solveScales)
	design = &formula.Design{Y: make([]float64, d.N), Event: make([]bool, d.N), X: mat.NewDense(d.N, 1, nil), Labels: []string{"x"}}
	treated = make([]bool, d.N)
	for i := range d.N {
		x, arm := random.Uniform(), 0
		if treated[i] = random.Uniform() < x; treated[i] {
			arm = 1
		}
		spell, window := d.mean(arm, x)*random.Exponential(), d.scales[arm]*random.Exponential()
		design.Y[i], design.Event[i] = min(spell, window), spell <= window
		design.X.Set(i, 0, x)
	}
	return design, treated
}

// solveScales finds the mean of each arm's censoring time. The paper gives the shares, but not these constants.
func (d *CensoredTreatment) solveScales() {
	if d.Process == 1 {
		scale := censoringScale(d.Censored, func(scale float64) float64 { return (d.censoredShare(0, scale) + d.censoredShare(1, scale)) / 2 })
		d.scales = [2]float64{scale, scale}
		return
	}
	gap := 0.0
	if d.Process == 2 {
		gap = min(d.Censored/2, 0.1) // 5 and 15%, or 20 and 40%
	}
	for arm, target := range []float64{d.Censored - gap, d.Censored + gap} {
		d.scales[arm] = censoringScale(target, func(scale float64) float64 { return d.censoredShare(arm, scale) })
	}
}

func (d *CensoredTreatment) censoredShare(arm int, scale float64) float64 {
	return quad.Fixed(func(x float64) float64 {
		density := [2]float64{2 * (1 - x), 2 * x}[arm]
		return density * d.mean(arm, x) / (d.mean(arm, x) + scale)
	}, 0, 1, 24, nil, 0)
}

// table21 holds the paper's rejection rates in percent: by process, censoring (by group, pooled, ignored) and statistic
// (KS, CvM), for 0, 10 and 30% censored at each of n = 100, 300 and 1,000. Without censoring the three ways are one.
var table21 = [4][3][2][9]float64{
	{
		{{5.02, 5.02, 4.78, 4.96, 5.13, 4.87, 5.55, 5.22, 5.00}, {4.96, 5.47, 5.22, 5.17, 5.39, 5.01, 5.47, 5.22, 5.31}},
		{{5.02, 4.85, 4.32, 4.96, 5.13, 5.28, 5.55, 5.14, 5.38}, {4.96, 5.32, 4.89, 5.17, 5.44, 5.09, 5.47, 5.26, 5.22}},
		{{5.02, 5.34, 3.34, 4.96, 4.98, 3.09, 5.55, 6.19, 5.53}, {4.96, 5.34, 4.17, 5.17, 4.88, 3.74, 5.47, 6.15, 5.29}},
	},
	{
		{{4.98, 5.01, 5.14, 5.53, 5.08, 5.17, 5.23, 5.33, 5.02}, {4.88, 5.39, 5.44, 5.29, 5.28, 4.95, 5.19, 5.30, 5.12}},
		{{4.98, 6.39, 19.78, 5.53, 11.21, 60.18, 5.23, 43.79, 98.84}, {4.88, 5.81, 12.26, 5.29, 6.82, 33.32, 5.19, 12.03, 89.46}},
		{{4.98, 5.65, 8.79, 5.53, 6.19, 24.85, 5.23, 12.40, 87.00}, {4.88, 5.74, 6.33, 5.29, 6.15, 12.06, 5.19, 8.72, 43.33}},
	},
	{
		{{88.14, 83.97, 60.99, 99.98, 99.83, 92.35, 100, 100, 99.27}, {93.98, 93.00, 87.23, 100, 100, 99.98, 100, 100, 100}},
		{{88.14, 78.31, 38.22, 99.98, 99.52, 86.27, 100, 100, 98.69}, {93.98, 90.17, 77.64, 100, 100, 99.90, 100, 100, 100}},
		{{88.14, 84.91, 68.28, 99.98, 99.97, 99.32, 100, 100, 100}, {93.98, 90.47, 78.34, 100, 100, 99.80, 100, 100, 100}},
	},
	{
		{{96.92, 93.49, 73.51, 100, 99.92, 94.75, 100, 100, 99.64}, {98.74, 98.34, 95.13, 100, 100, 100, 100, 100, 100}},
		{{96.92, 77.64, 49.75, 100, 99.81, 90.71, 100, 100, 100}, {98.74, 97.25, 89.60, 100, 100, 100, 100, 100, 100}},
		{{96.92, 94.88, 82.97, 100, 100, 99.94, 100, 100, 100}, {98.74, 97.22, 89.36, 100, 100, 99.99, 100, 100, 100}},
	},
}

func (d *CensoredTreatment) paperRate(test string, level float64) float64 {
	column, tabled := printed.CensoredColumn(d.N, d.Censored)
	statistic := slices.Index([]string{"distribution KS", "distribution CvM"}, test)
	if !tabled || statistic < 0 || level != 0.95 || d.Effect != 0 || d.Horizon != 0 || d.order() != d.paperOrder() ||
		d.Process < 1 || d.Process > len(table21) || d.Censoring < duration.ByGroup || d.Censoring > duration.Ignored {
		return math.NaN()
	}
	return table21[d.Process-1][d.Censoring][statistic][column] / 100
}
