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
	bands.Row("distribution", report.Explained(s.effects.DistributionCritical)...)
	bands.Row("quantiles", report.Explained(s.effects.QuantileCritical)...)
	s.fitTable(b.Fit())
	s.addFigures(b)
	s.attach(b)
	return b
}

func (s *treatmentStudy) effectTables(b *report.Builder) {
	columns := slices.Concat(
		[]analysis.Column{{ID: "untreated", Title: "Untreated"}, {ID: "treated", Title: "Treated"}, {ID: "estimate", Title: "Effect"}, {ID: "se", Title: "Std. error"}},
		report.IntervalColumns(s.level()))
	banded := slices.Concat(columns, report.BandColumns())
	addRow := func(t *report.Table, label string, e duration.Effect) {
		t.Row(label, report.Explained(e.Untreated, e.Treated, e.Estimate, e.SE, e.Lower, e.Upper, e.BandLower, e.BandUpper)...)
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
		addRow(quantiles, tauLabel(e.At), e)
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
			t.Row(label, report.Explained(proper.Estimate, naive.Estimate)...)
			return
		}
		t.Row(label, proper.Estimate, naive.Estimate, naive.Estimate-proper.Estimate)
	}
	for j, e := range s.effects.Distribution {
		addRow("t="+display.Exact(e.At), e, s.naive.Distribution[j])
	}
	for j, e := range s.effects.Quantiles {
		addRow(tauLabel(e.At), e, s.naive.Quantiles[j])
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

func (s *treatmentStudy) attach(b *report.Builder) {
	outcome, fit := s.design.Outcome, s.fit
	b.AttachFitted("fitted", "Propensity scores and Kaplan-Meier weights", []string{outcome, "propensity score", "Kaplan-Meier weight"}, func(i int) []float64 {
		return []float64{s.design.Y[i], fit.PropensityScore[i], fit.KaplanMeier[i]}
	})
	b.AttachColumns("fitted distributions", "Both distributions at every exit time", []string{outcome, "untreated", "treated"},
		fit.Times, fit.Untreated.Distribution, fit.Treated.Distribution)
	if s.effects.Draws > 0 {
		var names []string
		var draws [][]float64
		for _, test := range s.effects.Tests {
			names, draws = append(names, test.Name), append(draws, test.Draws)
		}
		b.AttachColumns("draws", "Multiplier draws of the test statistics", names, draws...)
	}
}
