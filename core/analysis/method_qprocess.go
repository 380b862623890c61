package analysis

import "tauscope/internal/limit"

const chernozhukovCitation = "Chernozhukov, V. (2002). Inference on quantile regression process, an alternative. MIT Department of Economics Working Paper 02-12."

func qprocessMethod() Method {
	tau := tauOption(grid(2, 18, 20)...)
	tau.Help = "The grid of quantiles over which the hypotheses must hold. Keep it away from tails with few rows."
	return Method{
		ID: "qprocess", Title: "Tests on the quantile process", Field: quantileField,
		Help:    "Tests whether an effect is zero, the same at every quantile, a change of location and scale only, or of one sign throughout.",
		Formula: FormulaShape{Example: "y ~ x + z"},
		Options: []Option{
			{
				Name: "terms", Title: "Terms to test", Kind: KindTerms, Unset: "all but the intercept",
				Help: "The coefficients that the hypotheses are about. Several are tested jointly, and each alone too.",
			},
			tau,
			{
				Name: "bootstrap", Title: "Resampling", Kind: KindChoice, Unset: "pairs, or weighted if over 5% of those draws are singular",
				Help: "How to resample. For a time series choose block, with the rows in order of time.",
				Choices: []Choice{
					{Value: "pairs", Title: "Pairs: n rows with replacement"},
					{Value: "weighted", Title: "Weighted: random weights, never singular"},
					{Value: "m-of-n", Title: "m of n: fewer rows, with replacement"},
					{Value: "subsample", Title: "Subsample: fewer rows, without replacement"},
					{Value: "block", Title: "Block: every run of consecutive rows"},
				},
			},
			Option{
				Name: "size", Title: "Resample size", Kind: KindInteger, Range: between(1, limit.Rows), Unset: "where the critical value is steadiest",
				Help: "The number of rows, or of clusters, in each resample.",
			}.when("bootstrap", "m-of-n", "subsample", "block"),
			drawsOption(499),
			{
				Name: "weight", Title: "Weighting of the quantiles", Kind: KindChoice, Default: value("anderson-darling"), Rare: true,
				Help:    "Anderson-Darling weights divide each departure by its variance, so that noisy quantiles and large units do not dominate.",
				Choices: []Choice{{Value: "anderson-darling", Title: "Anderson-Darling"}, {Value: "identity", Title: "None"}},
			},
			{
				Name: "shift", Title: "Constant of the location test", Kind: KindChoice, Default: value("mean"), Rare: true,
				Help:    "The constant effect that the location test compares the path with.",
				Choices: []Choice{{Value: "mean", Title: "The path's mean"}, {Value: "ols", Title: "The least-squares coefficient"}},
			},
			clusterOption(), weightsOption(), subsetOption(), levelOption(),
		},
		Citations: []string{chernozhukovCitation},
	}
}
