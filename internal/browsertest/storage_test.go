package browsertest_test

import (
	"context"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/inspector"
	devtools "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"tauscope/core/analysis"
	"tauscope/internal/app/dataset"
	"tauscope/internal/browsertest"
)

// ownFile is engelCurve on a file that the user must supply.
func ownFile(t *testing.T, title string) analysis.Document {
	document := engelCurve(title)
	document.Data = &analysis.Data{Name: "engel.csv", SHA256: dataset.Hash(engelFile(t))}
	return document
}

// storedFiles is a promise of the number of data files that the site keeps.
const storedFiles = `new Promise((done) => { indexedDB.open("tauscope " + location.pathname).onsuccess = ({target: {result: database}}) => {
	database.transaction("files").objectStore("files").count().onsuccess = ({target}) => { database.close(); done(target.result) } } })`

func TestWorkAndChosenDataOutliveTheTab(t *testing.T) {
	t.Parallel()
	site := browsertest.Serve(t, browsertest.Built(t))
	const neighbour = "/courses/econ-302/"
	site.Intercept(func(w http.ResponseWriter, r *http.Request, files http.Handler) {
		r.URL.Path = strings.Replace(r.URL.Path, neighbour, browsertest.SitePath, 1)
		files.ServeHTTP(w, r)
	})
	later := plainPage(t, site)
	first := later.NewTab()
	first.WithoutWebGL()
	first.OpenDocument(ownFile(t, "First tab"))
	first.Upload(exampleFile("engel"))
	first.WaitDone()
	if count := browsertest.Eval[int](first, storedFiles); count != 0 {
		t.Errorf("%d files were stored unasked", count)
	}
	first.ClickText("Data:")
	first.Click("#keep")
	first.Wait(storedFiles)

	second := later.NewTab()
	second.WithoutWebGL()
	second.OpenDocument(engelCurve("Second tab"))
	second.WaitDone()
	first.Close()
	elsewhere := strings.Replace(site.URL, browsertest.SitePath, neighbour, 1)
	second.Open(elsewhere)
	if text := second.Text("body"); strings.Contains(text, "First tab") {
		t.Error("another site on the host lists this one's work")
	}
	second.Open(elsewhere + browsertest.Link(t, engelCurve("Other site")))
	second.WaitDone()
	second.Close()

	later.Show()
	later.Open("")
	later.WaitText("Second tab")
	later.ClickText("First tab")
	later.WaitDone() // without asking for the file
	later.Click("#forget")
	later.WaitText("have been removed")
	stored := browsertest.Eval[string](later, "JSON.stringify(localStorage)")
	if browsertest.Eval[int](later, storedFiles) != 0 || strings.Contains(stored, " tab") || !strings.Contains(stored, "Other site") {
		t.Errorf("after forgetting, storage holds %s", stored)
	}
}

func TestNothingRerunsAfterTheTabCrashes(t *testing.T) {
	t.Parallel()
	site := browsertest.Serve(t, browsertest.Built(t))
	inWorkers(site, 1, hang)
	page := plainPage(t, site)
	page.OpenDocument(engelCurve(""))
	page.WaitFor("#result table")
	crashed := chromedp.Events(page.Context, inspector.TargetCrashed)
	ctx, cancel := context.WithCancel(page.Context)
	go func() { _, _ = chromedp.Call(ctx, devtools.Crash, cdp.Empty{}) }() // never answered
	for _, err := range crashed {
		if err != nil {
			t.Fatal(err)
		}
		break
	}
	cancel()

	browsertest.Call(page, devtools.Reload, devtools.ReloadParams{})
	page.WaitText("has not started again by itself")
	page.WaitText("235 rows") // until then Cancel is there, for the reading
	if runs := page.Stats().Runs; runs != 0 || page.Has("#cancel") {
		t.Errorf("it ran all the same (%d runs ended)", runs)
	}
}

func TestFullOrBlockedStorageIsSaidAndNotFatal(t *testing.T) {
	t.Parallel()
	page := plainPage(t, browsertest.Serve(t, browsertest.Built(t)))
	page.BeforeLoad(`if (location.search === "?full") {
		for (let size = 1 << 22, key = 0; size >= 1; ) try { localStorage.setItem(key++, "x".repeat(size)) } catch { size /= 2 }
	} else for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
		Object.defineProperty(window, name, {get() { throw new DOMException("Access is denied", "SecurityError") }});
	}`)
	for _, c := range [][2]string{{"?full", "storage is full"}, {"?blocked", "does not let this page store"}} {
		page.Open(c[0] + browsertest.Link(t, ownFile(t, "")))
		page.Upload(exampleFile("engel"))
		page.WaitDone()
		page.WaitText(c[1])
	}
	page.ClickText("Data:")
	page.Click("#keep")
	page.Wait(`!document.querySelector("#keep").checked`)
}
