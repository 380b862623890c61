package analysis

func chowMethod() Method {
	return Method{
		ID: "chow", Title: "Chow test", Field: classicalField,
		Help:    "Tests whether a regression has the same coefficients in two groups, or before and after a break.",
		Formula: FormulaShape{Example: "foodexp ~ income"},
		Options: []Option{
			{
				Name: "group", Title: "Groups", Kind: KindExpression, Required: true,
				Help: "A column with two values, or a condition such as year > 1990, that splits the rows.",
			},
			{
				Name: "terms", Title: "Terms that may differ", Kind: KindTerms, Unset: "all terms", Rare: true,
				Help: "The coefficients that the groups may differ in, such as (Intercept). The others are common to both.",
			},
			{
				Name: "bootstrap", Title: "Bootstrap", Kind: KindChoice, Default: value("none"),
				Help:    "Adds a bootstrap test on samples made from the pooled fit. Wild allows unequal variances.",
				Choices: []Choice{{"none", "None"}, {"residual", "Residual, of the F statistic"}, {"wild", "Wild, of the robust statistic"}},
			},
			drawsOption(999).when("bootstrap", "residual", "wild"),
			wildMultiplierOption().when("bootstrap", "wild"),
			lawOption(), weightsOption(), subsetOption(), levelOption(),
		},
		Citations: []string{examCitation},
	}
}
