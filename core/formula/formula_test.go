package formula_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/table"
	"tauscope/internal/testkit"
)

func Example() {
	data, _ := table.Read([]byte("wage,years,region\n10,8,north\n15,12,south\n12,NA,south\n30,16,north\n"), table.Options{})
	design, warnings, _ := formula.Build("log(wage) ~ years + region", data)
	fmt.Println(design.Labels)
	fmt.Println(mat.Formatted(design.X, mat.Squeeze()))
	fmt.Println(warnings[0])
	// Output:
	// [(Intercept) years region[south]]
	// ⎡1   8  0⎤
	// ⎢1  12  1⎥
	// ⎣1  16  0⎦
	// 1 row was dropped: years is missing in 1 row (first at line 4).
}

// survey has 36 rows, in which every combination of g and h occurs six times.
func survey(tb testing.TB) *table.Table {
	rows := []string{"y,x,z,g,h,k,w,gap"}
	for i := range 36 {
		gap := "1"
		if i%12 == 5 {
			gap = "NA"
		}
		rows = append(rows, fmt.Sprintf("%d,%.6f,%.6f,%c,%s,%d,%d,%s", i+1, math.Sin(float64(i)), math.Cos(float64(i*i)), 'a'+i%3, []string{"u", "v"}[i%2], 9+i/18, i%4, gap))
	}
	return testkit.Table(tb, strings.Join(rows, "\n"))
}

func build(data *table.Table, text string, selection formula.Selection) (*formula.Frame, *formula.Design, error) {
	f, err := formula.Parse(text)
	if err != nil {
		return nil, nil, err
	}
	frame, err := f.Frame(data, selection)
	if err != nil {
		return nil, nil, err
	}
	design, err := frame.Design()
	return frame, design, err
}

// The columns and their order are those of R's model.matrix.
var codings = map[string]string{
	"y ~ 1":                            "(Intercept)",
	"y ~ x - 1":                        "x",
	"y ~ x:z + I( x ^ 2 ) + x":         "(Intercept) I(x^2) x x:z",
	"y ~ x*g":                          "(Intercept) x g[b] g[c] x:g[b] x:g[c]",
	"y ~ x:g":                          "(Intercept) x:g[a] x:g[b] x:g[c]",
	"y ~ g + g:h":                      "(Intercept) g[b] g[c] g[a]:h[v] g[b]:h[v] g[c]:h[v]",
	"y ~ g/x":                          "(Intercept) g[b] g[c] g[a]:x g[b]:x g[c]:x",
	"y ~ 0 + g + h":                    "g[a] g[b] g[c] h[v]",
	"y ~ (x + z + h)^2 - z:h":          "(Intercept) x z h[v] x:z x:h[v]",
	"y ~ factor(k) + I(x > 0)":         "(Intercept) factor(k)[10] I(x>0)",
	`y ~ relevel(g, ref = "c")`:        `(Intercept) relevel(g,ref="c")[a] relevel(g,ref="c")[b]`,
	"y ~ . - g - h - k - w - gap":      "(Intercept) x z",
	"y ~ poly(x, 2) * h":               "(Intercept) poly(x,2)[1] poly(x,2)[2] h[v] poly(x,2)[1]:h[v] poly(x,2)[2]:h[v]",
	"y ~ x + x + `z`":                  "(Intercept) x `z`",
	"Surv(y, x > 0) ~ x + z | w + z":   "(Intercept) x z",
	"y ~ cut(y, c(0, 10, 20, 36)) + X": "(Intercept) cut(y,c(0,10,20,36))[(10,20]] cut(y,c(0,10,20,36))[(20,36]] X",
}

func TestTermsAreCodedAsInR(t *testing.T) {
	data := survey(t)
	for text, want := range codings {
		if _, design, err := build(data, text, formula.Selection{}); err != nil || strings.Join(design.Labels, " ") != want {
			t.Errorf("%s: got %v (%v), want %s", text, design, err, want)
		}
	}
}

