package run

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/linear"
	"tauscope/internal/display"
)

var ivEstimators = map[string]linear.Estimator{"2sls": linear.TwoStage, "liml": linear.LIML, "fuller": linear.Fuller}

func runIV(ctx context.Context, in *input) (*report.Builder, error) {
	options, err := in.linearOptions()
	if err != nil {
		return nil, err
	}
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	fit, err := linear.IV(ctx, design, linear.IVOptions{
		Options: options, Estimator: ivEstimators[in.options.Text("estimator")], DivideByN: in.options.Text("divisor") == "n",
	})
	if err != nil {
		return nil, err
	}
	r := ivReport{linearReport: newLinearReport(in, &fit.Estimates), design: design, iv: fit}
	r.estimates()
	r.Fit().Row("kappa", fit.Kappa)
	r.Fit().Row("cragg-donald", fit.CraggDonald)
	for _, j := range fit.Endogenous[:min(len(fit.Endogenous), mostLinearSentences)] {
		r.Sayf("If the instruments are unrelated to the error, so that they move %s only through the regressors, one unit more of %s changes it by %s%s; least squares gives %s.",
			design.Outcome, design.Labels[j], display.Number(fit.Coefficients[j]), r.interval(fit.Coefficients[j], fit.SE[j]), display.Number(fit.OLS.Coefficients[j]))
	}
	r.sayFunctions()
	r.diagnostics()
	r.restrictions("restrictions")
	r.estimateTable("least squares", "Least squares, for comparison", &fit.OLS).Detail()
	r.coefficientFigure("Coefficients", shownColumns(design)[0])
	r.residualFigures()
	return r.Builder, nil
}

type ivReport struct {
	*linearReport
	design *formula.Design
	iv     *linear.IVFit
}

func (r ivReport) diagnostics() {
	for place, stage := range r.iv.FirstStages {
		label := r.design.Labels[r.iv.Endogenous[place]]
		r.test("first stage "+label, stage.Excluded)
		r.Fit().Row("partial-r2 "+label, stage.PartialR2)
		if place < mostLinearSentences {
			r.Sayf("The instruments for %s %s.", label, instrumentStrength(stage.F))
		}
	}
	r.test("endogeneity", r.iv.Endogeneity)
	r.test("anderson-rubin", r.iv.AndersonRubin)
	if r.iv.Set != nil {
		r.confidenceSet(r.iv.Endogenous[0])
	} else {
		r.Sayf("By the Anderson-Rubin test, which holds however weak the instruments, a zero effect of the endogenous regressors %s.", r.verdict(r.iv.AndersonRubin))
	}
	r.Sayf("The hypothesis that least squares is consistent %s.", r.verdict(r.iv.Endogeneity))
	if test := r.iv.Overidentification; test != nil {
		r.test("overidentification", *test)
		r.Sayf("The hypothesis that all the instruments point to the same coefficients %s.", r.verdict(*test))
	} else {
		r.Sayf("There are just as many instruments as needed, so their validity cannot be tested.")
	}
	for place, j := range r.iv.Endogenous {
		label := r.design.Labels[j]
		r.estimateTable("first stage "+label, "First stage: "+label+" on the instruments", &r.iv.FirstStages[place].Estimates).Detail()
	}
}

// strongF is a rule of thumb for the first-stage F from which the usual t test can be trusted.
const strongF = 100

func instrumentStrength(f float64) string {
	statistic := " (first-stage F = " + display.Number(f) + ")"
	switch {
	case math.IsNaN(f):
		return "could not be tested for strength"
	case f < linear.WeakF:
		return "are weak" + statistic + ", so the estimate and its usual interval cannot be trusted"
	case f < strongF:
		return "are fairly strong" + statistic + ": the bias should be small, but the usual interval may be somewhat too short"
	}
	return "are strong" + statistic
}

func (r ivReport) confidenceSet(j int) {
	label, level := r.design.Labels[j], display.Percent(r.level)
	t := r.Table("anderson-rubin", "Anderson-Rubin confidence set for "+label, report.IntervalColumns(r.level)...).
		MissingBecause("The Anderson-Rubin set is unbounded, as happens with weak instruments: a missing end is infinite.")
	var pieces []string
	for i, interval := range r.iv.Set.Intervals {
		row := label
		if len(r.iv.Set.Intervals) > 1 {
			row = fmt.Sprintf("%s, part %d", label, i+1)
		}
		t.Row(row, interval[0], interval[1])
		pieces = append(pieces, intervalInWords(interval))
	}
	set := strings.Join(pieces, ", and ")
	if pieces == nil {
		set = "empty"
		t.Row(label)
		r.Warn("The Anderson-Rubin set is empty: the test rejects every value, which speaks against the instruments or the model.")
	}
	r.Sayf("The %s Anderson-Rubin set for %s, which holds however weak the instruments, is %s.", level, label, set)
	r.andersonRubinFigure(j, set)
}

func intervalInWords(interval [2]float64) string {
	switch low, high := math.IsInf(interval[0], 0), math.IsInf(interval[1], 0); {
	case low && high:
		return "every value"
	case low:
		return "everything below " + display.Number(interval[1])
	case high:
		return "everything above " + display.Number(interval[0])
	}
	return display.Number(interval[0]) + " to " + display.Number(interval[1])
}

func (r ivReport) andersonRubinFigure(j int, set string) {
	const steps = 200
	label, estimate := r.design.Labels[j], r.fit.Coefficients[j]
	marks := []float64{estimate, estimate - 3*r.fit.SE[j], estimate + 3*r.fit.SE[j]}
	for _, interval := range r.iv.Set.Intervals {
		marks = append(marks, interval[:]...)
	}
	marks = slices.DeleteFunc(marks, func(x float64) bool { return x-x != 0 })
	margin := (slices.Max(marks) - slices.Min(marks)) / 5
	low, high := slices.Min(marks)-margin, slices.Max(marks)+margin
	curve := analysis.Series{Label: "Statistic", Shape: analysis.Line}
	for i := range steps + 1 {
		value := low + (high-low)*float64(i)/steps
		curve.X, curve.Y = append(curve.X, value), append(curve.Y, r.iv.Set.Statistic(value))
	}
	figure := analysis.Figure{
		ID: "anderson-rubin", Title: "Anderson-Rubin test at each value of " + label,
		Description: "The statistic against the value tested. The confidence set is where it lies below the critical value: " + set + ".",
		X:           analysis.Axis{Label: "Coefficient of " + label}, Y: analysis.Axis{Label: "Statistic"}, Series: []analysis.Series{curve},
		Rules: []analysis.Rule{
			{Label: "Critical value", At: r.iv.AndersonRubin.Critical, Colour: analysis.Grey, Dashed: true},
			{Label: "Estimate", Vertical: true, At: estimate, Colour: 1},
		},
	}
	for _, interval := range r.iv.Set.Intervals {
		figure.Spans = append(figure.Spans, analysis.Span{Label: "Confidence set", From: max(low, interval[0]), To: min(high, interval[1])})
	}
	r.Figure(figure)
}

func ivCost(s size) Cost {
	cost := leastSquaresCost(s)
	fits := 4.0
	if s.options.Text("se") == "cv3" {
		fits += s.clusters / 2
	}
	return Cost{Seconds: fits * cost.Seconds, Bytes: 3 * cost.Bytes}
}
