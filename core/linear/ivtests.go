package linear

import (
	"math"
	"slices"

	"tauscope/core/internal/infer"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
	"tauscope/internal/display"
)

// WeakF is the first-stage F below which instruments count as weak (Staiger and Stock 1997).
const WeakF = 10

// diagnose adds the tests of the instruments and of endogeneity.
func (p ivProblem) diagnose(fit *IVFit, point kClass, o Options) error {
	n, q := len(p.y), len(p.excluded)
	reduced := regress(p.instruments, p.y, o.Errors)
	fit.AndersonRubin = reduced.testZero(p.excluded, o)
	var controls [][]float64
	for _, j := range p.endogenous {
		first := reduced.on(p.instruments, p.x[j])
		stage, err := p.firstStage(first, p.x[j], o)
		if err != nil {
			return err
		}
		fit.FirstStages, controls = append(fit.FirstStages, stage), append(controls, first.residuals)
	}
	least := slices.Min(point.correlations)
	fit.CraggDonald = float64(n-len(p.instruments.q)) / float64(q) * least * least / (1 - least*least)

	augmented := p.regressors.extended(controls, collinearShare).reduced()
	fit.Endogeneity = regress(augmented, p.y, o.Errors).testZero(lists.Span(len(p.x), len(augmented.q)), o)
	if q > len(p.endogenous) {
		fit.Overidentification = new(p.overidentification(o))
	}
	if len(p.endogenous) == 1 && fit.SSR > 0 && !math.IsNaN(fit.AndersonRubin.P) {
		fit.Set = p.invertAndersonRubin(reduced, fit, o)
	}
	fit.warnOfWeakness()
	return nil
}

func (p ivProblem) firstStage(s *solution, x []float64, o Options) (stage FirstStage, err error) {
	stage.Estimates, err = s.estimates(sample{y: x, scale: p.scale}, p.instrumentTerms, o)
	stage.Excluded = s.testZero(p.excluded, o)
	if stage.F = stage.Excluded.Statistic; o.Asymptotic {
		stage.F /= float64(len(p.excluded))
	}
	explained := products(lists.Pick(p.instruments.q, p.excluded), x)
	stage.PartialR2 = 1 - stage.SSR/(stage.SSR+dot(explained, explained))
	return stage, err
}

func (fit *IVFit) warnOfWeakness() {
	const advice = "The estimates may be biased towards least squares and their intervals too short; rely on the Anderson-Rubin test."
	weak := false
	for place, stage := range fit.FirstStages {
		if stage.F < WeakF {
			weak = true
			fit.warnf("The instruments are weak for %s: the first-stage F is %s, below %d. %s",
				labelsOf(fit.Terms)[fit.Endogenous[place]], display.Number(stage.F), WeakF, advice)
		}
	}
	if !weak && len(fit.Endogenous) > 1 && fit.CraggDonald < WeakF {
		fit.warnf("The instruments are weak at telling the endogenous regressors apart: the Cragg-Donald F is %s, below %d. %s",
			display.Number(fit.CraggDonald), WeakF, advice)
	}
}

// overidentification is Sargan's n R^2 or Hansen's two-step J, both from the two-stage residuals. The exogenous
// regressors can zero their own moments at no cost, so only those of the excluded instruments, net of them, count.
func (p ivProblem) overidentification(o Options) resample.Test {
	df := float64(len(p.excluded) - len(p.endogenous))
	twoStage, _ := fitKClass(p.regressors, p.instruments.q, p.y, TwoStage)
	u, outside := twoStage.residuals, lists.Pick(p.instruments.q, p.excluded)
	moments := products(outside, u)
	if o.Errors.Covariance == Classical {
		return infer.ChiSquare(float64(len(u))*dot(moments, moments)/dot(u, u), df, o.Level)
	}
	plain := &sandwich{Covariance: HC0, Loadings: outside, Factor: 1}
	switch {
	case o.Errors.Covariance == NeweyWest:
		plain.Covariance, plain.Lags = NeweyWest, o.Errors.Lags
	case o.Errors.clustered():
		plain.Covariance, plain.Groupings = CV1, groupingsOf(o.Errors.Clusters)
		for g := range plain.Groupings {
			plain.Groupings[g].Factor = math.Copysign(1, plain.Groupings[g].Factor)
		}
	}
	roots := make([][]float64, len(outside))
	plain.roots(roots, u, lists.Span(0, len(outside)))
	whitening := decompose(roots, collinearShare)
	if !whitening.fullRank() {
		return infer.ChiSquare(math.NaN(), df, o.Level)
	}
	solveLower(whitening.r, moments)
	var slopes [][]float64
	for place, j := range p.endogenous {
		slopes = append(slopes, products(outside, p.x[j]))
		solveLower(whitening.r, slopes[place])
	}
	sweep(moments, decompose(slopes, roundingShare).q)
	return infer.ChiSquare(dot(moments, moments), df, o.Level)
}
