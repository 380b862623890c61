package state

import (
	"cmp"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/app/preview"
	"tauscope/internal/expr"
)

// A Model is a formula as the pickers see it. Its edits keep whatever was typed that they do not touch.
type Model struct {
	// Outcome and Event are expressions as typed; an Event makes the outcome Surv(Outcome, Event).
	Outcome, Event          string
	Regressors, Instruments Side
	// barred says that the formula has a bar, though perhaps no instrument yet.
	barred bool
}

// ParseModel reads a formula, which may be empty or stop just after a ~, a + or a |, as it does while being typed.
func ParseModel(formula string) (model Model, ok bool) {
	formula = strings.TrimRight(formula, " \t\n+|")
	if !strings.Contains(formula, "~") {
		formula += " ~"
	}
	if strings.HasSuffix(formula, "~") {
		formula += " 1"
	}
	parts, err := expr.ParseFormula(formula)
	if err != nil {
		return Model{}, false
	}
	model = Model{Regressors: sideOf(parts.Right), Instruments: sideOf(parts.Instruments), barred: parts.Instruments != nil}
	switch outcome := parts.Outcome; {
	case outcome == nil:
	case isCall(outcome, "Surv", 2) && outcome.Args[0].Keyword != "event":
		model.Outcome, model.Event = outcome.Args[0].Typed(), outcome.Args[1].Typed()
	default:
		model.Outcome = outcome.Typed()
	}
	return model, true
}

// String writes the formula.
func (m Model) String() string {
	outcome := m.Outcome
	if m.Event != "" && outcome != "" {
		outcome = "Surv(" + outcome + ", " + m.Event + ")"
	}
	if outcome == "" && len(m.Regressors)+len(m.Instruments) == 0 {
		return ""
	}
	formula := outcome + " ~ " + cmp.Or(m.Regressors.String(), "1")
	if m.barred {
		formula += " | " + cmp.Or(m.Instruments.String(), "1")
	}
	return strings.TrimSpace(formula)
}

// OutcomeColumn returns the column that the outcome is, or is the logarithm of. It is "" for any other outcome.
func (m Model) OutcomeColumn() (column string, logged bool) {
	node, err := expr.Parse(m.Outcome)
	if err != nil {
		return "", false
	}
	if use := useOf(node); use.Form == Plain || use.Form == Logarithm {
		return use.Column, use.Form == Logarithm
	}
	return "", false
}

// EventColumn returns the column that the event is. It is "" for any other event.
func (m Model) EventColumn() string {
	if node, err := expr.Parse(m.Event); err == nil && node.Kind == expr.Name {
		return node.Name
	}
	return ""
}

// WithOutcome makes a column, or its logarithm, the outcome, and takes it out of the right side.
func (m Model) WithOutcome(column string, logged bool) Model {
	if m.Outcome = ""; column == "" {
		return m
	}
	use := Use{Column: column, Form: Plain}
	if logged {
		use.Form = Logarithm
	}
	m.Outcome, m.Regressors, m.Instruments = use.terms()[0].text, m.Regressors.Without(column), m.Instruments.Without(column)
	return m
}

// WithLoggedOutcome takes the outcome's column in logarithms, or as it is. Any other outcome stays as typed.
func (m Model) WithLoggedOutcome(logged bool) Model {
	if column, _ := m.OutcomeColumn(); column != "" {
		return m.WithOutcome(column, logged)
	}
	return m
}

// WithEvent makes a column the event of a censored outcome. With "" the outcome is not censored.
func (m Model) WithEvent(column string) Model {
	if m.Event = ""; column != "" {
		m.Event = expr.QuoteName(column)
	}
	return m
}

// fitted returns the model with only the parts that a method's formula can hold.
func (m Model) fitted(shape analysis.FormulaShape) Model {
	if !shape.Censored {
		m.Event = ""
	}
	if !shape.Instruments {
		m.Instruments, m.barred = nil, false
	}
	if shape.NoOutcome && m.Outcome != "" {
		m.Regressors, m.Outcome = slices.Concat(Side{{text: m.Outcome}}, m.Regressors), ""
	}
	if shape.NoRegressors {
		m.Regressors = nil
	}
	if shape.Arithmetic {
		m.Regressors = m.Regressors.spelledOut()
	}
	return m
}

// Parameters returns the names on the right that are not columns, in the order of first mention.
func (m Model) Parameters(columns []preview.Column) (names []string) {
	for _, part := range m.Regressors {
		for _, name := range part.node().Names() {
			isColumn := slices.ContainsFunc(columns, func(c preview.Column) bool { return strings.EqualFold(c.Name, name.Name) })
			if !isColumn && !slices.Contains(names, name.Name) {
				names = append(names, name.Name)
			}
		}
	}
	return names
}
