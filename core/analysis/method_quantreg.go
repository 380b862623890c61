package analysis

func quantregMethod() Method {
	return Method{
		ID: "quantreg", Title: "Quantile regression", Field: quantileField,
		Help:    "Shows how the regressors move each part of the outcome's distribution, from its bottom to its top.",
		Formula: FormulaShape{Example: "log(wage) ~ education + experience"},
		Options: []Option{
			tauOption(grid(1, 19, 20)...),
			{
				Name: "se", Title: "Standard errors", Kind: KindChoice, Default: value("bootstrap"),
				Help: "Only the bootstrap gives uniform bands and allows clusters. The others are quick, but estimate a density, which heavy ties spoil.",
				Choices: []Choice{
					{"bootstrap", "Bootstrap"}, {"nid", "Sandwich, from nearby quantiles"}, {"ker", "Sandwich, from a kernel"},
					{"iid", "Identical errors, from the sparsity"}, {"density", "Identical errors, from a kernel"}, {"none", "None"},
				},
			},
			Option{
				Name: "bootstrap", Title: "Bootstrap", Kind: KindChoice, Unset: "pairs, or weighted if pairs are often singular",
				Help: "Pairs draws rows with replacement. Weighted gives each row a random weight, so a rare dummy never goes missing. " +
					"Score takes one step instead of refitting: an approximation for very long jobs with a smooth outcome.",
				Choices: []Choice{{"pairs", "Pairs"}, {"weighted", "Weighted"}, {"score", "Score (one step, approximate)"}},
			}.when("se", "bootstrap").rare(),
			drawsOption(499).when("se", "bootstrap"),
			{
				Name: "contrasts", Title: "Compare quantiles", Kind: KindPairs, Range: strictlyBetween(0, 1), MaxLength: 50, Rare: true,
				Unset: "the highest and the lowest",
				Help:  "Pairs of the quantiles above, such as 0.9 and 0.1. Each gives a table of the coefficients at the higher less those at the lower.",
			},
			{
				Name: "at", Title: "Quantile curve at", Kind: KindEquations, Unset: "the regressors' means", Rare: true,
				Help: "Values for the curve of fitted quantiles, such as education = 12 or region = south. Terms in other columns are averaged over the rows.",
			},
			clusterOption().onlyWhen("se", "bootstrap"), weightsOption(), subsetOption(), levelOption(),
		},
		Citations: []string{
			"Koenker, R. and Bassett, G. (1978). Regression quantiles. Econometrica 46, 33-50.",
		},
	}
}
