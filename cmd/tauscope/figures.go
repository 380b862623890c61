package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"tauscope/core/analysis"
	"tauscope/internal/app/figure"
)

// longestName keeps a file's name within what file systems take, even in four-byte letters.
const longestName = 60

// writeFigures writes each figure as an SVG file named after its id.
func writeFigures(folder string, results []*analysis.Result) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return fmt.Errorf("--figures: %w", err)
	}
	taken := map[string]bool{}
	for i, result := range results {
		for _, f := range result.Figures {
			base := fileName(f.ID)
			if len(results) > 1 {
				base = fmt.Sprintf("%d-%s", i+1, base)
			}
			name := base
			for repeat := 2; taken[name]; repeat++ {
				name = fmt.Sprintf("%s-%d", base, repeat)
			}
			taken[name] = true
			if err := os.WriteFile(filepath.Join(folder, name+".svg"), []byte(figure.SVG(f, figure.Style{})), 0o644); err != nil {
				return fmt.Errorf("--figures: %w", err)
			}
		}
	}
	return nil
}

// fileName keeps only letters and digits, since an id holds names from someone's file.
func fileName(id string) string {
	parts := strings.FieldsFunc(strings.ToLower(id), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	name := []rune(strings.Join(parts, "-"))
	return string(name[:min(len(name), longestName)])
}
