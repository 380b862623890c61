package analysis

import "tauscope/internal/limit"

const santAnnaCounts = santAnnaCitation + ", chapter 1."

func countMethod() Method {
	dynamic := []string{"glarma", "loglinear", "linear"}
	return Method{
		ID: "count", Title: "Counts over time", Field: countField,
		Help:    "Models a series of counts, and tests whether its residuals still depend on their past.",
		Formula: FormulaShape{Example: "deaths ~ law + log(kms)"},
		Options: []Option{
			{
				Name: "model", Title: "Model", Kind: KindChoice, Default: value("static"),
				Help: "How the past enters the mean.",
				Choices: []Choice{
					{"static", "Static: the regressors alone"}, {"glarma", "GLARMA: past relative errors"},
					{"loglinear", "Log-linear: past log counts"}, {"linear", "Linear, or INGARCH: past counts"},
				},
			},
			Option{
				Name: "ar", Title: "AR lags", Kind: KindIntegers, Range: between(1, limit.ListLength), Unset: "none",
				Help: "Lags of the counts, or in GLARMA of the filtered errors: 1, 12 is last month and a year ago.",
			}.onlyWhen("model", dynamic...),
			Option{
				Name: "ma", Title: "MA lags", Kind: KindIntegers, Range: between(1, limit.ListLength), Unset: "none",
				Help: "Lags of the mean itself, or in GLARMA of the errors.",
			}.onlyWhen("model", dynamic...),
			testLagsOption(),
			{
				Name: "time", Title: "Time", Kind: KindExpression, Unset: "rows are in order",
				Help: "A column of evenly spaced periods to sort by: numbers, dates, or labels such as 1990Q1.",
			},
			Option{
				Name: "offset", Title: "Offset", Kind: KindExpression, Unset: "none", Rare: true,
				Help: "Added to the log mean with a coefficient of one, such as log(exposure).",
			}.onlyWhen("model", "static", "glarma", "loglinear"),
			{
				Name: "se", Title: "Standard errors", Kind: KindChoice, Default: value("robust"), Rare: true,
				Help: "What the errors assume about the counts' variance.",
				Choices: []Choice{
					{"robust", "Robust: any variance"}, {"poisson", "Poisson: variance equal to the mean"},
					{"quasi", "Quasi-Poisson: variance proportional to the mean"}, {"hac", "HAC: autocorrelation too"},
				},
			},
			scalingOption().rare(),
			{
				Name: "residuals", Title: "Residuals", Kind: KindChoice, Default: value("multiplicative"), Rare: true,
				Help:    "How the gap between a count and its mean is scaled for the tests.",
				Choices: []Choice{{"multiplicative", "Divided by the mean"}, {"pearson", "Divided by its root"}},
			},
			subsetOption(), levelOption(),
		},
		Citations: []string{santAnnaCounts},
	}
}

func testLagsOption() Option {
	return Option{
		Name: "lags", Title: "Test up to lags", Kind: KindIntegers, Default: value([]int{1, 2, 5, 10}), Range: between(1, limit.ListLength),
		Help: "Each number s gives tests of the first s autocorrelations of the residuals.",
	}
}

func scalingOption() Option {
	return Option{
		Name: "scaling", Title: "Scaling", Kind: KindChoice, Default: value("diagonal"),
		Help: "What the tests allow the residuals to do while still uncorrelated.",
		Choices: []Choice{
			{"diagonal", "Diagonal: a changing variance"}, {"identity", "Identity: nothing, they are independent"}, {"newey-west", "Newey-West: any dependence"},
		},
	}
}
