package main

import (
	"bufio"
	"context"
	"encoding/json"
	"encoding/xml"
	"io"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/app/link"
	"tauscope/internal/examples/data"
)

const median = `{"version": 1, "method": "quantreg", "formula": "foodexp ~ income", "options": {"tau": [0.25, 0.5], "draws": 49}}`

// call runs the program and returns its exit code and output.
func call(t *testing.T, input string, args ...string) (code int, out, messages string) {
	var stdout, stderr strings.Builder
	code = console{in: strings.NewReader(input), out: &stdout, err: &stderr}.main(t.Context(), args)
	return code, stdout.String(), stderr.String()
}

func mustCall(t *testing.T, input string, args ...string) string {
	t.Helper()
	code, out, messages := call(t, input, args...)
	if code != 0 {
		t.Fatalf("%q exited with %d: %s", args, code, messages)
	}
	return out
}

func resultOf(t *testing.T, input string, args ...string) *analysis.Result {
	t.Helper()
	var result analysis.Result
	if err := json.Unmarshal([]byte(mustCall(t, input, append(args, "--json")...)), &result); err != nil {
		t.Fatal(err)
	}
	return &result
}

func write(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func engel(t *testing.T) string {
	file, err := data.File("engel")
	if err != nil {
		t.Fatal(err)
	}
	return string(file)
}

func TestRunPrintsTablesOrJSON(t *testing.T) {
	file := write(t, "engel.csv", engel(t))
	if text := mustCall(t, "", "run", write(t, "a.json", median), "--data", file); !strings.Contains(text, "0.5602") || !strings.Contains(text, "Std. error") {
		t.Errorf("got:\n%s", text)
	}
	one, three := resultOf(t, median, "run", "--workers", "1", "-", "--data", file), resultOf(t, median, "run", "-", "--data="+file, "--workers=3")
	if slope, _ := one.Table("coefficients tau=0.5").Row("income").Values["estimate"].Number(); math.Abs(slope-0.5601805512) > 1e-9 {
		t.Errorf("the slope is %v", slope)
	}
	if !reflect.DeepEqual(one.Tables, three.Tables) {
		t.Error("the result depends on the number of workers")
	}
}

func TestALinkGivesTheSameNumbers(t *testing.T) {
	file := write(t, "engel.csv", engel(t))
	want := resultOf(t, median, "run", "-", "--data", file)
	named := strings.TrimSpace(mustCall(t, median, "link", "-", "--data", file, "--base", "https://example.org/t/"))
	embedded := strings.TrimSpace(mustCall(t, median, "link", "-", "--data", file, "--embed"))
	for _, args := range [][]string{{"run", named, "--data", file}, {"run", embedded}, {"run", write(t, "link.txt", embedded+"\n")}} {
		if got := resultOf(t, "", args...); !reflect.DeepEqual(got.Tables, want.Tables) {
			t.Errorf("%.60q gives other numbers", args)
		}
	}
	document, err := link.Decode(named)
	if err != nil || !strings.HasPrefix(named, "https://example.org/t/#") || document.Data.Inline != "" || document.Data.Read.Separator != "," ||
		document.Analyses[0].Options.Text("bootstrap") != "pairs" {
		t.Errorf("the link %s should hold every default and no data: %+v, %v", named, document, err)
	}
	if code, _, messages := call(t, "", "run", named); code != exitRefused || !strings.Contains(messages, "engel.csv") {
		t.Errorf("without its file: %d, %s", code, messages)
	}
	resaved := write(t, "other.csv", "A title\n\n"+strings.NewReplacer(",", ";", ".", ",").Replace(engel(t)))
	if got := resultOf(t, "", "run", named, "--data", resaved); !reflect.DeepEqual(got.Tables, want.Tables) || !strings.Contains(got.Warnings[0], "not the same file") {
		t.Errorf("with the file saved another way: %q", got.Warnings)
	}
}

func TestALinkTakesAFileWithoutAnUnusedColumn(t *testing.T) {
	const mean = `{"method": "ols", "formula": "y ~ 1"}`
	shared := strings.TrimSpace(mustCall(t, mean, "link", "-", "--data", write(t, "a.csv", "y,town\n1,a\n3,b\n")))
	result := resultOf(t, "", "run", shared, "--data", write(t, "b.csv", "y,x\n4,1\n6,2\n"))
	if got, _ := result.Table("coefficients").Row("(Intercept)").Values["estimate"].Number(); math.Abs(got-5) > 1e-12 {
		t.Errorf("the mean is %v", got)
	}
}

func TestFiguresAreWellFormedAndStayInTheirFolder(t *testing.T) {
	const name = "../<b>&x"
	folder := filepath.Join(t.TempDir(), "figures")
	file := write(t, "odd.csv", strings.Replace(engel(t), "income", name, 1))
	mustCall(t, strings.Replace(median, "income", "`"+name+"`", 1), "run", "-", "--data", file, "--figures", folder)
	picture, err := os.ReadFile(filepath.Join(folder, "path-b-x.svg"))
	if err != nil {
		t.Fatal(err)
	}
	var svg struct{ XMLName xml.Name }
	if err := xml.Unmarshal(picture, &svg); err != nil || svg.XMLName.Local != "svg" || strings.Contains(string(picture), "<b>") {
		t.Errorf("the figure is not sound SVG: %v", err)
	}
}

func TestARefusalIsOneMessageAndNoOutput(t *testing.T) {
	file := write(t, "engel.csv", engel(t))
	for _, c := range []struct {
		input string
		args  []string
		code  int
		words string
	}{
		{strings.Replace(median, "income", "incme", 1), []string{"run", "-", "--data", file, "--json"}, exitRefused, "did you mean income?"},
		{median, []string{"run", "-"}, exitRefused, "--data"},
		{median, []string{"run", "-", "--data", "absent.csv"}, exitRefused, "absent.csv"},
		{median, []string{"run", "-", "--data", file, "--separator", "sometimes"}, exitRefused, "separator"},
		{median, []string{"link", "-", "--embed"}, exitRefused, "--data"},
		{"", []string{"run", "https://example.org/#tauscope=1.abc"}, exitRefused, "damaged"},
		{"", []string{"serve", "--site", t.TempDir()}, exitRefused, "make dist"},
		{"", []string{"help", "quantile"}, exitRefused, "quantreg"},
		{"", []string{"rnu"}, exitUsage, `"run"`},
		{"", []string{"run", "--jsno"}, exitUsage, "jsno"},
	} {
		if code, out, messages := call(t, c.input, c.args...); code != c.code || out != "" || !strings.Contains(messages, c.words) {
			t.Errorf("%q: exit %d, output %q, message %q", c.args, code, out, messages)
		}
	}
}

func TestHelpComesFromTheCatalogue(t *testing.T) {
	for _, method := range analysis.Methods() {
		text := mustCall(t, "", "help", method.ID)
		for _, option := range method.Options {
			if !strings.Contains(text, option.Help) {
				t.Errorf("the help of %s lacks %s", method.ID, option.Name)
			}
		}
	}
}

func TestServe(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	announcements, out := io.Pipe()
	site, exited := filepath.Dir(write(t, "index.html", "the page")), make(chan int)
	go func() {
		exited <- console{out: out, err: out}.main(ctx, []string{"serve", "--addr", "127.0.0.1:0", "--site", site})
	}()
	line, _ := bufio.NewReader(announcements).ReadString('\n')
	response, err := http.Get(strings.Fields(line)[3])
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	defer response.Body.Close()
	if page, _ := io.ReadAll(response.Body); string(page) != "the page" {
		t.Errorf("got %q", page)
	}
	if stop(); <-exited != 0 {
		t.Error("an interrupt is not a clean exit")
	}
}

func TestAnUnknownColumnComesWithWhatWasLeftOut(t *testing.T) {
	code, _, messages := call(t, `{"method": "ols", "formula": "y ~ x"}`, "run", "-", "--data", write(t, "a.csv", "a,b\ny,x\n1,2\n3,5\n"))
	if code != exitRefused || !strings.Contains(messages, `line 2 ("y, x")`) {
		t.Errorf("%d, %s", code, messages)
	}
}

func TestAnAnalysisInUTF16(t *testing.T) {
	wide := "\xff\xfe" + strings.Join(strings.Split(`{"method": "ols", "formula": "y ~ 1"}`, ""), "\x00") + "\x00"
	if text := mustCall(t, wide, "run", "-", "--data", write(t, "a.csv", "y\n1\n6\n")); !strings.Contains(text, "3.5") {
		t.Error(text)
	}
}
