package browsertest_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/link"
	"tauscope/internal/browsertest"
	"tauscope/internal/limit"
)

// engelCurve is a short analysis of data that ships.
func engelCurve(title string) analysis.Document {
	return analysis.Document{Version: analysis.Version, Title: title, Data: &analysis.Data{Example: "engel"}, Analyses: []analysis.Analysis{
		{Version: analysis.Version, Method: "quantreg", Formula: "foodexp ~ income", Options: analysis.With(analysis.With(nil, "tau", []float64{0.5}), "draws", 19)},
	}}
}

// fetched returns the file that a request asks for.
func fetched(files http.Handler, r *http.Request) []byte {
	recorder := httptest.NewRecorder()
	files.ServeHTTP(recorder, httptest.NewRequest(http.MethodGet, r.URL.Path, nil))
	return recorder.Body.Bytes()
}

// A mishap is what a network or a host does to a file.
type mishap func(w http.ResponseWriter, file []byte)

func loginPage(w http.ResponseWriter, _ []byte) {
	w.Header().Set("Content-Type", "text/html")
	fmt.Fprint(w, "<!doctype html><title>Campus network</title><h1>Please sign in</h1>")
}

func droppedHalfway(w http.ResponseWriter, file []byte) {
	w.Header().Set("Content-Length", fmt.Sprint(len(file)))
	_, _ = w.Write(file[:len(file)/2])
}

func gone(w http.ResponseWriter, _ []byte) { w.WriteHeader(http.StatusNotFound) }

// afflict has a mishap befall the files whose path contains a text. Nothing is cached, so that each load meets it.
func afflict(site *browsertest.Site, part string, befall mishap) {
	site.Intercept(func(w http.ResponseWriter, r *http.Request, files http.Handler) {
		w.Header().Set("Cache-Control", "no-store")
		if strings.Contains(r.URL.Path, part) {
			befall(w, fetched(files, r))
		} else {
			files.ServeHTTP(w, r)
		}
	})
}

func TestABadDownloadGetsAMessage(t *testing.T) {
	t.Parallel()
	site := browsertest.Serve(t, browsertest.Built(t))
	page := plainPage(t, site)
	page.Expect("Failed to load resource", "MIME type", "Unexpected token")
	// The wait for a silent connection is cut from 20 seconds to 2.
	page.BeforeLoad(`if (location.search === "?silent") { const real = setTimeout; setTimeout = (f, time) => real(f, Math.min(time, 2000)) }`)
	silent := func(w http.ResponseWriter, file []byte) {
		droppedHalfway(w, file)
		<-t.Context().Done()
	}
	for _, c := range []struct {
		name, file string
		befall     mishap
		message    string
	}{
		{"login", "ui.wasm", loginPage, "sign in to the network"},
		{"dropped", "ui.wasm", droppedHalfway, "broke off"},
		{"cut", "ui.wasm", func(w http.ResponseWriter, file []byte) { _, _ = w.Write(file[:1000]) }, "broke off"},
		{"silent", "ui.wasm", silent, "broke off"},
		{"gone", "ui.wasm", gone, "no longer on the server"},
		{"script", "boot.js", loginPage, "has not started"},
		{"data", "engel.csv", loginPage, "sign in"},
		{"worker", "/worker", loginPage, "sign in to the network"},
	} {
		afflict(site, c.file, c.befall)
		page.Visit("?" + c.name + browsertest.Link(t, engelCurve("")))
		page.WaitText(c.message)
	}

	// Once the network is back, the open page recovers without a reload.
	site.Intercept(nil)
	page.Upload(exampleFile("engel"))
	page.WaitFor("#result[data-state=done]")
}

func TestABrowserThatCannotRunItIsTold(t *testing.T) {
	t.Parallel()
	page := plainPage(t, browsertest.Serve(t, browsertest.Built(t)))
	page.Visit("file://" + filepath.Join(browsertest.Built(t), "index.html"))
	page.WaitText("tauscope serve")

	page.BeforeLoad(`delete window.WebAssembly`)
	page.Visit("")
	page.WaitText("needs WebAssembly")
	page.CheckAccessibility()
}

func TestPlainHTTPFromAHostThatUnpacksGzip(t *testing.T) {
	t.Parallel()
	site := browsertest.Serve(t, browsertest.Built(t))
	site.URL = strings.Replace(site.URL, "127.0.0.1", browsertest.PlainHost, 1)
	afflict(site, ".wasm.gz", func(w http.ResponseWriter, file []byte) {
		if unpacked, err := gzip.NewReader(bytes.NewReader(file)); err == nil {
			_, _ = io.Copy(w, unpacked)
		}
	})
	document := engelCurve("")
	page := plainPage(t, site)
	page.Open("?workers=2" + browsertest.Link(t, document))
	checkAgreement(t, page.Result(), nativeResult(t, document))
	if browsertest.Eval[bool](page, `isSecureContext || "clipboard" in navigator`) {
		t.Fatal("the page is not on plain http")
	}

	page.Script(`addEventListener("copy", (event) => { window.copied = event.clipboardData.getData("text/plain") })`)
	page.Click("#copy-link")
	page.Wait("window.copied")
	shared, err := link.Decode(browsertest.Eval[string](page, "copied"))
	if err != nil || shared.Data.SHA256 != dataset.Hash(engelFile(t)) {
		t.Errorf("the copied link holds %+v, %v", shared.Data, err)
	}
}

func engelFile(t *testing.T) []byte {
	file, err := os.ReadFile(exampleFile("engel"))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestDataByURLIsLimitedAndARefusalExplained(t *testing.T) {
	t.Parallel()
	file := engelFile(t)
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/closed.csv" {
			w.Header().Set("Access-Control-Allow-Origin", "*")
		}
		if r.URL.Path == "/huge.csv" {
			w.Header().Set("Content-Length", fmt.Sprint(limit.FileBytes+1))
		}
		if r.Referer() != "" {
			t.Errorf("the other host was told of %s", r.Referer())
		}
		_, _ = w.Write(file)
	}))
	defer other.Close()
	page := plainPage(t, browsertest.Serve(t, browsertest.Built(t)))
	page.Expect(other.URL)
	for _, c := range [][2]string{{"huge", "larger than the limit"}, {"closed", "download the file yourself"}, {"open", ""}} {
		document := engelCurve("")
		document.Data = &analysis.Data{URL: other.URL + "/" + c[0] + ".csv", SHA256: dataset.Hash(file)}
		page.OpenDocument(document)
		page.WaitText(c[0] + ".csv")
		page.Click("#fetch")
		page.WaitText(c[1])
	}
	page.WaitDone()
}
