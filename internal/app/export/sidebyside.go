package export

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"tauscope/core/analysis"
	"tauscope/internal/app/prose"
)

const (
	// mostColumns is as many as fit across a page.
	mostColumns = 7
	// shortTitle is the most characters of a title that heads its column, and does not stand in a note alone.
	shortTitle = 20
)

// A fit is one column of a regression table.
type fit struct {
	// key depends on the analysis and not on its place, so that a choice follows its column through a reordering.
	key string
	// source is the place of its result among those compared, and variant what sets it apart there, such as "τ = 0.5".
	source  int
	variant string
	result  *analysis.Result
	table   analysis.Table
}

func fits(results []*analysis.Result) []fit {
	var found []fit
	copies := map[string]int{}
	for i, result := range results {
		if result == nil {
			continue
		}
		a := result.Analysis
		key := fmt.Sprintf("%s %s %s", a.Method, a.Formula, a.Options)
		copies[key]++
		for _, table := range result.Tables {
			if kind, variant, _ := strings.Cut(table.ID, " "); kind == "coefficients" {
				variant = strings.NewReplacer("tau=", "τ = ", "=", " = ").Replace(variant)
				found = append(found, fit{fmt.Sprintf("%s %d %s", key, copies[key], table.ID), i, variant, result, table})
			}
		}
	}
	return found
}

// Fits counts the columns that SideBySide would make of the results. Nil results are skipped.
func Fits(results []*analysis.Result) int { return len(fits(results)) }

// usualQuantiles are those that papers tabulate.
var usualQuantiles = []string{"τ = 0.1", "τ = 0.25", "τ = 0.5", "τ = 0.75", "τ = 0.9"}

// UsualColumns leaves out, of a path with too many quantiles for a page, all but the usual ones.
func UsualColumns(results []*analysis.Result) Choices {
	all, choices := fits(results), Choices{}
	columns, usual := map[int]int{}, map[int]int{}
	for _, f := range all {
		if columns[f.source]++; slices.Contains(usualQuantiles, f.variant) {
			usual[f.source]++
		}
	}
	for _, f := range all {
		if columns[f.source] > mostColumns && usual[f.source] >= 3 && !slices.Contains(usualQuantiles, f.variant) {
			choices[f.key] = Choice{Omit: true}
		}
	}
	return choices
}

// footRows are the rows of table "fit" that a regression table reports.
var footRows = []Item{{"n", "Observations"}, {"clusters", "Clusters"}, {"r2", "R²"}, {"adjusted-r2", "Adjusted R²"}}

// The keys of a foot's rows start with footKey, as no term can.
const (
	footKey    = "~"
	outcomeKey = footKey + "outcome"
)

// SideBySideItems lists what can be chosen in SideBySide's table.
func SideBySideItems(results []*analysis.Result) (rows, columns []Item) {
	all := fits(results)
	for _, f := range all {
		columns = append(columns, Item{f.key, strings.TrimSuffix(Heading(f.result.Analysis)+", "+f.variant, ", ")})
	}
	return append(terms(all), foot(all)...), columns
}

func terms(all []fit) []Item {
	var items []Item
	seen := map[string]bool{}
	for _, f := range all {
		for _, row := range f.table.Rows {
			if !seen[row.Label] {
				items, seen[row.Label] = append(items, Item{row.Label, prose.Unquoted(row.Label)}), true
			}
		}
	}
	return items
}

func foot(all []fit) []Item {
	items := []Item{{outcomeKey, "Outcome"}}
	for _, item := range footRows {
		if slices.ContainsFunc(all, func(f fit) bool { return f.statistic(item.Key) != nil }) {
			items = append(items, Item{footKey + item.Key, item.Label})
		}
	}
	return items
}

func (f fit) statistic(label string) *analysis.Row {
	if table := f.result.Table("fit"); table != nil {
		return table.Row(label)
	}
	return nil
}

