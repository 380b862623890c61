package linear

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/table"
	"tauscope/internal/expr"
	"tauscope/internal/nearest"
)

// A curve is a nonlinear model's mean function, with its exact derivatives. Its values are weighted.
type curve struct {
	sample
	columns    []*table.Column
	mean       *expr.Node
	parameters []string
	partials   []*expr.Node
}

func newCurve(model Model, start map[string]float64) (*curve, error) {
	parts, err := expr.ParseFormula(model.Formula)
	if err != nil {
		return nil, err
	}
	c := &curve{columns: model.Columns, mean: parts.Right}
	if c.sample, err = newSample(model.Y, model.Weights); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(model.Columns, func(column *table.Column) bool { return expr.Length(column) != len(model.Y) }) {
		return nil, errors.New("each column must have one value per outcome")
	}
	var names []string
	for _, name := range c.mean.Names() {
		names = append(names, name.Name)
		if _, given := start[name.Name]; !given {
			continue
		}
		partial, err := c.mean.Derive(name.Name)
		if err != nil {
			return nil, err
		}
		c.parameters, c.partials = append(c.parameters, name.Name), append(c.partials, partial)
	}
	if err := checkNames("start", start, names); err != nil {
		return nil, err
	}
	if len(c.parameters) == 0 {
		return nil, errors.New(`the formula has no parameter; give each one's first value in the option "start"`)
	}
	if len(c.y) < len(c.parameters) {
		return nil, fmt.Errorf("there are fewer rows (%d) than parameters (%d); use more rows, or fewer parameters", len(c.y), len(c.parameters))
	}
	return c, nil
}

// checkNames refuses an option's entry whose name is not among the known ones.
func checkNames(option string, given map[string]float64, known []string) error {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(known, name) {
			return fmt.Errorf("option %q: %q is not a parameter of the formula; remove it, or did you mean %q?", option, name, nearest.Name(name, known))
		}
	}
	return nil
}

// evaluate returns one value per row.
func (c *curve) evaluate(node *expr.Node, b []float64) ([]float64, error) {
	scope := expr.Scope{Noun: "column or parameter"}
	for j, name := range c.parameters {
		scope.Columns = append(scope.Columns, expr.Scalar(name, b[j]))
	}
	scope.Columns = append(scope.Columns, c.columns...)
	values, err := scope.Numbers(node)
	if err != nil {
		return nil, err
	}
	if values = slices.Repeat(values, len(c.y)/len(values)); c.scale != nil {
		floats.Mul(values, c.scale)
	}
	return values, nil
}

// A point is a value of the parameters with its residuals, and the derivatives of the fit by each parameter.
type point struct {
	b, residuals []float64
	ssr          float64
	jacobian     [][]float64
}

// An UndefinedError says that the model or its derivative has no finite value at the starting values.
type UndefinedError struct {
	// Row is the first row at fault, and Parameter the one whose derivative is undefined, if any.
	Row       int
	Parameter string
}

func (e *UndefinedError) Error() string {
	what := "the formula"
	if e.Parameter != "" {
		what = "the formula's derivative by " + e.Parameter
	}
	return what + " is undefined or too large at the starting values"
}

// largestValue keeps sums of squares finite.
const largestValue = 1e140

func firstUndefined(values []float64) int {
	return slices.IndexFunc(values, func(x float64) bool { return !(-largestValue < x && x < largestValue) })
}

// at returns the point without its derivatives.
func (c *curve) at(b []float64) (*point, error) {
	fitted, err := c.evaluate(c.mean, b)
	if err != nil {
		return nil, err
	}
	if row := firstUndefined(fitted); row >= 0 {
		return nil, &UndefinedError{Row: row}
	}
	residuals := floats.SubTo(fitted, c.y, fitted)
	return &point{b: b, residuals: residuals, ssr: dot(residuals, residuals)}, nil
}

// differentiate adds the derivatives by the given parameters.
func (c *curve) differentiate(p *point, parameters []int) error {
	p.jacobian = nil
	for _, j := range parameters {
		column, err := c.evaluate(c.partials[j], p.b)
		if err != nil {
			return err
		}
		if row := firstUndefined(column); row >= 0 {
			return &UndefinedError{Row: row, Parameter: c.parameters[j]}
		}
		p.jacobian = append(p.jacobian, column)
	}
	return nil
}
