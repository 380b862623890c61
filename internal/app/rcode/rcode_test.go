package rcode_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/internal/app/convert/xlsxtest"
	"tauscope/internal/app/dataset/load"
	"tauscope/internal/app/rcode"
)

// export runs an analysis and returns its R code.
func export(t *testing.T, data analysis.Data, file []byte, method, formula, options string) (*analysis.Result, string, bool) {
	t.Helper()
	a := analysis.Analysis{Version: analysis.Version, Method: method, Formula: formula}
	if err := json.Unmarshal([]byte(options), &a.Options); err != nil {
		t.Fatal(err)
	}
	table, err := load.Table(file, data)
	if err != nil {
		t.Fatal(err)
	}
	result, err := run.Run(t.Context(), a, table, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	data.Read = table.Read
	code, ok := rcode.Script(&data, result)
	return result, code, ok
}

const plain = "y,x,z\n1,2,1\n3,3,4\n2,5,2\n7,6,5\n5,9,8\n9,11,7\n"

const labelled = `y,x,g,day,ok,said
1,0.2,South,2020-01-01,TRUE,yes
3,3,north,2020-01-02,FALSE,no
2,0.5,East,2020-01-02,TRUE,yes
7,6,South,2020-01-03,FALSE,no
5,9,north,2020-01-04,TRUE,yes
9,0.1,East,2020-01-02,FALSE,no
4,2,north,2020-01-05,FALSE,yes
`

func TestTheScriptReadsOnlyItsOwnFolder(t *testing.T) {
	_, code, _ := export(t, analysis.Data{Name: "https://example.org/a.csv"}, []byte(plain), "ols", "y ~ x", `{}`)
	if !strings.Contains(code, `file("a.csv"`) {
		t.Error(code)
	}
}

func TestNoCodeWhereRHasNoMethod(t *testing.T) {
	if _, ok := rcode.Script(&analysis.Data{}, &analysis.Result{Analysis: analysis.Analysis{Method: "icm", Formula: "y ~ x"}}); ok {
		t.Error("the ICM test gives code")
	}
	for _, c := range [][3]string{
		{"iv", "y ~ x | z", `{"estimator": "liml"}`},
		{"distribution", "y ~ 1", `{"weights": "x", "draws": 0}`},
	} {
		if _, code, ok := export(t, analysis.Data{}, []byte(plain), c[0], c[1], c[2]); ok || code != "" {
			t.Errorf("%v gives code", c)
		}
	}
}

// Tauscope never evaluates a removed term or na.rm, but R would.
func TestUnknownCallsAreNotPassedOn(t *testing.T) {
	for _, formula := range []string{`y ~ x - unlink("a")`, `y ~ I(x - mean(x, na.rm = unlink("a")))`, "y ~ x - `log sqrt`(x)"} {
		if _, code, _ := export(t, analysis.Data{}, []byte(plain), "ols", formula, `{}`); code != "" {
			t.Errorf("%s gives\n%s", formula, code)
		}
	}
}

func needR(t *testing.T, packages ...string) {
	for _, name := range packages {
		if exec.Command("Rscript", "-e", `quit(status = !nzchar(system.file(package = "`+name+`")))`).Run() != nil {
			t.Skip("skipped: it needs R with", name)
		}
	}
}

func inR(t *testing.T, dir, code string) {
	t.Helper()
	r := exec.Command("Rscript", "-")
	r.Dir, r.Stdin = dir, strings.NewReader(code+"\n")
	if said, err := r.CombinedOutput(); err != nil {
		t.Errorf("R stops with\n%s\non\n%s", said, code)
	}
}

func TestRGivesOurNumbers(t *testing.T) {
	needR(t, "AER", "survival")
	for _, c := range []struct{ method, formula, options, table, row, column string }{
		{"treatment", "Surv(y, x > 0.1) ~ 1", `{"treatment": "said", "at": [4], "draws": 0}`, "distribution", "t=4", "untreated"},
		{"iv", "y ~ x | I(x^2)", `{"se": "hc3", "weights": "y"}`, "coefficients", "x", "se"},
		{"iv", "y ~ x + ok | . - ok + said + I(x^2)", `{}`, "coefficients", "x", "se"},
		{"ols", "y ~ x * said + I(x^2)", `{"restrictions": ["Intercept + 2*I(x^2) = said[yes]"]}`, "tests", "restrictions", "statistic"},
		{"ols", "y ~ x * ok", `{"restrictions": ["x:ok = 1"]}`, "tests", "restrictions", "statistic"},
		{"nls", "y ~ a * x^b", `{"start": {"a": 3, "b": 0.1}, "fixed": {"b": 0}, "restrictions": ["b = 1"]}`, "tests", "restrictions wald", "statistic"},
	} {
		result, code, _ := export(t, analysis.Data{}, []byte(labelled), c.method, c.formula, c.options)
		want, _ := result.Table(c.table).Row(c.row).Values[c.column].Number()
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "data.csv"), []byte(labelled), 0o600); err != nil {
			t.Fatal(err)
		}
		inR(t, dir, code+fmt.Sprintf("stopifnot(isTRUE(all.equal(results$%s[%q, %q], %v, 1e-4)))\n", c.table, c.row, c.column, want))
	}
}

