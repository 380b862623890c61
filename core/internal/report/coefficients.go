package report

import (
	"math"

	"tauscope/core/analysis"
	"tauscope/core/internal/infer"
	"tauscope/internal/display"
)

// EstimateColumns heads an estimate and its standard error.
func EstimateColumns() []analysis.Column {
	return []analysis.Column{{ID: "estimate", Title: "Estimate"}, {ID: "se", Title: "Std. error"}}
}

// IntervalColumns heads a pointwise interval.
func IntervalColumns(level float64) []analysis.Column {
	return []analysis.Column{{ID: "lower", Title: "Lower " + display.Percent(level)}, {ID: "upper", Title: "Upper " + display.Percent(level)}}
}

// BandColumns heads a uniform band.
func BandColumns() []analysis.Column {
	return []analysis.Column{{ID: "band-lower", Title: "Band lower"}, {ID: "band-upper", Title: "Band upper"}}
}

// CoefficientColumns heads what Wald.Values returns: estimate, se, t, p, lower, upper.
func CoefficientColumns(level float64) []analysis.Column {
	return append(append(EstimateColumns(), analysis.Column{ID: "t", Title: "t"}, analysis.Column{ID: "p", Title: "p"}), IntervalColumns(level)...)
}

// Wald makes the usual inference from an estimate and its standard error.
type Wald struct {
	df float64
	// Critical is the multiple of the standard error on each side of an interval.
	Critical float64
}

// NewWald uses the t law with df degrees of freedom, which may be infer.Normal.
func NewWald(level, df float64) Wald {
	return Wald{df: df, Critical: infer.TwoSidedCritical(level, df)}
}

// Values returns the cells under CoefficientColumns. With a zero standard error, t and p are missing.
func (w Wald) Values(estimate, se float64) []float64 {
	t := estimate / se
	if se == 0 {
		t = math.NaN()
	}
	return []float64{estimate, se, t, infer.TwoSidedP(t, w.df), estimate - w.Critical*se, estimate + w.Critical*se}
}
