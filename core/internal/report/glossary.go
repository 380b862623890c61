package report

import (
	"slices"
	"strings"

	"tauscope/core/analysis"
)

// fitMeanings spells out the terse labels of table "fit", which programs rely on. A label goes by its first word.
var fitMeanings = []struct{ word, meaning string }{
	{"r2", "R squared"},
	{"sigma", "the residuals' standard deviation"},
	{"ssr", "the sum of squared residuals"},
	{"kappa", "k of the k-class estimator, which is 1 for two-stage least squares"},
	{"cragg-donald", "the instruments' joint strength, as an F statistic"},
	{"partial-r2", "the share that the instruments explain of what the other regressors leave"},
	{"dispersion", "the variance over the mean, which is 1 for Poisson counts"},
	{"crossings", "how often the fit falls from one quantile to the next"},
	{"cells", "the distinct combinations of the instruments"},
	{"size", "the size of a resample"},
	{"mass", "the share of the distribution that the observed exits cover"},
}

// explained returns table "fit" with a note on those of its labels that need one.
func explained(fit analysis.Table) analysis.Table {
	var meanings []string
	for _, entry := range fitMeanings {
		if slices.ContainsFunc(fit.Rows, func(row analysis.Row) bool { return strings.HasPrefix(row.Label+" ", entry.word+" ") }) {
			meanings = append(meanings, entry.word+" is "+entry.meaning)
		}
	}
	if meanings != nil {
		fit.Notes = append(slices.Clip(fit.Notes), "Here "+strings.Join(meanings, "; ")+".")
	}
	return fit
}
