package browsertest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"

	"tauscope/internal/testkit"
)

// SitePath is where a site is served: never the root, so that an absolute path in it shows.
const SitePath = "/courses/econ-301/"

var build = sync.OnceValues(func() (string, error) {
	if dir := os.Getenv("TAUSCOPE_SITE"); dir != "" {
		return dir, nil
	}
	root, err := testkit.Root()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(root, "build", "site")
	command := exec.Command("go", "run", "./internal/tools/site", "-out", dir, fmt.Sprint("-quick=", os.Getenv("TAUSCOPE_QUICK") != ""))
	command.Dir = root
	if output, err := command.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the site: %w\n%s", err, output)
	}
	return dir, nil
})

// Built returns the folder of the site, which it builds once. TAUSCOPE_SITE names one that is built already, and
// TAUSCOPE_QUICK asks for a quick build.
func Built(t T) string {
	t.Helper()
	dir, err := build()
	must(t, err)
	return dir
}

// A Site is a plain file server on the loopback address. It compresses nothing and sends no special headers.
type Site struct {
	// URL is the address of the page.
	URL string

	interceptor atomic.Pointer[Interceptor]
}

// An Interceptor stands between the browser and the files.
type Interceptor func(w http.ResponseWriter, r *http.Request, files http.Handler)

// Serve serves a folder under SitePath until the end.
func Serve(t T, dir string) *Site {
	site := &Site{}
	files := http.StripPrefix(SitePath, http.FileServer(http.Dir(dir)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if intercept := site.interceptor.Load(); intercept != nil && *intercept != nil {
			(*intercept)(w, r, files)
		} else {
			files.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	site.URL = server.URL + SitePath
	return site
}

// Intercept sends all later requests through an interceptor, or with nil straight to the files again.
func (s *Site) Intercept(intercept Interceptor) { s.interceptor.Store(&intercept) }
