package analysis

const santAnnaCitation = "Sant'Anna, P. H. C. (2015). Essays on Duration and Count Data Models. Doctoral thesis, Universidad Carlos III de Madrid"

func treatmentMethod() Method {
	return Method{
		ID: "treatment", Title: "Distributional treatment effects", Field: durationField,
		Help:    "Shows where in the distribution of an outcome, censored or not, a treatment acts.",
		Formula: FormulaShape{Example: "Surv(time, event) ~ x + w", Regressors: "Covariates", Censored: true},
		Options: []Option{
			{
				Name: "treatment", Title: "Treatment", Kind: KindExpression, Required: true,
				Help: `The column that marks the treated: 0/1, true/false or text with two levels, or a condition such as arm == "new".`,
			},
			{
				Name: "instrument", Title: "Instrument", Kind: KindExpression, Unset: "none",
				Help: "A binary column that shifts who is treated, such as a random offer. The results are then for compliers.",
			},
			{
				Name: "horizon", Title: "Horizon", Kind: KindNumber, Unset: "as far as the data reach",
				Help: "The value of the outcome past which nothing is reported. An earlier one steadies the average under heavy censoring.",
			},
			treatmentMeanOption(),
			{
				Name: "target", Title: "Effect on", Kind: KindChoice, Default: value("all"), Rare: true,
				Choices: []Choice{{"all", "Everybody"}, {"treated", "The treated"}},
				Help:    "Whose distributions to compare. The treated can be the target only without an instrument.",
			},
			treatmentCensoringOption().rare(),
			seriesOrderOption("the highest up to 3 that the rows can bear"),
			{
				Name: "from", Title: "Only spells longer than", Kind: KindNumber, Unset: "all rows", Rare: true,
				Help: "For a treatment given during the spell: keeps the rows whose outcome is above this value, when it was assigned.",
			},
			{
				Name: "at", Title: "Report the distribution at", Kind: KindNumbers, Unset: "the deciles of the exit times", Rare: true,
				Help: "The values of the outcome for the table of distributions.",
			},
			tauOption(grid(1, 9, 10)...).rare(),
			drawsOption(999).rare(),
			{
				Name: "points", Title: "Points in the tests", Kind: KindInteger, Default: value(2000), Range: between(1, 100_000), Rare: true,
				Help: "The most rows at which the tests compare the arms. With more rows than this, evenly spaced ones are taken.",
			},
			weightsOption(), clusterOption(), subsetOption(), levelOption(),
		},
		Citations: []string{santAnnaCitation + ", chapter 2."},
	}
}

func treatmentMeanOption() Option {
	return Option{
		Name: "mean", Title: "Average", Kind: KindChoice, Default: value("trimmed"),
		Choices: []Choice{{"trimmed", "Trimmed at the horizon"}, {"restricted", "Restricted to the horizon"}},
		Help:    "How an outcome past the horizon counts in the average: as zero (trimmed) or as the horizon (restricted).",
	}
}

func treatmentCensoringOption() Option {
	return Option{
		Name: "censoring", Title: "Censoring", Kind: KindChoice, Default: value("by-group"),
		Choices: []Choice{{"by-group", "May differ between the arms"}, {"pooled", "The same for all rows"}, {"ignore", "Ignored (biased)"}},
		Help:    "Whether each arm has its own censoring distribution. Ignoring censoring takes it for an exit, to show what that costs.",
	}
}

func seriesOrderOption(unset string) Option {
	return Option{
		Name: "order", Title: "Order of the propensity score", Kind: KindInteger, Range: between(1, 10), Unset: unset, Rare: true,
		Help: "The score is a logit on all products of the covariates up to this degree: 1 is linear, 2 adds squares and interactions.",
	}
}
