package run

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/icm"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/lists"
	"tauscope/core/internal/report"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

type icmReport struct {
	design     *formula.Design
	result     *icm.Result
	tau, level float64
}

func cLabel(statistic icm.Statistic) string { return "c=" + display.Exact(statistic.C) }

// build takes nil tests before the first draws, and where there are none.
func (r icmReport) build(b *report.Builder, tests *icm.Tests) *report.Builder {
	b.Warn(r.result.Warnings...)
	b.Fit().Row("cells", float64(r.result.Cells))
	b.Fit().Row("instruments", float64(len(r.result.Misfits)))
	if tests != nil {
		b.Warn(tests.Warnings...)
		r.sayVerdict(b, tests)
	}
	r.sayBound(b)
	r.testTable(b, tests)
	r.misfit(b)
	r.coefficients(b, "coefficients tau="+display.Exact(r.tau), "Quantile regression at "+display.Exact(r.tau), r.result.Coefficients)
	for k, statistic := range r.result.Statistics {
		r.coefficients(b, "coefficients "+cLabel(statistic), "Coefficients that minimise the statistic at "+cLabel(statistic), statistic.Minimiser)
		if tests != nil {
			b.Figure(report.TestFigure("test "+cLabel(statistic), "ICM test at "+cLabel(statistic), tests.Fitted[k]))
		}
	}
	r.attach(b, tests)
	return b
}

func (r icmReport) sayVerdict(b *report.Builder, tests *icm.Tests) {
	verdict := "is not rejected"
	if infer.Rejects(tests.Joint.P, r.level) {
		verdict = "is rejected"
	}
	test, over := tests.Fitted[0], " at "
	if len(tests.Fitted) > 1 {
		test, over = tests.Joint, " jointly over "
	}
	detail := display.PClause(test.P, len(test.Draws)) + over + words.List(lists.Map(r.result.Statistics, cLabel))
	b.Sayf("The model for conditional quantile %s of %s %s at the %s level by the bootstrap ICM test (%s).",
		display.Exact(r.tau), r.design.Outcome, verdict, display.Percent(1-r.level), detail)
}

func (r icmReport) sayBound(b *report.Builder) {
	bound := icm.Bound(r.level)
	if math.IsNaN(bound) {
		b.Warn("The minimised statistic has no critical value at this level: Bierens and Ginther give bounds only for levels 0.9 (3.23) and 0.95 (4.26).")
		largest := slices.MaxFunc(r.result.Statistics, func(a, b icm.Statistic) int { return cmp.Compare(a.Minimised, b.Minimised) })
		b.Sayf("Bierens and Ginther's minimised statistic is largest at %s, where it is %s.", cLabel(largest), display.Number(largest.Minimised))
		return
	}
	var above []string
	for _, statistic := range r.result.Statistics {
		if statistic.Minimised > bound {
			above = append(above, cLabel(statistic))
		}
	}
	if len(above) == 0 {
		b.Sayf("Bierens and Ginther's minimised statistic stays below its bound of %v, a very conservative test.", bound)
	} else {
		b.Sayf("Bierens and Ginther's minimised statistic exceeds its conservative bound of %v at %s, and so rejects.", bound, words.List(above))
	}
}

func (r icmReport) testTable(b *report.Builder, tests *icm.Tests) {
	t := b.Tests("tests", "Tests that the quantile is rightly specified", r.level).
		Note("Fitted: the statistic at the quantile regression, against a wild bootstrap that refits. Minimised: the lowest value found over all coefficients, against the paper's bound.")
	untested := func(statistic, critical float64) resample.Test {
		test := infer.Resampled(statistic, nil, r.level)
		test.Critical = critical
		return test
	}
	for k, statistic := range r.result.Statistics {
		test := untested(statistic.Fitted, math.NaN())
		if tests != nil {
			test = tests.Fitted[k]
		}
		t.Test("fitted "+cLabel(statistic), test)
	}
	if tests != nil && len(tests.Fitted) > 1 {
		t.Note("Jointly: the largest ratio of a fitted statistic to its critical value, which allows for trying several c.").Test("fitted jointly", tests.Joint)
	}
	exact := true
	for _, statistic := range r.result.Statistics {
		t.Test("minimised "+cLabel(statistic), untested(statistic.Minimised, icm.Bound(r.level)))
		if statistic.Integration == icm.RandomFrequencies {
			exact = false
			b.Warnf("With %s, the integral at %s is a mean over %s, as in the paper. The fitted statistic has a Monte Carlo error of %s; the bootstrap uses the same frequencies, so its p value remains valid.",
				words.Counted(r.result.Cells, "cell"), cLabel(statistic), words.Count(statistic.Frequencies)+" random frequencies", display.Significant(statistic.SE, 2))
		}
	}
	switch factorised := func(s icm.Statistic) bool { return s.Integration == icm.Factorised }; {
	case exact && slices.ContainsFunc(r.result.Statistics, factorised):
		t.Note(fmt.Sprintf("The integral over %s uses a factorisation of the kernel that is exact to 14 decimals per instrument.", words.Counted(r.result.Cells, "cell")))
	case exact:
		t.Note(fmt.Sprintf("The integral over %s is exact.", words.Counted(r.result.Cells, "cell")))
	}
}

