package analysis

import "slices"

func ivMethod() Method {
	estimator := Option{
		Name: "estimator", Title: "Estimator", Kind: KindChoice, Default: value("2sls"),
		Help:    "LIML and Fuller's estimator are less biased than two-stage least squares when the instruments are many or weak.",
		Choices: []Choice{{"2sls", "Two-stage least squares"}, {"liml", "Limited-information maximum likelihood"}, {"fuller", "Fuller"}},
	}
	divisor := Option{
		Name: "divisor", Title: "Divide squared residuals by", Kind: KindChoice, Default: value("n-k"), Rare: true,
		Help:    "The divisor of the residual variance in the coefficients' classical errors.",
		Choices: []Choice{{"n-k", "n - k"}, {"n", "n"}},
	}
	return Method{
		ID: "iv", Title: "Instrumental variables", Field: classicalField,
		Help:      "Estimates the effect of a regressor that is related to the error, using instruments that are not, and tests those instruments.",
		Formula:   FormulaShape{Example: "y ~ x + w | z + w", Instruments: true},
		Options:   slices.Concat([]Option{estimator}, errorOptions(), hypothesisOptions(), []Option{divisor, lawOption(), weightsOption(), subsetOption(), levelOption()}),
		Citations: []string{examCitation},
	}
}
