package state

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/display"
	"tauscope/internal/expr"
)

// The fields of a form that are not options of its method.
const (
	FormulaField = "formula"
	SeedField    = "seed"
)

const subsetField = "subset"

// sharedFields say which rows count and how, so they follow the user from one method to the next.
var sharedFields = []string{SeedField, subsetField, "weights", "cluster", "level"}

// A Form is an analysis as the user has typed it, right or wrong. Its edits return a copy.
type Form struct {
	Method analysis.Method

	formula string
	// typed is the formula as it was last edited. Each change of method starts from it, so that none loses a term.
	typed string
	// texts holds the fields that have been given a text.
	texts map[fieldKey]string

	// asks is the analysis that the form stands for, and err the first fault in it.
	asks     analysis.Analysis
	err      error
	settings string
}

type fieldKey struct{ method, name string }

// FormOf returns the form of an analysis. Until it is edited, it stands for exactly that analysis.
func FormOf(a analysis.Analysis) Form {
	method, err := analysis.FindMethod(a.Method)
	if err != nil {
		method = analysis.Methods()[0] // running the analysis as it came reports the unknown method
	}
	f := Form{Method: method, formula: a.Formula, typed: a.Formula, texts: map[fieldKey]string{}}
	for _, option := range method.Applicable(a.Options) {
		text := option.Format(a.Options[option.Name])
		if text != "" && text != option.Format(option.Default) && !slices.Contains(a.Automatic, option.Name) {
			f.texts[f.key(option.Name)] = text
		}
	}
	if a.Seed != nil {
		f.texts[f.key(SeedField)] = strconv.FormatUint(*a.Seed, 10)
	}
	return f.standingFor(a)
}

func (f Form) standingFor(a analysis.Analysis) Form {
	a.Title, a.Note = "", ""
	f.asks, f.err, f.settings = a, nil, settingsOf(a)
	return f
}

func (f Form) key(name string) fieldKey {
	if slices.Contains(sharedFields, name) {
		return fieldKey{name: name}
	}
	return fieldKey{f.Method.ID, name}
}

// Formula returns the formula's text.
func (f Form) Formula() string { return f.formula }

// Seed returns the seed's text.
func (f Form) Seed() string {
	if text, given := f.texts[f.key(SeedField)]; given {
		return text
	}
	return "1"
}

// Options returns the options that apply, given the choices made.
func (f Form) Options() []analysis.Option { return f.Method.Applicable(f.asks.Options) }

func (f Form) offers(name string) bool {
	return slices.ContainsFunc(f.Options(), func(o analysis.Option) bool { return o.Name == name })
}

// Text returns what an option's field holds: what was typed, or else its default.
func (f Form) Text(option analysis.Option) string {
	text, given := f.texts[f.key(option.Name)]
	offered := slices.ContainsFunc(option.Choices, func(c analysis.Choice) bool { return c.Value == text })
	switch {
	case given && (offered || option.Kind != analysis.KindChoice):
		return text
	case option.Required && len(option.Choices) > 0:
		return option.Choices[0].Value
	}
	return option.Format(option.Default)
}

// Changed reports whether an option has been moved from its default.
func (f Form) Changed(option analysis.Option) bool {
	text := strings.TrimSpace(f.Text(option))
	return text != "" && text != option.Format(option.Default)
}

// Automatic returns the value that was chosen from the data for an option left unset, rounded for reading, or "".
func (f Form) Automatic(option analysis.Option) string {
	if !slices.Contains(f.asks.Automatic, option.Name) {
		return ""
	}
	text := option.Format(f.asks.Options[option.Name])
	if option.Kind != analysis.KindNumber && option.Kind != analysis.KindNumbers {
		return text
	}
	parts := strings.Split(text, ", ")
	for i, part := range parts {
		if x, err := strconv.ParseFloat(part, 64); err == nil && len(display.Number(x)) < len(part) {
			parts[i] = display.Number(x)
		}
	}
	return strings.Join(parts, ", ")
}

// field returns the text that has been typed in a field.
func (f Form) field(name string) string {
	if name == FormulaField {
		return f.formula
	}
	return f.texts[f.key(name)]
}

// With returns the form with a new text in one field.
func (f Form) With(field, text string) Form {
	if field == FormulaField {
		f.formula, f.typed = text, text
	} else {
		f.texts = maps.Clone(f.texts)
		f.texts[f.key(field)] = text
	}
	return f.parsed()
}

// WithMethod returns the form for another method, with as much of the formula as that can hold.
func (f Form) WithMethod(method analysis.Method) Form {
	f.Method, f.formula = method, f.typed
	if model, ok := ParseModel(f.typed); ok && model.fitted(method.Formula).String() != model.String() {
		f.formula = model.fitted(method.Formula).String()
	}
	return f.parsed()
}

// parsed reads the fields again. What was chosen from the data is forgotten, to be chosen anew.
func (f Form) parsed() Form {
	a := analysis.Analysis{Version: analysis.Version, Method: f.Method.ID, Options: analysis.Options{}}
	if !f.Method.Formula.None {
		a.Formula = strings.TrimSpace(f.formula)
	}
	var faults []error
	// A choice decides which later options apply, so the list is made afresh after each option.
	for i := 0; i < len(f.Method.Applicable(a.Options)); i++ {
		option := f.Method.Applicable(a.Options)[i]
		raw, err := option.Parse(f.Text(option))
		if err != nil {
			faults = append(faults, err)
			raw, _ = json.Marshal(f.Text(option)) // a draft keeps the faulty text
		}
		if raw != nil {
			a.Options[option.Name] = raw
		}
	}
	if text := strings.TrimSpace(f.Seed()); text != "" {
		seed, err := strconv.ParseUint(text, 10, 64)
		if a.Seed = &seed; err != nil {
			faults = append(faults, &analysis.OptionError{Option: SeedField, Err: fmt.Errorf("%q is not a whole number, zero or above", text)})
		}
	}
	if f = f.standingFor(a); len(faults) > 0 {
		f.err, f.settings = faults[0], errors.Join(faults...).Error()
	}
	return f
}

// NeedsData reports whether the form's method works on a file.
func (f Form) NeedsData() bool { return !f.Method.Formula.None }

// Blank reports whether nothing has been asked yet.
func (f Form) Blank() bool {
	return f.NeedsData() && strings.TrimSpace(f.formula) == "" && f.asks.Method == f.Method.ID
}

// SplitBy returns the columns that the method requires for dividing the rows, such as the treatment.
func (f Form) SplitBy() (columns []string) {
	for _, option := range f.Options() {
		if !option.Required || option.Kind != analysis.KindExpression {
			continue
		}
		if node, err := expr.Parse(f.Text(option)); err == nil && node.Kind == expr.Name {
			columns = append(columns, node.Name)
		}
	}
	return columns
}

// Roles says what part columns play outside the formula, such as the treatment or a row filter.
func Roles(method analysis.Method, options analysis.Options) string {
	var roles []string
	for _, option := range display.Roles(method, options) {
		roles = append(roles, option.Title+": "+strings.ReplaceAll(option.Format(options[option.Name]), "\n", ", "))
	}
	return strings.Join(roles, " · ")
}
