// Package restriction reads typed restrictions and functions of coefficients, and gives their values, their exact
// derivatives and the Wald statistic. Its types can travel in a job.Task.
package restriction

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/formula"
	"tauscope/core/table"
	"tauscope/internal/expr"
)

// A Function is a function of the coefficients. As a restriction, it is zero under the null.
type Function struct {
	// Label is the text as typed, without spaces.
	Label string
	// Columns are the places of the coefficients that it reads.
	Columns []int

	// A linear function is Constant plus Slopes times those coefficients, and has no Expression.
	Constant float64
	Slopes   []float64

	// Any other has an Expression in Names, with one of Partials for each.
	Expression *expr.Node
	Names      []string
	Partials   []*expr.Node
}

// A List is several functions, or the restrictions of one joint null.
type List []Function

// Equations reads the option "restrictions": equations in the labels of terms. Call Check on the result.
func Equations(texts []string, terms []formula.Term) (List, error) {
	return parseList("restrictions", expr.ParseEquation, texts, terms)
}

// Functions reads the option "functions": expressions in the labels of terms.
func Functions(texts []string, terms []formula.Term) (List, error) {
	return parseList("functions", expr.Parse, texts, terms)
}

// Coefficient is the function that picks out one coefficient.
func Coefficient(label string, column int) Function {
	return Function{Label: label, Columns: []int{column}, Slopes: []float64{1}}
}

func parseList(option string, parse func(string) (*expr.Node, error), texts []string, terms []formula.Term) (List, error) {
	var list List
	for _, text := range texts {
		node, err := parse(text)
		var function Function
		if err == nil {
			function, err = newFunction(node, terms)
		}
		if err != nil {
			return nil, err
		}
		function.Label = expr.Compact(text)
		if slices.ContainsFunc(list, func(earlier Function) bool { return earlier.Label == function.Label }) {
			return nil, fmt.Errorf("option %q: %s is given twice, which is redundant; remove one", option, function.Label)
		}
		list = append(list, function)
	}
	return list, nil
}

func newFunction(typed *expr.Node, terms []formula.Term) (f Function, err error) {
	if f.Expression, err = bindLabels(typed, terms); err != nil {
		return f, err
	}
	for _, name := range f.Expression.Names() {
		term := slices.IndexFunc(terms, func(term formula.Term) bool { return term.Label == name.Name })
		if term < 0 {
			continue // a constant, such as pi
		}
		partial, err := f.Expression.Derive(name.Name)
		if err != nil {
			return f, err
		}
		f.Names, f.Columns, f.Partials = append(f.Names, name.Name), append(f.Columns, terms[term].Column), append(f.Partials, partial)
	}
	if len(f.Names) == 0 {
		return f, typed.Errorf("this names no coefficient; use the labels of the table's rows")
	}
	origin := f.scope(make([]float64, slices.Max(f.Columns)+1))
	if _, err := origin.Numbers(f.Expression); err != nil || !f.affine(f.Expression) {
		return f, err
	}
	linear := Function{Columns: f.Columns, Constant: number(origin, f.Expression)}
	for _, partial := range f.Partials {
		linear.Slopes = append(linear.Slopes, number(origin, partial))
	}
	return linear, nil
}

// affine reports whether the node is a constant plus constant multiples of coefficients.
func (f *Function) affine(node *expr.Node) bool {
	constant := func(node *expr.Node) bool { return !slices.ContainsFunc(f.Names, node.Mentions) }
	switch node = node.Bare(); {
	case constant(node) || node.Kind == expr.Name:
		return true
	case node.Kind == expr.Unary && node.Name != "!":
		return f.affine(node.Args[0])
	case node.Is("+"), node.Is("-"), node.Is("*") && constant(node.Args[0]), (node.Is("*") || node.Is("/")) && constant(node.Args[1]):
		return f.affine(node.Args[0]) && f.affine(node.Args[1])
	}
	return false
}

// Linear reports whether the function is linear in the coefficients.
func (f *Function) Linear() bool { return f.Expression == nil }

// At returns the function's value at the coefficients b, and writes its derivatives into gradient unless that is nil.
// What is undefined at b is NaN. A linear function allocates nothing.
func (f *Function) At(b, gradient []float64) float64 {
	clear(gradient)
	if f.Linear() {
		value := f.Constant
		for j, column := range f.Columns {
			value += f.Slopes[j] * b[column]
			if gradient != nil {
				gradient[column] = f.Slopes[j]
			}
		}
		return value
	}
	scope := f.scope(b)
	for j := 0; j < len(f.Columns) && gradient != nil; j++ {
		gradient[f.Columns[j]] = number(scope, f.Partials[j])
	}
	return number(scope, f.Expression)
}

func (f *Function) scope(b []float64) *expr.Scope {
	scope := &expr.Scope{Noun: "coefficient", Columns: make([]*table.Column, len(f.Names))}
	for j, name := range f.Names {
		scope.Columns[j] = expr.Scalar(name, b[f.Columns[j]])
	}
	return scope
}

func number(scope *expr.Scope, node *expr.Node) float64 {
	values, err := scope.Numbers(node)
	if err != nil || math.IsInf(values[0], 0) {
		return math.NaN()
	}
	return values[0]
}

// Linear reports whether all the functions are linear.
func (l List) Linear() bool {
	return !slices.ContainsFunc(l, func(f Function) bool { return !f.Linear() })
}

// Values returns each function's value at b.
func (l List) Values(b []float64) []float64 {
	values := make([]float64, len(l))
	for i := range l {
		values[i] = l[i].At(b, nil)
	}
	return values
}

// Jacobian returns each function's gradient at b.
func (l List) Jacobian(b []float64) [][]float64 {
	rows := make([][]float64, len(l))
	for i := range l {
		rows[i] = make([]float64, len(b))
		l[i].At(b, rows[i])
	}
	return rows
}

// dependentShare is the part of a gradient, left by the earlier ones, below which it is their combination.
const dependentShare = 1e-11

// Check refuses restrictions that are undefined at the estimates b, or that repeat or contradict one another there.
func (l List) Check(b []float64) error {
	rows := l.Jacobian(b)
	for i, row := range rows {
		if math.IsNaN(l[i].At(b, nil)) || floats.HasNaN(row) {
			return fmt.Errorf(`option "restrictions": %s is undefined at the estimates; rewrite it without the division, root or logarithm at fault`, l[i].Label)
		}
	}
	equilibrate(rows)
	for i, row := range rows {
		length := floats.Norm(row, 2)
		if length == 0 {
			return fmt.Errorf(`option "restrictions": %s does not change with the coefficients; correct or remove it`, l[i].Label)
		}
		for _, earlier := range slices.Repeat(rows[:i], 2) {
			floats.AddScaled(row, -floats.Dot(earlier, row), earlier)
		}
		left := floats.Norm(row, 2)
		if left <= dependentShare*length {
			return fmt.Errorf(`option "restrictions": %s is collinear with the restrictions before it, so it is redundant or contradicts them; remove it`, l[i].Label)
		}
		floats.Scale(1/left, row)
	}
	return nil
}

// equilibrate scales each column to a largest entry of one, so that the coefficients' units do not matter.
func equilibrate(rows [][]float64) {
	for j := 0; len(rows) > 0 && j < len(rows[0]); j++ {
		size := math.SmallestNonzeroFloat64
		for _, row := range rows {
			size = max(size, math.Abs(row[j]))
		}
		for _, row := range rows {
			row[j] /= size
		}
	}
}
