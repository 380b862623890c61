package analysis

func countsDesign() design {
	return design{
		id: "counts", title: "Counts: tests of autocorrelation", citation: santAnnaCounts,
		options: []Option{
			sampleSizeOption(100, 20),
			{
				Name: "process", Title: "Dependence", Kind: KindChoice, Default: value("glarma"),
				Help: "How the past enters the counts. The static model is fitted whatever this is.",
				Choices: []Choice{
					{"glarma", "The last relative error"}, {"latent", "A hidden autoregression"},
					{"loglinear", "The last log count"}, {"inar", "Survivors of the last count"},
				},
			},
			{
				Name: "effect", Title: "Effect", Kind: KindNumber, Default: value(0), Range: strictlyBetween(-1, 1),
				Help: "The strength of the dependence; 0 makes the null true.",
			},
			{
				Name: "family", Title: "Counts", Kind: KindChoice, Default: value("poisson"),
				Help:    "The counts' distribution around their mean.",
				Choices: []Choice{{"poisson", "Poisson"}, {"negbin", "Negative binomial of size 2"}},
			},
			scalingOption(), testLagsOption().rare(),
		},
	}
}
