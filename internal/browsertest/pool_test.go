package browsertest_test

import (
	"fmt"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/app/dataset/load"
	"tauscope/internal/app/engine"
	"tauscope/internal/app/wire"
	"tauscope/internal/browsertest"
)

const withoutSIMD = `WebAssembly.validate = () => false`

// plainPage is a page in a fresh profile, for a test that does not look at the canvas.
func plainPage(t *testing.T, site *browsertest.Site) *browsertest.Page {
	page := browsertest.NewPage(t, site)
	page.WithoutWebGL()
	return page
}

// tiedWages is a bootstrap on data in which most rows share their regressors, and many their outcome too.
func tiedWages(draws int) analysis.Document {
	options := analysis.With(analysis.With(analysis.With(nil, "tau", []float64{0.1, 0.5}), "se", "bootstrap"), "draws", draws)
	return analysis.Document{Version: analysis.Version, Data: &analysis.Data{Example: "cps1988"}, Analyses: []analysis.Analysis{
		{Version: analysis.Version, Method: "quantreg", Formula: "log(wage) ~ ethnicity + education + experience + I(experience^2)", Options: options},
	}}
}

func exampleFile(name string) string { return filepath.Join("..", "examples", "data", name+".csv") }

// nativeResult computes a document's first analysis in this process.
func nativeResult(t *testing.T, document analysis.Document) *analysis.Result {
	t.Helper()
	var data *table.Table
	if document.Data != nil {
		file, err := os.ReadFile(exampleFile(document.Data.Example))
		if err != nil {
			t.Fatal(err)
		}
		if data, err = load.Table(file, *document.Data); err != nil {
			t.Fatal(err)
		}
	}
	result, err := run.Run(t.Context(), document.Analyses[0], data, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// numbersOf lists every number in a result's tables and figures, each with its place.
func numbersOf(result *analysis.Result) (places []string, numbers []float64) {
	add := func(place string, values ...float64) {
		places, numbers = append(places, slices.Repeat([]string{place}, len(values))...), append(numbers, values...)
	}
	for _, table := range result.Tables {
		for _, row := range table.Rows {
			for _, column := range table.Columns {
				if x, ok := row.Values[column.ID].Number(); ok {
					add(table.ID+", "+row.Label+", "+column.ID, x)
				}
			}
		}
	}
	for _, figure := range result.Figures {
		for _, band := range figure.Bands {
			add(figure.ID+", "+band.Label, slices.Concat(band.Lower, band.Upper)...)
		}
	}
	return places, numbers
}

func checkAgreement(t *testing.T, got, want *analysis.Result) {
	t.Helper()
	gotPlaces, gotNumbers := numbersOf(got)
	places, numbers := numbersOf(want)
	if len(numbers) == 0 || !slices.Equal(gotPlaces, places) {
		t.Fatalf("the result has %d numbers, or others than the %d wanted", len(gotNumbers), len(numbers))
	}
	for i, x := range numbers {
		bothAbsent := math.IsNaN(gotNumbers[i]) && (math.IsNaN(x) || math.IsInf(x, 0))
		if !bothAbsent && !(math.Abs(gotNumbers[i]-x) <= 1e-9*max(math.Abs(x), 1e-3)) {
			t.Fatalf("%s is %v, but natively %v", places[i], gotNumbers[i], x)
		}
	}
}

func countWorkers(stats engine.Stats, role wire.Role) int {
	return len(slices.DeleteFunc(stats.Workers, func(w engine.WorkerStats) bool { return w.Role != role || w.PeakBytes == 0 }))
}

func TestNativeWasmAndSIMDAgreeForAnyNumberOfWorkers(t *testing.T) {
	t.Parallel()
	site, document := browsertest.Serve(t, browsertest.Built(t)), tiedWages(999)
	want := nativeResult(t, document)
	twins, _ := filepath.Glob(filepath.Join(browsertest.Built(t), "*", "worker-simd.wasm.gz"))
	for _, c := range []struct {
		simd    bool
		workers int
	}{{true, 1}, {true, 3}, {false, 2}} {
		t.Run(fmt.Sprintf("%+v", c), func(t *testing.T) {
			if c.simd && len(twins) == 0 && os.Getenv("CI") == "" {
				t.Skip("skipped: this site was built without SIMD")
			}
			page := plainPage(t, site)
			if !c.simd {
				page.BeforeLoad(withoutSIMD)
			}
			page.Open(fmt.Sprint("?workers=", c.workers, browsertest.Link(t, document)))
			checkAgreement(t, page.Result(), want)
			if simd := browsertest.Eval[bool](page, "tauscope.simd === true"); simd != c.simd {
				t.Errorf("SIMD was used: %v", simd)
			}
			if helpers := countWorkers(page.Stats(), wire.Helper); helpers != c.workers-1 {
				t.Errorf("%d helpers started", helpers)
			}
		})
	}
}

// inWorkers makes the next count workers run a script before their program.
func inWorkers(site *browsertest.Site, count int64, script string) {
	var started atomic.Int64
	site.Intercept(func(w http.ResponseWriter, r *http.Request, files http.Handler) {
		w.Header().Set("Cache-Control", "no-store")
		switch purpose := r.Header.Get("Sec-Fetch-Dest"); {
		case purpose == "serviceworker": // an empty one, or on a slow machine its copy would serve the later workers
			w.Header().Set("Content-Type", "text/javascript")
		case purpose == "worker" && started.Add(1) <= count:
			w.Header().Set("Content-Type", "text/javascript")
			fmt.Fprintf(w, "{%s}\n%s", script, fetched(files, r))
		default:
			files.ServeHTTP(w, r)
		}
	})
}

// afterSaying is a worker's script that runs statements each time that it has sent the page a kind of message.
func afterSaying(kind wire.Kind, statements string) string {
	return `const post = postMessage;
	self.postMessage = (message, ...rest) => {
		post(message, ...rest);
		if (message.header && JSON.parse(new TextDecoder().decode(message.header)).Kind === "` + string(kind) + `") {` + statements + `}
	};`
}

// hang makes a lead busy for ever once it has shown the estimates.
var hang = afterSaying(wire.Partial, "for (;;);")

func TestAHelperThatVanishesIsReplacedAndChangesNoNumber(t *testing.T) {
	t.Parallel()
	site, document := browsertest.Serve(t, browsertest.Built(t)), tiedWages(999)
	inWorkers(site, 2, `if (name === "helper") MessagePort.prototype.postMessage = () => close()`)
	page := plainPage(t, site)
	page.Open("?workers=2" + browsertest.Link(t, document))
	checkAgreement(t, page.Result(), nativeResult(t, document))
	page.WaitText("has been replaced")
}

func TestALeadOutOfMemoryIsReportedAndReplaced(t *testing.T) {
	t.Parallel()
	site := browsertest.Serve(t, browsertest.Built(t))
	// The lead's address space is used up, untouched, so that its next growth fails as it would on a small device.
	inWorkers(site, 1, `const instantiate = WebAssembly.instantiate;
		WebAssembly.instantiate = (module, imports) => instantiate(module, self.imports = imports);`+afterSaying(wire.Ready, `
		for (let pages = 16384; pages >= 1; ) try { tauscope.memory.grow(pages) } catch { pages /= 2 }
		imports.gojs["runtime.resetMemoryDataView"](0)`))
	page := plainPage(t, site)
	page.Expect("memory")
	page.OpenDocument(tiedWages(19))
	page.WaitText("ran out of memory")
	page.Upload(exampleFile("cps1988"))
	page.WaitFor("#result[data-state=done]")
}

func TestCancelTerminatesABusyLeadAndKeepsTheData(t *testing.T) {
	t.Parallel()
	site := browsertest.Serve(t, browsertest.Built(t))
	inWorkers(site, 1, hang)
	path := filepath.Join(t.TempDir(), "engel.csv")
	if err := os.WriteFile(path, engelFile(t), 0o644); err != nil {
		t.Fatal(err)
	}
	page := plainPage(t, site)
	page.OpenDocument(ownFile(t, ""))
	page.Upload(path)
	page.WaitFor("#result table")
	if err := os.Remove(path); err != nil { // the new lead reads the page's copy
		t.Fatal(err)
	}
	page.Click("#cancel")
	page.Wait(`JSON.parse(tauscope.stats).Workers[0].Ended`)
	page.Click("#run")
	checkAgreement(t, page.Result(), nativeResult(t, engelCurve("")))
}
