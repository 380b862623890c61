package analysis

func clusterDesign() design {
	return design{
		id: "cluster", title: "Few, unequal clusters: which errors can be trusted", citation: examCitation,
		options: []Option{
			sampleSizeOption(1000, 4),
			{
				Name: "clusters", Title: "Clusters", Kind: KindInteger, Default: value(13), Range: between(2, 10_000),
				Help: "The number of clusters that the rows fall into.",
			},
			{
				Name: "spread", Title: "Largest over smallest cluster", Kind: KindNumber, Default: value(20), Range: between(1, 10_000),
				Help: "The clusters' sizes grow geometrically, up to this many times the smallest. With 1 they are equal.",
			},
			{
				Name: "rho", Title: "Correlation within clusters", Kind: KindNumber, Default: value(0.3), Range: between(0, 1),
				Help: "The correlation between two rows of one cluster, of the regressor and of the error alike.",
			},
			{
				Name: "effect", Title: "Effect", Kind: KindNumber, Default: value(0), Range: between(-100, 100),
				Help: "The true slope. Each test is of a zero slope, so 0 measures size and any other value power.",
			},
			drawsOption(399).rare(),
			wildMultiplierOption(),
		},
	}
}
