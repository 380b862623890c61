package formula

import (
	"slices"

	"tauscope/core/table"
	"tauscope/internal/expr"
)

// A Selection says which rows an analysis uses. Each field holds expressions in the table's columns.
type Selection struct {
	// Subset keeps the rows where it is true.
	Subset string
	// Weights gives the sampling weights; rows with weight zero are dropped.
	Weights string
	// Also lists further variables, such as a cluster, that each row must have.
	Also []string
}

// A Frame is a formula's variables on the rows that have all of them.
type Frame struct {
	// Rows lists the table's rows that are used, in order.
	Rows []int
	// Dropped counts the rows with a missing value or zero weight. Rows outside the subset do not count.
	Dropped int
	// Warnings say what was dropped and why. Design adds to them.
	Warnings []string

	data  *table.Table
	scope expr.Scope
	parts expr.Formula
	// variables holds everything that a used row must have, evaluated on all the table's rows, as R does.
	variables               []*variable
	outcome, event, weights *variable
	right, instruments      *side
}

type variable struct {
	node  *expr.Node
	label string
	value *table.Column
	// poly is set if the variable stands for several columns, each a function of value.
	poly *polynomial
}

// Frame evaluates the formula's variables and selects the rows.
func (f *Formula) Frame(data *table.Table, selection Selection) (*Frame, error) {
	frame := &Frame{data: data, parts: f.parts}
	frame.scope = expr.Scope{Columns: data.Columns, Used: func(c *table.Column) { frame.warn(c.Warnings...) }, Warn: func(doubt string) { frame.warn(doubt) }}
	frame.warn(data.Warnings...)
	if err := frame.addOutcome(); err != nil {
		return nil, err
	}
	var err error
	if frame.right, err = frame.addSide(f.parts.Right, frame.otherColumns(f.parts.Right)); err != nil {
		return nil, err
	}
	if f.parts.Instruments != nil {
		// After the bar a dot stands for the regressors, as in R's ivreg.
		if frame.instruments, err = frame.addSide(f.parts.Instruments, frame.right.terms); err != nil {
			return nil, err
		}
	}
	for _, expression := range selection.Also {
		if _, err := frame.addExpression(expression); err != nil {
			return nil, err
		}
	}
	if selection.Weights != "" {
		if frame.weights, err = frame.addExpression(selection.Weights); err != nil {
			return nil, err
		}
	}
	if err := frame.selectRows(selection.Subset); err != nil {
		return nil, err
	}
	return frame, nil
}

func (f *Frame) warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(f.Warnings, warning) {
			f.Warnings = append(f.Warnings, warning)
		}
	}
}

// find returns the variable that node spells, or nil.
func (f *Frame) find(node *expr.Node) *variable {
	label := node.Label()
	for _, v := range f.variables {
		if v.label == label {
			return v
		}
	}
	return nil
}

func (f *Frame) evaluate(node *expr.Node) (*variable, error) {
	if known := f.find(node); known != nil && known.poly == nil {
		return &variable{node: node, label: known.label, value: known.value}, nil
	}
	value, err := f.scope.Eval(node)
	if err != nil {
		return nil, err
	}
	return &variable{node: node, label: node.Label(), value: spread(value, f.data.Rows)}, nil
}

func (f *Frame) add(node *expr.Node) (*variable, error) {
	v, err := f.evaluate(node)
	if err == nil && f.find(node) == nil {
		f.variables = append(f.variables, v)
	}
	return v, err
}

func (f *Frame) addExpression(expression string) (*variable, error) {
	node, err := expr.Parse(expression)
	if err != nil {
		return nil, err
	}
	return f.add(node)
}

func (f *Frame) addOutcome() error {
	outcome := f.parts.Outcome
	if outcome == nil {
		return nil
	}
	if outcome.Kind == expr.Call && outcome.Name == "Surv" {
		args, err := outcome.Arguments("time", "event")
		if err != nil {
			return err
		}
		if f.event, err = f.add(args[1]); err != nil {
			return err
		}
		outcome = args[0]
	}
	var err error
	f.outcome, err = f.add(outcome)
	return err
}

func (f *Frame) addSide(node *expr.Node, dot []term) (*side, error) {
	s, err := expandSide(node, dot)
	if err != nil {
		return nil, err
	}
	f.warn(s.warnings...)
	for _, t := range s.terms {
		for _, part := range t {
			if part.Kind == expr.Call && part.Name == "poly" {
				err = f.addPolynomial(part)
			} else {
				_, err = f.add(part)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

// otherColumns is the meaning of a dot in node: every named column that the outcome does not use.
func (f *Frame) otherColumns(node *expr.Node) []term {
	if !slices.ContainsFunc(node.Names(), func(name *expr.Node) bool { return name.Typed() == "." }) {
		return nil
	}
	taken := f.columnsOf(f.parts.Outcome)
	var others []term
	for _, column := range f.data.Columns {
		switch name := expr.QuoteName(column.Name); {
		case slices.Contains(taken, column):
		case column.Unnamed:
			f.warn("The dot leaves out " + name + ", which has no name in the file; add it to the formula if it is a variable.")
		default:
			others = append(others, term{{Kind: expr.Name, Name: column.Name, Source: name, End: len(name)}})
		}
	}
	return others
}

// columnsOf returns the table's columns that the nodes name, each once.
func (f *Frame) columnsOf(nodes ...*expr.Node) []*table.Column {
	var columns []*table.Column
	for _, node := range nodes {
		if node == nil {
			continue
		}
		for _, name := range node.Names() {
			if column := f.scope.Find(name.Name); column != nil && !slices.Contains(columns, column) {
				columns = append(columns, column)
			}
		}
	}
	return columns
}

// Line is the number that a spreadsheet shows beside the i-th row used.
func (f *Frame) Line(i int) int { return f.data.Line(f.Rows[i]) }

// Regressors returns the untransformed columns that the right side names, each as an expression.
func (f *Frame) Regressors() []string {
	var names []string
	for _, column := range f.columnsOf(slices.Concat(f.right.terms...)...) {
		names = append(names, expr.QuoteName(column.Name))
	}
	return names
}
