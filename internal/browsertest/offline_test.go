package browsertest_test

import (
	"bytes"
	"net/http"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"tauscope/internal/browsertest"
)

const (
	// promptly cuts the pause before the service worker is registered.
	promptly  = `{ const real = setTimeout; setTimeout = (f, time, ...rest) => real(f, time === 4000 ? 0 : time, ...rest) }`
	newFolder = "release-000000000000"
)

func unplugged(http.ResponseWriter, []byte) { panic(http.ErrAbortHandler) }

// publishAnew makes the server hold the same site as another release, and nothing of the old one.
func publishAnew(site *browsertest.Site, oldFolder string) {
	site.Intercept(func(w http.ResponseWriter, r *http.Request, files http.Handler) {
		w.Header().Set("Cache-Control", "no-store")
		switch {
		case strings.Contains(r.URL.Path, oldFolder):
			http.NotFound(w, r)
		case strings.Contains(r.URL.Path, newFolder):
			r.URL.Path = strings.Replace(r.URL.Path, newFolder, oldFolder, 1)
			files.ServeHTTP(w, r)
		default:
			if path.Ext(r.URL.Path) == ".js" {
				w.Header().Set("Content-Type", "text/javascript")
			}
			r.URL.Path = strings.TrimSuffix(r.URL.Path, "index.html")
			_, _ = w.Write(bytes.ReplaceAll(fetched(files, r), []byte(oldFolder), []byte(newFolder)))
		}
	})
}

func TestOfflineAndAcrossReleases(t *testing.T) {
	t.Parallel()
	site := browsertest.Serve(t, browsertest.Built(t))
	folders, _ := filepath.Glob(filepath.Join(browsertest.Built(t), "release-*"))
	oldFolder := filepath.Base(folders[0])
	afflict(site, "no such file", nil)
	fresh := plainPage(t, site)
	old := fresh.NewTab()
	old.WithoutWebGL()
	old.BeforeLoad(promptly)
	old.Open("")
	old.Wait("navigator.serviceWorker.controller")

	// One visit to the first screen is enough, whether the network is down or asks for a login.
	for _, befall := range []mishap{unplugged, loginPage} {
		afflict(site, "/", befall)
		old.Reload()
	}
	old.Open("#manual/hosting")
	old.WaitText("Browsers tested")

	publishAnew(site, oldFolder)
	fresh.BeforeLoad(promptly)
	fresh.Open("")
	if base := browsertest.Eval[string](fresh, "tauscope.base"); !strings.Contains(base, newFolder) {
		t.Fatalf("the first visit after a release got %s", base)
	}
	fresh.Wait(`(async () => {
		const {installing, waiting, active} = await navigator.serviceWorker.ready;
		return !installing && !waiting && active.state === "activated" && caches.match(` + browsertest.Quote(site.URL) + `, {cacheName: tauscope.base});
	})()`)

	// The old tab now needs files that it has never used, and that the server no longer has.
	old.Show()
	old.OpenDocument(engelCurve(""))
	old.WaitDone()
	if browsertest.Eval[bool](old, `performance.getEntriesByType("resource").some(({name}) => !name.includes("`+oldFolder+`") && name.startsWith("http"))`) {
		t.Error("the old tab used a file from outside its release")
	}
	old.Close()

	afflict(site, "/", unplugged)
	fresh.Wait(`navigator.locks.query().then(({held}) => !held.some(({name}) => name.includes("` + oldFolder + `")))`)
	fresh.Open("?again" + browsertest.Link(t, engelCurve("")))
	fresh.WaitDone()
	fresh.Wait(`caches.keys().then((names) => names.length === 1 && names[0] === tauscope.base && names[0].includes("` + newFolder + `"))`)
}
