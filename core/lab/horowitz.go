package lab

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/quantile"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// HorowitzErrors is the law of the errors in the design Horowitz.
type HorowitzErrors int

// The paper's three laws.
const (
	// NormalErrors have variance 2.
	NormalErrors HorowitzErrors = iota
	// StudentErrors have three degrees of freedom and variance 2.
	StudentErrors
	// HeteroskedasticErrors are 0.25 (1 + x) times a standard normal.
	HeteroskedasticErrors
)

// Horowitz is the experiment of Horowitz (1996, section 5): y = 1 + x + u with x uniform on [1, 5], and symmetric t
// tests that the median's slope is 1 + Effect.
type Horowitz struct {
	N      int
	Errors HorowitzErrors
	// Bandwidth serves all three tests. With zero, each sample takes the default of quantile.Smooth.
	Bandwidth float64
	Effect    float64
	Draws     int
}

func init() { job.Register(Horowitz{}) }

func (Horowitz) tests() []string {
	return []string{"smoothed bootstrap", "smoothed asymptotic", "unsmoothed asymptotic"}
}

func (Horowitz) estimands() []estimand {
	return []estimand{{label: "smoothed slope", truth: 1}, {label: "unsmoothed slope", truth: 1}}
}

// paperRate has nothing to give: the paper shows its rates only as curves.
func (Horowitz) paperRate(string, float64) float64 { return math.NaN() }

func (e HorowitzErrors) draw(random *resample.Rand, x float64) float64 {
	u := random.Normal()
	switch e {
	case StudentErrors:
		z := random.Normal()
		return u * math.Sqrt(2/(z*z+2*random.Exponential())) // the divisor is chi-square with three degrees of freedom
	case HeteroskedasticErrors:
		return 0.25 * (1 + x) * u
	}
	return math.Sqrt2 * u
}

func (d Horowitz) replicate(random *resample.Rand, level float64, outcome *outcome) error {
	design := lineSample(d.N, func() (x, y float64) {
		x = 1 + 4*random.Uniform()
		// Taking the null's slope off y turns the null into a zero slope, which is what the estimator tests.
		return x, 1 - d.Effect*x + d.Errors.draw(random, x)
	})
	null := 1 + d.Effect
	fit, err := quantile.Smooth(job.Inline(), design, quantile.SmoothOptions{Tau: 0.5, Bandwidth: d.Bandwidth})
	if err != nil {
		return err
	}
	slope, se := fit.Start[1], kernelSlopeError(design, fit.Start, fit.Bandwidth)
	margin := infer.TwoSidedCritical(level, infer.Normal) * se
	outcome.p[2] = infer.TwoSidedP(slope/se, infer.Normal)
	outcome.estimate[1], outcome.lower[1], outcome.upper[1] = null+slope, null+slope-margin, null+slope+margin

	tests, err := fit.Bootstrap(job.Inline(), quantile.BootstrapTOptions{Draws: d.Draws, Seed: random.Uint64(), Level: level})
	if err != nil {
		return err
	}
	test := tests.Terms[1]
	outcome.p[0], outcome.p[1] = test.P, test.PAsymptotic
	outcome.estimate[0], outcome.lower[0], outcome.upper[0] = null+fit.Coefficients[1], null+test.Lower, null+test.Upper
	return nil
}

// kernelSlopeError is the standard error of the median regression's slope, with the errors' density estimated by the
// kernel (15/16)(1 - v^2)^2. It is NaN where too few rows lie within the bandwidth.
func kernelSlopeError(design *formula.Design, coefficients []float64, bandwidth float64) float64 {
	density := mat.NewSymDense(2, nil)
	for i, y := range design.Y {
		if v := (y - floats.Dot(design.X.RawRowView(i), coefficients)) / bandwidth; math.Abs(v) < 1 {
			density.SymRankOne(density, 15.0/16*(1-v*v)*(1-v*v)/bandwidth, design.X.RowView(i))
		}
	}
	var direction, influence mat.VecDense
	if direction.SolveVec(density, mat.NewVecDense(2, []float64{0, 1})) != nil {
		return math.NaN()
	}
	influence.MulVec(design.X, &direction)
	return influence.Norm(2) / 2
}
