// Command manual rewrites the option tables in docs/methods from the catalogue. A test fails when they are stale.
package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/testkit"
)

const (
	opening = "<!-- options -->"
	closing = "<!-- /options -->"
)

func main() {
	for _, method := range analysis.Methods() {
		path, _, current, err := page(method)
		if err == nil {
			err = os.WriteFile(path, []byte(current), 0o644)
		}
		if errors.Is(err, fs.ErrNotExist) {
			fmt.Fprintf(os.Stderr, "%s has no page in docs/methods\n", method.ID)
		} else if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
}

// page returns the path of a method's page, its text as stored, and that text with a current option table.
func page(method analysis.Method) (path, stored, current string, err error) {
	root, err := testkit.Root()
	if err != nil {
		return "", "", "", err
	}
	path = filepath.Join(root, "docs", "methods", method.ID+".md")
	text, err := os.ReadFile(path)
	if err != nil {
		return "", "", "", err
	}
	before, rest, _ := strings.Cut(string(text), opening)
	_, after, found := strings.Cut(rest, closing)
	if !found {
		return "", "", "", fmt.Errorf("%s lacks the lines %s and %s", path, opening, closing)
	}
	return path, string(text), before + opening + "\n\n" + optionTable(method) + "\n" + closing + after, nil
}

func optionTable(method analysis.Method) string {
	escape := strings.NewReplacer("|", `\|`, "<", "&lt;", "*", `\*`, "\n", "; ").Replace
	rows := []string{"| Option | Default | Meaning |", "|---|---|---|"}
	for _, option := range method.Options {
		meaning := escape(option.Help)
		if len(option.Choices) > 0 {
			var choices []string
			for _, choice := range option.Choices {
				choices = append(choices, fmt.Sprintf("`%s` (%s)", choice.Value, escape(choice.Title)))
			}
			meaning += " One of " + strings.Join(choices, ", ") + "."
		}
		meaning = condition(method, option.When) + meaning
		rows = append(rows, fmt.Sprintf("| `%s` | %s | %s |", option.Name, escape(defaultOf(option)), meaning))
	}
	return strings.Join(slices.Compact(rows), "\n") + "\n"
}

// condition says when an option applies, unless that is always.
func condition(method analysis.Method, when *analysis.Condition) string {
	if when == nil || slices.ContainsFunc(method.Options, func(o analysis.Option) bool { return o.Name == when.Option && len(o.Choices) == len(when.Values) }) {
		return ""
	}
	last := len(when.Values) - 1
	values := when.Values[last]
	if last > 0 {
		values = strings.Join(when.Values[:last], "`, `") + "` or `" + values
	}
	return fmt.Sprintf("Where `%s` is `%s`. ", when.Option, values)
}

func defaultOf(option analysis.Option) string {
	switch {
	case option.Required:
		return "required"
	case option.Default == nil:
		return option.Unset
	}
	return option.Format(option.Default)
}
