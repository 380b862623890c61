package analysis

import (
	"slices"

	"tauscope/internal/limit"
)

const examCitation = "MacKinnon, J. G. (2022). Economics 850, Econometrics I: final examination, with answers. Queen's University."

func olsMethod() Method {
	return Method{
		ID: "ols", Title: "Least squares", Field: classicalField,
		Help:    "Estimates how the mean of the outcome moves with the regressors, with robust, cluster or bootstrap inference.",
		Formula: FormulaShape{Example: "log(wage) ~ education + experience"},
		Options: slices.Concat(errorOptions(), hypothesisOptions(), []Option{
			{
				Name: "bootstrap", Title: "Bootstrap", Kind: KindChoice, Default: value("none"),
				Help: "Adds bootstrap errors, intervals and tests, by cluster where there is one. Wild is the safest with unequal variances or few clusters.",
				Choices: []Choice{
					{"none", "None"}, {"pairs", "Pairs: draw whole rows"}, {"residual", "Residual: draw residuals"}, {"wild", "Wild: flip residuals' signs"},
				},
			},
			drawsOption(999).when("bootstrap", "pairs", "residual", "wild"),
			wildMultiplierOption().when("bootstrap", "wild"),
			Option{
				Name: "terms", Title: "Bootstrap only", Kind: KindTerms, Unset: "all terms", Rare: true,
				Help: "The coefficients to bootstrap. Naming the few of interest saves much time beside many dummies.",
			}.when("bootstrap", "pairs", "residual", "wild"),
			lawOption(), weightsOption(), subsetOption(), levelOption(),
		}),
		Citations: []string{examCitation},
	}
}

// errorOptions choose the standard errors of ols, iv and nls.
func errorOptions() []Option {
	cluster := clusterOption()
	cluster.Kind, cluster.MaxLength, cluster.Rare = KindExpressions, 2, false
	cluster.Help += " Two columns give two-way clustering."
	return []Option{
		{
			Name: "se", Title: "Standard errors", Kind: KindChoice, Unset: "classical, or cv1 with a cluster",
			Help: "Classical errors assume independent rows of equal variance. The hc kinds allow unequal variances, the cv kinds dependence inside clusters, and Newey-West dependence over time.",
			Choices: []Choice{
				{"classical", "Classical"}, {"hc0", "Robust, HC0"}, {"hc1", "Robust, HC1"}, {"hc2", "Robust, HC2"}, {"hc3", "Robust, HC3"},
				{"cv1", "Cluster, CV1"}, {"cv3", "Cluster jackknife, CV3"}, {"newey-west", "Newey-West"},
			},
		},
		cluster,
		Option{
			Name: "lags", Title: "Lags", Kind: KindInteger, Range: between(0, limit.Rows), Unset: "4 (n / 100)^(2/9), rounded down",
			Help: "How many rows apart errors may be correlated. The rows must be in time order.",
		}.when("se", "newey-west"),
	}
}

func hypothesisOptions() []Option {
	return []Option{
		{
			Name: "restrictions", Title: "Test that", Kind: KindEquations, Unset: "no test",
			Help: "Equations in the coefficients' labels, tested jointly, such as education = 0.1. A label that is not a plain name goes in backticks.",
		},
		{
			Name: "functions", Title: "Also estimate", Kind: KindEquations, Unset: "no functions", Rare: true,
			Help: "Functions of the coefficients, such as exp(education), with errors by the delta method.",
		},
	}
}

func wildMultiplierOption() Option {
	return Option{
		Name: "multiplier", Title: "Wild multiplier", Kind: KindChoice, Default: value("rademacher"), Rare: true,
		Help:    "The random factor on each residual. Choose Webb's below 12 clusters.",
		Choices: []Choice{{"rademacher", "Rademacher: -1 or 1"}, {"webb", "Webb: six points"}, {"mammen", "Mammen: two points, skewed"}},
	}
}

func lawOption() Option {
	return Option{
		Name: "law", Title: "Refer statistics to", Kind: KindChoice, Default: value("t"), Rare: true,
		Help:    "The laws behind p values and intervals. The large-sample choice gives joint tests in chi-square form: q times F.",
		Choices: []Choice{{"t", "t and F"}, {"normal", "Normal and chi-square"}},
	}
}
