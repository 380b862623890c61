package analysis

import "tauscope/internal/limit"

func kmgmmDesign() design {
	return design{
		id: "kmgmm", title: "Instruments with a censored outcome (Sant'Anna)", citation: santAnnaCitation + ", section 3.5.",
		options: []Option{
			sampleSizeOption(300, 20),
			{
				Name: "process", Title: "Process", Kind: KindInteger, Default: value(1), Range: between(1, 3),
				Help: "1: errors of equal spread. 2: a spread that grows with x. 3: censoring that depends on x, which the method assumes away.",
			},
			{
				Name: "effect", Title: "Effect", Kind: KindNumber, Default: value(0.0), Range: between(-1, 10),
				Help: "Added to the slope of 1. The paper has none.",
			},
			censoredShareOption(),
			kmgmmErrorsOption(),
			{
				Name: "draws", Title: "Draws", Kind: KindInteger, Default: value(199), Range: between(2, limit.Draws), Rare: true,
				Help: "The number of resamples in each sample, for bootstrap errors.",
			},
		},
	}
}
