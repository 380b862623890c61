// Package report is the one builder of Results. It sees to it that no value goes missing without a warning.
package report

import (
	"fmt"
	"math"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/resample"
	"tauscope/internal/display"
)

// Unexplained starts the warning for a missing value that its adapter gave no reason for. Tests fail on it.
const Unexplained = "Some values could not be computed"

// noneBits is a NaN that no arithmetic produces.
const noneBits = 0x7ff8_0000_6e6f_6e65

// None is the cell for a value that does not apply, or whose absence a warning already explains.
func None() float64 { return math.Float64frombits(noneBits) }

// Explained replaces each NaN by None, and returns the values.
func Explained(values ...float64) []float64 {
	for i, value := range values {
		if math.IsNaN(value) {
			values[i] = None()
		}
	}
	return values
}

// A Builder collects the parts of a Result. Tables appear in the order made, with the table "fit" last.
type Builder struct {
	frame             *formula.Frame
	summary, warnings []string
	tables            []*Table
	fit               *Table
	figures           []analysis.Figure
	attachments       []func() analysis.Attachment
}

// New returns an empty builder.
func New() *Builder {
	return &Builder{fit: &Table{table: analysis.Table{ID: "fit", Title: "Sample and fit", Columns: []analysis.Column{{ID: "value", Title: "Value"}}}}}
}

// RowsUsed reports the rows that a frame kept and dropped.
func (b *Builder) RowsUsed(frame *formula.Frame) {
	b.frame = frame
	b.Warn(frame.Warnings...)
	b.fit.Row("n", float64(len(frame.Rows)))
	b.fit.Row("dropped", float64(frame.Dropped))
}

// Sayf adds one plain sentence to the summary.
func (b *Builder) Sayf(format string, args ...any) {
	b.summary = append(b.summary, fmt.Sprintf(format, args...))
}

// Leadf puts a sentence before those so far, as the answer to what was asked.
func (b *Builder) Leadf(format string, args ...any) {
	b.summary = slices.Insert(b.summary, 0, fmt.Sprintf(format, args...))
}

// Warn adds warnings, each a full sentence. A repeat is dropped.
func (b *Builder) Warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(b.warnings, warning) {
			b.warnings = append(b.warnings, warning)
		}
	}
}

// Warnf adds one warning.
func (b *Builder) Warnf(format string, args ...any) { b.Warn(fmt.Sprintf(format, args...)) }

// Fit returns the table "fit", whose one column is "value".
func (b *Builder) Fit() *Table { return b.fit }

// Figure adds figures. JSON cannot hold a rule, span or range that is not finite, so such a figure is left out.
func (b *Builder) Figure(figures ...analysis.Figure) {
	for _, figure := range figures {
		if isPlaced(figure) {
			b.figures = append(b.figures, figure)
		} else {
			b.Warnf("%s in figure %q, so it is left out.", Unexplained, figure.ID)
		}
	}
}

// Attach offers bulky numbers for export. The function is called only if they are asked for.
func (b *Builder) Attach(attachment func() analysis.Attachment) {
	b.attachments = append(b.attachments, attachment)
}

// Table adds an empty table.
func (b *Builder) Table(id, title string, columns ...analysis.Column) *Table {
	t := &Table{table: analysis.Table{ID: id, Title: title, Columns: columns, Rows: []analysis.Row{}}}
	b.tables = append(b.tables, t)
	return t
}

// Result assembles what was collected.
func (b *Builder) Result(a analysis.Analysis, withAttachments bool) *analysis.Result {
	result := &analysis.Result{
		Version: analysis.Version, Engine: analysis.Engine, Analysis: a,
		Summary: append([]string{}, b.summary...), Figures: append([]analysis.Figure{}, b.figures...),
	}
	for _, t := range append(slices.Clip(b.tables), b.fit) {
		result.Tables = append(result.Tables, t.table)
		switch {
		case t.firstMissing == "":
		case t.whyMissing != "":
			b.Warn(t.whyMissing)
		default:
			b.Warnf("%s in table %q, first at %s.", Unexplained, t.table.ID, t.firstMissing)
		}
	}
	result.Tables[len(b.tables)] = explained(b.fit.table)
	result.Warnings = append([]string{}, b.warnings...)
	if withAttachments {
		for _, attachment := range b.attachments {
			result.Attachments = append(result.Attachments, attachment())
		}
	}
	return result
}

// A Table is a table being filled.
type Table struct {
	table                    analysis.Table
	firstMissing, whyMissing string
}

// Detail marks the table as one that most readers can leave folded.
func (t *Table) Detail() *Table {
	t.table.Detail = true
	return t
}

// Note adds a line under the table.
func (t *Table) Note(note string) *Table {
	t.table.Notes = append(t.table.Notes, note)
	return t
}

// MissingBecause gives the warning to show if any value in the table turns out NaN or infinite.
func (t *Table) MissingBecause(warning string) *Table {
	t.whyMissing = warning
	return t
}

// Row adds a row with one value per column; columns past the last value are null.
// The row that it returns is valid until the next one is added.
func (t *Table) Row(label string, values ...float64) *analysis.Row {
	row := analysis.Row{Label: label, Values: make(map[string]analysis.Value, len(t.table.Columns))}
	for j, column := range t.table.Columns {
		x := None()
		if j < len(values) {
			x = values[j]
		}
		row.Values[column.ID] = analysis.NumberValue(x)
		if (math.IsNaN(x) || math.IsInf(x, 0)) && math.Float64bits(x) != noneBits && t.firstMissing == "" {
			t.firstMissing = fmt.Sprintf("row %q, column %q", label, column.ID)
		}
	}
	t.table.Rows = append(t.table.Rows, row)
	return &t.table.Rows[len(t.table.Rows)-1]
}

// Terms adds a row for each term, with the values of its column of X. A collinear term's row is null.
func (t *Table) Terms(terms []formula.Term, values func(column int) []float64) {
	for _, term := range terms {
		if term.Column < 0 {
			t.Row(term.Label)
		} else {
			t.Row(term.Label, values(term.Column)...)
		}
	}
}

// ResampledP says that column "p" of every row so far is a share of the given number of draws.
func (t *Table) ResampledP(draws int) {
	for i := range t.table.Rows {
		t.table.Rows[i].Draws = draws
	}
}

// Tests adds an empty table of tests, to be filled by Test.
func (b *Builder) Tests(id, title string, level float64) *Table {
	return b.Table(id, title,
		analysis.Column{ID: "statistic", Title: "Statistic"}, analysis.Column{ID: "df", Title: "df"}, analysis.Column{ID: "df2", Title: "df2"},
		analysis.Column{ID: "critical", Title: display.Percent(1-level) + " critical value"}, analysis.Column{ID: "p", Title: "p"})
}

// Test adds a row to a table of tests. Only a missing statistic needs explaining: the other fields may not apply.
func (t *Table) Test(label string, test resample.Test) {
	values := []float64{test.Statistic, test.DF, test.DF2, test.Critical, test.P}
	Explained(values[1:]...)
	t.Row(label, values...).Draws = len(test.Draws)
}
