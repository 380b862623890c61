package run

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/core/lab"
	"tauscope/core/quantile"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// singleReport presents the fits of smoothqr and censoredqr.
type singleReport struct {
	design *formula.Design
	// quantity is what the quantiles are of.
	quantity string
	fits     []singleFit
	options  quantile.BootstrapTOptions
	// The rest is set for a censored outcome; censoring is a sentence on it.
	limit        *quantile.CensoredOptions
	censoredRows int
	censoring    string
}

func (f singleFit) label() string { return "tau=" + display.Exact(f.Tau) }

// suffix tells a quantile's rows and figures from the others', where there are several.
func (r singleReport) suffix(fit singleFit) string {
	if len(r.fits) == 1 {
		return ""
	}
	return " " + fit.label()
}

func (r singleReport) build(b *report.Builder) *report.Builder {
	for _, fit := range r.fits {
		for _, warning := range slices.Concat(fit.Warnings, fit.tests.Warnings) {
			if len(r.fits) > 1 {
				warning = "At " + fit.label() + ": " + warning
			}
			b.Warn(warning)
		}
		r.sayFinding(b, fit)
		r.coefficients(b, fit)
		r.attach(b, fit)
	}
	r.restrictions(b)
	r.goodness(b)
	if r.limit != nil {
		b.Sayf("%s", r.censoring)
		b.Fit().Row("censored", float64(r.censoredRows))
	}
	r.figures(b)
	return b
}

// sayFinding speaks of the term with the largest t ratio, and names the others that differ from zero.
func (r singleReport) sayFinding(b *report.Builder, fit singleFit) {
	lead := r.leadingColumn(fit)
	test := fit.tests.Terms[lead]
	sentence := fmt.Sprintf("At conditional quantile %s of %s, the coefficient of %s is %s",
		display.Exact(fit.Tau), r.quantity, r.design.Labels[lead], display.Number(fit.Coefficients[lead]))
	if !math.IsNaN(test.P) {
		sentence += fmt.Sprintf(" (%s interval %s to %s, %s)", display.Percent(r.options.Level),
			display.Number(test.Lower), display.Number(test.Upper), display.PClause(test.P, len(test.Draws)))
	}
	b.Sayf("%s.", sentence)
	var others []string
	for _, j := range slopeColumns(r.design) {
		if j != lead && lab.Rejects(fit.tests.Terms[j].P, r.options.Level) {
			others = append(others, r.design.Labels[j])
		}
	}
	if len(others) > 0 && len(r.fits) == 1 {
		b.Sayf("Also different from zero at the %s level: %s.", display.Percent(1-r.options.Level), briefList(others))
	}
	if wald := fit.tests.Wald; wald != nil && !math.IsNaN(wald.P) {
		verdict := "not rejected"
		if lab.Rejects(wald.P, r.options.Level) {
			verdict = "rejected"
		}
		b.Sayf("The null that %s is %s there (%s).", words.List(r.options.Restrictions), verdict, display.PClause(wald.P, len(wald.Draws)))
	}
}

func (r singleReport) leadingColumn(fit singleFit) int {
	columns := slopeColumns(r.design)
	lead := columns[0]
	for _, j := range columns {
		if math.Abs(fit.tests.Terms[j].T) > math.Abs(fit.tests.Terms[lead].T) {
			lead = j
		}
	}
	return lead
}

