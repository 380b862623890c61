package run

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/distribution"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/expr"
)

func runTwoSample(ctx context.Context, in *input) (*report.Builder, error) {
	r := twoSampleReport{in: in, outcome: in.parts.Outcome.Label(), level: in.options.Number("level")}
	samples, err := r.readSamples()
	if err != nil {
		return nil, err
	}
	if r.comparison, err = distribution.Compare(samples[0], samples[1], r.level); err != nil {
		return nil, err
	}
	draws := distribution.BootstrapOptions{Draws: in.options.Integer("draws"), Seed: in.seed}
	if draws.Draws == 0 {
		return r.build(nil), nil
	}
	tests, err := r.comparison.Test(showFromEstimates(ctx, in, r.build, draws.Draws), draws)
	if err != nil {
		return nil, err
	}
	return r.build(tests), nil
}

type twoSampleReport struct {
	in         *input
	outcome    string
	level      float64
	names      [2]string
	sizes      [2]int
	comparison *distribution.Comparison
}

func (r *twoSampleReport) readSamples() (samples [2]distribution.Sample, err error) {
	right := r.in.parts.Right.Bare()
	if right.Kind == expr.Number || right.Typed() == "." || slices.ContainsFunc([]string{"+", "-", "*", "/", ":", "^"}, right.Is) {
		return samples, right.Errorf("two-sample takes one column with two values after the ~, or a condition such as age > 40")
	}
	groups, err := r.in.frame.TwoGroups(right.Typed())
	if err != nil {
		return samples, err
	}
	y, err := r.in.frame.Numbers(r.in.parts.Outcome.Typed())
	if err != nil {
		return samples, err
	}
	var weights []float64
	if r.in.options.Has("weights") {
		if weights, err = r.in.frame.Numbers(r.in.options.Text("weights")); err != nil {
			return samples, err
		}
	}
	r.names = groupNames(right.Typed(), groups)
	groupValues, groupWeights := splitByGroup(y, groups), splitByGroup(weights, groups)
	for g, values := range groupValues {
		samples[g], r.sizes[g] = distribution.Sample{Values: values, Weights: groupWeights[g]}, len(values)
	}
	return samples, nil
}

// A twoSampleTest is one row of the table of tests.
type twoSampleTest struct {
	label, title string
	test         resample.Test
}

func (r *twoSampleReport) rows(tests *distribution.Tests) []twoSampleTest {
	if tests == nil {
		untested := func(statistic float64) resample.Test {
			return resample.Test{Statistic: statistic, DF: math.NaN(), DF2: math.NaN(), Critical: math.NaN(), P: math.NaN()}
		}
		d := r.comparison.Differences
		tests = &distribution.Tests{Mean: untested(d.Mean), Median: untested(d.Median), KS: untested(d.KS), Deciles: untested(d.Deciles), SignedDeciles: untested(d.SignedDeciles)}
	}
	return []twoSampleTest{
		{"mean", "Difference in means", tests.Mean},
		{"median", "Difference in medians", tests.Median},
		{"ks", "Largest gap between the distributions", tests.KS},
		{"deciles", "Largest gap between the deciles", tests.Deciles},
		{"deciles signed", "Largest gap between the deciles, with its sign", tests.SignedDeciles},
	}
}

func (r *twoSampleReport) build(tests *distribution.Tests) *report.Builder {
	b, rows := r.in.report(), r.rows(tests)
	b.Fit().Row("n first", float64(r.sizes[0]))
	b.Fit().Row("n second", float64(r.sizes[1]))
	const fewRows = 10
	if min(r.sizes[0], r.sizes[1]) < fewRows {
		b.Warnf("A group has fewer than %d rows, too few for its deciles to mean much.", fewRows)
	}
	r.summarise(b, tests)
	b.Figure(r.distributions(), r.gaps(tests))
	t := b.Tests("tests", "Tests that the two distributions are the same", r.level).
		Note("Both samples are drawn from the pooled rows. A signed difference is tested in both tails, and its critical value is that of the side on which it lies.")
	var labels []string
	var draws [][]float64
	for _, row := range rows {
		t.Test(row.label, row.test)
		if tests != nil {
			labels, draws = append(labels, row.label), append(draws, row.test.Draws)
			b.Figure(report.TestFigure("bootstrap "+row.label, row.title, row.test))
		}
	}
	if tests != nil {
		b.AttachColumns("draws", "Statistics in the pooled bootstrap", labels, draws...)
	}
	r.sideBySide(b)
	return b
}

