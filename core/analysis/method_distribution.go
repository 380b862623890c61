package analysis

func distributionMethod() Method {
	return Method{
		ID: "distribution", Title: "One distribution", Field: sampleField,
		Help:      "Shows one column's distribution, with bootstrap errors for its quantiles and an interval for its mean.",
		Formula:   FormulaShape{Example: "income ~ 1", NoRegressors: true},
		Options:   []Option{tauOption(0.1, 0.25, 0.5, 0.75, 0.9), drawsOption(999), weightsOption(), subsetOption(), levelOption()},
		Citations: []string{examCitation},
	}
}