func TestPolynomialsAreRs(t *testing.T) {
	data := testkit.Table(t, "y,x\n1,2001\n2,2002\n3,NA\n4,2004\n5,2004\n6,2009\n7,2010\n")
	// From R: predict(poly(c(2001, 2002, 2004, 2004, 2009, 2010), 3), c(2001, 2006)).
	for text, want := range map[string][2][]float64{
		"y ~ poly(x, 3)": {{1, -0.485071250073, 0.582219014414, -0.316130239105}, {1, 0.121267812518, -0.663021273068, -0.911183026020}},
		"y ~ poly(x - 2003, degree = 3, raw = TRUE)": {{1, -2, 4, -8}, {1, 3, 9, 27}},
	} {
		frame, design, err := build(data, text, formula.Selection{Subset: "y < 7"})
		if err != nil {
			t.Fatal(err)
		}
		at, err := frame.MeanRow(design, []string{"x = 2006"})
		if first := design.X.RawRowView(0); err != nil || frame.Dropped != 1 || !floats.EqualApprox(first, want[0], 1e-11) || !floats.EqualApprox(at, want[1], 1e-11) {
			t.Errorf("%s: the first row is %v, and at 2006 %v (%v)", text, first, at, err)
		}
	}
}

func TestASumInsideABareConditionIsPointedOut(t *testing.T) {
	for text, want := range map[string]int{"y ~ x + z > 0": 1, "y ~ (x + z > 0)": 0, "y ~ z > 0": 0} {
		if _, warnings, err := formula.Build(text, survey(t)); err != nil || len(warnings) != want {
			t.Errorf("%s: got %q, %v", text, warnings, err)
		}
	}
}

func TestADotLeavesOutRowNames(t *testing.T) {
	design, warnings, err := formula.Build("y ~ .", testkit.Table(t, ",y,x\n1,2,3\n2,5,4\n3,4,9\n"))
	if err != nil || strings.Join(design.Labels, " ") != "(Intercept) x" || !strings.Contains(warnings[0], "V1") {
		t.Errorf("got %v, %q, %v", design, warnings, err)
	}
}

func TestADotAfterTheBarIsTheRegressors(t *testing.T) {
	_, design, err := build(survey(t), "y ~ x + log(k) | . - x + z", formula.Selection{})
	if err != nil || strings.Join(design.InstrumentLabels, " ") != "(Intercept) log(k) z" {
		t.Errorf("got %v, %v", design, err)
	}
}

func TestTextWithALevelForEachRowIsNamed(t *testing.T) {
	rows := "y,price,x"
	for i := range 30 {
		rows += fmt.Sprintf("\n%d,about %d,%d", i, i, i*i)
	}
	data := testkit.Table(t, rows)
	if _, warnings, err := formula.Build("y ~ price", data); err != nil || !strings.Contains(warnings[0], "price is text") {
		t.Errorf("got %q, %v", warnings, err)
	}
	if _, _, err := formula.Build("y ~ price + x", data); err == nil || !strings.Contains(err.Error(), "price is text") {
		t.Errorf("got %v", err)
	}
}

func TestARemovedTermDropsNoRows(t *testing.T) {
	if frame, _, err := build(survey(t), "y ~ x + gap - gap", formula.Selection{}); err != nil || frame.Dropped != 0 {
		t.Errorf("got %v, %v", frame, err)
	}
}

func TestDroppedRowsAreCountedAndBlamed(t *testing.T) {
	frame, design, err := build(survey(t), "y ~ g", formula.Selection{Subset: `y <= 24 & g != "a"`, Weights: "w", Also: []string{"gap"}})
	if err != nil {
		t.Fatal(err)
	}
	want := "6 rows were dropped: gap is missing in 2 rows (first at line 7); the weight w is zero in 4 rows."
	if len(frame.Rows) != 10 || frame.Dropped != 6 || !slices.Equal(frame.Warnings, []string{want}) {
		t.Errorf("kept %d and dropped %d: %q", len(frame.Rows), frame.Dropped, frame.Warnings)
	}
	if !slices.Equal(design.Labels, []string{"(Intercept)", "g[c]"}) {
		t.Errorf("a level that no row has should be gone: %q", design.Labels)
	}
}

func TestCollinearityDoesNotDependOnUnits(t *testing.T) {
	data := survey(t)
	for _, unit := range []string{"1", "1e-20", "1e20"} {
		text := fmt.Sprintf("y ~ I(x*%s) + I(z + 1e7) + I((x - z)/%[1]s) + I(0*x) + w", unit)
		frame, design, err := build(data, text, formula.Selection{})
		if err != nil {
			t.Fatal(err)
		}
		var places []int
		for _, term := range design.Terms {
			places = append(places, term.Column)
		}
		if !slices.Equal(places, []int{0, 1, 2, -1, -1, 3}) || design.X.At(3, 3) != 3 || !strings.Contains(frame.Warnings[0], "I(0*x)") {
			t.Errorf("unit %s: columns %v, warnings %q", unit, places, frame.Warnings)
		}
	}
}

