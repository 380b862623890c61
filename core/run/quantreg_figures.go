package run

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/quantile"
	"tauscope/core/table"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

const (
	mostPathFigures = 60
	// fittedLinePoints is the most points on a fitted line: enough for a polynomial to look smooth.
	fittedLinePoints = 200
	mostFittedLines  = 5
)

func (r *quantregReport) addFigures() {
	if r.scatter != nil {
		r.Figure(*r.scatter)
	}
	columns := slopeColumns(r.fit.Design)
	if r.fit.Design.Intercept {
		columns = append(columns, 0)
	}
	if len(columns) > mostPathFigures {
		r.Warnf("Only the first %d of the %s are drawn; the tables have them all.", mostPathFigures, words.Counted(len(columns), "term"))
	}
	for _, j := range columns[:min(len(columns), mostPathFigures)] {
		r.Figure(r.pathFigure(j))
	}
	if len(r.fit.Taus) > 1 && len(slopeColumns(r.fit.Design)) > 0 {
		r.Figure(r.curveFigure())
	}
}

func (r *quantregReport) pathFigure(term int) analysis.Figure {
	label, taus, path := r.fit.Design.Labels[term], r.fit.Taus, r.path(term)
	shape := analysis.Line
	if len(taus) < 3 {
		shape = analysis.Points
	}
	figure := analysis.Figure{
		ID: "path " + label, Title: label, X: analysis.Axis{Label: "Quantile", Range: &[2]float64{0, 1}}, Y: analysis.Axis{Label: "Coefficient"},
		Description: fmt.Sprintf("The coefficient of %s is %s.", label, r.describePath(term)),
		Series:      []analysis.Series{{Label: "Estimate", Shape: shape, X: taus, Y: path}},
	}
	if mean := r.fit.LeastSquares[term]; !math.IsNaN(mean) {
		figure.Rules = append(figure.Rules, analysis.Rule{Label: "Least squares", At: mean, Colour: 1, Dashed: true})
	}
	// An intercept of zero is no hypothesis, and making room for it would flatten the path.
	if term > 0 || !r.fit.Design.Intercept || floats.Min(path) <= 0 && floats.Max(path) >= 0 {
		figure.Rules = append(figure.Rules, report.ZeroLine())
	}
	if r.inference == nil {
		return figure
	}
	pointwise := analysis.Band{Label: display.Percent(r.level) + " pointwise", Shape: shape, X: taus}
	uniform := analysis.Band{Label: display.Percent(r.level) + " uniform", Shape: shape, X: taus, Faint: true}
	for k, estimate := range path {
		margin := r.wald.Critical * r.inference.SE[k][term]
		pointwise.Lower, pointwise.Upper = append(pointwise.Lower, estimate-margin), append(pointwise.Upper, estimate+margin)
		if r.critical != nil {
			lower, upper := r.band(k, term)
			uniform.Lower, uniform.Upper = append(uniform.Lower, lower), append(uniform.Upper, upper)
		}
	}
	if r.critical != nil {
		figure.Bands = append(figure.Bands, uniform)
	}
	figure.Bands = append(figure.Bands, pointwise)
	if verdict := r.describeBand(term); verdict != "" {
		figure.Description += " " + verdict
	}
	return figure
}

// loneColumn returns the numeric column from which all the formula's terms come, or nil if there is no such one.
func loneColumn(frame *formula.Frame) (name string, column *table.Column) {
	regressors := frame.Regressors()
	if len(regressors) != 1 {
		return "", nil
	}
	column, err := frame.Column(regressors[0])
	if err != nil || column.Kind != table.Number { // a formula may use a column with gaps, through is.na
		return "", nil
	}
	return regressors[0], column
}

// fittedLinesFigure draws the fits over the data. It is nil unless the formula's terms all come from one numeric column.
func fittedLinesFigure(frame *formula.Frame, fit *quantile.Regression) *analysis.Figure {
	name, column := loneColumn(frame)
	if column == nil {
		return nil
	}
	design, rows := fit.Design, spacedRows(column.Numbers)
	line := func(label string, coefficients []float64) analysis.Series {
		series := analysis.Series{Label: label, Shape: analysis.Line}
		for _, row := range rows {
			series.X, series.Y = append(series.X, column.Numbers[row]), append(series.Y, floats.Dot(design.X.RawRowView(row), coefficients))
		}
		return series
	}
	figure := &analysis.Figure{
		ID: "fitted", Title: "Fitted quantiles of " + design.Outcome, X: analysis.Axis{Label: name}, Y: analysis.Axis{Label: design.Outcome},
		Series: []analysis.Series{report.Scatter("Data", column.Numbers, design.Y)},
	}
	var drawn []string
	for place, k := range drawnQuantiles(fit.Taus) {
		drawn = append(drawn, display.Exact(fit.Taus[k]))
		series := line("Quantile "+drawn[place], fit.Coefficients[k])
		series.Colour = analysis.Colour(place)
		figure.Series = append(figure.Series, series)
	}
	mean := line("Least squares", fit.LeastSquares)
	mean.Colour, mean.Dashed = analysis.Grey, true
	figure.Series = append(figure.Series, mean)
	figure.Description = fmt.Sprintf("Scatter of %s against %s, with the least-squares fit and the quantile regression at %s.", design.Outcome, name, words.List(drawn))
	return figure
}

// spacedRows returns rows whose values are ascending, spread over the whole range, and include both its ends.
func spacedRows(values []float64) []int {
	low, high := floats.Min(values), floats.Max(values)
	rows := slices.Repeat([]int{-1}, fittedLinePoints)
	for row, value := range values {
		bin := fittedLinePoints - 1
		if value < high {
			bin = min(int((value/2-low/2)/(high/2-low/2)*float64(bin)), bin-1)
		}
		if rows[bin] < 0 || value < values[rows[bin]] {
			rows[bin] = row
		}
	}
	return slices.DeleteFunc(rows, func(row int) bool { return row < 0 })
}

// drawnQuantiles returns the places of all the quantiles or, of many, those nearest the deciles, quartiles and median.
func drawnQuantiles(taus []float64) (places []int) {
	if len(taus) <= mostFittedLines+2 {
		for k := range taus {
			places = append(places, k)
		}
		return places
	}
	for _, target := range [mostFittedLines]float64{0.1, 0.25, 0.5, 0.75, 0.9} {
		places = append(places, nearestQuantile(taus, target))
	}
	return slices.Compact(places)
}

func nearestQuantile(taus []float64, target float64) (place int) {
	for k, tau := range taus {
		if math.Abs(tau-target) < math.Abs(taus[place]-target) {
			place = k
		}
	}
	return place
}
