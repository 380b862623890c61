package state

import (
	"slices"
	"testing"
)

func TestClicksWriteTheFormulaAndKeepWhatWasTyped(t *testing.T) {
	with := func(use Use) func(Model) Model {
		return func(m Model) Model { m.Regressors = m.Regressors.With(use); return m }
	}
	without := func(column string) func(Model) Model {
		return func(m Model) Model { m.Regressors = m.Regressors.Without(column); return m }
	}
	outcome := func(column string, logged bool) func(Model) Model {
		return func(m Model) Model { return m.WithOutcome(column, logged) }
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
		{"y ~ a + I(a^2) + b + a:b", with(Use{Column: "a", Form: Logarithm}), "y ~ log(a) + b + a:b"},
		{"y ~ g + x", with(Use{Column: "g", Form: Plain, Base: `O"Hare`}), `y ~ relevel(g, "O\"Hare") + x`},
		{"y ~ year", with(Use{Column: "year", Form: Categories, Base: "1995"}), `y ~ relevel(factor(year), "1995")`},
		{"y ~ a + I(a^2) + sqrt( b ) | z + b", without("a"), "y ~ sqrt( b ) | z + b"},
		{"y ~ a - 1", without("a"), "y ~ 1 - 1"},
		{"Surv(t, d == 1) ~ x", outcome("u", false), "Surv(u, d == 1) ~ x"},
		{"y ~ b1 * exp(-b2 * x) - b3", outcome("w", false), "w ~ b1 * exp(-b2 * x) - b3"},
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
