package state

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/app/engine"
	"tauscope/internal/expr"
	"tauscope/internal/limit"
)

// An Outcome is a finished run.
type Outcome struct {
	Result *analysis.Result
	// Data is the data as it was then, or nil if the method makes its own.
	Data *analysis.Data
	// Seconds is the wall time that the run took.
	Seconds float64

	set *engine.Dataset
	// settings holds those of the analysis as it was asked for and as it was resolved.
	settings [2]string
	dataKey  string
}

// cacheSize lets the largest workbook fit, with each result under its two keys.
const cacheSize = 4 * limit.Analyses

// A cache holds the latest outcomes, by analysis, data and version.
type cache struct {
	outcomes map[string]*Outcome
	keys     []string
}

func (c *cache) find(a analysis.Analysis, data *analysis.Data) *Outcome {
	return c.outcomes[cacheKey(a, data)]
}

func (c *cache) add(a analysis.Analysis, outcome *Outcome) {
	if c.outcomes == nil {
		c.outcomes = map[string]*Outcome{}
	}
	key := cacheKey(a, outcome.Data)
	if c.outcomes[key] == nil {
		c.keys = append(c.keys, key)
	}
	if c.outcomes[key] = outcome; len(c.keys) > cacheSize {
		delete(c.outcomes, c.keys[0])
		c.keys = c.keys[1:]
	}
}

func cacheKey(a analysis.Analysis, data *analysis.Data) string {
	return analysis.Engine + canonical(a) + dataKey(a, data)
}

// canonical writes an analysis so that two that must give the same numbers are the same text.
func canonical(a analysis.Analysis) string {
	if resolved, _, err := analysis.Resolve(a); err == nil {
		a = resolved
	}
	a.Title, a.Note, a.Formula = "", "", strings.TrimSpace(a.Formula)
	text, _ := json.Marshal(a) // the options are JSON already
	return string(text)
}

// settingsOf is canonical for what the user chose, without what was chosen from the data.
func settingsOf(a analysis.Analysis) string {
	a = withoutAutomatic(a)
	a.Formula = expr.Compact(a.Formula)
	return canonical(a)
}

func withoutAutomatic(a analysis.Analysis) analysis.Analysis {
	a.Options = maps.Clone(a.Options)
	for _, name := range a.Automatic {
		delete(a.Options, name)
	}
	a.Automatic = nil
	return a
}

// dataKey stands for as much of the data as an analysis depends on. A computed column that it does not use is no part.
func dataKey(a analysis.Analysis, data *analysis.Data) string {
	if data == nil {
		return ""
	}
	relevant := analysis.Data{SHA256: data.SHA256, Read: data.Read}
	texts := []string{a.Formula}
	for name := range a.Options {
		texts = append(append(texts, a.Options.Text(name)), a.Options.Texts(name)...)
	}
	// Names match in any letter case, and a dot stands for every column. In doubt, a column counts as used.
	mentions := strings.ToLower(strings.Join(texts, "\n"))
	all := hasDot(a.Formula)
	for _, column := range slices.Backward(data.Computed) {
		name := strings.Trim(expr.QuoteName(strings.ToLower(column.Name)), "`")
		if all || strings.Contains(mentions, name) {
			relevant.Computed = append(relevant.Computed, column)
			mentions += "\n" + strings.ToLower(column.Expression)
		}
	}
	text, _ := json.Marshal(relevant) // holds only texts and whole numbers
	return string(text)
}

func hasDot(formula string) bool {
	model, _ := ParseModel(formula)
	return slices.ContainsFunc(slices.Concat(model.Regressors, model.Instruments), func(part summand) bool { return part.mentions(".") })
}
