package analysis_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
)

func ExampleResolve() {
	document, _ := analysis.ParseDocument([]byte(`{"method": "count", "formula": "y ~ x", "options": {"lags": 12}}`))
	resolved, _, _ := analysis.Resolve(document.Analyses[0])
	fmt.Println(*resolved.Seed, resolved.Options.Integers("lags"), resolved.Options.Text("se"))
	// Output: 1 [12] robust
}

func TestRefusalsNameTheFault(t *testing.T) {
	count := func(options string) string {
		return `{"method": "count", "formula": "y ~ x", "options": ` + options + "}"
	}
	for text, want := range map[string]string{
		`{"method": "quantile-reg", "formula": "y ~ x"}`: `did you mean "quantreg"`,
		`{"method": "count"}`:                            "needs a formula",
		`{"version": 2, "novelty": true}`:                "newer Tauscope",
		`{"method": "count", "seeds": 3}`:                `the nearest is "seed"`,
		`{"method": "count", "seed": -3}`:                `"seed" of the analysis must be a whole number`,
		"{\n\"method\": count}":                          "line 2",
		`[1]`:                                            "a JSON object",
		count(`{"lag": 1}`):                              `the nearest of its options is "lags"`,
		count(`{"weights": "w"}`):                        `option "weights": count does not take it`,
		count(`{"level": 95}`):                           "write 95% as 0.95",
		count(`{"level": "high"}`):                       `"high" is not a number`,
		count(`{"lags": [1.5]}`):                         "not a whole number",
		count(`{"lags": [2, 2]}`):                        "listed twice",
		count(`{"lags": []}`):                            "empty",
		count(`{"lags": [1, null]}`):                     "not a list of numbers",
		count(`{"se": "robst"}`):                         `did you mean "robust"`,
		count(`{"ar": [1]}`):                             `applies only when "model" is glarma`,
		`{"method": "simulate"}`:                         `option "design": it is required`,
	} {
		document, err := analysis.ParseDocument([]byte(text))
		if err == nil {
			_, _, err = analysis.Resolve(document.Analyses[0])
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestTheCatalogueIsComplete(t *testing.T) {
	for _, method := range analysis.Methods() {
		if method.Title == "" || method.Field == "" || method.Help == "" || len(method.Citations) == 0 || (method.Formula.Example == "") != method.Formula.None {
			t.Errorf("%s lacks a title, field, help, citation or example formula", method.ID)
		}
		for i, option := range method.Options {
			name := method.ID + " " + option.Name
			if option.Title == "" || option.Help == "" || option.Name != strings.ToLower(option.Name) {
				t.Errorf("%s lacks a title, help or a lower-case name", name)
			}
			if option.Default == nil && !option.Required && option.Unset == "" {
				t.Errorf("%s does not say what leaving it out means", name)
			}
			if again, err := option.Parse(option.Format(option.Default)); err != nil || string(again) != string(option.Default) {
				t.Errorf("%s: the default %s comes back from the form as %s (%v)", name, option.Default, again, err)
			}
			if option.When != nil && !slices.ContainsFunc(method.Options[:i], func(o analysis.Option) bool { return o.Name == option.When.Option }) {
				t.Errorf("%s depends on an option that does not come before it", name)
			}
		}
	}
}

func TestFormTextOfEachKind(t *testing.T) {
	for _, c := range []struct {
		kind               analysis.Kind
		typed, json, shown string
	}{
		{analysis.KindNumber, " −1.5e3 ", "-1500", "-1500"},
		{analysis.KindNumbers, "0.1 to 0.7 by 0.1", "[0.1,0.2,0.3,0.4,0.5,0.6,0.7]", "0.1 to 0.7 by 0.1"},
		{analysis.KindNumbers, "-0.3 to 0.1 by 0.1; 5", "[-0.3,-0.2,-0.1,0,0.1,5]", "-0.3, -0.2, -0.1, 0, 0.1, 5"},
		{analysis.KindIntegers, "1 to 3, 12", "[1,2,3,12]", "1, 2, 3, 12"},
		{analysis.KindEquations, "a = 0\n\n pmax(b, c) ", `["a = 0","pmax(b, c)"]`, "a = 0\npmax(b, c)"},
		{analysis.KindNamedNumbers, "b=2, a = 0.5", `{"a":0.5,"b":2}`, "a = 0.5, b = 2"},
		{analysis.KindPairs, "(0.9, 0.1), (0.75, 0.25)", "[[0.9,0.1],[0.75,0.25]]", "0.9 0.1, 0.75 0.25"},
		{analysis.KindExpression, "  ", "", ""},
	} {
		option := analysis.Option{Name: "o", Kind: c.kind}
		if raw, err := option.Parse(c.typed); err != nil || string(raw) != c.json || option.Format(raw) != c.shown {
			t.Errorf("%s %q: got %s (%v), shown as %q", c.kind, c.typed, raw, err, option.Format(raw))
		}
	}
	for _, typed := range []string{"0,5", "NaN", "1 to 1e9"} {
		if raw, err := (analysis.Option{Kind: analysis.KindNumber}).Parse(typed); err == nil {
			t.Errorf("%q was read as the number %s", typed, raw)
		}
	}
}

func TestWhatDoesNotExistIsNull(t *testing.T) {
	result := analysis.Result{
		Tables:  []analysis.Table{{Rows: []analysis.Row{{Values: map[string]analysis.Value{"a": analysis.NumberValue(math.NaN()), "b": analysis.NumberValue(0), "c": analysis.TextValue("x")}}}}},
		Figures: []analysis.Figure{{Series: []analysis.Series{{Y: analysis.Numbers{1, math.Inf(1)}}}}},
	}
	text, err := json.Marshal(result)
	if err != nil || !strings.Contains(string(text), `{"a":null,"b":0,"c":"x"}`) || !strings.Contains(string(text), `"y":[1,null]`) {
		t.Fatalf("got %s, %v", text, err)
	}
	var back analysis.Result
	if err := json.Unmarshal(text, &back); err != nil {
		t.Fatal(err)
	}
	if again, _ := json.Marshal(back); string(again) != string(text) {
		t.Errorf("read back as %s", again)
	}
}
