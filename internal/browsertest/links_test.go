package browsertest_test

import (
	"html"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/app/dataset"
	"tauscope/internal/browsertest"
)

func engelMedian(t *testing.T) analysis.Document {
	return onExample(t, "engel", "quantreg", "foodexp ~ income", `"tau": 0.5, "draws": 99`)
}

func writeFile(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReloadBackAndOtherFragmentsKeepTheAnalysis(t *testing.T) {
	t.Parallel()
	page, _ := startPage(t)
	shows := func(formula string) {
		t.Helper()
		page.Wait(`document.querySelector("#result[data-state=done][data-stale=false] .subtitle").innerText.trim() === ` + browsertest.Quote(formula))
	}
	sound := browsertest.Link(t, engelMedian(t))
	page.Open(sound[:40] + "%")
	page.WaitFor("#result[data-state=error]")
	page.WaitText("link is damaged")
	page.Script(`location.hash = "tauscope=2.abc.0"`)
	page.WaitText("newer Tauscope")

	page.Script("location.hash = " + browsertest.Quote(sound))
	shows("foodexp ~ income")
	page.Type("#formula", "foodexp ~ log(income)")
	page.Click("#run")
	shows("foodexp ~ log(income)")
	page.Script("history.back()")
	shows("foodexp ~ income")
	page.Script("history.forward()")
	shows("foodexp ~ log(income)")

	page.ClickText("About this method")
	page.WaitFor(".manual article table")
	page.CheckAccessibility()
	page.Script("history.back()")
	page.Wait(`document.querySelector("#result").checkVisibility()`)
	page.Script(`location.hash = "elsewhere"`)
	page.Wait(`location.hash.startsWith("#tauscope=")`)
	if runs := page.Stats().Runs; runs != 2 {
		t.Errorf("two analyses took %d runs", runs)
	}
	page.Reload()
	shows("foodexp ~ log(income)")
}

func TestAnotherFileForALinkIsCalledDifferent(t *testing.T) {
	t.Parallel()
	page, _ := startPage(t)
	file, document := engelFile(t), engelMedian(t)
	document.Data = &analysis.Data{Name: "engel.csv", SHA256: dataset.Hash(file)}
	page.OpenDocument(document)
	page.WaitText("Open engel.csv")
	page.CheckAccessibility()
	page.Script(`const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([` + browsertest.Quote(string(file)+"500,400\n") + `], "engel.csv"));
		document.querySelector("h1").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}))`)
	page.WaitDone()
	page.WaitText("is a different file")
	page.Upload(exampleFile("engel"))
	page.WaitText("is the same file")
	page.WaitDone()
	checkCard(t, page, 0, nativeResult(t, engelMedian(t)))
}

func TestDataByAddressIsFetchedOnlyOnConsent(t *testing.T) {
	t.Parallel()
	file := engelFile(t)
	var requests atomic.Int32
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1); r.URL.Path != "/closed.csv" {
			w.Header().Set("Access-Control-Allow-Origin", "*")
		}
		if _, _ = w.Write(file); r.URL.Path == "/changed.csv" {
			_, _ = w.Write([]byte("500,400\n"))
		}
	}))
	defer host.Close()
	page, _ := startPage(t)
	page.Expect(host.URL)
	fetch := func(name string) {
		t.Helper()
		document, before := engelMedian(t), requests.Load()
		document.Data = &analysis.Data{URL: host.URL + name, SHA256: dataset.Hash(file)}
		// Another query makes a new page, which does not hold the file yet.
		page.Open("?" + name + browsertest.Link(t, document))
		page.WaitText(host.URL + name)
		if requests.Load() != before {
			t.Error("the host was asked before the reader agreed")
		}
		page.Click("#fetch")
	}
	fetch("/open.csv")
	page.WaitDone()
	checkCard(t, page, 0, nativeResult(t, engelMedian(t)))

	fetch("/changed.csv")
	page.WaitText("The file has changed")
	if runs := page.Stats().Runs; runs != 0 {
		t.Errorf("a changed file was run %d times", runs)
	}

	fetch("/closed.csv")
	page.WaitFor(`#download[href="` + host.URL + `/closed.csv"]`)
	page.Upload(exampleFile("engel"))
	page.WaitFor("#result[data-state=done]")
}

func TestSharingByLinkCodeFrameAndFile(t *testing.T) {
	t.Parallel()
	page, site := startPage(t)
	document := engelMedian(t)
	document.Data = nil
	page.OpenDocument(document)
	page.Upload(exampleFile("engel"))
	page.WaitDone()
	page.Click("#share")
	page.WaitFor("dialog .qr svg")
	page.CheckAccessibility()
	if data := documentIn(t, valueOf(page, "#share-link")).Data; data.Inline != "" || data.SHA256 != dataset.Hash(engelFile(t)) {
		t.Errorf("unasked, the link holds %+v", data)
	}
	page.Click("#link-data")
	page.WaitText("too long for a QR code")
	page.WaitText("Some mail and chat programs cut")
	frame := valueOf(page, "#share-frame")
	// Both clicks come before the dialog is drawn again, as they can on a slow device.
	name, content := page.Download(func() {
		page.Script(`for (const id of ["file-data", "save-workbook"]) document.getElementById(id).click()`)
	})
	page.Close()

	want := nativeResult(t, engelMedian(t))
	reader := freshProfile(t, site)
	reader.Open(html.UnescapeString(strings.Split(frame, `"`)[1]))
	reader.WaitDone()
	checkCard(t, reader, 0, want)
	if reader.Has("#form, header") || browsertest.Eval[int](reader, "localStorage.length") > 0 {
		t.Error("the embedded view has a form or a header, or stores something")
	}
	reader.Open("")
	reader.Upload(writeFile(t, name, content))
	reader.WaitDone()
	checkCard(t, reader, 0, want)
}

func TestAStrangersTextStaysText(t *testing.T) {
	t.Parallel()
	const markup = `<img src=x><b id=planted>`
	page, _ := startPage(t)
	file := strings.Replace(string(engelFile(t)), "income", markup, 1)
	document := onExample(t, "", "quantreg", "foodexp ~ `"+markup+"`", `"draws": 19`)
	document.Data = new(dataset.Embed(analysis.Data{Name: markup}, []byte(file)))
	document.Title, document.Note = markup, "**"+markup+"**\n\n- `"+markup+"`"
	document.Analyses[0].Title = markup
	page.OpenDocument(document)
	page.WaitDone()
	page.Click("#data summary")
	page.WaitFor("#columns")
	page.WaitFor("#result figure svg")
	for _, selector := range []string{"h1", ".heading strong", ".heading li code", ".entry h2"} {
		if text := page.Text(selector); text != markup {
			t.Errorf("%s shows %q", selector, text)
		}
	}
	if page.Has("#planted, img") {
		t.Error("the text became elements")
	}
}
