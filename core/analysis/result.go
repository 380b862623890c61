package analysis

import (
	"encoding/json"
	"math"
)

// A Result is everything that an analysis found.
type Result struct {
	Version int    `json:"version"`
	Engine  string `json:"engine"`
	// Analysis is the one that was run, with every default filled in.
	Analysis Analysis `json:"analysis"`
	Summary  []string `json:"summary"`
	Tables   []Table  `json:"tables"`
	Figures  []Figure `json:"figures"`
	Warnings []string `json:"warnings"`
	// Attachments are the bulky numbers behind the tables. They are there only on request.
	Attachments []Attachment `json:"attachments,omitempty"`
	// Partial is set on a provisional result, shown while draws are still being computed.
	Partial *Partial `json:"partial,omitempty"`
}

// Partial says how many of the draws a provisional result rests on.
type Partial struct {
	Draws int `json:"draws"`
	Of    int `json:"of"`
}

// Table returns the table with the given id, or nil.
func (r *Result) Table(id string) *Table {
	for i := range r.Tables {
		if r.Tables[i].ID == id {
			return &r.Tables[i]
		}
	}
	return nil
}

// A Table is a grid of values with labelled rows.
type Table struct {
	ID      string   `json:"id"`
	Title   string   `json:"title"`
	Columns []Column `json:"columns"`
	Rows    []Row    `json:"rows"`
	Notes   []string `json:"notes,omitempty"`
	// Detail marks a table that most readers can leave folded.
	Detail bool `json:"detail,omitempty"`
}

// Row returns the row with the given label, or nil.
func (t *Table) Row(label string) *Row {
	for i := range t.Rows {
		if t.Rows[i].Label == label {
			return &t.Rows[i]
		}
	}
	return nil
}

// A Column heads one column of a Table. One whose id is "p" or starts with "p-" holds p values.
type Column struct {
	ID    string `json:"id"`
	Title string `json:"title"`
}

// A Row holds a value for each column id.
type Row struct {
	Label  string           `json:"label"`
	Values map[string]Value `json:"values"`
	// Draws, if not zero, is the number of draws behind the value in column "p": a zero there means "below 1/Draws".
	Draws int `json:"draws,omitempty"`
}

// A Value is one cell: a finite number, a text or, if it is the zero Value, null.
type Value struct {
	number   float64
	text     string
	isNumber bool
}

// NumberValue returns the cell that holds x, or null if x is not finite.
func NumberValue(x float64) Value {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return Value{}
	case x == 0:
		x = 0 // never a negative zero
	}
	return Value{number: x, isNumber: true}
}

// TextValue returns the cell that holds text, or null if it is empty.
func TextValue(text string) Value { return Value{text: text} }

// Number returns the cell's number, if it holds one.
func (v Value) Number() (x float64, ok bool) { return v.number, v.isNumber }

// Text returns the cell's text, or "" if it holds none.
func (v Value) Text() string { return v.text }

// MarshalJSON writes a number, a string or null.
func (v Value) MarshalJSON() ([]byte, error) {
	switch {
	case v.isNumber:
		return json.Marshal(v.number)
	case v.text != "":
		return json.Marshal(v.text)
	}
	return []byte("null"), nil
}

// UnmarshalJSON reads a number, a string or null.
func (v *Value) UnmarshalJSON(data []byte) error {
	*v = Value{}
	switch {
	case string(data) == "null":
		return nil
	case len(data) > 0 && data[0] == '"':
		return json.Unmarshal(data, &v.text)
	}
	v.isNumber = true
	return json.Unmarshal(data, &v.number)
}

// An Attachment is a matrix to export: its id is "draws", "covariance" or "fitted", or starts with one of them.
// Values for each row of the data start with a column "line", the row's place in the file.
type Attachment struct {
	ID      string   `json:"id"`
	Title   string   `json:"title"`
	Columns []string `json:"columns"`
	// Labels names the rows, or is nil.
	Labels []string  `json:"labels,omitempty"`
	Rows   []Numbers `json:"rows"`
}
