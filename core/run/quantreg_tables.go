package run

import (
	"fmt"
	"math"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/core/quantile"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// mostOpenQuantiles is the number of quantiles whose own tables are all shown unfolded. Of more, only the middle one is.
const mostOpenQuantiles = 3

// A quantregReport is one result being built. Its inference is nil where there are only estimates.
type quantregReport struct {
	*quantregRun
	*report.Builder
	inference *quantile.Inference
	wald      report.Wald
	// critical holds each term's multiple for its uniform band, or is nil without bands.
	critical []float64
	// equalSlopes is nil if the test was not made; whyNoTest then gives the reason, if it was expected.
	equalSlopes *resample.Test
	whyNoTest   string
	curve       quantileCurve
}

func (r *quantregReport) infer() {
	r.Warn(r.inference.Warnings...)
	design, several := r.fit.Design, len(r.fit.Taus) > 1
	r.wald = report.NewWald(r.level, float64(len(design.Y)-len(design.Labels)))
	if draws := len(r.inference.Draws); draws > 0 {
		r.Fit().Row("draws", float64(draws))
		if several && draws > 1 {
			for j := range design.Labels {
				r.critical = append(r.critical, r.inference.BandCritical(j, r.level))
			}
		}
		if needed := math.Ceil(r.level/(1-r.level) - 1e-9); r.critical != nil && float64(r.options.Integer("draws")) < needed {
			r.Warnf("A %s uniform band needs at least %.0f draws; with fewer it is too narrow.", display.Percent(r.level), needed)
		}
	}
	if se := r.options.Text("se"); several && len(slopeColumns(r.fit.Design)) > 0 && se != "iid" && se != "density" {
		if test, err := r.inference.EqualSlopes(r.level); err != nil {
			r.whyNoTest = err.Error()
		} else {
			r.equalSlopes = &test
		}
	}
}

func (r *quantregReport) addTables() {
	if len(r.fit.Taus) > 1 {
		r.addPaths()
	}
	for k := range r.fit.Taus {
		r.addCoefficients(k)
	}
	if r.equalSlopes != nil {
		r.Tests("tests", "Are the slopes the same at all quantiles?", r.level).Test("equal slopes", *r.equalSlopes)
	}
	for _, pair := range r.contrasts {
		r.addContrast(pair[0], pair[1])
	}
	if r.critical != nil {
		table := r.Table("bands", "Uniform bands", analysis.Column{ID: "critical", Title: "Critical value"}).Detail()
		table.Note(fmt.Sprintf("The estimates plus and minus this many standard errors cover a term's whole path with probability %s.", display.Percent(r.level)))
		table.Terms(r.fit.Design.Terms, func(j int) []float64 { return report.Explained(r.critical[j]) })
	}
	r.addCurve()
	r.addGoodness()
}

func (r *quantregReport) addPaths() {
	var columns []analysis.Column
	for _, tau := range r.fit.Taus {
		columns = append(columns, analysis.Column{ID: tauLabel(tau), Title: display.Exact(tau)})
	}
	table := r.Table("paths", "Coefficients by quantile", append(columns, analysis.Column{ID: "ols", Title: "Least squares"})...)
	table.MissingBecause("The weights are too unequal for the least-squares comparison.")
	table.Terms(r.fit.Design.Terms, func(j int) []float64 { return append(r.path(j), r.fit.LeastSquares[j]) })
}

// path returns a term's coefficient at each quantile.
func (r *quantregReport) path(term int) []float64 {
	path := make([]float64, len(r.fit.Taus))
	for k, coefficients := range r.fit.Coefficients {
		path[k] = coefficients[term]
	}
	return path
}

func (r *quantregReport) estimateColumns() []analysis.Column {
	if r.inference == nil {
		return report.EstimateColumns()[:1]
	}
	return report.CoefficientColumns(r.level)
}

func (r *quantregReport) addCoefficients(k int) {
	tau, columns := r.fit.Taus[k], r.estimateColumns()
	if r.critical != nil {
		columns = append(columns, report.BandColumns()...)
	}
	table := r.Table("coefficients "+tauLabel(tau), "Coefficients at quantile "+display.Exact(tau), columns...)
	if len(r.fit.Taus) > mostOpenQuantiles && k != nearestQuantile(r.fit.Taus, 0.5) {
		table.Detail()
	}
	if r.inference != nil {
		table.Note(r.errorsNote())
	}
	table.Terms(r.fit.Design.Terms, func(j int) []float64 {
		estimate := r.fit.Coefficients[k][j]
		if r.inference == nil {
			return []float64{estimate}
		}
		values := r.wald.Values(estimate, r.inference.SE[k][j])
		if r.critical != nil {
			lower, upper := r.band(k, j)
			values = append(values, lower, upper)
		}
		return report.Explained(values...)
	})
}

// band returns the uniform band at one point. It is missing at a mass point, which the band leaves out.
func (r *quantregReport) band(k, term int) (lower, upper float64) {
	estimate, se := r.fit.Coefficients[k][term], r.inference.SE[k][term]
	if se == 0 {
		return math.NaN(), math.NaN()
	}
	return estimate - r.critical[term]*se, estimate + r.critical[term]*se
}

func (r *quantregReport) errorsNote() string {
	if r.inference.Draws == nil {
		return fmt.Sprintf("Standard errors are asymptotic (%s), for independent rows.", r.options.Text("se"))
	}
	note := fmt.Sprintf("Standard errors are from %s of the %s bootstrap", words.Counted(len(r.inference.Draws), "draw"), r.options.Text("bootstrap"))
	if r.clusters > 0 {
		note += fmt.Sprintf(", on %s of %s", words.Counted(r.clusters, "cluster"), r.options.Text("cluster"))
	}
	return note + "."
}

func (r *quantregReport) addContrast(high, low int) {
	from, to := display.Exact(r.fit.Taus[low]), display.Exact(r.fit.Taus[high])
	table := r.Table("contrast tau="+to+"-"+from, fmt.Sprintf("Coefficients at quantile %s less those at %s", to, from), r.estimateColumns()...)
	table.MissingBecause("A contrast that was the same in every draw, or that lacks a standard error, has no t or p.")
	table.Terms(r.fit.Design.Terms, func(j int) []float64 {
		if r.inference == nil {
			return []float64{r.fit.Coefficients[high][j] - r.fit.Coefficients[low][j]}
		}
		values := r.wald.Values(r.fit.Coefficients[high][j]-r.fit.Coefficients[low][j], r.inference.ContrastSE(j, high, low))
		if !(r.inference.SE[high][j] > 0 && r.inference.SE[low][j] > 0) {
			return report.Explained(values...)
		}
		return values
	})
}

func (r *quantregReport) addGoodness() {
	table := r.Table("goodness", "Goodness of fit", analysis.Column{ID: "objective", Title: "Objective"}, analysis.Column{ID: "r1", Title: "R1"})
	table.Note("R1 is the share of the objective of a constant alone that the regressors remove.")
	table.MissingBecause("The outcome is constant, so there is no R1.")
	if len(r.fit.Taus) > mostOpenQuantiles {
		table.Detail()
	}
	for k, tau := range r.fit.Taus {
		table.Row(tauLabel(tau), r.fit.Objectives[k], r.fit.R1[k])
	}
}
