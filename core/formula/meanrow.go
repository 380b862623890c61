package formula

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/expr"
	"tauscope/internal/nearest"
	"tauscope/internal/words"
)

// MeanRow returns the weighted mean of the rows of the frame's design, had some of the table's columns the same value
// in every row. Each setting gives one, as `education = 12` or `region = south` does. With all the regressors set it
// is the design's row at those values; with none, the design's own mean.
func (f *Frame) MeanRow(design *Design, settings []string) ([]float64, error) {
	if len(settings) == 0 {
		return columnMeans(design), nil
	}
	values, err := f.parseSettings(settings)
	if err != nil {
		return nil, err
	}
	columns, err := f.products(f.right)
	if err != nil {
		return nil, err
	}
	changed := map[*variable]*variable{}
	var row []float64
	for j, column := range columns {
		if design.Terms[j].Column < 0 {
			continue
		}
		column = slices.Clone(column)
		for k, part := range column {
			if changed[part.variable] == nil {
				if changed[part.variable], err = f.under(part.variable, values); err != nil {
					return nil, err
				}
			}
			column[k].variable = changed[part.variable]
		}
		sum, total := 0.0, 0.0
		for i, tableRow := range f.Rows {
			sum, total = sum+design.weight(i)*column.at(tableRow), total+design.weight(i)
		}
		row = append(row, sum/total)
	}
	return row, nil
}

func (d *Design) weight(row int) float64 {
	if d.Weights == nil {
		return 1
	}
	return d.Weights[row]
}

func columnMeans(design *Design) []float64 {
	_, terms := design.X.Dims()
	means, total := make([]float64, terms), 0.0
	for i := range design.Y {
		weight := design.weight(i)
		for j, x := range design.X.RawRowView(i) {
			means[j] += weight * x
		}
		total += weight
	}
	for j := range means {
		means[j] /= total
	}
	return means
}

