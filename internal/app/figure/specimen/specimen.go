// Package specimen holds made-up figures of every shape, for the tests of all that draws them.
package specimen

import (
	"math"
	"math/rand/v2"

	"tauscope/core/analysis"
)

// All returns one figure of each kind.
func All() []analysis.Figure {
	return []analysis.Figure{Path(), Scatter(), Steps(), Histogram(), Coefficients(), Correlogram(), TimeSeries(400)}
}

func sequence(count int, value func(i float64) float64) analysis.Numbers {
	values := make(analysis.Numbers, count)
	for i := range values {
		values[i] = value(float64(i))
	}
	return values
}

func around(label string, s analysis.Series, half float64, faint bool) analysis.Band {
	return analysis.Band{
		Label: label, Shape: s.Shape, Colour: s.Colour, Faint: faint, X: s.X,
		Lower: sequence(len(s.Y), func(i float64) float64 { return s.Y[int(i)] - half }),
		Upper: sequence(len(s.Y), func(i float64) float64 { return s.Y[int(i)] + half }),
	}
}

// Path is the line tau squared at 19 quantiles, with bands of 0.1 and 0.2 on each side.
func Path() analysis.Figure {
	path := analysis.Series{
		Label: "Estimate", Shape: analysis.Line,
		X: sequence(19, func(i float64) float64 { return (i + 1) / 20 }),
		Y: sequence(19, func(i float64) float64 { return (i + 1) * (i + 1) / 400 }),
	}
	return analysis.Figure{
		ID: "path education", Title: "education", Description: "The coefficient rises with the quantile.",
		X: analysis.Axis{Label: "Quantile", Range: &[2]float64{0, 1}}, Y: analysis.Axis{Label: "Coefficient"},
		Series: []analysis.Series{path},
		Bands:  []analysis.Band{around("95% uniform band", path, 0.2, true), around("95% pointwise", path, 0.1, false)},
		Rules:  []analysis.Rule{{Colour: analysis.Grey}, {Label: "Least squares", At: 0.4, Colour: 1, Dashed: true}},
	}
}

// Scatter is a cloud of points under three fitted lines.
func Scatter() analysis.Figure {
	random := rand.New(rand.NewPCG(1, 1))
	x := sequence(1500, func(float64) float64 { return 5000 + 40000*random.Float64()*random.Float64() })
	y := sequence(1500, func(i float64) float64 { return x[int(i)] * (0.5 + 0.1*random.NormFloat64()) })
	fig := analysis.Figure{
		ID: "fit", Title: "Food spending and income", Description: "Spending fans out as income grows.",
		X: analysis.Axis{Label: "income"}, Y: analysis.Axis{Label: "food"},
		Series: []analysis.Series{{Label: "Households", Shape: analysis.Points, Colour: analysis.Grey, X: x, Y: y}},
	}
	for i, name := range []string{"τ = 0.1", "τ = 0.5", "τ = 0.9"} {
		slope := 0.372 + 0.128*float64(i)
		fig.Series = append(fig.Series, analysis.Series{
			Label: name, Shape: analysis.Line, Colour: analysis.Colour(i), X: analysis.Numbers{5000, 45000}, Y: analysis.Numbers{5000 * slope, 45000 * slope},
		})
	}
	return fig
}

// Steps is two distribution functions, one with a band, and a span.
func Steps() analysis.Figure {
	weeks := sequence(30, func(i float64) float64 { return i })
	treated := analysis.Series{Label: "Treated", Shape: analysis.Step, X: weeks, Y: sequence(30, func(i float64) float64 { return 1 - math.Exp(-i/8) })}
	control := analysis.Series{Label: "Control", Shape: analysis.Step, Colour: 1, X: weeks, Y: sequence(30, func(i float64) float64 { return 1 - math.Exp(-i/14) })}
	return analysis.Figure{
		ID: "distributions", Title: "Distributions with and without treatment", Description: "The treated leave sooner.",
		X: analysis.Axis{Label: "weeks"}, Y: analysis.Axis{Label: "Share", Range: &[2]float64{0, 1}},
		Series: []analysis.Series{treated, control}, Bands: []analysis.Band{around("", treated, 0.06, false)},
		Spans: []analysis.Span{{Label: "Band excludes zero", From: 4, To: 17}},
	}
}

