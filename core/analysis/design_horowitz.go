package analysis

func horowitzDesign() design {
	draws := drawsOption(99).rare()
	draws.Range = between(19, 9999)
	return design{
		id: "horowitz", title: "Bootstrap tests in median regression (Horowitz)", citation: horowitzCitation,
		options: []Option{
			sampleSizeOption(50, 10),
			{
				Name: "errors", Title: "Errors", Kind: KindChoice, Default: value("normal"), Help: "The law of u in y = 1 + x + u.",
				Choices: []Choice{
					{Value: "normal", Title: "Normal, with variance 2"},
					{Value: "t3", Title: "Student's t(3), with variance 2"},
					{Value: "heteroskedastic", Title: "Normal, with a spread that grows with x"},
				},
			},
			{
				Name: "bandwidth", Title: "Bandwidth", Kind: KindNumber, Range: strictlyBetween(0, 1000), Unset: "each sample's rule of thumb, and a curve over bandwidths",
				Help: "The bandwidth of the smoothed loss, and of the density estimate in the unsmoothed test.",
			},
			{
				Name: "effect", Title: "Distance from the null", Kind: KindNumber, Default: value(0.0), Range: between(-100, 100),
				Help: "The null is that the slope is 1 + effect. The true slope is 1, so at 0 the null holds.",
			},
			draws,
		},
	}
}
