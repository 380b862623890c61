package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/testkit"
)

func TestEveryMethodHasACurrentPage(t *testing.T) {
	for _, method := range analysis.Methods() {
		if path, stored, current, err := page(method); err != nil {
			t.Error(err)
		} else if stored != current {
			t.Errorf("%s is stale; run: go run ./internal/tools/manual", path)
		}
	}
}

func TestLinksBetweenPagesResolve(t *testing.T) {
	root, err := testkit.Root()
	if err != nil {
		t.Fatal(err)
	}
	var pages []string
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md"} {
		found, _ := fs.Glob(os.DirFS(root), pattern)
		pages = append(pages, found...)
	}
	code, link := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`"), regexp.MustCompile(`\]\(([^)#\s]+)[^)]*\)`)
	for _, name := range pages {
		text, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(string(text), "code"), -1) {
			if _, err := os.Stat(filepath.Join(root, filepath.Dir(name), match[1])); err != nil && !strings.Contains(match[1], "://") {
				t.Errorf("%s links to %s, which is not there", name, match[1])
			}
		}
	}
}
