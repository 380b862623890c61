package analysis

func describeMethod() Method {
	return Method{
		ID: "describe", Title: "Descriptive statistics", Field: sampleField,
		Help:    "Counts, means, spreads and quartiles of several columns, for all rows or by group.",
		Formula: FormulaShape{Example: "~ wage + education + region", Regressors: "Columns", NoOutcome: true},
		Options: []Option{
			{
				Name: "group", Title: "By group", Kind: KindExpression, Unset: "all rows together",
				Help: "A column or condition; each of its values gets its own statistics.",
			},
			weightsOption(), subsetOption(),
		},
		Citations: []string{"Hyndman, R. J. and Fan, Y. (1996). Sample quantiles in statistical packages. The American Statistician 50, 361–365."},
	}
}
