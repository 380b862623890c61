package count

import (
	"fmt"
	"math"
	"slices"

	"tauscope/core/formula"
)

// nearUnit is the persistence past which a fit counts as on the boundary of stationarity.
const nearUnit = 0.995

// doubts returns warnings about a fit that converged.
func doubts(design *formula.Design, options Options, parameters []float64) (warnings []string) {
	if t := slices.IndexFunc(design.Y, func(y float64) bool { return y != math.Round(y) }); t >= 0 {
		warnings = append(warnings, fmt.Sprintf("%s is not a whole number in %s (%v). The estimates and robust errors still hold, "+
			"but the log-likelihood, AIC and BIC depend on its units.", design.Outcome, options.row(t), design.Y[t]))
	}
	dynamic := parameters[design.X.RawMatrix().Cols:]
	if len(dynamic) == 0 {
		if options.Model == GLARMA || options.Model == LogLinear {
			warnings = append(warnings, "With no ar or ma lags this is the static model; give at least one lag to let the past matter.")
		}
		return warnings
	}
	// A shock comes back through the ar lags alone in GLARMA, and through both kinds in the other models, where
	// the ma lags alone also carry the values assumed before the sample.
	persistence, memory := polynomial(options.AR, dynamic), []float64(nil)
	if options.Model != GLARMA {
		persistence, memory = polynomial(slices.Concat(options.AR, options.MA), dynamic), polynomial(options.MA, dynamic[len(options.AR):])
	}
	switch {
	case !decays(persistence, 1) || !decays(memory, 1):
		warnings = append(warnings, "The fit is explosive: with these ar and ma coefficients a shock never dies out, so the errors and tests do not hold. "+
			"Add a trend or seasonal terms, or use fewer lags.")
	case !decays(persistence, nearUnit) || !decays(memory, nearUnit):
		warnings = append(warnings, "The fit is close to the boundary of stationarity: shocks hardly die out, so the errors and tests are doubtful. "+
			"A trend or seasonal terms may be missing.")
	}
	if options.Model == Linear && slices.Min(dynamic) < 0 {
		warnings = append(warnings, "An ar or ma coefficient is negative, which is past the boundary of the linear model: its mean could fall below zero "+
			"outside this sample. The log-linear model allows negative dependence.")
	}
	return warnings
}

// polynomial gathers coefficients by lag: element j belongs to lag j + 1.
func polynomial(lags []int, coefficients []float64) []float64 {
	byLag := make([]float64, slices.Max(append([]int{0}, lags...)))
	for j, lag := range lags {
		byLag[lag-1] += coefficients[j]
	}
	return byLag
}

// decays reports whether an autoregression's shocks shrink faster than rate^t, by running the Levinson recursion
// backwards: every partial autocorrelation must lie inside (-1, 1) (Barndorff-Nielsen and Schou 1973).
func decays(coefficients []float64, rate float64) bool {
	scaled := make([]float64, len(coefficients))
	for j, coefficient := range coefficients {
		scaled[j] = coefficient / math.Pow(rate, float64(j+1))
	}
	for order := len(scaled); order > 0; order-- {
		partial := scaled[order-1]
		if !(math.Abs(partial) < 1) {
			return false
		}
		for j, k := 0, order-2; j <= k; j, k = j+1, k-1 {
			low, high := scaled[j], scaled[k]
			scaled[j], scaled[k] = (low+partial*high)/(1-partial*partial), (high+partial*low)/(1-partial*partial)
		}
	}
	return true
}
