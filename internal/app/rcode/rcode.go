// Package rcode writes the R code that repeats an analysis.
//
// A script leaves a list called results, with a data frame under the id of each table that it repeats.
package rcode

import (
	_ "embed" // for functions.R
	"fmt"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/expr"
)

// functions holds the R functions that scripts may call, with an empty line between each and the next.
// One may call those above it.
//
//go:embed functions.R
var functions string

// Script returns R code for the analysis of a result, or false if R has no such method.
// The data's Read options must be the resolved ones of its table.
func Script(data *analysis.Data, result *analysis.Result) (code string, ok bool) {
	if data == nil || result == nil {
		return "", false
	}
	write := writerOf(result.Analysis.Method)
	model, err := expr.ParseFormula(result.Analysis.Formula)
	if write == nil || err != nil {
		return "", false
	}
	s := &script{translator: newTranslator(data), result: result, options: result.Analysis.Options, model: model}
	if write(s); s.failed {
		return "", false
	}
	return s.assemble(), !s.failed
}

func writerOf(method string) func(*script) {
	switch method {
	case "quantreg":
		return (*script).quantreg
	case "ols":
		return (*script).ols
	case "iv":
		return (*script).iv
	case "nls":
		return (*script).nls
	case "chow":
		return (*script).chow
	case "count":
		return (*script).count
	case "distribution":
		return (*script).distribution
	case "two-sample":
		return (*script).twoSample
	case "treatment":
		return (*script).treatment
	}
	return nil
}

// A script collects the code of one analysis.
type script struct {
	*translator
	result  *analysis.Result
	options analysis.Options
	model   expr.Formula

	// settings are the lines that add the options' expressions to the data, and needs what a used row must have.
	settings, needs []string
	// conditions are what else a used row must meet, besides the subset.
	conditions []string
	lines      []string
	// afterBar is set once the formula has reached its instruments, where a removed name must be spelled as its regressor is.
	afterBar bool
}

func (s *script) add(format string, args ...any) {
	s.lines = append(s.lines, fmt.Sprintf(format, args...))
}

// setting adds a column such as .cluster to the data, and returns its name.
func (s *script) setting(name, code string) string {
	s.settings = append(s.settings, fmt.Sprintf("data$.%s <- with(data, %s)", name, code))
	s.needs = append(s.needs, "."+name)
	return "." + name
}

// rows returns the arguments that give a model its rows and weights.
func (s *script) rows() string {
	if s.options.Has("weights") {
		return "data = data, subset = .used, weights = .weight"
	}
	return "data = data, subset = .used"
}

func (s *script) seed() {
	seed := uint64(1)
	if s.result.Analysis.Seed != nil {
		seed = *s.result.Analysis.Seed
	}
	s.add("set.seed(%d) # R draws other resamples than Tauscope, so the two agree only up to chance", seed%(1<<31))
}

func (s *script) level() string { return number(s.options.Number("level")) }

// selection marks the rows used. They are not cut out, so that mean() and the like see all rows, as in Tauscope.
func (s *script) selection() []string {
	if s.options.Has("weights") {
		s.conditions = append(s.conditions, s.setting("weight", s.numeric(s.parse(s.options.Text("weights"))))+" > 0")
	}
	if s.options.Has("subset") {
		s.conditions = append(s.conditions, "("+s.numeric(s.parse(s.options.Text("subset")))+")")
	}
	complete := "complete.cases(" + strings.Join(distinct(s.needs), ", ") + ")"
	lines := append(s.settings, fmt.Sprintf("data$.used <- with(data, %s) %%in%% TRUE", strings.Join(append([]string{complete}, s.conditions...), " & ")))
	if fit := s.result.Table("fit"); fit != nil && fit.Row("n") != nil {
		n, _ := fit.Row("n").Values["value"].Number()
		lines = append(lines, fmt.Sprintf("stopifnot(\"R finds other rows than Tauscope; check how the file was read\" = sum(data$.used) == %.0f)", n))
	}
	return lines
}

func (s *script) assemble() string {
	// Each step finds the columns that the one before it must provide.
	selection := s.selection()
	computed := s.computedColumns()
	body := strings.Join([]string{
		strings.Join(s.reading(), "\n"),
		strings.Join(append(computed, selection...), "\n"),
		"results <- list()\n" + strings.Join(s.lines, "\n") + "\nprint(results)\n",
	}, "\n\n")
	if s.ordersText {
		body = `invisible(Sys.setlocale("LC_COLLATE", "C")) # capitals come first, as in Tauscope` + "\n" + body
	}
	for _, function := range slices.Backward(strings.Split(strings.TrimSpace(functions), "\n\n")) {
		if name, _, _ := strings.Cut(function, " "); strings.Contains(body, name+"(") {
			body = function + "\n\n" + body
		}
	}
	return fmt.Sprintf("# The %s analysis of Tauscope %s. Run it in the folder of the data file.\n\n%s", s.result.Analysis.Method, analysis.Engine, body)
}

func distinct(texts []string) []string {
	var kept []string
	seen := map[string]bool{}
	for _, text := range texts {
		if !seen[text] {
			kept, seen[text] = append(kept, text), true
		}
	}
	return kept
}
