package lab

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/quantile"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// Chernozhukov is the experiment of Chernozhukov (2002, section 4): y = x + (1 + Effect x) e, with x and e standard
// normal, tested for a location shift at the quantiles 0.05 to 0.95.
type Chernozhukov struct {
	N      int
	Effect float64
	// K sets the size K N^0.4 of the resamples, which are drawn with replacement. With zero, they have N rows.
	K     float64
	Draws int
}

func init() { job.Register(Chernozhukov{}) }

func (Chernozhukov) tests() []string       { return []string{"location CvM", "location KS"} }
func (Chernozhukov) estimands() []estimand { return nil }

// lineSample returns a design with an intercept and one regressor, whose rows come from next.
func lineSample(n int, next func() (x, y float64)) *formula.Design {
	design := &formula.Design{Y: make([]float64, n), X: mat.NewDense(n, 2, nil), Intercept: true}
	for i := range n {
		row := design.X.RawRowView(i)
		row[0] = 1
		row[1], design.Y[i] = next()
	}
	return design
}

func (d Chernozhukov) replicate(random *resample.Rand, level float64, outcome *outcome) error {
	design := lineSample(d.N, func() (x, y float64) {
		x = random.Normal()
		return x, x + (1+d.Effect*x)*random.Normal()
	})
	options := quantile.ProcessOptions{
		Columns: []int{1}, Resampling: quantile.ResamplePairs, Draws: d.Draws, Seed: random.Uint64(), ShiftByLeastSquares: true, Level: level,
	}
	for step := 1; step < 20; step++ {
		options.Taus = append(options.Taus, float64(step)/20)
	}
	if d.K > 0 {
		options.Resampling, options.Size = quantile.ResampleMOfN, min(d.N, max(1, int(math.Round(d.K*math.Pow(float64(d.N), 0.4)))))
	}
	process, err := quantile.FitProcess(job.Inline(), design, options)
	if err != nil {
		return err
	}
	tests, err := process.Test(job.Inline())
	if err != nil {
		return err
	}
	location := tests.Joint[quantile.Location]
	outcome.p[0], outcome.p[1] = location.CvM.P, location.KS.P
	return nil
}

func (d Chernozhukov) paperRate(test string, level float64) float64 {
	column := slices.Index([]float64{0, 0.2, 0.5}, d.Effect)
	for _, row := range ChernozhukovResamplingRates() {
		if test == "location CvM" && level == 0.95 && column >= 0 && row.N == d.N && row.Tuning == d.K {
			return row.Rates[column]
		}
	}
	return math.NaN()
}

// PaperRates are the rejection rates that Chernozhukov (2002) prints for one setting, at the 5% level.
type PaperRates struct {
	N      int
	Tuning float64
	// Rates are those at the effects 0, 0.2 and 0.5.
	Rates [3]float64
}

// ChernozhukovResamplingRates returns the paper's Table 2, for its Smirnov statistic. The tuning constant is K.
func ChernozhukovResamplingRates() []PaperRates {
	type rates = [3]float64
	return []PaperRates{
		{100, 5, rates{0.014, 0.348, 0.980}}, {100, 10, rates{0.026, 0.350, 0.954}}, {100, 0, rates{0.022, 0.316, 0.968}},
		{200, 5, rates{0.052, 0.752, 1}}, {200, 10, rates{0.059, 0.728, 1}}, {200, 0, rates{0.038, 0.728, 1}},
		{300, 5, rates{0.058, 0.910, 1}}, {300, 10, rates{0.058, 0.924, 1}}, {300, 0, rates{0.074, 0.918, 1}},
		{400, 5, rates{0.054, 0.980, 1}}, {400, 10, rates{0.064, 0.978, 1}}, {400, 0, rates{0.056, 0.970, 1}},
	}
}

// ChernozhukovKhmaladzeRates returns the paper's Table 1, for the Khmaladze test of Koenker and Xiao (2002).
// The tuning constant is that test's bandwidth, as a multiple of Bofinger's.
func ChernozhukovKhmaladzeRates() []PaperRates {
	type rates = [3]float64
	return []PaperRates{
		{100, 0.5, rates{0.101, 0.264, 0.898}}, {100, 0.6, rates{0.035, 0.211, 0.755}}, {100, 1, rates{0.016, 0.126, 0.641}},
		{200, 0.5, rates{0.070, 0.480, 0.988}}, {200, 0.6, rates{0.041, 0.406, 0.990}}, {200, 1, rates{0.022, 0.280, 0.964}},
		{300, 0.5, rates{0.062, 0.622, 0.998}}, {300, 0.6, rates{0.043, 0.665, 1}}, {300, 1, rates{0.029, 0.416, 0.998}},
		{400, 0.5, rates{0.043, 0.809, 1}}, {400, 0.6, rates{0.043, 0.809, 1}}, {400, 1, rates{0.035, 0.632, 1}},
	}
}
