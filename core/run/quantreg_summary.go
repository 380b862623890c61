package run

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/core/internal/infer"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// mostSummarisedTerms is the number of terms, from the formula's first, that get a sentence of their own.
const mostSummarisedTerms = 3

func quantileName(tau float64) string {
	if tau == 0.5 {
		return "the median"
	}
	return "quantile " + display.Exact(tau)
}

func (r *quantregReport) summarise() {
	design, slopes := r.fit.Design, slopeColumns(r.fit.Design)
	if len(slopes) == 0 {
		r.Sayf("With no regressors, the fit is the sample's own quantile of %s: %s.", design.Outcome, r.describePath(0))
		return
	}
	r.sayIfSlopesDiffer(slopes)
	for _, j := range slopes[:min(len(slopes), mostSummarisedTerms)] {
		finding := fmt.Sprintf("The coefficient of %s is %s", design.Labels[j], r.describePath(j))
		if mean := r.fit.LeastSquares[j]; !math.IsNaN(mean) {
			finding += "; least squares gives " + display.Number(mean)
		}
		r.Sayf("%s", strings.TrimSpace(finding+". "+r.describeBand(j)))
	}
	if r.whyNoTest != "" {
		r.Sayf("The joint test of equal slopes is left out, because %s. Use fewer quantiles, or the method qprocess, which tests whole paths.", r.whyNoTest)
	}
	r.Sayf("A coefficient is the difference in that quantile of %s, given the regressors, for one unit more of its term with the others fixed. "+
		"It compares conditional distributions, and is an effect only if the term is as good as randomly assigned.", design.Outcome)
}

// describePath gives a term's coefficients at the outer quantiles and the middle one.
func (r *quantregReport) describePath(term int) string {
	taus := r.fit.Taus
	var parts []string
	for _, k := range slices.Compact([]int{0, nearestQuantile(taus, 0.5), len(taus) - 1}) {
		parts = append(parts, display.Number(r.fit.Coefficients[k][term])+" at "+quantileName(taus[k]))
	}
	return words.List(parts)
}

// describeBand says in a sentence where a term differs from zero, or nothing without standard errors.
func (r *quantregReport) describeBand(term int) string {
	if r.inference == nil {
		return ""
	}
	taus, level := r.fit.Taus, display.Percent(r.level)
	multiple, subject := r.wald.Critical, "Its pointwise "+level+" intervals exclude"
	if r.critical != nil {
		multiple, subject = r.critical[term], "Its "+level+" uniform band excludes"
	}
	measured, excluding := 0, 0
	for k, coefficients := range r.fit.Coefficients {
		estimate, margin := coefficients[term], multiple*r.inference.SE[k][term]
		if !(margin > 0) {
			continue
		}
		if len(taus) == 1 {
			return fmt.Sprintf("Its %s interval is %s to %s.", level, display.Number(estimate-margin), display.Number(estimate+margin))
		}
		if measured++; math.Abs(estimate) > margin {
			excluding++
		}
	}
	switch excluding {
	case len(taus):
		return subject + " zero at every quantile."
	case 0:
		if measured == 0 {
			return ""
		}
		return subject + " zero at none of the quantiles."
	}
	return fmt.Sprintf("%s zero at %d of the %d quantiles.", subject, excluding, len(taus))
}

func (r *quantregReport) sayIfSlopesDiffer(slopes []int) {
	switch test := r.equalSlopes; {
	case test != nil && infer.Rejects(test.P, r.level):
		r.Sayf("The slopes differ between quantiles (%s): the regressors go with a change in the distribution's spread or shape, not just its location.", display.PClause(test.P, 0))
	case test != nil:
		r.Sayf("The test finds no clear difference between the slopes at these quantiles (%s).", display.PClause(test.P, 0))
	case r.inference != nil && len(r.contrasts) > 0:
		r.sayContrast(slopes, r.contrasts[0][0], r.contrasts[0][1])
	}
}

// sayContrast stands in for the joint test, term by term.
func (r *quantregReport) sayContrast(slopes []int, high, low int) {
	var changing []string
	measured := 0
	for _, j := range slopes {
		if margin := r.wald.Critical * r.inference.ContrastSE(j, high, low); margin > 0 {
			if measured++; math.Abs(r.fit.Coefficients[high][j]-r.fit.Coefficients[low][j]) > margin {
				changing = append(changing, r.fit.Design.Labels[j])
			}
		}
	}
	between := quantileName(r.fit.Taus[low]) + " and " + quantileName(r.fit.Taus[high])
	switch level := display.Percent(1 - r.level); {
	case changing != nil:
		r.Sayf("Between %s, the coefficient differs for %s (each term tested alone, at the %s level).", between, briefList(changing), level)
	case measured > 0:
		r.Sayf("Between %s, no slope differs clearly (each term tested alone, at the %s level).", between, level)
	}
}
