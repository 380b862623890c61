package state

import (
	"errors"
	"strconv"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/app/engine"
	"tauscope/internal/app/prose"
	"tauscope/internal/expr"
)

// A Fault is a refusal, traced where possible to a field of the form and a spot in it.
type Fault struct {
	Message string
	// Field is the field at fault, or "".
	Field string
	// Spot is the place in a formula or an expression, or nil.
	Spot *expr.Error
	// Passing says that the same analysis may well succeed another time.
	Passing bool
	// cause is the error's own text, and typed what the field held.
	cause, typed string
}

// faultOf traces an error to the form that caused it.
func faultOf(err error, form Form) *Fault {
	fault := &Fault{Message: err.Error(), Passing: errors.Is(err, engine.ErrCrashed), cause: err.Error()}
	var option *analysis.OptionError
	if errors.As(err, &fault.Spot) {
		// The error's own text draws the spot with carets; the page marks it instead.
		fault.Message = strings.Replace(fault.Message, fault.Spot.Error(), fault.Spot.Message, 1)
	}
	switch {
	case errors.As(err, &option):
		fault.Field = option.Option
		for _, known := range form.Options() {
			if known.Name == option.Option {
				fault.Message = titled(fault.Message, known)
			}
		}
	case form.Blank() && form.Method.ID != "":
		fault.Field, fault.Message = FormulaField, "There is no formula yet. Pick its columns, or type one such as "+form.Method.Formula.Example+"."
	case fault.Spot != nil && strings.Contains(form.formula, fault.Spot.Source):
		fault.Field = FormulaField
	}
	if rest, named := strings.CutPrefix(fault.Message, form.Method.ID+" "); named && fault.Field == FormulaField && !strings.Contains(form.formula, form.Method.ID) {
		fault.Message = "This method " + rest // the page never shows a method's id
	}
	fault.Message, fault.typed = prose.Sentence(fault.Message), form.field(fault.Field)
	return fault
}

// titled calls an option what the form calls it, and adds its own name where that differs.
func titled(message string, option analysis.Option) string {
	title := option.Title
	if !strings.EqualFold(title, option.Name) {
		title += " (" + option.Name + ")"
	}
	return strings.Replace(message, "option "+strconv.Quote(option.Name), title, 1)
}

// In reports whether the fault lies in the given field, and that field is still as it was.
func (f *Fault) In(form Form, field string) bool {
	return f != nil && f.Field == field && form.field(field) == f.typed
}
