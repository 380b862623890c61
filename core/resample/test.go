package resample

// Test is the outcome of a hypothesis test, whether its law comes from theory or from draws.
// A field that does not apply is NaN.
type Test struct {
	Statistic float64
	// DF and DF2 are the degrees of freedom of a chi-square, t or F law.
	DF, DF2 float64
	// Critical is the value past which the statistic rejects, at the confidence level asked for.
	Critical float64
	P        float64
	// Draws is the statistic's resampled distribution, or nil where the law comes from theory.
	Draws []float64
}