func (r *twoSampleReport) summarise(b *report.Builder, tests *distribution.Tests) {
	if tests == nil {
		tests = &distribution.Tests{}
	}
	p := func(test resample.Test) string {
		if test.Draws == nil {
			return ""
		}
		return " (" + display.PClause(test.P, len(test.Draws)) + ")"
	}
	c := r.comparison
	if tests.KS.Draws != nil {
		finding := "finds no difference"
		if infer.Rejects(tests.KS.P, r.level) {
			finding = "finds a difference"
		}
		b.Sayf("At the %s level, the Kolmogorov-Smirnov test %s between the two groups' distributions of %s%s.", display.Percent(1-r.level), finding, r.outcome, p(tests.KS))
	}
	b.Sayf("From the rows where %s to those where %s, the mean of %s changes by %s%s and its median by %s%s.",
		r.names[0], r.names[1], r.outcome, display.Number(c.Mean), p(tests.Mean), display.Number(c.Median), p(tests.Median))
	b.Sayf("The widest gap between the groups' nine deciles is %s%s.", display.Number(c.SignedDeciles), p(tests.Deciles))
	b.Sayf("Choose one test beforehand, since the smallest of several p values misleads; the gaps are effects only if the groups were assigned at random.")
}

func (r *twoSampleReport) sideBySide(b *report.Builder) {
	first, second := r.comparison.Samples[0], r.comparison.Samples[1]
	t := b.Table("quantiles", "Deciles and means of "+r.outcome,
		analysis.Column{ID: "first", Title: r.names[0]}, analysis.Column{ID: "second", Title: r.names[1]}, analysis.Column{ID: "difference", Title: "Difference"})
	for j, tau := range distribution.Deciles() {
		t.Row(tauLabel(tau), first.Quantiles[j], second.Quantiles[j], second.Quantiles[j]-first.Quantiles[j])
	}
	t.Row("mean", first.Mean, second.Mean, r.comparison.Mean)
}

func (r *twoSampleReport) distributions() analysis.Figure {
	figure := analysis.Figure{
		ID: "distributions", Title: "Distribution of " + r.outcome + " in each group", X: analysis.Axis{Label: r.outcome}, Y: shareAxis(),
		Description: fmt.Sprintf("The share of each group at or below each value. The largest vertical gap between the two is %s.", display.Number(r.comparison.KS)),
	}
	first, second := r.comparison.Samples[0], r.comparison.Samples[1]
	start, end := min(first.CDF.Values[0], second.CDF.Values[0]), max(slices.Max(first.CDF.Values), slices.Max(second.CDF.Values))
	// A few far values would squeeze both curves into one line.
	low, high := min(first.Quantiles[0], second.Quantiles[0]), max(slices.Max(first.Quantiles), slices.Max(second.Quantiles))
	if reach := 2 * (high - low); reach > 0 && (start < low-reach || end > high+reach) {
		figure.X.Range = &[2]float64{max(start, low-reach), min(end, high+reach)}
		figure.Title += ", without the far tails"
	}
	for g, sample := range r.comparison.Samples {
		steps := cdfSteps(r.names[g], sample.CDF, analysis.Colour(g))
		steps.X, steps.Y = append(steps.X, end), append(steps.Y, 1)
		figure.Series = append(figure.Series, steps)
	}
	return figure
}

func (r *twoSampleReport) gaps(tests *distribution.Tests) analysis.Figure {
	gaps := analysis.Series{Label: "Difference", Shape: analysis.Stems, X: distribution.Deciles()}
	for j, quantile := range r.comparison.Samples[1].Quantiles {
		gaps.Y = append(gaps.Y, quantile-r.comparison.Samples[0].Quantiles[j])
	}
	figure := analysis.Figure{
		ID: "quantile differences", Title: "Differences between the deciles", X: analysis.Axis{Label: "Quantile"}, Y: analysis.Axis{Label: "Difference in " + r.outcome},
		Description: fmt.Sprintf("Each decile where %s less that where %s. The differences run from %s to %s.",
			r.names[1], r.names[0], display.Number(slices.Min(gaps.Y)), display.Number(slices.Max(gaps.Y))),
		Series: []analysis.Series{gaps}, Rules: []analysis.Rule{report.ZeroLine()},
	}
	if tests != nil {
		reach := tests.Deciles.Critical
		figure.Bands = []analysis.Band{{
			Label: display.Percent(r.level) + " range if the groups were alike", Shape: analysis.Line, Colour: analysis.Grey,
			X: analysis.Numbers{0.05, 0.95}, Lower: analysis.Numbers{-reach, -reach}, Upper: analysis.Numbers{reach, reach},
		}}
	}
	return figure
}

func twoSampleCost(s size) Cost {
	draws := float64(s.options.Integer("draws"))
	return Cost{Seconds: (draws+50)*s.rows*1.5*secondsPerRowDrawn + 5e-6*draws, Bytes: 150*s.rows + 150*draws}
}
