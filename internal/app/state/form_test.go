package state

import (
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/examples"
)

func method(t *testing.T, id string) analysis.Method {
	t.Helper()
	found, err := analysis.FindMethod(id)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestAFormReadsBackEveryShippedAnalysis(t *testing.T) {
	for _, example := range append(examples.Workbooks(), examples.Lessons()...) {
		for _, a := range example.Document.Analyses {
			if form := FormOf(a).parsed(); form.err != nil || form.settings != settingsOf(a) {
				t.Errorf("%s: the form gives %s (%v), want %s", example.ID, form.settings, form.err, settingsOf(a))
			}
		}
	}
}

func TestPassingThroughEveryMethodLosesNothing(t *testing.T) {
	start := FormOf(blankAnalysis()).With(FormulaField, "log(y) ~ a+b").With("tau", "0.1 0.9").With("subset", "a > 1")
	form := start
	for _, other := range analysis.Methods() {
		if form = form.WithMethod(other); form.err != nil {
			t.Errorf("%s: %v", other.ID, form.err)
		}
	}
	if form = form.WithMethod(start.Method); form.Formula() != start.Formula() || form.settings != start.settings {
		t.Errorf("the form came back as %s", form.settings)
	}
	if got := start.WithMethod(method(t, "describe")); got.Formula() != "~ log(y) + a + b" || got.asks.Options.Text("subset") != "a > 1" {
		t.Errorf("for descriptives the form is %s", got.settings)
	}
}

func TestOptionsThatDoNotApplyAreLeftOutButRemembered(t *testing.T) {
	form := FormOf(blankAnalysis()).With(FormulaField, "y ~ x").With("draws", "99").With("se", "nid")
	if form.asks.Options.Has("draws") {
		t.Error("draws was sent with se nid")
	}
	if got := form.With("se", "bootstrap").asks.Options.Integer("draws"); got != 99 {
		t.Errorf("draws came back as %d", got)
	}
}

func TestAutomaticValuesHoldUntilAnEdit(t *testing.T) {
	form := FormOf(analysis.Analysis{
		Method: "quantreg", Formula: "y ~ x", Options: analysis.With(nil, "bootstrap", "weighted"), Automatic: []string{"bootstrap"},
	})
	for _, option := range form.Options() {
		if option.Name == "bootstrap" && (form.Automatic(option) != "weighted" || form.Changed(option)) {
			t.Errorf("the option shows as %q, automatic %q", form.Text(option), form.Automatic(option))
		}
	}
	if edited := form.With("tau", "0.5").asks; edited.Options.Has("bootstrap") || edited.Automatic != nil {
		t.Errorf("after an edit the analysis is %+v", edited)
	}
}

func TestAFaultPointsAtItsFieldAndCanBeFixed(t *testing.T) {
	b := openedTab(t, "  sales ~ stafff")
	entry := b.Book.Selected()
	b.expect(Failed, 1)
	if spot := entry.Fault.Spot; !entry.Fault.In(entry.Form, FormulaField) || spot.Source[spot.Start:spot.End] != "stafff" || strings.Contains(entry.Fault.Message, "^") {
		t.Fatalf("the fault is %+v", entry.Fault)
	}
	b.SetField("subset", "twon != 'Ayr'")
	for _, status := range []Status{Failed, Done} {
		b.Remedies(b.Book.Selected())[0].Apply()
		if b.idle(); b.Status() != status {
			t.Fatalf("the status is %s, want %s", b.Status(), status)
		}
	}
	if a := b.linked().Analyses[0]; a.Formula != "sales ~ staff" || a.Options.Text("subset") != "town != 'Ayr'" {
		t.Errorf("the link holds %+v", a)
	}

	for field, text := range map[string]string{"tau": "50", SeedField: "-1"} {
		b.SetField(field, text)
		b.runSelected()
		if entry = b.Book.Selected(); !entry.Fault.In(entry.Form, field) || entry.Form.field(field) != text || entry.Shown != nil {
			t.Errorf("with %s = %s the entry is %+v", field, text, entry)
		}
		b.Undo()
	}
}

func TestANameTypedWithoutItsBackticksIsOfferedWithThem(t *testing.T) {
	b := openedTab(t, "")
	b.drop("shops.csv", strings.Replace(shops, "sales,staff,town", "sales (£),staff on duty?,town-name", 1))
	b.SetField(FormulaField, "sales (£) ~ staff on duty? + town-name")
	for b.runSelected(); b.Status() == Failed; b.idle() {
		remedies := b.Remedies(b.Book.Selected())
		if len(remedies) == 0 || b.runs.Load() > 5 {
			t.Fatalf("there is no way out of %+v", b.Book.Selected().Fault)
		}
		remedies[0].Apply()
	}
	if got := b.Book.Selected().Form.Formula(); got != "`sales (£)` ~ `staff on duty?` + `town-name`" {
		t.Errorf("the formula is %s", got)
	}
}

func TestTheLogarithmOfZeroOffersToLeaveThoseRowsOut(t *testing.T) {
	b := openedTab(t, "sales ~ log(staff - 1)")
	b.SetField("subset", "town != 'Ayr'")
	b.runSelected()
	b.Remedies(b.Book.Selected())[0].Apply()
	b.idle()
	if got := b.linked().Analyses[0].Options.Text("subset"); b.Status() != Done || got != "(town != 'Ayr') & staff - 1 > 0" {
		t.Errorf("the status is %s, and the rows are those where %s", b.Status(), got)
	}
}

func TestADoubtfulColumnIsSettledFromTheFaultThatItCauses(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	b.drop("shops.csv", strings.Replace(shops, ",4,", ",see note,", 1))
	b.runSelected()
	remedies := b.Remedies(b.Book.Selected())
	if len(remedies) != 2 || remedies[0].Label != "Add it to the missing-value marks" {
		t.Fatalf("the remedies for %+v are %+v", b.Book.Selected().Fault, remedies)
	}
	remedies[0].Apply()
	if b.idle(); b.Status() != Done || !slices.Contains(b.linked().Data.Read.Missing, "see note") {
		t.Errorf("the status is %s, with the reading %+v", b.Status(), b.linked().Data.Read)
	}
}

func TestAFaultUsesTheWordsOfTheForm(t *testing.T) {
	b := openedTab(t, "")
	for _, c := range []struct {
		edit func()
		want string
	}{
		{func() {}, "There is no formula yet."},
		{func() { b.SetField(FormulaField, "~ staff") }, "This method needs an outcome"},
		{func() { b.SetField(FormulaField, "sales ~ staff"); b.SetField("tau", "50") }, "Quantiles (tau): "},
		{func() { b.SetMethod(method(t, "treatment")) }, "Treatment: it is required."},
	} {
		c.edit()
		if b.runSelected(); !strings.HasPrefix(b.Book.Selected().Fault.Message, c.want) {
			t.Errorf("the message is %q, want %q", b.Book.Selected().Fault.Message, c.want)
		}
	}
}

func TestARegressionBecomesACurveWithItsCoefficients(t *testing.T) {
	for typed, want := range map[string]string{
		"y ~ x + log(w)": "y ~ b0 + b1*x + b2*log(w)", "y ~ a + b*x^c": "y ~ a + b*x^c", "y ~ b1 + x": "y ~ b1 + x", "": "",
	} {
		if got := FormOf(blankAnalysis()).With(FormulaField, typed).WithMethod(method(t, "nls")).Formula(); got != want {
			t.Errorf("%q became %q, want %q", typed, got, want)
		}
	}
}

func TestARowFilterThatFollowedFromAnotherMethodIsInSight(t *testing.T) {
	form := FormOf(blankAnalysis()).With("subset", "age > 18").WithMethod(method(t, "ols")).With("cluster", "firm\nyear").With("se", "cv1")
	if got := Roles(form.Method, form.asks.Options); got != "Cluster by: firm, year · Only rows where: age > 18" {
		t.Errorf("the roles are %q", got)
	}
}
