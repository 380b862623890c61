package run

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/core/duration"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// A stretch is a run of the effect's curve along which the uniform band is on one side of zero.
type stretch struct {
	first, last int
	// sign is that of the effect on the distribution: negative where the treatment raises the outcome.
	sign int
}

func bandSign(e duration.Effect) int {
	switch {
	case e.BandLower > 0:
		return 1
	case e.BandUpper < 0:
		return -1
	}
	return 0
}

func significantStretches(curve []duration.Effect) (stretches []stretch) {
	for j, e := range curve {
		switch sign := bandSign(e); {
		case sign == 0:
		case j > 0 && bandSign(curve[j-1]) == sign:
			stretches[len(stretches)-1].last = j
		default:
			stretches = append(stretches, stretch{first: j, last: j, sign: sign})
		}
	}
	return stretches
}

func (s *treatmentStudy) summarise(b *report.Builder) {
	b.Sayf("%s", s.finding())
	s.sayLargestGap(b)
	s.sayCentre(b)
	if s.effects.Draws > 0 {
		s.sayTests(b)
	}
	s.sayRange(b)
	s.sayNaive(b)
	s.sayAssumptions(b)
}

// finding says where the uniform band excludes zero.
func (s *treatmentStudy) finding() string {
	subject, outcome, curve := "The treatment ("+s.treatment.condition()+")", s.design.Outcome, s.effects.Curve
	band := "the " + display.Percent(s.level()) + " uniform band"
	if math.IsNaN(s.effects.DistributionCritical) {
		return fmt.Sprintf("%s is compared with no treatment along the distribution of %s%s, without a uniform band to judge the gaps by.", subject, outcome, s.population())
	}
	stretches := significantStretches(curve)
	raises, lowers := spellStretches(curve, stretches, -1), spellStretches(curve, stretches, 1)
	switch {
	case raises != "" && lowers != "":
		return fmt.Sprintf("%s acts both ways%s: by %s, it raises %s %s and lowers it %s.", subject, s.population(), band, outcome, raises, lowers)
	case raises != "":
		return fmt.Sprintf("%s raises %s%s; %s excludes zero %s.", subject, outcome, s.population(), band, raises)
	case lowers != "":
		return fmt.Sprintf("%s lowers %s%s; %s excludes zero %s.", subject, outcome, s.population(), band, lowers)
	}
	return fmt.Sprintf("%s shows no clear effect at any one value of %s%s: %s includes zero throughout, which does not prove that there is none.", subject, outcome, s.population(), band)
}

// population names whose distributions are compared, where it is not everybody's.
func (s *treatmentStudy) population() (text string) {
	switch {
	case s.fit.TakeUp != nil:
		text = " for compliers"
	case s.in.options.Text("target") == "treated":
		text = " for the treated"
	}
	if s.in.options.Has("from") {
		text += " among spells longer than " + display.Exact(s.in.options.Number("from"))
	}
	return text
}

// spellStretches names the longest stretch of the given sign, and sums up the others.
func spellStretches(curve []duration.Effect, all []stretch, sign int) string {
	stretches := slices.DeleteFunc(slices.Clone(all), func(r stretch) bool { return r.sign != sign })
	at := func(j int) string { return display.Number(curve[j].At) }
	spell := func(r stretch) string {
		if r.first == r.last {
			return "at " + at(r.first)
		}
		return "from " + at(r.first) + " to " + at(r.last)
	}
	switch len(stretches) {
	case 0:
		return ""
	case 1:
		return spell(stretches[0])
	case 2:
		return spell(stretches[0]) + " and " + spell(stretches[1])
	}
	longest := slices.MaxFunc(stretches, func(a, b stretch) int { return (a.last - a.first) - (b.last - b.first) })
	others := slices.DeleteFunc(stretches, func(r stretch) bool { return r == longest })
	return fmt.Sprintf("%s, and in places between %s and %s", spell(longest), at(others[0].first), at(others[len(others)-1].last))
}

func largestEffect(curve []duration.Effect) duration.Effect {
	largest := curve[0]
	for _, e := range curve {
		if math.Abs(e.Estimate) > math.Abs(largest.Estimate) {
			largest = e
		}
	}
	return largest
}

func (s *treatmentStudy) sayLargestGap(b *report.Builder) {
	switch e := largestEffect(s.effects.Curve); {
	case e.Estimate == 0:
	case min(e.Treated, e.Untreated) < -1e-9 || max(e.Treated, e.Untreated) > 1+1e-9:
		b.Sayf("The gap is widest at %s, where it is %s; an estimated distribution lies outside 0 to 1 there, so it cannot be read as a share.",
			display.Number(e.At), display.Number(e.Estimate))
	default:
		b.Sayf("The gap is widest at %s: %s is at most %[1]s in %[3]s of cases with the treatment, and in %s without.",
			display.Number(e.At), s.design.Outcome, display.Percent(e.Treated), display.Percent(e.Untreated))
	}
}

// isCut reports whether some of the outcome lies past the horizon, or may do.
func (s *treatmentStudy) isCut() bool {
	for i, y := range s.design.Y {
		if y > s.fit.Horizon || y == s.fit.Horizon && s.fit.KaplanMeier[i] == 0 {
			return true
		}
	}
	return false
}