func (r singleReport) coefficients(b *report.Builder, fit singleFit) {
	columns := slices.Concat(report.EstimateColumns(),
		[]analysis.Column{{ID: "t", Title: "t"}, {ID: "critical", Title: "Critical t"}, {ID: "p", Title: "p"}},
		report.IntervalColumns(r.options.Level), []analysis.Column{{ID: "p-asymptotic", Title: "Asymptotic p"}})
	t := b.Table("coefficients "+fit.label(), "Coefficients at quantile "+display.Exact(fit.Tau), columns...).
		MissingBecause("Where a standard error is zero or missing, so are the tests. Powell's estimator needs at least two draws for one.")
	t.Terms(r.design.Terms, func(j int) []float64 {
		test := fit.tests.Terms[j]
		return []float64{fit.Coefficients[j], test.SE, test.T, test.Critical, test.P, test.Lower, test.Upper, test.PAsymptotic}
	})
	draws, shape := len(fit.tests.Draws), "symmetric"
	if r.options.EqualTailed {
		shape = "equal-tailed"
	}
	t.ResampledP(draws)
	switch {
	case draws == 0:
		t.Note("Without draws, critical values, p values and intervals come from the normal law.")
	case fit.Covariance == nil:
		t.Note(fmt.Sprintf("Standard errors and %s tests and intervals from %s.", shape, words.Counted(draws, "pairs draw")))
	default:
		t.Note(fmt.Sprintf("Sandwich standard errors; %s bootstrap-t tests and intervals from %s.", shape, words.Counted(draws, "pairs draw")))
	}
}

func (r singleReport) restrictions(b *report.Builder) {
	if len(r.options.Restrictions) == 0 {
		return
	}
	t := b.Tests("tests", "Wald test of "+words.List(r.options.Restrictions), r.options.Level).
		MissingBecause("The restrictions could not be tested, because their covariance is singular or missing.")
	for _, fit := range r.fits {
		t.Test("restrictions"+r.suffix(fit), *fit.tests.Wald)
		t.Test("restrictions asymptotic"+r.suffix(fit), *fit.tests.WaldAsymptotic)
	}
}

func (r singleReport) goodness(b *report.Builder) {
	t := b.Table("goodness", "Objective and bandwidth",
		analysis.Column{ID: "objective", Title: "Objective"}, analysis.Column{ID: "bandwidth", Title: "Bandwidth"}, analysis.Column{ID: "rows", Title: "Rows with weight"})
	for _, fit := range r.fits {
		bandwidth := fit.Bandwidth
		if bandwidth == 0 {
			bandwidth = report.None()
		}
		t.Row(fit.label(), fit.Objective, bandwidth, float64(fit.Rows))
		if r.limit != nil {
			b.Sayf("At quantile %s, %s have a fit clear of the limit and carry weight.", display.Exact(fit.Tau), words.Counted(fit.Rows, "row"))
		}
	}
}

func (r singleReport) fitted(fit singleFit) []float64 {
	fitted := make([]float64, len(r.design.Y))
	for i := range fitted {
		fitted[i] = floats.Dot(r.design.X.RawRowView(i), fit.Coefficients)
	}
	return fitted
}

func (r singleReport) attach(b *report.Builder, fit singleFit) {
	if draws := fit.tests.Draws; len(draws) > 0 {
		b.Attach(func() analysis.Attachment {
			attachment := analysis.Attachment{ID: "draws " + fit.label(), Title: "Bootstrap coefficients at " + fit.label(), Columns: r.design.Labels}
			for _, draw := range draws {
				attachment.Rows = append(attachment.Rows, draw)
			}
			return attachment
		})
	}
	if covariance := fit.tests.Covariance; covariance != nil {
		b.Attach(func() analysis.Attachment {
			attachment := analysis.Attachment{ID: "covariance " + fit.label(), Title: "Covariance at " + fit.label(), Columns: r.design.Labels, Labels: r.design.Labels}
			for j := range r.design.Labels {
				attachment.Rows = append(attachment.Rows, mat.Row(nil, j, covariance))
			}
			return attachment
		})
	}
	b.Attach(func() analysis.Attachment {
		attachment := analysis.Attachment{ID: "fitted " + fit.label(), Title: "Fitted values at " + fit.label(), Columns: []string{r.design.Outcome, "fitted", "residual"}}
		for i, fitted := range r.fitted(fit) {
			attachment.Rows = append(attachment.Rows, []float64{r.design.Y[i], fitted, r.design.Y[i] - fitted})
		}
		return attachment
	})
}

// mostBandwidthFigures keeps a model with many dummies from burying its other figures.
const mostBandwidthFigures = 12