func TestRefusalsSayWhatWhereAndWhatToDo(t *testing.T) {
	data := survey(t)
	for _, c := range []struct {
		text      string
		selection formula.Selection
		words     string
	}{
		{"log(w) ~ x", formula.Selection{}, "log(w) is infinite or undefined in 9 rows, first at line 2; correct them, or leave them out with the option subset: w > 0"},
		{"y ~ I(2 + 1/w)", formula.Selection{}, "w != 0"},
		{"g ~ x", formula.Selection{}, `g is text, such as "a"`},
		{"y ~ x^2", formula.Selection{}, "write I(x^2)"},
		{"y ~ x/100", formula.Selection{}, "I(x/100)"},
		{"y ~ x + (1 | g)", formula.Selection{}, "write factor(g)"},
		{"y ~ poly(k, 2)", formula.Selection{}, "k takes 2 different values"},
		{"y ~ poly(x, z)", formula.Selection{}, "a whole degree"},
		{"y ~ poly(g, 2)", formula.Selection{}, "g is text"},
		{"y ~ poly(log(w), 2)", formula.Selection{}, "subset: w > 0"},
		{"y ~ poly(x, 2)", formula.Selection{Weights: "poly(x, 2)"}, "only be a term"},
		{"y = x", formula.Selection{}, "a ~ belongs here"},
		{"y ~ 0", formula.Selection{}, "no term"},
		{"y ~ I(x*1e200)", formula.Selection{}, "rescale"},
		{"Surv(y, k) ~ x", formula.Selection{}, "k is 9 at line 2, but must be 0/1"},
		{"y ~ x + z", formula.Selection{Subset: "y < 3"}, "fewer rows (2) than terms (3)"},
		{"y ~ x", formula.Selection{Subset: "y > 99"}, "no rows meet the subset"},
		{"y ~ x", formula.Selection{Subset: "k"}, "a subset must be a condition"},
		{"y ~ x", formula.Selection{Weights: "x"}, "weights cannot be negative"},
		{"y ~ factor(y):factor(x):factor(z)", formula.Selection{}, "limit"},
	} {
		if _, _, err := build(data, c.text, c.selection); err == nil || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s: got %v, want %q", c.text, err, c.words)
		}
	}
}

func TestComputedColumnsLeaveTheTableAlone(t *testing.T) {
	data := survey(t)
	extended, err := formula.AddColumn(data, "log w", "log(w)")
	if err != nil || len(data.Columns) != 8 {
		t.Fatalf("%v; the table has %d columns", err, len(data.Columns))
	}
	if _, design, err := build(extended, "`log w` ~ 1", formula.Selection{Subset: "w > 0"}); err != nil || design.Y[1] != math.Log(2) {
		t.Errorf("got %v, %v", design, err)
	}
	if _, _, err := build(extended, "`log w` ~ 1", formula.Selection{}); err == nil {
		t.Error("an undefined value was let through")
	}
	if _, err := formula.AddColumn(data, "X", "1"); err == nil {
		t.Error("a name was taken twice")
	}
}

func FuzzFormula(f *testing.F) {
	for text := range codings {
		f.Add(text, `g %in% c("a", "b") | is.na(gap)`)
	}
	f.Add(`log(y) ~ ifelse(w > 0, log(w), 0) + factor(g, levels = c("b", "a")) + cut(x, 3, right = F) + scale(z)`, "y > quantile(y, .2)")
	f.Add("y ~ pmax(x, z) + round(z, 1) + as.numeric(factor(k))", "k %in% seq(1, 20, by = 3) & !(h == 'u')")
	f.Add(`y ~ interaction(g, h) + relevel(factor(k, 9:11, c("a", "b", "c")), 2) + cut(x, quantile(x), labels = F) + scale(z, T, 2)`, "is.finite(signif(x, 2))")
	data := survey(f)
	f.Fuzz(func(t *testing.T, text, subset string) {
		_, design, err := build(data, text, formula.Selection{Subset: subset})
		if err != nil {
			if err.Error() == "" {
				t.Error("an empty refusal")
			}
			return
		}
		if slices.ContainsFunc(slices.Concat(design.Y, design.X.RawMatrix().Data), func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
			t.Error("the design is not finite")
		}
	})
}
