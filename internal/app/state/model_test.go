package state

import (
	"slices"
	"testing"

	"tauscope/internal/app/preview"
)

func TestClicksWriteTheFormulaAndKeepWhatWasTyped(t *testing.T) {
	with := func(use Use) func(Model) Model {
		return func(m Model) Model { return m.WithRegressors(m.Regressors.With(use)) }
	}
	without := func(column string) func(Model) Model {
		return func(m Model) Model { return m.WithRegressors(m.Regressors.Without(column)) }
	}
	outcome := func(column string, logged bool) func(Model) Model {
		return func(m Model) Model { return m.WithOutcome(column, logged) }
	}
	endogenous := func(column string, on bool) func(Model) Model {
		return func(m Model) Model { return m.WithEndogenous(column, on) }
	}
	instrument := func(column string) func(Model) Model {
		return func(m Model) Model { return m.WithExcluded(m.Excluded().With(Use{Column: column, Form: Plain})) }
	}
	for _, c := range []struct {
		before string
		click  func(Model) Model
		after  string
	}{
		{"", outcome("wage", true), "log(wage) ~ 1"},
		{"", with(Use{Column: "x", Form: Plain}), "~ x"},
		{"~ x + y", outcome("y", false), "y ~ x"},
		{"y ~ ", with(Use{Column: "my age", Form: WithSquare}), "y ~ `my age` + I(`my age`^2)"},
		{"y ~ a +", with(Use{Column: "b", Form: Logarithm}), "y ~ a + log(b)"},
		{"y ~ a - 1", with(Use{Column: "b", Form: Plain}), "y ~ a + b - 1"},
		{"y ~ a + I(a^2) + b + a:b", with(Use{Column: "a", Form: Logarithm}), "y ~ log(a) + b + log(a):b"},
		{"y ~ g + x + x:g", with(Use{Column: "g", Form: Plain, Base: "b"}), `y ~ relevel(g, "b") + x + x:relevel(g, "b")`},
		{"y ~ g + x", with(Use{Column: "g", Form: Plain, Base: `O"Hare`}), `y ~ relevel(g, "O\"Hare") + x`},
		{"y ~ year", with(Use{Column: "year", Form: Categories, Base: "1995"}), `y ~ relevel(factor(year), "1995")`},
		{"y ~ a + I(a^2) + sqrt( b ) | z + b", without("a"), "y ~ sqrt( b ) | z + b"},
		{"y ~ a - 1", without("a"), "y ~ 1 - 1"},
		{"Surv(t, d == 1) ~ x", outcome("u", false), "Surv(u, d == 1) ~ x"},
		{"y ~ b1 * exp(-b2 * x) - b3", outcome("w", false), "w ~ b1 * exp(-b2 * x) - b3"},
		{"y ~ x", endogenous("x", true), "y ~ x | 1"},
		{"y ~ x | 1", instrument("z"), "y ~ x | z"},
		{"y ~ x + w", instrument("z"), "y ~ x + w | z + x + w"},
		{"y ~ x + w + x:w | z + x + w + x:w", endogenous("x", true), "y ~ x + w + x:w | z + w"},
		{"y ~ x + v + x:v | z", endogenous("x", false), "y ~ x + v + x:v | z + x"},
		{"y ~ x + w | w", endogenous("x", false), "y ~ x + w"},
		{"y ~ x | z", with(Use{Column: "w", Form: Plain}), "y ~ x + w | z + w"},
		{"y ~ x + w | z + w", with(Use{Column: "w", Form: Logarithm}), "y ~ x + log(w) | z + log(w)"},
		{"y ~ x + w | z + w", with(Use{Column: "x", Form: WithSquare}), "y ~ x + I(x^2) + w | z + w"},
		{"y ~ x + w | z + w", without("w"), "y ~ x | z"},
		{"y ~ x + w | z + w", outcome("w", false), "w ~ x | z"},
	} {
		model, ok := ParseModel(c.before)
		if got := c.click(model).String(); !ok || got != c.after {
			t.Errorf("%q became %q, want %q", c.before, got, c.after)
		}
	}
}

func TestThePickersReadWhatWasTyped(t *testing.T) {
	model, _ := ParseModel(`log(y) ~ a + I(a^2) + relevel(factor(g), ref = 2) + relevel(h, "b") + log(c) + d:e - f`)
	want := []Use{{"a", WithSquare, ""}, {"g", Categories, "2"}, {"h", Plain, "b"}, {"c", Logarithm, ""}, {Column: "d"}, {Column: "e"}}
	if got := model.Regressors.Uses(); !slices.Equal(got, want) {
		t.Errorf("the uses are %v, want %v", got, want)
	}
	if column, logged := model.OutcomeColumn(); column != "y" || !logged {
		t.Errorf("the outcome is %q, logged: %v", column, logged)
	}
	if _, ok := ParseModel("y ~ log(x"); ok {
		t.Error("an unclosed bracket was read")
	}
}

func TestTheParametersOfACurveAreTheNamesThatAreNotColumns(t *testing.T) {
	model, _ := ParseModel("y ~ b2 * exp(-b1 * x) - b2 / W")
	if got := model.Parameters([]preview.Column{{Name: "x"}, {Name: "w"}}); !slices.Equal(got, []string{"b2", "b1"}) {
		t.Errorf("the parameters are %q", got)
	}
}

func TestEachPairOfColumnsIsOfferedAsAnInteractionOnce(t *testing.T) {
	model, _ := ParseModel("y ~ a + I(a^2) + log(b) + c + c : a - 1")
	side := model.Regressors
	if got := side.Pairs(); !slices.Equal(got, []string{"a:log(b)", "log(b):c"}) {
		t.Errorf("the pairs are %q", got)
	}
	if got := side.WithoutTerm(side.Interactions()[0]).WithTerm(side.Pairs()[0]).String(); got != "a + I(a^2) + log(b) + c + a:log(b) - 1" {
		t.Errorf("the side is %s", got)
	}
}
