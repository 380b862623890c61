package lab

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/linear"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// Cluster is y = Effect x + u on N rows in clusters of unequal size. Regressor and error are each standard normal, with
// correlation Rho inside a cluster. Each test is of a zero slope.
type Cluster struct {
	N, Clusters int
	// Spread is the largest cluster's size over the smallest's; the sizes grow geometrically.
	Spread, Rho, Effect float64
	// Draws and Law are those of the wild cluster bootstrap, which no draws leave out.
	Draws int
	Law   resample.Law
}

func init() { job.Register(Cluster{}) }

// Sizes returns the number of rows in each cluster: at least one, and N in all. It is nil if they do not fit.
func (d Cluster) Sizes() []int {
	if d.Clusters < 2 || d.N < d.Clusters || !(d.Spread >= 1) {
		return nil
	}
	share := func(g int) float64 { return math.Pow(d.Spread, float64(g)/float64(d.Clusters-1)) }
	rest := 0.0
	for g := range d.Clusters {
		rest += share(g)
	}
	sizes, rows := make([]int, d.Clusters), d.N
	for g := range sizes {
		sizes[g] = max(1, int(math.Round(float64(rows)*share(g)/rest)))
		rows, rest = rows-sizes[g], rest-share(g)
	}
	return sizes
}

func (d Cluster) tests() []string {
	if d.Draws == 0 {
		return []string{"classical", "hc1", "cv1", "cv3"}
	}
	return []string{"classical", "hc1", "cv1", "cv3", "wild"}
}

func (d Cluster) estimands() (slopes []estimand) {
	for _, test := range d.tests() {
		slopes = append(slopes, estimand{label: "slope (" + test + ")", truth: d.Effect})
	}
	return slopes
}

func (Cluster) paperRate(string, float64) float64 { return math.NaN() }

func (d Cluster) sample(random *resample.Rand, sizes []int) (design *formula.Design, clusters []int) {
	design = &formula.Design{X: mat.NewDense(d.N, 2, nil), Intercept: true}
	shared, own := math.Sqrt(d.Rho), math.Sqrt(1-d.Rho)
	for g, size := range sizes {
		sharedX, sharedU := shared*random.Normal(), shared*random.Normal()
		for range size {
			x := sharedX + own*random.Normal()
			design.X.SetRow(len(clusters), []float64{1, x})
			design.Y, clusters = append(design.Y, d.Effect*x+sharedU+own*random.Normal()), append(clusters, g)
		}
	}
	return design, clusters
}

func (d Cluster) replicate(random *resample.Rand, level float64, outcome *outcome) error {
	sizes := d.Sizes()
	if sizes == nil {
		return fmt.Errorf("%d rows cannot fill %d clusters", d.N, d.Clusters)
	}
	design, clusters := d.sample(random, sizes)
	var clustered *linear.OLSFit
	for j, covariance := range []linear.Covariance{linear.Classical, linear.HC1, linear.CV1, linear.CV3} {
		fit, err := linear.OLS(design, linear.Options{Errors: linear.Errors{Covariance: covariance, Clusters: [][]int{clusters}}, Level: level})
		if err != nil {
			return err
		}
		if slope, se := fit.Coefficients[1], fit.SE[1]; se > 0 {
			reach := se * infer.TwoSidedCritical(level, fit.DF)
			outcome.p[j], outcome.estimate[j], outcome.lower[j], outcome.upper[j] = infer.TwoSidedP(slope/se, fit.DF), slope, slope-reach, slope+reach
		}
		if covariance == linear.CV1 {
			clustered = fit
		}
	}
	if d.Draws == 0 {
		return nil
	}
	bootstrap, err := clustered.Bootstrap(job.Inline(), linear.BootstrapOptions{Scheme: linear.Wild, Law: d.Law, Draws: d.Draws, Seed: random.Uint64(), Columns: []int{1}})
	if err != nil {
		return err
	}
	wild, j := bootstrap.Coefficients[1], len(outcome.p)-1
	outcome.p[j], outcome.estimate[j], outcome.lower[j], outcome.upper[j] = wild.Zero.P, clustered.Coefficients[1], wild.Lower, wild.Upper
	return nil
}
