// Package quantile estimates how regressors move each quantile of an outcome's conditional distribution.
//
// Fit solves the regressions exactly, at any number of quantiles. Its result gives standard errors and uniform bands
// by resampling or from a density estimate. The package also holds tests on the whole quantile process, and the
// smoothed and censored estimators. It takes a formula.Design and knows nothing of files, tables or figures.
package quantile
