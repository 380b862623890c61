package run

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/analysis"
	"tauscope/core/distribution"
	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/table"
	"tauscope/internal/display"
	"tauscope/internal/expr"
	"tauscope/internal/words"
)

// Past these counts a table of descriptives is no longer readable.
const (
	mostGroups = 100
	mostLevels = 50
)

func describeCost(s size) Cost {
	const secondsPerRow, typicalColumns = 1e-6, 5
	return Cost{Seconds: secondsPerRow * typicalColumns * s.rows, Bytes: 100 * s.rows}
}

// A described is the statistics of one variable, or of one level's 0/1 indicator, in one group.
type described struct {
	label, group          string
	n                     int
	mean, sd, least, most float64
	// quartiles is nil for an indicator.
	quartiles []float64
}

// runDescribe describes each variable on all the rows that have it, so that a gap in one costs the others nothing.
func runDescribe(_ context.Context, in *input) (*report.Builder, error) {
	variables, err := in.describedVariables(in.parts.Right)
	if err != nil {
		return nil, err
	}
	everyone, err := in.frameOf("~ 1")
	if err != nil {
		return nil, err
	}
	in.frame = everyone
	b := in.report()
	var rows []described
	for _, variable := range variables {
		frame, err := in.frameOf("~ 1", variable.Typed())
		if err != nil {
			return nil, err
		}
		b.Warn(frame.Warnings...)
		more, err := in.describe(frame, variable)
		if err != nil {
			return nil, err
		}
		rows = append(rows, more...)
	}
	descriptivesTable(b, rows)
	sayDescriptives(b, rows, len(everyone.Rows))
	return b, nil
}

// describedVariables lists the variables of a sum, in which a dot is every column.
func (in *input) describedVariables(node *expr.Node) ([]*expr.Node, error) {
	switch {
	case node.Is("+"):
		left, err := in.describedVariables(node.Args[0])
		if err != nil {
			return nil, err
		}
		right, err := in.describedVariables(node.Args[1])
		right = slices.DeleteFunc(right, func(repeat *expr.Node) bool {
			return slices.ContainsFunc(left, func(first *expr.Node) bool { return first.Label() == repeat.Label() })
		})
		return append(left, right...), err
	case node.Typed() == ".":
		var all []*expr.Node
		for _, column := range in.data.Columns {
			name, err := expr.Parse(expr.QuoteName(column.Name))
			if err != nil {
				return nil, err
			}
			all = append(all, name)
		}
		return all, nil
	case node.Kind == expr.Binary || node.Kind == expr.Number:
		return nil, node.Errorf("describe takes columns joined by +, as in ~ a + b; put arithmetic inside I()")
	}
	return []*expr.Node{node}, nil
}

func (in *input) describe(frame *formula.Frame, variable *expr.Node) ([]described, error) {
	groups := formula.Groups{Codes: make([]int, len(frame.Rows)), Levels: []string{""}}
	weights := slices.Repeat([]float64{1}, len(frame.Rows))
	column, err := frame.Column(variable.Typed())
	if err == nil && in.options.Has("group") {
		groups, err = frame.Groups(in.options.Text("group"))
	}
	if err == nil && in.options.Has("weights") {
		weights, err = frame.Numbers(in.options.Text("weights"))
	}
	if err == nil && column.Kind != table.Text {
		_, err = frame.Numbers(variable.Typed()) // refuses sizes too extreme to square
	}
	switch {
	case err != nil:
		return nil, err
	case len(groups.Levels) > mostGroups:
		return nil, refuse("group", "%s has %s values, past the limit of %d groups; group by something coarser, such as cut(%[1]s, 5)",
			in.options.Text("group"), words.Count(len(groups.Levels)), mostGroups)
	case len(column.Levels) > mostLevels:
		return nil, variable.Errorf("%s has %s different texts, past the limit of %d to describe; leave it out", column.Name, words.Count(len(column.Levels)), mostLevels)
	}
	var rows []described
	for level := range max(1, len(column.Levels)) {
		label, samples := column.Name, make([]distribution.Sample, len(groups.Levels))
		if column.Kind == table.Text {
			label += "[" + column.Levels[level] + "]"
		}
		for i, group := range groups.Codes {
			samples[group].Values, samples[group].Weights = append(samples[group].Values, valueAt(column, level, i)), append(samples[group].Weights, weights[i])
		}
		for group, sample := range samples {
			row, err := describeSample(sample, column.Kind == table.Text || column.Kind == table.Logical)
			if err != nil {
				return nil, err
			}
			row.label, row.group = label, groups.Levels[group]
			rows = append(rows, row)
		}
	}
	return rows, nil
}

// valueAt is a row's number or, in a text column, whether it has the level.
func valueAt(column *table.Column, level, row int) float64 {
	switch {
	case column.Kind != table.Text:
		return column.Numbers[row]
	case int(column.Codes[row]) == level:
		return 1
	}
	return 0
}

func describeSample(sample distribution.Sample, isIndicator bool) (described, error) {
	fit, err := distribution.Estimate(sample, distribution.Options{Taus: []float64{0.25, 0.5, 0.75}})
	if err != nil {
		return described{}, err
	}
	row := described{n: len(sample.Values), mean: fit.Mean}
	if isIndicator {
		return row, nil
	}
	squares := 0.0
	for i, x := range sample.Values {
		squares += sample.Weights[i] * (x - fit.Mean) * (x - fit.Mean)
	}
	row.sd = math.Sqrt(squares / floats.Sum(sample.Weights) * float64(row.n) / float64(row.n-1))
	row.least, row.most, row.quartiles = floats.Min(sample.Values), floats.Max(sample.Values), fit.Quantiles
	return row, nil
}

func descriptivesTable(b *report.Builder, rows []described) {
	t := b.Table("descriptives", "Descriptive statistics", []analysis.Column{
		{ID: "n", Title: "Rows"}, {ID: "mean", Title: "Mean"}, {ID: "sd", Title: "Std. dev."}, {ID: "min", Title: "Min"},
		{ID: "q1", Title: "25%"}, {ID: "median", Title: "Median"}, {ID: "q3", Title: "75%"}, {ID: "max", Title: "Max"},
	}...).MissingBecause("A single row has no standard deviation.").Note("Each variable is described on all the rows that have it.")
	if slices.ContainsFunc(rows, func(row described) bool { return row.quartiles == nil }) {
		t.Note("For a level or a condition, the mean is the share of rows that have it.")
	}
	for _, row := range rows {
		values := []float64{float64(row.n), row.mean}
		if row.quartiles != nil {
			values = slices.Concat(values, []float64{row.sd, row.least}, row.quartiles, []float64{row.most})
		}
		t.Row(strings.TrimSuffix(row.label+" | "+row.group, " | "), values...)
	}
}

// sayDescriptives words the first variable, in each of the first few groups.
func sayDescriptives(b *report.Builder, rows []described, n int) {
	const mostSaid = 6
	var clauses []string
	for _, row := range rows[:min(len(rows), mostSaid)] {
		if row.label != rows[0].label {
			break
		}
		clause := "a share of " + display.Percent(row.mean)
		if row.quartiles != nil {
			clause = fmt.Sprintf("mean %s and median %s", display.Number(row.mean), display.Number(row.quartiles[1]))
		}
		clauses = append(clauses, strings.TrimSuffix(clause+" in group "+row.group, " in group "))
	}
	b.Sayf("The data has %s; %s has %s.", words.Counted(n, "row"), rows[0].label, strings.Join(clauses, "; "))
}
