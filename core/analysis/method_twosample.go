package analysis

func twoSampleMethod() Method {
	return Method{
		ID: "two-sample", Title: "Two samples compared", Field: sampleField,
		Help:      "Tests whether two groups have the same distribution, and shows where they differ.",
		Formula:   FormulaShape{Example: "income ~ group", Regressors: "Group"},
		Options:   []Option{drawsOption(999), weightsOption(), subsetOption(), levelOption()},
		Citations: []string{examCitation},
	}
}
