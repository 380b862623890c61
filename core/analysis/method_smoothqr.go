package analysis

import "slices"

const horowitzCitation = "Horowitz, J. L. (1996). Bootstrap methods for median regression models. Working paper, University of Iowa."

func smoothqrMethod() Method {
	return Method{
		ID: "smoothqr", Title: "Smoothed quantile regression", Field: quantileField,
		Help:      "Fits a quantile with a smoothed loss, for which bootstrap-t tests and intervals stay accurate in small samples.",
		Formula:   FormulaShape{Example: "y ~ x + z"},
		Options:   slices.Concat([]Option{tauOption(0.5), smoothingBandwidthOption()}, bootstrapTOptions()),
		Citations: []string{horowitzCitation},
	}
}

func smoothingBandwidthOption() Option {
	return Option{
		Name: "bandwidth", Title: "Bandwidth", Kind: KindNumbers, Range: strictlyBetween(0, 1e100), Unset: "a rule of thumb on the residuals",
		Help: "How far on each side of the fit the loss is smoothed, in the outcome's units. Give one value, or one per quantile.",
	}
}

// bootstrapTOptions are the options of inference that smoothqr and censoredqr share.
func bootstrapTOptions() []Option {
	return []Option{
		drawsOption(999),
		{
			Name: "restrictions", Title: "Restrictions to test", Kind: KindEquations, Unset: "none",
			Help: "Equations in the terms, tested jointly, such as income = 1. Put a term that is not a plain name in backticks.",
		},
		{
			Name: "interval", Title: "Intervals", Kind: KindChoice, Default: value("symmetric"), Rare: true,
			Help:    "Symmetric intervals have the more accurate coverage; equal-tailed ones follow a skewed distribution.",
			Choices: []Choice{{Value: "symmetric", Title: "Symmetric"}, {Value: "equal-tailed", Title: "Equal-tailed"}},
		},
		subsetOption(), levelOption(),
	}
}
