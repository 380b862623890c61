package analysis

import "math"

func kmgmmMethod() Method {
	return Method{
		ID: "kmgmm", Title: "Kaplan-Meier GMM", Field: durationField,
		Help:    "Regresses a right-censored outcome, with instruments if a regressor is endogenous.",
		Formula: FormulaShape{Example: "Surv(log(time), exit) ~ x + w | z + w", Censored: true, Instruments: true},
		Options: []Option{
			{
				Name: "model", Title: "Model", Kind: KindChoice, Default: value("linear"),
				Choices: []Choice{{"linear", "Linear mean"}, {"exponential", "Exponential mean"}, {"quantile", "Linear quantile"}},
				Help:    "What the regressors explain. Give the exponential model the duration itself, not its logarithm.",
			},
			Option{
				Name: "tau", Title: "Quantile", Kind: KindNumber, Default: value(0.5), Range: strictlyBetween(0, 1),
				Help: "The conditional quantile to fit, as a share: 0.5 is the median.",
			}.onlyWhen("model", "quantile"),
			Option{
				Name: "bandwidth", Title: "Bandwidth", Kind: KindNumber, Range: strictlyBetween(0, math.Inf(1)), Unset: "chosen from the data", Rare: true,
				Help: "How much the quantile's moment is smoothed, in the units of the outcome.",
			}.when("model", "quantile"),
			{
				Name: "estimator", Title: "Estimator", Kind: KindChoice, Default: value("2sls"),
				Choices: []Choice{{"2sls", "Two-stage least squares"}, {"two-step", "Two-step optimal"}},
				Help:    "How the moments are weighted. It matters only with more instruments than coefficients.",
			},
			kmgmmErrorsOption(),
			drawsOption(999).when("se", "bootstrap"),
			{
				Name: "strata", Title: "Censoring differs by", Kind: KindExpression, Unset: "one group", Rare: true,
				Help: "A column whose groups each have their own censoring distribution, such as a site or a cohort.",
			},
			clusterOption(), subsetOption(), levelOption(),
		},
		Citations: []string{santAnnaCitation + ", chapter 3."},
	}
}

func kmgmmErrorsOption() Option {
	return Option{
		Name: "se", Title: "Standard errors", Kind: KindChoice, Default: value("plug-in"),
		Choices: []Choice{{"plug-in", "Plug-in sandwich"}, {"jackknife", "Jackknife"}, {"bootstrap", "Pairs bootstrap"}},
		Help:    "All three allow for the estimated Kaplan-Meier weights. The last two refit the model, which is safer in small samples.",
	}
}
