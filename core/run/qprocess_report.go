package run

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/core/quantile"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

type processReport struct {
	*report.Builder
	design  *formula.Design
	process *quantile.Process
	// tests is nil until the first draws are in.
	tests    *quantile.ProcessTests
	level    float64
	clusters int
}

// hypothesisTitles is indexed by quantile.Hypothesis.
var hypothesisTitles = []string{"No effect", "Location shift", "Location-scale shift", "Never positive", "Never negative"}

func (r processReport) build() *report.Builder {
	r.Warn(r.process.Warnings...)
	if r.clusters > 0 {
		r.Fit().Row("clusters", float64(r.clusters))
	}
	if 0 < r.clusters && r.clusters < infer.FewClusters {
		r.Warnf("With only %s, the tests are unreliable and the bands tend to be too narrow.", words.Counted(r.clusters, "cluster"))
	}
	labels := processLabels(r.design, r.process)
	if r.tests != nil {
		r.Warn(r.tests.Warnings...)
		r.sayFindings(labels)
		r.warnOfNearMisses()
		r.testTable("tests", "Tests on "+briefList(labels), r.tests.Joint)
		for j, tests := range r.tests.Alone {
			r.testTable("tests "+labels[j], "Tests on "+labels[j]+" alone", tests).Detail()
		}
	}
	r.sayPaths(labels)
	for j, label := range labels {
		r.path(j, label)
	}
	if r.tests != nil && len(r.tests.Draws) > 0 {
		r.describeDraws(labels)
	}
	return r.Builder
}

func (r processReport) sayFindings(labels []string) {
	tests := r.tests.Joint
	rejects := func(h quantile.Hypothesis) bool { return infer.Rejects(tests[h].CvM.P, r.level) }
	tested := func(h quantile.Hypothesis) bool { return !math.IsNaN(tests[h].CvM.P) }
	p := func(h quantile.Hypothesis) string { return display.PClause(tests[h].CvM.P, len(tests[h].CvM.Draws)) }
	say := func(h quantile.Hypothesis, ifRejected, ifNot string) {
		if rejects(h) {
			r.Sayf("%s (%s).", ifRejected, p(h))
		} else if tested(h) {
			r.Sayf("%s (%s).", ifNot, p(h))
		}
	}
	terms, outcome := briefList(labels), r.design.Outcome
	if len(labels) > 1 {
		terms += ", taken together,"
	}
	say(quantile.Location,
		fmt.Sprintf("The effect of %s differs across the conditional quantiles of %s: a pure location shift is rejected", terms, outcome),
		fmt.Sprintf("The effect of %s could be the same at every conditional quantile of %s: a pure location shift is not rejected", terms, outcome))
	say(quantile.LocationScale,
		"The shape of the distribution changes too: a shift of location and scale alone is rejected",
		"A shift of location and scale alone is not rejected, by a test that is conservative")
	say(quantile.NoEffect, "There is an effect at some quantile: the null of no effect is rejected", "The null of no effect is not rejected")
	subject, dominance := "The effect is", ", which is consistent with first-order stochastic dominance"
	if len(labels) > 1 {
		subject, dominance = "The coefficients are", "; each term's own table says which"
	}
	switch up, down := quantile.Nonpositive, quantile.Nonnegative; {
	case rejects(up) && rejects(down):
		r.Sayf("Some effects are positive (%s) and some negative (%s), so there is no dominance in either direction.", p(up), p(down))
	case rejects(up):
		r.Sayf("%s positive somewhere (%s) and nowhere clearly negative (%s)%s.", subject, p(up), p(down), dominance)
	case rejects(down):
		r.Sayf("%s negative somewhere (%s) and nowhere clearly positive (%s)%s.", subject, p(down), p(up), dominance)
	}
	var disputed []string
	for _, test := range tests {
		if infer.Rejects(test.KS.P, r.level) != rejects(test.Hypothesis) {
			disputed = append(disputed, test.Hypothesis.String())
		}
	}
	if slices.ContainsFunc(tests, func(test quantile.ProcessTest) bool { return tested(test.Hypothesis) }) {
		verdict := "agree"
		if len(disputed) > 0 {
			verdict = "decide otherwise on " + words.List(disputed)
		}
		r.Sayf("These are Cramér-von Mises tests at the %s level; the Kolmogorov-Smirnov tests %s.", display.Percent(1-r.level), verdict)
	}
}

// fewProcessRows is the sample size below which the draws clearly overstate the variance of a path's shape.
const fewProcessRows = 5000

// warnOfNearMisses names the shift tests that do not reject although their statistic is above most of its draws.
func (r processReport) warnOfNearMisses() {
	var near []string
	for _, h := range []quantile.Hypothesis{quantile.Location, quantile.LocationScale} {
		if test := r.tests.Joint[h].CvM; test.P < 0.5 && !infer.Rejects(test.P, r.level) {
			near = append(near, fmt.Sprintf("%s (%s)", h, display.PClause(test.P, len(test.Draws))))
		}
	}
	if rows := len(r.design.Y); near != nil && rows < fewProcessRows {
		r.Warnf("With %s the tests of a shift are conservative: their p values are too large, the more so for KS and for several terms. "+
			"Take %s as inconclusive, and not as support for the null.", words.Counted(rows, "row"), words.List(near))
	}
}

