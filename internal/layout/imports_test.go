// Package layout has no code: its test holds the tree to its rules of who may import what.
package layout

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// beyondDescriptions matches the parts of core that compute, and so need gonum.
func beyondDescriptions(path string) bool {
	described := path == "tauscope/core/analysis" || path == "tauscope/core/table"
	return strings.HasPrefix(path, "tauscope/core/") && !described || strings.HasPrefix(path, "gonum.org/") || path == "tauscope/internal/job"
}

func matching(pattern string) func(string) bool { return regexp.MustCompile(pattern).MatchString }

var rules = []struct {
	why      string
	packages string
	// field is Deps for all that a package links, or Imports for what it names itself.
	field     string
	forbidden func(path string) bool
}{
	{"data flows one way", "./core/...", "Deps", matching(`^tauscope/(internal/(app|tools|examples|testkit)|wasm|cmd)|^github.com/`)},
	{"the core has no browser, files, network or clock", "./core/...", "Imports", matching(`^(syscall.*|os(/.*)?|io/fs|path/filepath|net(/.*)?|log(/.*)?|math/rand|crypto/rand)$`)},
	{"the catalogue computes nothing", "./core/analysis", "Deps", beyondDescriptions},
	{"the page and the plot link no estimator", "./wasm/ui ./wasm/plot", "Deps", beyondDescriptions},
	{"only the plot links ebiten", "./wasm/ui ./wasm/worker ./wasm/reader ./cmd/...", "Deps", matching(`ebiten`)},
	{"only the page links go-app", "./wasm/plot ./wasm/worker ./wasm/reader ./cmd/...", "Deps", matching(`go-app`)},
	{"the workbook and Stata readers load on demand", "./wasm/ui ./wasm/worker ./wasm/plot", "Deps", matching(`^tauscope/internal/app/convert$`)},
	{"the first load needs no zip reader", "./wasm/ui ./wasm/worker", "Deps", matching(`^archive/zip$`)},
	{"example data is fetched, not linked", "./wasm/...", "Deps", matching(`^tauscope/internal/examples/data$`)},
	{"no program links test code", "./wasm/... ./cmd/...", "Deps", matching(`^testing$|chromedp`)},
}

func list(t *testing.T, format, packages string) []string {
	t.Helper()
	command := exec.Command("go", append([]string{"list", "-f", format}, strings.Fields(packages)...)...)
	command.Dir, command.Env, command.Stderr = "../..", append(os.Environ(), "GOOS=js", "GOARCH=wasm"), t.Output()
	output, err := command.Output()
	if err != nil || len(output) == 0 {
		t.Fatalf("listing %s: %v", packages, err)
	}
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

func TestImports(t *testing.T) {
	for _, rule := range rules {
		for _, line := range list(t, `{{.ImportPath}} {{join .`+rule.field+` " "}}`, rule.packages) {
			paths := strings.Fields(line)
			for _, path := range paths[1:] {
				if rule.forbidden(path) {
					t.Errorf("%s depends on %s, but %s", paths[0], path, rule.why)
				}
			}
		}
	}
}

// The core may use package time for dates and durations, but must not ask what time it is.
func TestTheCoreReadsNoClock(t *testing.T) {
	clock := regexp.MustCompile(`\btime\.(Now|Since|Until|Sleep|After\w*|New\w+|Tick|Local)\b`)
	for _, file := range list(t, `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`, "./core/...") {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if use := clock.Find(source); use != nil {
			t.Errorf("%s uses %s", file, use)
		}
	}
}
