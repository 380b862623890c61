package run

import (
	"math"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/duration"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
)

func (s *treatmentStudy) report() *report.Builder {
	b := s.in.report()
	b.Warn(slices.Concat(s.treatment.doubts(), s.fit.Warnings, s.effects.Warnings)...)
	if s.in.options.Integer("draws") == 0 {
		b.Warn("With no draws there are no uniform bands, no standard errors for the quantile effects and no p values; set the draws to 999 for them.")
	}
	s.summarise(b)
	s.effectTables(b)
	s.testTable(b)
	s.naiveTable(b)
	bands := b.Table("bands", "Critical values of the uniform bands", analysis.Column{ID: "critical", Title: "Critical value"}).Detail()
	bands.Row("distribution", explainedGaps(s.effects.DistributionCritical)...)
	bands.Row("quantiles", explainedGaps(s.effects.QuantileCritical)...)
	s.fitTable(b.Fit())
	s.addFigures(b)
	b.Attach(s.fittedAttachment)
	b.Attach(s.distributionAttachment)
	if s.effects.Draws > 0 {
		b.Attach(s.drawsAttachment)
	}
	return b
}

// explainedGaps marks the missing values as ones that the estimator's warnings account for.
func explainedGaps(values ...float64) []float64 {
	for j, x := range values {
		if math.IsNaN(x) {
			values[j] = report.None()
		}
	}
	return values
}

func (s *treatmentStudy) effectTables(b *report.Builder) {
	columns := slices.Concat(
		[]analysis.Column{{ID: "untreated", Title: "Untreated"}, {ID: "treated", Title: "Treated"}, {ID: "estimate", Title: "Effect"}, {ID: "se", Title: "Std. error"}},
		report.IntervalColumns(s.level()))
	banded := slices.Concat(columns, report.BandColumns())
	addRow := func(t *report.Table, label string, e duration.Effect) {
		t.Row(label, explainedGaps(e.Untreated, e.Treated, e.Estimate, e.SE, e.Lower, e.Upper, e.BandLower, e.BandUpper)...)
	}
	outcome := s.design.Outcome
	distribution := b.Table("distribution", "Effect on the share with "+outcome+" at most t", banded...).
		Note("A negative effect means that the treatment raises " + outcome + ". The interval holds at one t, the band at all of them at once.")
	for _, e := range s.effects.Distribution {
		addRow(distribution, "t="+display.Exact(e.At), e)
	}
	quantiles := b.Table("quantiles", "Effect on the quantiles of "+outcome, banded...).
		Note("These compare the quantiles of two distributions, unconditional on the covariates. They are not effects on particular persons.")
	for _, e := range s.effects.Quantiles {
		addRow(quantiles, "tau="+display.Exact(e.At), e)
	}
	addRow(b.Table("average", "Effect on the "+s.averageName(), columns...), "effect", s.effects.Average)
}

func (s *treatmentStudy) testTable(b *report.Builder) {
	if s.effects.Tests == nil {
		return
	}
	t := b.Tests("tests", "Tests, by multiplier bootstrap", s.level()).
		Note("For distribution, a small p is evidence of some effect; for lowers and raises, that the treatment somewhere lowers or raises the outcome.")
	if s.hasCovariates() {
		t.Note("The effect may be at any value of the covariates. A small p for mean is evidence of an effect on the average; for homogeneity, that it varies with the covariates; for balance, that the propensity model is wrong.")
	}
	t.Note("KS is the largest gap (Kolmogorov-Smirnov) and CvM the mean squared gap (Cramér-von Mises).")
	for _, test := range s.effects.Tests {
		t.Test(test.Name, test.Test)
	}
}

func (s *treatmentStudy) hasCovariates() bool { return s.fit.Terms > 1 }

func (s *treatmentStudy) naiveTable(b *report.Builder) {
	if s.naive == nil {
		return
	}
	t := b.Table("ignoring censoring", "The effects if censoring were ignored",
		analysis.Column{ID: "estimate", Title: "Effect"}, analysis.Column{ID: "ignored", Title: "Ignoring censoring"}, analysis.Column{ID: "difference", Title: "Difference"}).
		Note("Ignoring censoring takes each censored row for an exit. The horizon is the same.").Detail().
		MissingBecause("The comparison with ignoring censoring is blank where an effect lies past the horizon.")
	addRow := func(label string, proper, naive duration.Effect) {
		if math.IsNaN(proper.Estimate) {
			t.Row(label, explainedGaps(proper.Estimate, naive.Estimate)...)
			return
		}
		t.Row(label, proper.Estimate, naive.Estimate, naive.Estimate-proper.Estimate)
	}
	for j, e := range s.effects.Distribution {
		addRow("t="+display.Exact(e.At), e, s.naive.Distribution[j])
	}
	for j, e := range s.effects.Quantiles {
		addRow("tau="+display.Exact(e.At), e, s.naive.Quantiles[j])
	}
	addRow("average", s.effects.Average, s.naive.Average)
}

func (s *treatmentStudy) fitTable(t *report.Table) {
	f := s.fit
	t.Row("untreated", float64(f.Untreated.Rows))
	t.Row("treated", float64(f.Treated.Rows))
	t.Row("censored share, untreated", float64(f.Untreated.Censored)/float64(f.Untreated.Rows))
	t.Row("censored share, treated", float64(f.Treated.Censored)/float64(f.Treated.Rows))
	t.Row("horizon", f.Horizon)
	t.Row("largest Kaplan-Meier weight", f.LargestWeight)
	if s.hasCovariates() {
		t.Row("order", float64(f.Order))
		t.Row("terms in the propensity score", float64(f.Terms))
		t.Row("smallest propensity score", slices.Min(f.PropensityScore))
		t.Row("largest propensity score", slices.Max(f.PropensityScore))
	}
	if f.TakeUp != nil {
		t.Row("share of compliers", f.TakeUp.Share)
		t.Row("std. error of that share", f.TakeUp.SE)
	}
	if s.clusters > 0 {
		t.Row("clusters", float64(s.clusters))
	}
}

func (s *treatmentStudy) fittedAttachment() analysis.Attachment {
	a := analysis.Attachment{ID: "fitted", Title: "Propensity scores and Kaplan-Meier weights", Columns: []string{"line", s.design.Outcome, "propensity score", "Kaplan-Meier weight"}}
	for i, y := range s.design.Y {
		a.Rows = append(a.Rows, analysis.Numbers{float64(s.in.frame.Line(i)), y, s.fit.PropensityScore[i], s.fit.KaplanMeier[i]})
	}
	return a
}

func (s *treatmentStudy) distributionAttachment() analysis.Attachment {
	a := analysis.Attachment{ID: "fitted distributions", Title: "Both distributions at every exit time", Columns: []string{s.design.Outcome, "untreated", "treated"}}
	for j, t := range s.fit.Times {
		a.Rows = append(a.Rows, analysis.Numbers{t, s.fit.Untreated.Distribution[j], s.fit.Treated.Distribution[j]})
	}
	return a
}

func (s *treatmentStudy) drawsAttachment() analysis.Attachment {
	a := analysis.Attachment{ID: "draws", Title: "Multiplier draws of the test statistics", Rows: make([]analysis.Numbers, len(s.effects.Tests[0].Draws))}
	for _, test := range s.effects.Tests {
		a.Columns = append(a.Columns, test.Name)
		for i, draw := range test.Draws {
			a.Rows[i] = append(a.Rows[i], draw)
		}
	}
	return a
}
