package formula

import "gonum.org/v1/gonum/mat"

// A Design is what an estimator takes: an outcome and a matrix of regressors, all finite.
// Only Y and X are required of a Design made by hand.
type Design struct {
	Y []float64
	// Event marks the observed exits of a right-censored outcome. It is nil for an ordinary one.
	Event []bool
	// X has one row per element of Y and full column rank. Its rows are stored one after another, without gaps.
	X *mat.Dense
	// Z holds the columns after the bar, exogenous regressors included, with full column rank. It is nil without a bar.
	Z *mat.Dense
	// Weights are positive sampling weights, or nil.
	Weights []float64
	// Intercept reports whether the first column of X is the constant.
	Intercept bool

	// Outcome is the left side as typed, without spaces.
	Outcome string
	// Labels and InstrumentLabels name the columns of X and Z.
	Labels, InstrumentLabels []string
	// Terms lists every column that the formula asked for, in order, including those left out of X.
	Terms []Term
}

// A Term is one row of a table of coefficients.
type Term struct {
	Label string
	// Column is the term's place in X, or -1 if it was left out as collinear with earlier terms.
	Column int
}
