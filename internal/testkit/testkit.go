// Package testkit finds the repository and the reference material beside it, for tests, benchmarks and replications.
package testkit

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"tauscope/core/table"
)

// Root returns the repository's top folder, looking upwards from the working directory.
func Root() (string, error) {
	dir, err := os.Getwd()
	for err == nil {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir, nil
		}
		if dir == filepath.Dir(dir) {
			return "", errors.New("run this from inside the repository")
		}
		dir = filepath.Dir(dir)
	}
	return "", err
}

// SharedPath returns the path of a file under ../shared, or an error if it is not there.
func SharedPath(elements ...string) (string, error) {
	root, err := Root()
	if err != nil {
		return "", err
	}
	path := filepath.Join(append([]string{root, "..", "shared"}, elements...)...)
	_, err = os.Stat(path)
	return path, err
}

// Shared is SharedPath for a test, which is skipped if ../shared is absent.
func Shared(tb testing.TB, elements ...string) string {
	tb.Helper()
	if _, err := SharedPath(); err != nil {
		tb.Skipf("skipped: the reference material in ../shared is absent (%v)", err)
	}
	path, err := SharedPath(elements...)
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

// SharedTable reads a file of ../shared/data, or skips the test if ../shared is absent.
func SharedTable(tb testing.TB, name string) *table.Table {
	tb.Helper()
	file, err := os.ReadFile(Shared(tb, "data", name))
	if err != nil {
		tb.Fatal(err)
	}
	return Table(tb, string(file))
}

// Table reads the text of a CSV file.
func Table(tb testing.TB, text string) *table.Table {
	tb.Helper()
	data, err := table.Read([]byte(text), table.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// Slow skips a test unless TAUSCOPE_SLOW is set, as it is by make test-slow.
func Slow(tb testing.TB) {
	tb.Helper()
	if os.Getenv("TAUSCOPE_SLOW") == "" {
		tb.Skip("skipped: slow; make test-slow runs it")
	}
}
