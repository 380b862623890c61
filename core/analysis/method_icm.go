package analysis

const bierensGintherCitation = "Bierens, H. J. and Ginther, D. K. (2001). Integrated conditional moment testing of quantile regression models. " +
	"Empirical Economics 26, 307-324."

func icmMethod() Method {
	return Method{
		ID: "icm", Title: "Is the quantile model right? (ICM test)", Field: quantileField,
		Help:    "Tests whether a quantile regression has the right functional form, against every alternative, and shows where it misfits.",
		Formula: FormulaShape{Example: "log(wage) ~ education + experience + I(experience^2)"},
		Options: []Option{
			{
				Name: "tau", Title: "Quantile", Kind: KindNumbers, Default: value([]float64{0.5}), Range: strictlyBetween(0, 1), MaxLength: 1,
				Help: "The quantile whose model is tested, as a share: 0.5 is the median.",
			},
			{
				Name: "c", Title: "Frequency ranges", Kind: KindNumbers, Default: value([]float64{1, 5, 10}), Range: strictlyBetween(0, 1000), MaxLength: 10,
				Help: "Each value gives one test. A small c looks for broad, smooth misfit, and a large c for local misfit.",
			},
			drawsOption(999),
			{
				Name: "instruments", Title: "Instruments", Kind: KindExpressions, Unset: "the untransformed columns of the right side", Rare: true,
				Help: "The variables along which to look for misfit. Add one that is not in the model to test whether it was wrongly left out.",
			},
			subsetOption(), levelOption(),
		},
		Citations: []string{bierensGintherCitation},
	}
}
