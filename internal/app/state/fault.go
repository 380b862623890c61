package state

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"tauscope/core/analysis"
	"tauscope/internal/app/engine"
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
	// typed is what the field held.
	typed string
}

// faultOf traces an error to the form that caused it.
func faultOf(err error, form Form) *Fault {
	fault := &Fault{Message: err.Error(), Passing: errors.Is(err, engine.ErrCrashed)}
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
				fault.Message = known.Title + ", " + fault.Message
			}
		}
	case form.Blank() && form.Method.ID != "", fault.Spot != nil && strings.Contains(form.formula, fault.Spot.Source):
		fault.Field = FormulaField
	}
	fault.Message, fault.typed = Sentence(fault.Message), form.field(fault.Field)
	return fault
}

// In reports whether the fault lies in the given field, and that field is still as it was.
func (f *Fault) In(form Form, field string) bool {
	return f != nil && f.Field == field && form.field(field) == f.typed
}

// Fix returns the field's text with the likely correction made, if there is one.
func (f *Fault) Fix(form Form) (text string, ok bool) {
	if f.Spot == nil || f.Spot.Replacement == "" || !f.In(form, f.Field) || !strings.Contains(f.typed, f.Spot.Source) {
		return "", false
	}
	source := f.Spot.Source
	return strings.Replace(f.typed, source, source[:f.Spot.Start]+f.Spot.Replacement+source[f.Spot.End:], 1), true
}

// sentenceOpeners are the words that take a capital. Any other first word may be a column's name, whose case matters.
var sentenceOpeners = " a all an column computed each every it line no one only option some that the there these this too write "

// Sentence turns an error's text into a sentence.
func Sentence(text string) string {
	if word, _, _ := strings.Cut(text, " "); word != "" && strings.Contains(sentenceOpeners, " "+word+" ") {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	if last, _ := utf8.DecodeLastRuneInString(text); unicode.IsLetter(last) || unicode.IsDigit(last) {
		text += "."
	}
	return text
}
