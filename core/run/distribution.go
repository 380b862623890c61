package run

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/distribution"
	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

func runDistribution(ctx context.Context, in *input) (*report.Builder, error) {
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	options := distribution.Options{Taus: slices.Sorted(slices.Values(in.options.Numbers("tau"))), Level: in.options.Number("level")}
	fit, err := distribution.Estimate(distribution.Sample{Values: design.Y, Weights: design.Weights}, options)
	if err != nil {
		return nil, err
	}
	build := func(bootstrap *distribution.Bootstrap) *report.Builder {
		r := distributionReport{Builder: in.report(), design: design, options: options, fit: fit, bootstrap: bootstrap}
		r.quantiles()
		r.mean()
		r.figures()
		return r.Builder
	}
	draws := distribution.BootstrapOptions{Draws: in.options.Integer("draws"), Seed: in.seed}
	if draws.Draws == 0 || len(design.Y) == 1 {
		return build(nil), nil
	}
	bootstrap, err := fit.Bootstrap(showFromEstimates(ctx, in, build, draws.Draws), draws)
	if err != nil {
		return nil, err
	}
	return build(bootstrap), nil
}

type distributionReport struct {
	*report.Builder
	design    *formula.Design
	options   distribution.Options
	fit       *distribution.Fit
	bootstrap *distribution.Bootstrap
}

func (r distributionReport) quantiles() {
	t := r.Table("quantiles", "Quantiles of "+r.design.Outcome, append(report.EstimateColumns(), report.IntervalColumns(r.options.Level)...)...).
		MissingBecause("A bootstrap standard error needs at least two draws.")
	var labels, clauses []string
	var draws [][]float64
	last := len(r.options.Taus) - 1
	for j, tau := range r.options.Taus {
		labels = append(labels, tauLabel(tau))
		values := []float64{r.fit.Quantiles[j]}
		if r.bootstrap != nil {
			quantile := r.bootstrap.Quantiles[j]
			values, draws = append(values, quantile.SE, quantile.Lower, quantile.Upper), append(draws, quantile.Draws)
		}
		t.Row(labels[j], values...)
		if j == 0 || j == last/2 || j == last {
			clauses = append(clauses, fmt.Sprintf("the %s quantile is %s", display.Exact(tau), display.Number(r.fit.Quantiles[j])))
		}
	}
	r.Sayf("In the unconditional distribution of %s, %s.", r.design.Outcome, words.List(clauses))
	if r.bootstrap == nil {
		t.Note("Errors and intervals need bootstrap draws.")
		return
	}
	r.Warn(r.bootstrap.Warnings...)
	t.Note("Bootstrap standard errors and percentile intervals.")
	r.AttachColumns("draws", "Bootstrap quantiles, and the mean's t ratio", append(labels, "t"), append(draws, r.bootstrap.Ratios)...)
}

func (r distributionReport) mean() {
	t := r.Table("mean", "Mean of "+r.design.Outcome, append(report.EstimateColumns(), report.IntervalColumns(r.options.Level)...)...).
		MissingBecause("The mean's error or interval is missing: too few values differ.")
	values, interval := []float64{r.fit.Mean, r.fit.MeanSE}, ""
	if b := r.bootstrap; b != nil {
		values = append(values, b.MeanLower, b.MeanUpper)
		t.Note("The interval is the studentised, equal-tailed bootstrap's, so it need not be symmetric.")
		if width := b.MeanUpper - b.MeanLower; width > 0 && !math.IsInf(width, 0) {
			interval = fmt.Sprintf(" (%s interval %s to %s)", display.Percent(r.options.Level), display.Number(b.MeanLower), display.Number(b.MeanUpper))
		}
	}
	t.Row("mean", values...)
	values = r.fit.CDF.Values
	r.Sayf("Its mean is %s%s, and its values run from %s to %s.", display.Number(r.fit.Mean), interval, display.Number(values[0]), display.Number(values[len(values)-1]))
	r.Fit().Row("minimum", values[0])
	r.Fit().Row("maximum", values[len(values)-1])
	r.Fit().Row("band half-width", r.fit.Band)
	if r.design.Weights != nil {
		r.Fit().Row("effective n", r.fit.EffectiveN)
	}
}

