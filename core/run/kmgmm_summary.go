package run

import (
	"fmt"

	"tauscope/core/duration"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
)

// explained names what the regressors' index stands for.
func (s *kmgmmStudy) explained() string {
	switch s.options.Model {
	case duration.Exponential:
		return "the log of the mean of " + s.design.Outcome
	case duration.Quantile:
		return "the conditional " + display.Exact(s.options.Tau) + " quantile of " + s.design.Outcome
	}
	return "the mean of " + s.design.Outcome
}

// headline lists the columns of X to speak of: the endogenous ones, or else the first few slopes.
func (s *kmgmmStudy) headline(fit *duration.GMMFit) []int {
	const most = 3
	columns := fit.Endogenous
	if columns == nil {
		columns = shownColumns(s.design)
	}
	return columns[:min(len(columns), most)]
}

func (s *kmgmmStudy) summarise(b *report.Builder, fit *duration.GMMFit, se []float64) {
	for _, j := range s.headline(fit) {
		s.sayCoefficient(b, j, fit.Coefficients[j], se)
	}
	if j := s.headline(fit)[0]; s.naive != nil {
		b.Sayf("%s of the rows are censored; taking them for exits would put the coefficient of %s at %s, against %s.",
			display.Percent(float64(s.censoredRows())/float64(len(s.design.Y))), s.design.Labels[j], display.Number(s.naive.Coefficients[j]), display.Number(fit.Coefficients[j]))
	}
	for _, test := range []struct{ name, rejected, kept string }{
		{"endogeneity", "There is evidence of endogeneity, so the instruments are needed", "There is no clear evidence of endogeneity"},
		{"overidentification", "The instruments disagree with each other, so one of them or the model is wrong", "The instruments do not clearly disagree with each other"},
	} {
		if outcome, made := fit.Tests.Find(test.name); made && infer.Rejects(outcome.P, s.options.Level) {
			b.Sayf("%s (%s).", test.rejected, display.PClause(outcome.P, 0))
		} else if made {
			b.Sayf("%s (%s).", test.kept, display.PClause(outcome.P, 0))
		}
	}
	s.sayAssumptions(b, fit)
}

func (s *kmgmmStudy) sayCoefficient(b *report.Builder, j int, estimate float64, se []float64) {
	interval := ""
	if se != nil {
		margin := infer.TwoSidedCritical(s.options.Level, infer.Normal) * se[j]
		interval = fmt.Sprintf(" (%s interval %s to %s)", display.Percent(s.options.Level), display.Number(estimate-margin), display.Number(estimate+margin))
	}
	if j == 0 && s.design.Intercept {
		b.Sayf("The estimate of %s is %s%s.", s.explained(), display.Number(estimate), interval)
		return
	}
	b.Sayf("One unit more of %s goes with a change of %s in %s%s.", s.design.Labels[j], display.Number(estimate), s.explained(), interval)
}

func (s *kmgmmStudy) sayAssumptions(b *report.Builder, fit *duration.GMMFit) {
	if len(s.design.Labels) > 1 || !s.design.Intercept {
		exogenous := "regressors"
		if fit.Endogenous != nil {
			exogenous = "instruments"
		}
		b.Sayf("The coefficients are causal effects if the %s are unrelated to whatever else moves %s.", exogenous, s.design.Outcome)
	}
	if s.censoredRows() > 0 {
		within := ""
		if s.options.Strata != nil {
			within = ", within each level of " + s.in.options.Text("strata")
		}
		b.Sayf("The weights assume that censoring is unrelated to the outcome, the regressors and the instruments%s.", within)
	}
}
