package analysis

import (
	"fmt"

	"tauscope/internal/nearest"
)

// A Method describes one entry of the catalogue. The page's form, the command line's help, validation and the
// manual's option tables are all made from it.
type Method struct {
	ID    string
	Title string
	// Field groups related methods in menus.
	Field string
	// Help says in a sentence what the method tells you.
	Help    string
	Formula FormulaShape
	Options []Option
	// Citations are the sources of the method, each a full reference.
	Citations []string
}

// FormulaShape says what a method's formula may hold. The zero value is a plain regression, y ~ x + z.
type FormulaShape struct {
	// Example shows the form, such as "Surv(time, event) ~ x + w | z + w".
	Example string
	// Regressors names the right side's role where it is not "Regressors", such as "Covariates".
	Regressors string
	// None marks a method that takes no formula and no data.
	None bool
	// NoOutcome marks a formula with nothing before the tilde, NoRegressors one with only 1 after it.
	NoOutcome, NoRegressors bool
	// Censored allows a Surv outcome, Instruments a bar.
	Censored, Instruments bool
	// Arithmetic marks a right side that is one expression in columns and parameters, not a list of terms.
	Arithmetic bool
}

// The fields of the catalogue.
const (
	quantileField  = "Quantiles"
	durationField  = "Treatment effects and durations"
	classicalField = "Least squares and instruments"
	sampleField    = "Describing and comparing samples"
	countField     = "Counts over time"
	labField       = "Monte Carlo lab"
)

// Methods returns the catalogue, in the order of the menus.
func Methods() []Method {
	return []Method{
		quantregMethod(), qprocessMethod(), smoothqrMethod(), censoredqrMethod(), icmMethod(),
		treatmentMethod(), kmgmmMethod(),
		olsMethod(), chowMethod(), ivMethod(), nlsMethod(),
		describeMethod(), distributionMethod(), twoSampleMethod(),
		countMethod(),
		simulateMethod(),
	}
}

// FindMethod returns the method with the given id, or an error that names the nearest one.
func FindMethod(id string) (Method, error) {
	var ids []string
	for _, method := range Methods() {
		if method.ID == id {
			return method, nil
		}
		ids = append(ids, method.ID)
	}
	if id == "" {
		return Method{}, fmt.Errorf(`the analysis names no method; add one, such as "method": %q`, ids[0])
	}
	return Method{}, fmt.Errorf("there is no method %q; did you mean %q?", id, nearest.Name(id, ids))
}