// Histogram is a bootstrap distribution with a statistic on it.
func Histogram() analysis.Figure {
	return analysis.Figure{
		ID: "test", Title: "Bootstrap distribution", Description: "The statistic lies in the tail.",
		X: analysis.Axis{Label: "Statistic"}, Y: analysis.Axis{Label: "Density"},
		Series: []analysis.Series{{
			Label: "Draws under the null", Shape: analysis.Bars,
			X: sequence(24, func(i float64) float64 { return (i + 0.5) / 4 }), Y: sequence(24, func(i float64) float64 { return (i + 0.5) / 4 * math.Exp(-i/4) }),
		}},
		Rules: []analysis.Rule{{Label: "Critical value", Vertical: true, At: 4.7, Colour: analysis.Grey, Dashed: true}, {Label: "Observed", Vertical: true, At: 5.4, Colour: 1}},
	}
}

// Coefficients has whiskers over categories with long names.
func Coefficients() analysis.Figure {
	estimates := analysis.Series{Label: "Estimate", Shape: analysis.Points, X: analysis.Numbers{0, 1, 2, 3, 4}, Y: analysis.Numbers{3e-5, -2e-5, 1e-5, math.NaN(), 4e-5}}
	return analysis.Figure{
		ID: "coefficients", Title: "Coefficients of a regression whose title is much too long for a single line of a panel", Description: "Three of four are positive.",
		X:      analysis.Axis{Categories: []string{"factor(region of residence at sixteen)north", "education", "I(experience^2)", "a<b & c", "ethnicity:education"}},
		Y:      analysis.Axis{Label: "Estimate"},
		Series: []analysis.Series{estimates}, Bands: []analysis.Band{around("95% interval", estimates, 1.5e-5, false)}, Rules: []analysis.Rule{{Colour: analysis.Grey}},
	}
}

// Correlogram is two sets of stems.
func Correlogram() analysis.Figure {
	lags := sequence(8, func(i float64) float64 { return i + 1 })
	return analysis.Figure{
		ID: "correlogram", Title: "Correlogram", Description: "The autocorrelations die out.",
		X: analysis.Axis{Label: "Lag"}, Y: analysis.Axis{Label: "Autocorrelation"},
		Series: []analysis.Series{
			{Label: "Raw", Shape: analysis.Stems, X: lags, Y: sequence(8, func(i float64) float64 { return math.Pow(-0.7, i+1) })},
			{Label: "Transformed", Shape: analysis.Points, Colour: 1, X: lags, Y: sequence(8, func(i float64) float64 { return math.Pow(-0.5, i+1) })},
		},
		Rules: []analysis.Rule{{Colour: analysis.Grey}},
	}
}

// TimeSeries is a wide figure of noisy counts and their mean, with a gap.
func TimeSeries(periods int) analysis.Figure {
	random := rand.New(rand.NewPCG(2, 2))
	time := sequence(periods, func(i float64) float64 { return i + 1 })
	mean := sequence(periods, func(i float64) float64 { return 20 + 8*math.Sin(i/15) })
	counts := sequence(periods, func(i float64) float64 { return math.Round(mean[int(i)] + 3*random.NormFloat64()) })
	for i := periods / 2; i < periods/2+periods/20; i++ {
		mean[i] = math.NaN()
	}
	return analysis.Figure{
		ID: "fitted", Title: "Observed and fitted", Description: "The fit follows the season.", Wide: true,
		X: analysis.Axis{Label: "Period"}, Y: analysis.Axis{Label: "Count"},
		Series: []analysis.Series{{Label: "Observed", Shape: analysis.Line, Colour: analysis.Grey, X: time, Y: counts}, {Label: "Fitted", Shape: analysis.Line, X: time, Y: mean}},
	}
}