func (s *treatmentStudy) averageName() string {
	outcome, horizon := s.design.Outcome, display.Number(s.fit.Horizon)
	switch {
	case !s.isCut():
		return "mean of " + outcome
	case s.in.options.Text("mean") == "restricted":
		return fmt.Sprintf("restricted mean of %s (values past %s count as %[2]s)", outcome, horizon)
	}
	return fmt.Sprintf("trimmed mean of %s (values past %s count as zero)", outcome, horizon)
}

func (s *treatmentStudy) sayCentre(b *report.Builder) {
	a, median := s.effects.Average, ""
	for _, q := range s.effects.Quantiles {
		if q.At == 0.5 && !math.IsNaN(q.Estimate) {
			median = fmt.Sprintf("; the unconditional median is %s with the treatment and %s without", display.Number(q.Treated), display.Number(q.Untreated))
		}
	}
	b.Sayf("The effect on the %s is %s (%s interval %s to %s)%s.",
		s.averageName(), display.Number(a.Estimate), display.Percent(s.level()), display.Number(a.Lower), display.Number(a.Upper), median)
}

// verdict reports whether a test rejects, with its p value in words. Made is false if there is no such test.
func (s *treatmentStudy) verdict(name string) (rejects bool, p string, made bool) {
	test, made := s.effects.Tests.Find(name)
	return made && infer.Rejects(test.P, s.level()), display.PClause(test.P, len(test.Draws)), made
}

func (s *treatmentStudy) sayTests(b *report.Builder) {
	null, more := "no effect on the distribution", ""
	if s.hasCovariates() {
		null = "no effect at any value of the covariates"
	}
	ks, ksP, _ := s.verdict("distribution KS")
	cvm, cvmP, _ := s.verdict("distribution CvM")
	outcome := "is not rejected"
	if ks && cvm {
		outcome = "is rejected"
	} else if ks || cvm {
		outcome = "is rejected by one test of two"
	}
	if varies, p, made := s.verdict("homogeneity CvM"); varies {
		more = "; the average effect varies with the covariates (CvM " + p + ")"
	} else if made {
		more = "; there is no clear sign that the average effect varies with them (CvM " + p + ")"
	}
	b.Sayf("At the %s level, the hypothesis of %s %s (KS %s, CvM %s)%s.", display.Percent(1-s.level()), null, outcome, ksP, cvmP, more)
	if unbalanced, p, _ := s.verdict("balance CvM"); unbalanced {
		b.Warnf("The balance test rejects the propensity model (CvM %s), so the arms may still differ in their covariates; try a higher order than %d.", p, s.fit.Order)
	}
}

func (s *treatmentStudy) sayRange(b *report.Builder) {
	f := s.fit
	if !s.isCut() {
		b.Sayf("The data speak for the whole range of %s, from %s to %s.", s.design.Outcome, display.Number(f.Times[0]), display.Number(f.Times[len(f.Times)-1]))
		return
	}
	reason := "the horizon chosen"
	if f.Horizon == f.Reach {
		reason = "where one group's follow-up ends"
	}
	last := len(f.Times) - 1
	b.Sayf("The data speak for %s from %s up to %s, %s; that covers %s of the treated distribution and %s of the untreated, and nothing is said of the rest.",
		s.design.Outcome, display.Number(f.Times[0]), display.Number(f.Horizon), reason,
		display.Percent(min(max(f.Treated.Distribution[last], 0), 1)), display.Percent(min(max(f.Untreated.Distribution[last], 0), 1)))
}

func (s *treatmentStudy) sayNaive(b *report.Builder) {
	share := display.Percent(float64(s.censoredRows()) / float64(len(s.design.Y)))
	switch {
	case s.naive != nil:
		b.Sayf("%s of the rows are censored; taking them for exits would put the average effect at %s, against %s.",
			share, display.Number(s.naive.Average.Estimate), display.Number(s.effects.Average.Estimate))
	case s.censoredRows() > 0 && s.in.options.Text("censoring") != "ignore":
		b.Sayf("%s of the rows are censored, all of them past the horizon, so censoring changes nothing here.", share)
	}
}

func (s *treatmentStudy) sayAssumptions(b *report.Builder) {
	given := ""
	if s.hasCovariates() {
		given = " given " + words.List(s.in.frame.Regressors())
	}
	assumptions := []string{"the treatment is as good as random" + given}
	if s.fit.TakeUp != nil {
		b.Sayf("Compliers, whose treatment follows the instrument (%s), make up about %s of the rows.", s.instrument.condition(), display.Percent(s.fit.TakeUp.Share))
		assumptions = []string{"the instrument is as good as random" + given, "it moves take-up one way only and acts only through the treatment"}
	}
	if s.naive != nil {
		assumptions = append(assumptions, "censoring is unrelated to the outcome and the covariates")
		if s.in.options.Text("censoring") == "by-group" {
			assumptions[len(assumptions)-1] += " within each arm"
		}
	}
	b.Sayf("These are causal effects if %s.", strings.Join(assumptions, ", and if "))
}
