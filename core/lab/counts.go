package lab

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/count"
	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// A CountProcess is the way the past enters simulated counts.
type CountProcess int

// The processes of Sant'Anna (2015, section 1.5), whose numbers there are in brackets.
const (
	// LastError multiplies the mean by exp(effect times the last relative error) (iv, v).
	LastError CountProcess = iota
	// Latent multiplies it by the exponential of a hidden autoregression (vi).
	Latent
	// LastLogCount multiplies it by (1 + the last count)^effect (vii, viii).
	LastLogCount
	// Survivors adds a binomial share of the last count (ix, x).
	Survivors
)

// Counts fits the static count model to a series that may depend on its past, and tests the residuals.
// An Effect of zero makes the null true.
type Counts struct {
	N       int
	Process CountProcess
	Effect  float64
	// NegativeBinomial replaces the Poisson counts by negative binomial ones of size 2.
	NegativeBinomial bool
	Scaling          count.Scaling
	Lags             []int
}

func init() { job.Register(Counts{}) }

const (
	countSlope = 0.5
	burnIn     = 100
	// latentSpread is a standard deviation. The paper's text calls it a variance, but its tables follow this.
	latentSpread = 0.5
	largestMean  = 1e12
)

// The names of the rows that the paper has figures for.
const (
	transformedRow = "transformed box-pierce s=%d"
	// The paper's classical test has s - 1 degrees of freedom, where the static model has s.
	paperClassicalRow = "box-pierce s=%d with s-1 df"
)

func (d Counts) tests() []string {
	names := []string{"omnibus", "data-driven"}
	for _, s := range d.Lags {
		for _, row := range []string{transformedRow, "transformed ljung-box s=%d", "box-pierce s=%d", "ljung-box s=%d"} {
			names = append(names, fmt.Sprintf(row, s))
		}
		if s > 1 {
			names = append(names, fmt.Sprintf(paperClassicalRow, s))
		}
	}
	return names
}

// estimands is empty where the static model is wrong, since its slope then has no true value.
func (d Counts) estimands() []estimand {
	if d.Effect != 0 && d.Process != Latent {
		return nil
	}
	return []estimand{{label: "x", truth: countSlope}}
}

func (d Counts) replicate(random *resample.Rand, level float64, outcome *outcome) error {
	design, err := d.sample(random)
	if err != nil {
		return err
	}
	fit, err := count.Fit(design, count.Options{})
	if err != nil {
		return err
	}
	tests, err := fit.Test(count.TestOptions{Lags: d.Lags, Scaling: d.Scaling, Level: level})
	if err != nil {
		return err
	}
	p := append(outcome.p[:0], tests.Omnibus.P, tests.DataDriven.P)
	for _, t := range tests.Portmanteau {
		if p = append(p, t.TransformedBoxPierce.P, t.TransformedLjungBox.P, t.BoxPierce.P, t.LjungBox.P); t.Lags > 1 {
			p = append(p, infer.ChiSquare(t.BoxPierce.Statistic, float64(t.Lags-1), level).P)
		}
	}
	if len(outcome.estimate) > 0 {
		slope, margin := fit.Parameters[1], infer.TwoSidedCritical(level, infer.Normal)*math.Sqrt(fit.Covariance.At(1, 1))
		outcome.estimate[0], outcome.lower[0], outcome.upper[0] = slope, slope-margin, slope+margin
	}
	return nil
}

func (d Counts) sample(random *resample.Rand) (*formula.Design, error) {
	switch {
	case d.N < 1:
		return nil, errors.New("n must be at least 1")
	case d.Process == Survivors && !(d.Effect >= 0 && d.Effect < 1):
		return nil, errors.New("in the inar process the effect is the share of a count that survives, so it must be at least 0 and below 1")
	}
	design := &formula.Design{Y: make([]float64, d.N), X: mat.NewDense(d.N, 2, nil), Intercept: true, Outcome: "y"}
	x, y, latent, relativeError := 0.0, 0.0, 0.0, 0.0
	for t := -burnIn; t < d.N; t++ {
		x = x/2 + random.Normal()
		mean, survivors := math.Exp(1+countSlope*x), 0.0
		switch d.Process {
		case LastError:
			mean *= math.Exp(d.Effect * relativeError)
		case Latent:
			latent = d.Effect*latent + latentSpread*random.Normal()
			mean *= math.Exp(latent)
		case LastLogCount:
			mean *= math.Pow(1+y, d.Effect)
		case Survivors:
			survivors = binomial(random, int(y), d.Effect)
		}
		if !(mean < largestMean) {
			return nil, errors.New("the simulated series exploded; use a smaller effect")
		}
		y, relativeError = survivors+d.draw(random, mean), -1
		if y > 0 {
			relativeError = y/mean - 1
		}
		if t >= 0 {
			design.Y[t] = y
			design.X.SetRow(t, []float64{1, x})
		}
	}
	return design, nil
}

func (d Counts) draw(random *resample.Rand, mean float64) float64 {
	if d.NegativeBinomial {
		mean *= (random.Exponential() + random.Exponential()) / 2 // a gamma of shape 2 and mean 1
	}
	return poisson(random, mean)
}

func binomial(random *resample.Rand, trials int, share float64) (successes float64) {
	for range trials {
		if random.Uniform() < share {
			successes++
		}
	}
	return successes
}

// poisson draws by inversion, searching outwards from the mode. Past a million the normal law is as good.
func poisson(random *resample.Rand, mean float64) float64 {
	switch {
	case mean == 0:
		return 0
	case mean > 1e6:
		return math.Round(mean + math.Sqrt(mean)*random.Normal())
	}
	mode := math.Floor(mean)
	logFactorial, _ := math.Lgamma(mode + 1)
	peak := math.Exp(mode*math.Log(mean) - mean - logFactorial)
	left := random.Uniform() - peak
	for step, above, below := 1.0, peak, peak; left > 0 && above > 0; step++ {
		if above *= mean / (mode + step); left <= above {
			return mode + step
		}
		below *= max(mode-step+1, 0) / mean
		if left -= above + below; left <= 0 {
			return mode - step
		}
	}
	return mode
}
