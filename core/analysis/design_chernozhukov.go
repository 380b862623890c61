package analysis

func chernozhukovDesign() design {
	draws := drawsOption(250).rare()
	draws.Range = between(19, 9999)
	return design{
		id: "chernozhukov", title: "Testing for a location shift (Chernozhukov)", citation: chernozhukovCitation,
		options: []Option{
			sampleSizeOption(200, 20),
			{
				Name: "effect", Title: "Effect on the spread", Kind: KindNumber, Default: value(0.0), Range: between(-10, 10),
				Help: "How much x scales the error, in y = x + (1 + effect x) e. At 0 the null of a location shift holds.",
			},
			{
				Name: "k", Title: "Resample size factor", Kind: KindNumber, Default: value(10.0), Range: between(0, 100),
				Help: "Each resample has k n^0.4 rows, drawn with replacement, and at most n. With 0 it has n.",
			},
			draws,
		},
	}
}
