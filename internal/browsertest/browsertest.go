// Package browsertest drives the built site in headless Chromium, for the tests in this folder and for benchmarks.
//
//	site := browsertest.Serve(t, browsertest.Built(t))
//	page := browsertest.NewPage(t, site)
//	page.OpenDocument(document)
//	page.Upload("wages.csv")
//	page.WaitDone()
//
// A step that fails ends the test. So do, at its end, errors in the console and requests to other hosts.
package browsertest

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"sync"
)

// T is the part of testing.TB that the package uses. Outside tests, Do supplies one.
type T interface {
	Helper()
	Cleanup(func())
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
	Skipf(format string, args ...any)
}

// Do runs steps outside a test, cleans up after them, and returns what went wrong.
func Do(steps func(T)) (err error) {
	s := &standalone{}
	defer func() {
		for _, cleanup := range slices.Backward(s.cleanups) {
			cleanup()
		}
		if cause := recover(); cause != nil && cause != any(s) {
			panic(cause)
		}
		err = s.err
	}()
	steps(s)
	return nil
}

type standalone struct {
	mutex    sync.Mutex
	cleanups []func()
	err      error
}

func (s *standalone) Helper()                          {}
func (s *standalone) Cleanup(cleanup func())           { s.cleanups = append(s.cleanups, cleanup) }
func (s *standalone) Skipf(format string, args ...any) { s.Fatalf(format, args...) }

func (s *standalone) Errorf(format string, args ...any) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.err = errors.Join(s.err, fmt.Errorf(format, args...))
}

func (s *standalone) Fatalf(format string, args ...any) {
	s.Errorf(format, args...)
	panic(s)
}

// Program finds a program by an environment variable, or else by one of its names. Without it the test is skipped,
// unless CI is set.
func Program(t T, variable string, names ...string) string {
	t.Helper()
	for _, name := range append([]string{os.Getenv(variable)}, names...) {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	missing(t, fmt.Errorf("%s is not installed; install it, or give its path in %s", names[0], variable))
	return ""
}

func missing(t T, cause error) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%v", cause)
	}
	t.Skipf("skipped: %v", cause)
}

func must(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// TempDir returns a folder that is removed at the end.
func TempDir(t T) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "tauscope-")
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}