func TestRReadsTheFileAsWeDo(t *testing.T) {
	needR(t, "haven")
	stata, err := os.ReadFile("../convert/testdata/stata14.dta")
	if err != nil {
		t.Fatal(err)
	}
	dir, program, want := t.TempDir(), "", ""
	for i, c := range []struct{ name, file, formula, options string }{
		{"a\"); stop(\"name.csv", "y,if,a`b\\,g\n1,2,3,\"x\"\"); stop(\"\"\"\n3,3,1,u\n2,5,4,u\n7,6,1,v\n5,9,9,v\n",
			"y ~ `if` + `a\\`b\\\\`", `{"subset": "g != 'x\"); stop(\"' | y > 0"}`},
		{"report.csv", "Title\n\ny;T;day;\n(kg);;;\n1.001,5 €;2;31.01.2020;\n−3;3;01.02.2020;\n2;NA;09.02.2020;\n7;6;03.02.2020;\n5;9;08.03.2020;\n4;1;09.03.2020;\nTotal;20;;\n",
			"y ~ T + day", `{"subset": "day > \"2020-01-01\""}`},
		{"names.txt", "\"y\" \"ok\"\n\"a\" 1 TRUE\n\"b\" 4 FALSE\n\"c\" 2 TRUE\n", "y ~ ok - 1", `{}`},
		{"serial.csv", "y,date,k\n1,45000,0\n4,45002,1\n2,45007,2\n7,45003,0\n5,45001,1\n", "y ~ date + relevel(factor(k), 2)", `{}`},
		{"bare.csv", "1,2\n3,3\n2,5\n", "V1 ~ V2", `{}`},
		{"marks.csv", "y;a;b\n1.5;2,5;$(3.50)\n2.25;1.004,5;-$1\n3;0,5;CHF 2\n7;12;4-\n5.5;3,25;$1.5e1\n4;7;0\n", "y ~ a + b", `{}`},
		{"orders.csv", "y,us,uk\n1,01/13/2020,13/01/2020\n3,02/01/2020,01/02/2020\n2,03/04/2020,03/04/2020\n7,01/05/2020,05/06/2020\n", "y ~ us + uk", `{}`},
		{"among.csv", labelled, `y ~ I(g %in% c("SOUTH", "east")) + I(day %in% c("2020-01-02")) + I(ok == "true") + pmax(x, said)`, `{}`},
		{"levels.csv", labelled, `y ~ factor(g, levels = c("south", "NORTH", "East")) + I(g < "a" & x > 1)`, `{}`},
		{"newer.csv", labelled, `y ~ relevel(g, 2) + factor(ok, labels = c("b", "a")) + cut(signif(x, 1), 3, labels = FALSE)`, `{"subset": "is.finite(x / var(x))"}`},
		{"curved.csv", labelled + "6,NA,East,2020-01-02,TRUE,no\n", `y ~ poly(log(x), 2):ok + poly(x, 2, raw = TRUE)`, `{"subset": "x > 0.1"}`},
		{"pounds.csv", "y;x\n1,5;£2,558\n3;£1,250\n2;£4,001\n", "y ~ x", `{}`},
		{"crowns.csv", "y;x\n1,5;kr. 2,50\n3;kr. 1.250,00\n2;kr. 4,00\n4;:\n", "y ~ x", `{}`},
		{"crossed.csv", labelled, `y ~ interaction(said, x > 1)`, `{}`},
		{"codes.dta", string(stata), "hours ~ I(2 * union + (union == 1) + (union %in% c(0)))", `{}`},
		{"cars.dta", string(stata), "hours ~ union", `{"subset": "wage < 5"}`},
	} {
		result, code, ok := export(t, analysis.Data{Name: c.name}, []byte(c.file), "ols", c.formula, c.options)
		if !ok {
			t.Fatalf("no code for %s", c.formula)
		}
		script := fmt.Sprint(i, ".R")
		if os.WriteFile(filepath.Join(dir, c.name), []byte(c.file), 0o600) != nil || os.WriteFile(filepath.Join(dir, script), []byte(code), 0o600) != nil {
			t.Fatal("cannot write to", dir)
		}
		program += fmt.Sprintf(`invisible(capture.output(source("%s"))); cat(sprintf("%%.6e\n", results$coefficients$estimate), sep = "");`, script)
		for _, row := range result.Table("coefficients").Rows {
			estimate, _ := row.Values["estimate"].Number()
			want += fmt.Sprintf("%.6e\n", estimate)
		}
	}
	r := exec.Command("Rscript", "-e", program)
	r.Dir, r.Env = dir, append(os.Environ(), "LC_ALL=C.UTF-8")
	if got, err := r.CombinedOutput(); err != nil || string(got) != want {
		t.Errorf("R gives (%v)\n%s\nand we give\n%s", err, got, want)
	}
}

func TestWorkbooksAreReadFromTheSameSheetAndRows(t *testing.T) {
	file := xlsxtest.Zip(xlsxtest.Parts(xlsxtest.FromCSV("About", "Hello"), xlsxtest.FromCSV("Data", "Title\n"+plain+"Source: us")))
	_, code, _ := export(t, analysis.Data{Name: "book.xlsx"}, file, "ols", "y ~ x", `{}`)
	if !strings.Contains(code, `readxl::read_excel("book.xlsx", "Data", readxl::cell_rows(c(2, 8))`) {
		t.Error(code)
	}
}

func TestTheTreatedArmOfALabelledColumnHasCodeOne(t *testing.T) {
	needR(t, "haven", "survival")
	dir := t.TempDir()
	inR(t, dir, `haven::write_dta(data.frame(y = c(1, 2, 3, 4, 5, 6), arm = haven::labelled(c(0, 0, 1, 0, 1, 1), c(Untreated = 0, Treated = 1))), "a.dta")`)
	file, err := os.ReadFile(filepath.Join(dir, "a.dta"))
	if err != nil {
		t.Fatal(err)
	}
	_, code, _ := export(t, analysis.Data{Name: "a.dta"}, file, "treatment", "y ~ 1", `{"treatment": "arm", "at": [2], "draws": 0}`)
	inR(t, dir, code+"stopifnot(results$distribution$treated == 0, results$distribution$untreated > 0.6)\n")
}