// SideBySide makes one regression table from several results: a column for each table of coefficients, with standard
// errors in brackets under the estimates. Results that are nil or have no coefficients are skipped.
func SideBySide(results []*analysis.Result, options TableOptions) Sheet {
	chosen := slices.DeleteFunc(fits(results), func(f fit) bool { return options.Columns[f.key].Omit })
	sheet := Sheet{Title: cmp.Or(options.Title, "Regression estimates")}
	if len(chosen) == 0 {
		return sheet
	}
	for i, f := range chosen {
		sheet.Columns = append(sheet.Columns, strings.TrimSpace(fmt.Sprintf("(%d) %s", i+1, cmp.Or(options.Columns[f.key].Label, f.heading()))))
	}
	for _, term := range options.Rows.Apply(terms(chosen)) {
		sheet.Rows = append(sheet.Rows, termRows(chosen, term, options)...)
	}
	for i, item := range options.Rows.Apply(foot(chosen)) {
		row := Row{Label: item.Label, Ruled: i == 0}
		for _, f := range chosen {
			row.Cells = append(row.Cells, f.footCell(item.Key, options))
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	sheet.Notes = slices.Concat([]string{"Standard errors in brackets."}, sources(chosen), options.notes(true))
	return sheet
}

func termRows(chosen []fit, term Item, options TableOptions) []Row {
	estimates := Row{Label: term.Label, Cells: make([]Cell, len(chosen))}
	errors := Row{Label: term.Label + " (standard error)", Cells: make([]Cell, len(chosen)), Continued: true}
	for i, f := range chosen {
		row := f.table.Row(term.Key)
		if row == nil {
			continue
		}
		estimates.Cells[i], errors.Cells[i] = options.cell(*row, "estimate", true), options.cell(*row, "se", true)
		errors.Cells[i].Text = "(" + errors.Cells[i].Text + ")"
		if options.Stars {
			estimates.Cells[i].Stars = stars(*row)
		}
	}
	return []Row{estimates, errors}
}

func (f fit) footCell(key string, options TableOptions) Cell {
	if key == outcomeKey {
		outcome, _, _ := strings.Cut(f.result.Analysis.Formula, "~")
		return Cell{Text: prose.Unquoted(strings.TrimSpace(outcome))}
	}
	if row := f.statistic(strings.TrimPrefix(key, footKey)); row != nil {
		return options.cell(*row, "value", false)
	}
	return Cell{}
}

func (f fit) heading() string {
	if title := f.result.Analysis.Title; utf8.RuneCountInString(title) <= shortTitle {
		return strings.Trim(title+", "+f.variant, ", ")
	}
	return f.variant
}

// Heading is an analysis's title, or else its method's.
func Heading(a analysis.Analysis) string { return cmp.Or(a.Title, methodTitle(a)) }

func methodTitle(a analysis.Analysis) string {
	method, _ := analysis.FindMethod(a.Method)
	return cmp.Or(method.Title, a.Method)
}

// sources says, for each run of columns, which analysis it is from.
func sources(chosen []fit) []string {
	var notes []string
	for first := 0; first < len(chosen); {
		last := first
		for last+1 < len(chosen) && chosen[last+1].source == chosen[first].source {
			last++
		}
		columns := fmt.Sprintf("(%d)", first+1)
		if last > first {
			columns += fmt.Sprintf("–(%d)", last+1)
		}
		notes = append(notes, columns+" "+provenance(chosen[first].result))
		first = last + 1
	}
	return notes
}

// provenance names the method and the options without which two columns could not be compared.
func provenance(result *analysis.Result) string {
	a := result.Analysis
	parts := []string{methodTitle(a)}
	for _, option := range []Item{{"estimator", "estimator"}, {"se", "errors"}, {"cluster", "clusters"}, {"weights", "weights"}, {"subset", "rows"}} {
		if value := optionText(a.Options[option.Key]); value != "" {
			parts = append(parts, option.Label+": "+prose.Unquoted(value))
		}
	}
	if result.Partial != nil {
		parts = append(parts, fmt.Sprintf("provisional, from %d of %d draws", result.Partial.Draws, result.Partial.Of))
	}
	if a.Title != "" {
		return "“" + a.Title + "”: " + strings.Join(parts, "; ") + "."
	}
	return strings.Join(parts, "; ") + "."
}

// optionText writes an option that holds a text or a list of texts.
func optionText(value json.RawMessage) string {
	list := make([]string, 1)
	if json.Unmarshal(value, &list[0]) != nil && json.Unmarshal(value, &list) != nil {
		return ""
	}
	return strings.Join(list, ", ")
}