func (r processReport) sayPaths(labels []string) {
	taus, estimate := r.process.Taus, r.process.Paths[0].Estimate
	course := fmt.Sprintf("is %s at quantile %s", display.Number(estimate[0]), display.Exact(taus[0]))
	if last := len(taus) - 1; last > 0 {
		course += fmt.Sprintf(" and %s at %s", display.Number(estimate[last]), display.Exact(taus[last]))
	}
	r.Sayf("The coefficient of %s %s. It is a causal effect only if that term is as good as randomly assigned, given the others.", labels[0], course)
}

func (r processReport) testTable(id, title string, tests []quantile.ProcessTest) *report.Table {
	t := r.Tests(id, title, r.level).
		Note("KS is the largest weighted departure from the null over the quantiles, and CvM the mean squared one.").
		MissingBecause("Tests without a statistic could not be made: they need draws that vary, and a grid of at least two quantiles for location and three for location-scale, which also needs a second coefficient.")
	for _, test := range tests {
		t.Test(test.Hypothesis.String()+" KS", test.KS)
		t.Test(test.Hypothesis.String()+" CvM", test.CvM)
	}
	return t
}

// path adds one term's table and figure.
func (r processReport) path(j int, label string) {
	path, taus := r.process.Paths[j], r.process.Taus
	shape, bandShape := analysis.Line, analysis.Line
	if len(taus) == 1 {
		shape, bandShape = analysis.Points, analysis.Points
	}
	figure := analysis.Figure{
		ID: "path " + label, Title: label + " against the nulls", X: analysis.Axis{Label: "Quantile"}, Y: analysis.Axis{Label: "Coefficient"},
		Description: fmt.Sprintf("The coefficient of %s lies between %s and %s over the quantiles. Dashed lines are the paths that a location shift and a location-scale shift imply.",
			label, display.Number(floats.Min(path.Estimate)), display.Number(floats.Max(path.Estimate))),
		Rules: []analysis.Rule{report.ZeroLine()},
		Series: []analysis.Series{
			{Label: "Estimate", Shape: shape, X: taus, Y: path.Estimate},
			{Label: "Location shift", Shape: shape, Colour: 1, Dashed: true, X: taus, Y: path.Location},
			{Label: "Location-scale shift", Shape: shape, Colour: 2, Dashed: true, X: taus, Y: path.LocationScale},
		},
	}
	none := slices.Repeat([]float64{report.None()}, len(taus))
	se, lower, upper := none, none, none
	if r.tests != nil && len(r.tests.Draws) > 1 {
		band := r.tests.Bands[j]
		se, lower, upper = band.SE, band.Lower, band.Upper
		figure.Bands = []analysis.Band{{Label: display.Percent(r.level) + " uniform band", Shape: bandShape, Faint: true, X: taus, Lower: lower, Upper: upper}}
	}
	r.Figure(figure)
	columns := slices.Concat(report.EstimateColumns(), report.BandColumns(),
		[]analysis.Column{{ID: "location", Title: "Location shift"}, {ID: "location-scale", Title: "Location-scale shift"}})
	t := r.Table("path "+label, "Path of "+label+", and what each null implies", columns...).Detail().
		MissingBecause("A coefficient that is the same in every draw has no band.")
	for k, tau := range taus {
		t.Row(tauLabel(tau), path.Estimate[k], se[k], lower[k], upper[k], path.Location[k], path.LocationScale[k])
	}
}

func (r processReport) describeDraws(labels []string) {
	tests := r.tests
	r.Fit().Row("draws", float64(len(tests.Draws)))
	if tests.Size > 0 {
		r.Fit().Row("size", float64(tests.Size))
	}
	for _, h := range []quantile.Hypothesis{quantile.Location, quantile.LocationScale, quantile.NoEffect, quantile.Nonpositive, quantile.Nonnegative} {
		if test := tests.Joint[h]; !math.IsNaN(test.CvM.P) {
			r.Figure(report.TestFigure(fmt.Sprintf("test %s CvM", h), hypothesisTitles[h]+": Cramér-von Mises", test.CvM),
				report.TestFigure(fmt.Sprintf("test %s KS", h), hypothesisTitles[h]+": Kolmogorov-Smirnov", test.KS))
		}
	}
	if len(tests.Trials) > 0 {
		t := r.Table("sizes", "Resample sizes tried", analysis.Column{ID: "critical", Title: "Critical value"}, analysis.Column{ID: "singular", Title: "Share singular"}).
			Detail().Note("The size used is the one whose critical value varies least among its neighbours. A size with over 5% singular draws has none.")
		for _, trial := range tests.Trials {
			t.Row(fmt.Sprintf("size=%d", trial.Size), report.Explained(trial.Critical, trial.Singular)...)
		}
	}
	r.AttachDraws("draws", "Resampled paths of the tested terms", r.drawLabels(labels), tests.Draws)
}

func (r processReport) drawLabels(terms []string) (labels []string) {
	for _, term := range terms {
		for _, tau := range r.process.Taus {
			labels = append(labels, term+" "+tauLabel(tau))
		}
	}
	return labels
}
