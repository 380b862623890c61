package analysis

func censoredqrMethod() Method {
	return Method{
		ID: "censoredqr", Title: "Censored quantile regression", Field: quantileField,
		Help:    "Fits a quantile of an outcome that is cut off at a known limit, such as hours worked at zero or top-coded earnings.",
		Formula: FormulaShape{Example: "hours ~ education + age"},
		Options: append([]Option{
			tauOption(0.5),
			{
				Name: "left", Title: "Censored from below at", Kind: KindNumber, Unset: "0, unless an upper limit is given",
				Help: "The value that the outcome shows whenever it would be lower.",
			},
			{
				Name: "right", Title: "Censored from above at", Kind: KindNumber, Unset: "no upper limit",
				Help: "The value that the outcome shows whenever it would be higher. Give a lower or an upper limit, not both.",
			},
			{
				Name: "estimator", Title: "Estimator", Kind: KindChoice, Default: value("smoothed"),
				Help: "The smoothed estimator has bootstrap-t inference. Powell's needs no bandwidth. Horowitz's is biased where many fits are near the limit.",
				Choices: []Choice{
					{Value: "smoothed", Title: "Smoothed, on the rows clear of the limit"},
					{Value: "powell", Title: "Powell's, unsmoothed"},
					{Value: "horowitz", Title: "Horowitz's, as in the paper"},
				},
			},
			smoothingBandwidthOption().when("estimator", "smoothed", "horowitz"),
		}, bootstrapTOptions()...),
		Citations: []string{
			"Powell, J. L. (1984). Least absolute deviations estimation for the censored regression model. Journal of Econometrics 25, 303-325.",
			horowitzCitation,
		},
	}
}