// parseSettings gives each column that is set its number or, for text, the code of its level.
func (f *Frame) parseSettings(settings []string) (map[*table.Column]float64, error) {
	values, regressors := map[*table.Column]float64{}, f.columnsOf(slices.Concat(f.right.terms...)...)
	for _, setting := range settings {
		afterName := 0
		if strings.HasPrefix(setting, "`") {
			afterName = 1 + strings.IndexByte(setting[1:], '`')
		}
		rest, value, found := strings.Cut(setting[afterName:], "=")
		name, value := strings.Trim(setting[:afterName]+rest, "` "), strings.TrimSpace(strings.TrimPrefix(value, "="))
		if !found || value == "" {
			return nil, fmt.Errorf("%q does not give a column a value; write it like education = 12", setting)
		}
		column := f.scope.Find(name)
		if len(regressors) == 0 {
			return nil, fmt.Errorf("the formula has no regressors, so %q cannot be set; leave it out", name)
		}
		if !slices.Contains(regressors, column) {
			return nil, fmt.Errorf("%q is not among the formula's columns (%s); did you mean %s?", name, words.List(f.Regressors()), nearest.Name(name, f.Regressors()))
		}
		if _, twice := values[column]; twice {
			return nil, fmt.Errorf("%q is set twice; keep one value, and repeat the analysis for the other", name)
		}
		var err error
		if values[column], err = f.parseValue(column, value); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (f *Frame) parseValue(column *table.Column, text string) (float64, error) {
	if column.Kind == table.Text {
		text = strings.Trim(text, `"'`)
		code := slices.Index(column.Levels, text)
		if code < 0 {
			return 0, fmt.Errorf("%q is not a value of %s; did you mean %q?", text, column.Name, nearest.Name(text, column.Levels))
		}
		return float64(code), nil
	}
	if bare := strings.Trim(text, `"'`); column.Kind == table.Date && !strings.Contains(text, "(") {
		text = "as.Date(" + expr.QuoteText(bare) + ")"
	}
	node, err := expr.Parse(text)
	if err != nil {
		return 0, fmt.Errorf("%q is not a value for %s; write a number", text, column.Name)
	}
	numbers, err := f.scope.Numbers(node)
	if err != nil || len(numbers) != 1 || !isFinite(numbers[0]) {
		return 0, fmt.Errorf("%q is not one value for %s; write a number, or a summary such as median(%s)", text, column.Name, expr.QuoteName(column.Name))
	}
	return numbers[0], nil
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// under returns a variable as it would be if some columns had the given values. The changed rows are evaluated
// behind the table's own, so that factors keep their levels.
func (f *Frame) under(v *variable, values map[*table.Column]float64) (*variable, error) {
	var scope expr.Scope
	for _, column := range f.columnsOf(v.node) {
		scope.Columns = append(scope.Columns, followedBy(column, values))
	}
	node := v.node
	if v.poly != nil {
		node = v.poly.x
	}
	both, err := scope.Eval(f.withSummariesFixed(node))
	if err != nil {
		return nil, err
	}
	both = spread(both, 2*f.data.Rows)
	value := &table.Column{Kind: v.value.Kind, Levels: v.value.Levels}
	if value.Kind != table.Text {
		numbers, err := expr.AsNumbers(node, both)
		if err != nil {
			return nil, err
		}
		value.Numbers = numbers[f.data.Rows:]
		if slices.ContainsFunc(f.Rows, func(row int) bool { return !isFinite(value.Numbers[row]) }) {
			return nil, fmt.Errorf("%s is undefined at those values; choose others", v.label)
		}
		return &variable{node: v.node, label: v.label, value: value, poly: v.poly}, nil
	}
	codes := map[string]int32{}
	for _, code := range f.usedLevels(v) {
		codes[v.value.Levels[code]] = code
	}
	value.Codes = make([]int32, f.data.Rows)
	for _, row := range f.Rows {
		known := false
		if code := both.Codes[f.data.Rows+row]; code >= 0 {
			value.Codes[row], known = codes[both.Levels[code]]
		}
		if !known {
			return nil, fmt.Errorf("at those values %s has a level that no row used has; choose values that occur", v.label)
		}
	}
	return &variable{node: v.node, label: v.label, value: value}, nil
}

// followedBy returns a column twice over, the second time with its value from values, if it has one.
func followedBy(column *table.Column, values map[*table.Column]float64) *table.Column {
	twice := *column
	twice.Numbers, twice.Codes = slices.Repeat(column.Numbers, 2), slices.Repeat(column.Codes, 2)
	if value, set := values[column]; set {
		for i := len(column.Numbers); i < len(twice.Numbers); i++ {
			twice.Numbers[i] = value
		}
		for i := len(column.Codes); i < len(twice.Codes); i++ {
			twice.Codes[i] = int32(value)
		}
	}
	return &twice
}

// withSummariesFixed returns a copy of node in which mean(x) and the like are the numbers that the table gives them.
func (f *Frame) withSummariesFixed(node *expr.Node) *expr.Node {
	like := func(kind expr.Kind, name string, args ...*expr.Node) *expr.Node {
		changed := *node
		changed.Kind, changed.Name, changed.Args = kind, name, args
		return &changed
	}
	if node.Kind == expr.Call && node.Name == "scale" {
		x := node.Args[0]
		return f.withSummariesFixed(like(expr.Binary, "/", like(expr.Binary, "-", x, like(expr.Call, "mean", x)), like(expr.Call, "sd", x)))
	}
	if node.Kind == expr.Call && len(f.columnsOf(node)) > 0 {
		if value, err := f.scope.Eval(node); err == nil && len(value.Numbers) == 1 {
			number := like(expr.Number, "")
			number.Value = value.Numbers[0]
			return number
		}
	}
	fixed := like(node.Kind, node.Name)
	for _, arg := range node.Args {
		fixed.Args = append(fixed.Args, f.withSummariesFixed(arg))
	}
	return fixed
}
