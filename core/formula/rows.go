package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/expr"
	"tauscope/internal/words"
)

// selectRows keeps the rows inside the subset that have every variable and a positive weight.
func (f *Frame) selectRows(subset string) error {
	f.Rows = make([]int, f.data.Rows)
	for i := range f.Rows {
		f.Rows[i] = i
	}
	var causes []string
	if subset != "" {
		if err := f.applySubset(subset, &causes); err != nil {
			return err
		}
	}
	f.dropMissing(f.variables, &causes)
	if f.weights != nil {
		if err := f.dropWeightless(&causes); err != nil {
			return err
		}
	}
	switch {
	case len(f.Rows) == 0 && f.Dropped == 0:
		return errors.New("the table has no rows")
	case len(f.Rows) == 0:
		return fmt.Errorf("no rows are left: %s; leave those columns out, or check how the file marks missing values", strings.Join(causes, "; "))
	case f.Dropped == 1:
		f.warn("1 row was dropped: " + strings.Join(causes, "; ") + ".")
	case f.Dropped > 1:
		f.warn(words.Counted(f.Dropped, "row") + " were dropped: " + strings.Join(causes, "; ") + ".")
	}
	for _, v := range f.variables {
		if err := f.checkDefined(v); err != nil {
			return err
		}
	}
	return nil
}

func (f *Frame) applySubset(subset string, causes *[]string) error {
	node, err := expr.Parse(subset)
	if err != nil {
		return err
	}
	condition, err := f.evaluate(node)
	if err != nil {
		return err
	}
	if err := f.checkDefined(condition); err != nil {
		return err
	}
	// A row whose condition is missing might belong to the subset, so it counts as dropped.
	f.dropMissing([]*variable{condition}, causes)
	keep, err := f.zeroOne(condition, "a subset must be a condition, such as "+condition.label+" > 0")
	if err != nil {
		return err
	}
	kept := f.Rows[:0]
	for i, row := range f.Rows {
		if keep[i] {
			kept = append(kept, row)
		}
	}
	if f.Rows = kept; len(kept) == 0 && f.data.Rows > 0 {
		return node.Errorf("no rows meet the subset %s; widen it", node.Typed())
	}
	return nil
}

// dropMissing drops the rows that lack one of the variables, and adds a cause for each column at fault.
func (f *Frame) dropMissing(variables []*variable, causes *[]string) {
	incomplete := make([]bool, f.data.Rows)
	for _, v := range variables {
		var missing []int
		for _, row := range f.Rows {
			if v.value.Missing(row) {
				incomplete[row], missing = true, append(missing, row)
			}
		}
		for _, column := range f.columnsOf(v.node) {
			if slices.ContainsFunc(missing, column.Missing) {
				f.blame(causes, expr.QuoteName(column.Name), column, f.Rows)
			}
		}
		// An expression, such as cut(), can be missing where its columns are not.
		for _, column := range f.columnsOf(v.node) {
			missing = slices.DeleteFunc(missing, column.Missing)
		}
		f.blame(causes, v.label, v.value, missing)
	}
	f.drop(func(row int) bool { return incomplete[row] })
}

func (f *Frame) blame(causes *[]string, name string, column *table.Column, rows []int) {
	count, first := countRows(rows, column.Missing)
	if count == 0 {
		return
	}
	cause := fmt.Sprintf("%s is missing in %s (first at line %d)", name, words.Counted(count, "row"), f.data.Line(first))
	if !slices.Contains(*causes, cause) {
		*causes = append(*causes, cause)
	}
}

func countRows(rows []int, holds func(row int) bool) (count, first int) {
	for _, row := range rows {
		if holds(row) {
			if count++; count == 1 {
				first = row
			}
		}
	}
	return count, first
}

func (f *Frame) drop(unwanted func(row int) bool) {
	before := len(f.Rows)
	f.Rows = slices.DeleteFunc(f.Rows, unwanted)
	f.Dropped += before - len(f.Rows)
}

func (f *Frame) dropWeightless(causes *[]string) error {
	weights, err := expr.AsNumbers(f.weights.node, f.weights.value)
	if err != nil {
		return err
	}
	if count, first := countRows(f.Rows, func(row int) bool { return weights[row] < 0 && !math.IsInf(weights[row], 0) }); count > 0 {
		return f.weights.node.Errorf("weights cannot be negative, but %s is in %s, first at line %d (%v); correct them, or leave them out with a subset",
			f.weights.label, words.Counted(count, "row"), f.data.Line(first), weights[first])
	}
	weightless := func(row int) bool { return weights[row] == 0 }
	if count, _ := countRows(f.Rows, weightless); count > 0 {
		*causes = append(*causes, fmt.Sprintf("the weight %s is zero in %s", f.weights.label, words.Counted(count, "row")))
		f.drop(weightless)
	}
	return nil
}

// checkDefined refuses a variable that is infinite or undefined in a used row.
func (f *Frame) checkDefined(v *variable) error {
	count, first := countRows(f.Rows, func(row int) bool { return undefined(v.value, row) })
	if count == 0 {
		return nil
	}
	refusal := v.node.Errorf("%s is infinite or undefined in %s, first at line %d; correct them, or leave them out with the option subset",
		v.label, words.Counted(count, "row"), f.data.Line(first))
	if refusal.Subset = f.guard(v.node, first); refusal.Subset != "" {
		refusal.Message += ": " + refusal.Subset
	}
	return refusal
}

// guard returns a condition that keeps out the innermost cause of node being undefined in a row, or "".
func (f *Frame) guard(node *expr.Node, row int) string {
	for _, arg := range node.Args {
		if part, err := f.evaluate(arg); err == nil && undefined(part.value, row) {
			return f.guard(arg, row)
		}
	}
	switch {
	case node.Is("/"), node.Is("%%"), node.Is("%/%"):
		return node.Args[1].Typed() + " != 0"
	case node.Is("^"):
		return node.Args[0].Typed() + " > 0"
	case node.Kind == expr.Name:
		return "is.finite(" + node.Typed() + ")"
	case node.Kind == expr.Call && len(node.Args) > 0:
		switch argument := node.Args[0].Typed(); node.Name {
		case "log", "log2", "log10":
			return argument + " > 0"
		case "log1p":
			return argument + " > -1"
		case "sqrt":
			return argument + " >= 0"
		}
	}
	return ""
}