func (r distributionReport) figures() {
	outcome, level := r.design.Outcome, display.Percent(r.options.Level)
	steps := cdfSteps("Empirical distribution", r.fit.CDF, 0)
	band := analysis.Band{Label: level + " uniform band", Shape: analysis.Step, X: steps.X}
	for _, share := range steps.Y {
		band.Lower, band.Upper = append(band.Lower, max(0, share-r.fit.Band)), append(band.Upper, min(1, share+r.fit.Band))
	}
	r.Figure(analysis.Figure{
		ID: "distribution", Title: "Distribution of " + outcome, X: analysis.Axis{Label: outcome}, Y: shareAxis(),
		Description: fmt.Sprintf("The share of rows at or below each value. With %s confidence the whole true distribution lies within %s of it (the Dvoretzky-Kiefer-Wolfowitz band).",
			level, display.Number(r.fit.Band)),
		Series: []analysis.Series{steps}, Bands: []analysis.Band{band},
	}, analysis.Figure{
		ID: "histogram", Title: "Histogram of " + outcome, X: analysis.Axis{Label: outcome}, Y: analysis.Axis{Label: "Density"},
		Description: fmt.Sprintf("The density of %s, with its mean of %s marked. Far outliers are counted in the outermost bars.", outcome, display.Number(r.fit.Mean)),
		Series:      []analysis.Series{report.Histogram("Density", r.design.Y, r.design.Weights)},
		Rules:       []analysis.Rule{{Label: "Mean", Vertical: true, At: r.fit.Mean, Colour: 1}},
	})
	if r.bootstrap != nil && r.fit.MeanSE > 0 {
		r.Figure(r.ratioFigure())
	}
}

func (r distributionReport) ratioFigure() analysis.Figure {
	figure := report.TestFigure("mean ratios", "Bootstrap t ratios of the mean", resample.Test{Statistic: math.NaN(), Critical: math.NaN(), Draws: r.bootstrap.Ratios})
	figure.X.Label, figure.Series[0].Label = "t", "Draws"
	figure.Description = fmt.Sprintf("Histogram of the mean's t ratio in %s. The marked quantiles give the interval: a long left tail stretches it to the right.",
		words.Counted(len(r.bootstrap.Ratios), "resample"))
	label := "Interval's quantiles"
	for _, end := range []float64{r.bootstrap.MeanUpper, r.bootstrap.MeanLower} {
		if !math.IsInf(end, 0) {
			figure.Rules = append(figure.Rules, analysis.Rule{Label: label, Vertical: true, At: (r.fit.Mean - end) / r.fit.MeanSE, Colour: analysis.Grey, Dashed: true})
			label = ""
		}
	}
	return figure
}

func shareAxis() analysis.Axis {
	return analysis.Axis{Label: "Share at or below", Range: &[2]float64{0, 1}}
}

// cdfSteps draws a distribution function from zero. It leaves out only steps that no screen could show.
func cdfSteps(label string, f distribution.CDF, colour analysis.Colour) analysis.Series {
	const finestStep = 1.0 / 1000
	steps := analysis.Series{Label: label, Shape: analysis.Step, Colour: colour, X: analysis.Numbers{f.Values[0]}, Y: analysis.Numbers{0}}
	for i, share := range f.Shares {
		if share-steps.Y[len(steps.Y)-1] >= finestStep || i == len(f.Shares)-1 {
			steps.X, steps.Y = append(steps.X, f.Values[i]), append(steps.Y, share)
		}
	}
	return steps
}

// secondsPerRowDrawn is the time to draw one row with replacement and add it to a sample's sums.
const secondsPerRowDrawn = 2e-8

func distributionCost(s size) Cost {
	draws, taus := float64(s.options.Integer("draws")), float64(len(s.options.Numbers("tau")))
	return Cost{Seconds: (draws+30)*s.rows*secondsPerRowDrawn + 1e-6*draws*(taus+1), Bytes: 80*s.rows + 24*draws*(taus+1)}
}
