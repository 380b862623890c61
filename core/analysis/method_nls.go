package analysis

import "slices"

func nlsMethod() Method {
	parameters := []Option{
		{
			Name: "start", Title: "Starting values", Kind: KindNamedNumbers, Required: true,
			Help: "Each parameter's name and first value. Every other name in the formula is a column.",
		},
		{
			Name: "fixed", Title: "Test these values", Kind: KindNamedNumbers, Unset: "no test",
			Help: "Values of some parameters to test, by refitting with them fixed and by the Gauss-Newton regression. The coefficients shown stay unrestricted.",
		},
	}
	return Method{
		ID: "nls", Title: "Nonlinear least squares", Field: classicalField,
		Help:      "Fits a typed formula that is nonlinear in its parameters, and tests their values.",
		Formula:   FormulaShape{Example: "y ~ b1 + b2*x^b3", Arithmetic: true},
		Options:   slices.Concat(parameters, errorOptions(), hypothesisOptions(), []Option{lawOption(), weightsOption(), subsetOption(), levelOption()}),
		Citations: []string{examCitation},
	}
}