func (r singleReport) figures(b *report.Builder) {
	middle := r.fits[len(r.fits)/2]
	if r.limit != nil {
		b.Figure(r.censoringFigure(middle))
	}
	columns := slopeColumns(r.design)
	if slices.ContainsFunc(r.fits, func(fit singleFit) bool { return len(fit.curve) > 0 }) {
		for _, j := range columns[:min(len(columns), mostBandwidthFigures)] {
			b.Figure(r.bandwidthFigure(j))
		}
	}
	lead := r.leadingColumn(middle)
	if test := middle.tests.Terms[lead]; len(test.Draws) > 0 {
		shown := resample.Test{Statistic: test.T, Critical: math.Copysign(test.Critical, test.T), P: test.P, Draws: test.Draws}
		b.Figure(report.TestFigure("test "+r.design.Labels[lead], "Bootstrap t ratios of "+r.design.Labels[lead]+r.suffix(middle), shown))
	}
	for _, fit := range r.fits {
		if wald := fit.tests.Wald; wald != nil && len(wald.Draws) > 0 {
			b.Figure(report.TestFigure("test restrictions"+r.suffix(fit), "Wald test of the restrictions"+r.suffix(fit), *wald))
		}
	}
}

func (r singleReport) bandwidthFigure(j int) analysis.Figure {
	label := r.design.Labels[j]
	figure := analysis.Figure{
		ID: "bandwidth " + label, Title: label + " against the bandwidth", X: analysis.Axis{Label: "Bandwidth"}, Y: analysis.Axis{Label: "Coefficient"},
	}
	critical := infer.TwoSidedCritical(r.options.Level, infer.Normal)
	low, high := math.Inf(1), math.Inf(-1)
	for colour, fit := range r.fits {
		line := analysis.Series{Label: "Estimate", Shape: analysis.Line, Colour: analysis.Colour(colour)}
		band := analysis.Band{Label: "Asymptotic " + display.Percent(r.options.Level) + " interval", Shape: analysis.Line, Colour: line.Colour, Faint: true}
		for _, point := range fit.curve {
			estimate, margin := point.Coefficients[j], critical*point.SE[j]
			line.X, line.Y = append(line.X, point.Bandwidth), append(line.Y, estimate)
			band.X, band.Lower, band.Upper = line.X, append(band.Lower, estimate-margin), append(band.Upper, estimate+margin)
			low, high = min(low, estimate), max(high, estimate)
		}
		used := analysis.Series{Label: "Bandwidth used", Shape: analysis.Points, Colour: line.Colour, X: []float64{fit.Bandwidth}, Y: []float64{fit.Coefficients[j]}}
		if len(r.fits) > 1 {
			line.Label, band.Label, used.Label = fit.label(), fit.label(), fit.label() // one entry of the legend each
		}
		figure.Series, figure.Bands = append(figure.Series, line, used), append(figure.Bands, band)
	}
	figure.Description = fmt.Sprintf("The coefficient of %s stays between %s and %s as the bandwidth goes from a quarter of the one used to three times it.",
		label, display.Number(low), display.Number(high))
	return figure
}

func (r singleReport) censoringFigure(fit singleFit) analysis.Figure {
	fitted, limit := r.fitted(fit), r.limit.Limit
	low, high := floats.Min(fitted), floats.Max(fitted)
	line := analysis.Series{Label: "Quantile " + display.Exact(fit.Tau), Shape: analysis.Line, X: []float64{low, min(max(limit, low), high), high}}
	for _, x := range line.X {
		if x > limit == r.limit.Above {
			x = limit
		}
		line.Y = append(line.Y, x)
	}
	return analysis.Figure{
		ID: "censoring", Title: r.design.Outcome + " against its fitted quantile", X: analysis.Axis{Label: "Fitted quantile before censoring"}, Y: analysis.Axis{Label: r.design.Outcome},
		Description: "The outcome against the fitted quantile, which is cut off at the limit. Only rows whose fit is clear of the limit inform the coefficients. " + r.censoring,
		Series:      []analysis.Series{report.Scatter("Rows", fitted, r.design.Y), line},
	}
}