func (r icmReport) coefficients(b *report.Builder, id, title string, estimates []float64) {
	b.Table(id, title, analysis.Column{ID: "estimate", Title: "Estimate"}).Detail().Terms(r.design.Terms, func(j int) []float64 { return estimates[j : j+1] })
}

func groupLabel(misfit icm.Misfit, group icm.Group) string {
	if group.From == group.To {
		return misfit.Instrument + " = " + display.Number(group.From)
	}
	return fmt.Sprintf("%s from %s to %s", misfit.Instrument, display.Number(group.From), display.Number(group.To))
}

// gap is a group's misfit in standard errors.
func (r icmReport) gap(group icm.Group) float64 { return (group.Below - r.tau) / group.SE }

func (r icmReport) worstGroup(misfit icm.Misfit) icm.Group {
	return slices.MaxFunc(misfit.Groups, func(a, b icm.Group) int { return cmp.Compare(math.Abs(r.gap(a)), math.Abs(r.gap(b))) })
}

// misfit shows the instruments with the worst misfit first.
func (r icmReport) misfit(b *report.Builder) {
	const mostFigures = 8
	misfits := slices.Clone(r.result.Misfits)
	slices.SortStableFunc(misfits, func(a, b icm.Misfit) int {
		return cmp.Compare(math.Abs(r.gap(r.worstGroup(b))), math.Abs(r.gap(r.worstGroup(a))))
	})
	t := b.Table("misfit", "Share of rows below the fitted quantile", analysis.Column{ID: "rows", Title: "Rows"},
		analysis.Column{ID: "below", Title: "Share below"}, analysis.Column{ID: "z", Title: "Gap in standard errors"}).Detail()
	figures, groups := 0, 0
	for _, misfit := range misfits {
		for _, group := range misfit.Groups {
			t.Row(groupLabel(misfit, group), float64(group.Rows), group.Below, r.gap(group))
			groups++
		}
		// A dummy in the model fits both its groups by construction, and is not worth a figure.
		if figures < mostFigures && (len(misfit.Groups) > 2 || figures == 0 || math.Abs(r.gap(r.worstGroup(misfit))) > 2) {
			b.Figure(r.misfitFigure(misfit))
			figures++
		}
	}
	worst := r.worstGroup(misfits[0])
	if math.Abs(r.gap(worst)) <= infer.TwoSidedCritical(1-(1-r.level)/float64(groups), infer.Normal) {
		b.Sayf("Along each instrument taken alone, no group of rows misfits by more than chance allows.")
		return
	}
	direction := "high"
	if worst.Below < r.tau {
		direction = "low"
	}
	b.Sayf("The misfit is clearest at %s, where the fit is too %s: %s of %s lie below it, where %s should.",
		groupLabel(misfits[0], worst), direction, display.Percent(worst.Below), words.Counted(worst.Rows, "row"), display.Percent(r.tau))
}

func (r icmReport) misfitFigure(misfit icm.Misfit) analysis.Figure {
	critical, worst := infer.TwoSidedCritical(r.level, infer.Normal), r.worstGroup(misfit)
	points := analysis.Series{Label: "Share below the fit", Shape: analysis.Points}
	band := analysis.Band{Label: display.Percent(r.level) + " range if the model is right", Shape: analysis.Line, Colour: analysis.Grey, Faint: true}
	if len(misfit.Groups) <= 2 {
		band.Shape = analysis.Points
	}
	for _, group := range misfit.Groups {
		points.X, points.Y = append(points.X, group.Mean), append(points.Y, group.Below)
		band.X, band.Lower, band.Upper = points.X, append(band.Lower, max(0, r.tau-critical*group.SE)), append(band.Upper, min(1, r.tau+critical*group.SE))
	}
	return analysis.Figure{
		ID: "misfit " + misfit.Instrument, Title: "Misfit along " + misfit.Instrument, X: analysis.Axis{Label: misfit.Instrument}, Y: analysis.Axis{Label: "Share of rows below the fit"},
		Description: fmt.Sprintf("The share of rows below the fitted quantile, which should be %s throughout; a larger share means that the fit is too high. The clearest gap is at %s, with %s.",
			display.Percent(r.tau), groupLabel(misfit, worst), display.Percent(worst.Below)),
		Series: []analysis.Series{points}, Bands: []analysis.Band{band}, Rules: []analysis.Rule{{At: r.tau, Colour: analysis.Grey, Dashed: true}},
	}
}

func (r icmReport) attach(b *report.Builder, tests *icm.Tests) {
	b.AttachFitted("fitted", "Fitted quantiles", []string{r.design.Outcome, "fitted", "residual"}, func(i int) []float64 {
		y, residual := r.design.Y[i], r.result.Residuals[i]
		return []float64{y, y - residual, residual}
	})
	for k := 0; tests != nil && k < len(tests.Fitted); k++ {
		label := cLabel(r.result.Statistics[k])
		b.AttachColumns("draws "+label, "Bootstrap statistics at "+label, []string{"statistic"}, tests.Fitted[k].Draws)
	}
}
