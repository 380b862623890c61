package analysis

import (
	"math"

	"tauscope/internal/limit"
)

func censoredTreatmentDesign() design {
	return design{
		id: "censored-treatment", title: "Treatment tests under censoring (Sant'Anna)", citation: santAnnaCitation + ", section 2.4.",
		options: []Option{
			sampleSizeOption(100, 30),
			{
				Name: "process", Title: "Process", Kind: KindInteger, Default: value(2), Range: between(1, 4),
				Help: "1: no effect, one censoring. 2: no effect, the treated censored more. 3: the same effect for all. 4: an effect that varies with x.",
			},
			{
				Name: "effect", Title: "Effect", Kind: KindNumber, Default: value(0.0), Range: between(0, 10),
				Help: "Added to the treated mean, beyond the process's own effect. The paper has none.",
			},
			censoredShareOption(),
			treatmentCensoringOption(),
			{
				Name: "horizon", Title: "Horizon", Kind: KindNumber, Range: strictlyBetween(0, math.Inf(1)), Unset: "as far as the data reach", Rare: true,
				Help: "The time past which the tests use nothing. The outcomes have a mean of about 1.6.",
			},
			treatmentMeanOption().rare(),
			seriesOrderOption("2, 3 from n = 300, and 5 from 1,000"),
			{
				Name: "draws", Title: "Draws", Kind: KindInteger, Default: value(199), Range: between(1, limit.Draws), Rare: true,
				Help: "The number of multiplier draws in each sample.",
			},
		},
	}
}

func censoredShareOption() Option {
	return Option{
		Name: "censored", Title: "Share censored", Kind: KindNumber, Default: value(0.3), Range: between(0, 0.7),
		Help: "The expected share of censored rows. The paper has 0, 0.1 and 0.3.",
	}
}
