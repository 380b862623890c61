package lab

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/quantile"
	"tauscope/core/resample"
	"tauscope/internal/job"
	"tauscope/internal/printed"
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
	for _, row := range printed.ChernozhukovResampling() {
		if test == "location CvM" && level == 0.95 && column >= 0 && row.N == d.N && row.Tuning == d.K {
			return row.ByEffect[column]
		}
	}
	return math.NaN()
}
