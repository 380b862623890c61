// Package duration estimates distributional treatment effects and GMM models when the outcome may be right-censored
// (Sant'Anna 2015, chapters 2 and 3). An ordinary outcome is the case with no censored row.
//
// All inference follows one rule. Each estimator is written with a weight on every row, which also enters the
// Kaplan-Meier weights and the propensity score. A row's influence is the derivative by its weight, a standard error
// is the root of the influences' summed squares, and a multiplier draw is the derivative along a random direction.
//
// Rows are put in one canonical order first, so shuffling them changes no estimate and no draw.
package duration
