// Command replicate prints the figures of the source papers beside ours.
//
//	go run ./internal/tools/replicate [-replications N] [WORD ...]
//
// With words, it runs only the tables whose name contains one of them.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/app/terminal"
	"tauscope/internal/testkit"
)

// A replication reproduces one table. Each file adds its own from init.
type replication struct {
	// name says whose table it is: "Chernozhukov 2002, Table 2".
	name string
	run  func(ctx context.Context) error
}

var replications []replication

var fewerReplications = flag.Int("replications", 0, "Monte Carlo replications per cell, in place of each table's own number")

func main() {
	flag.Parse()
	slices.SortFunc(replications, func(a, b replication) int { return strings.Compare(a.name, b.name) })
	failed := false
	for _, r := range replications {
		named := func(word string) bool { return strings.Contains(strings.ToLower(r.name), strings.ToLower(word)) }
		if flag.NArg() > 0 && !slices.ContainsFunc(flag.Args(), named) {
			continue
		}
		fmt.Printf("== %s\n\n", r.name)
		if err := r.run(context.Background()); err != nil {
			fmt.Fprintf(os.Stderr, "%s: %v\n\n", r.name, err)
			failed = true
		}
	}
	if failed {
		os.Exit(1)
	}
}

// analyse runs a method on a file of ../shared/data, or on none if file is empty. options is a JSON object.
func analyse(ctx context.Context, file, method, formula, options string) (*analysis.Result, error) {
	a := analysis.Analysis{Version: analysis.Version, Method: method, Formula: formula}
	if err := json.Unmarshal([]byte(options), &a.Options); err != nil {
		return nil, fmt.Errorf("options %s: %w", options, err)
	}
	if method == "simulate" && *fewerReplications > 0 {
		a.Options = analysis.With(a.Options, "replications", *fewerReplications)
	}
	if file == "" {
		return run.Run(ctx, a, nil, run.Options{})
	}
	path, err := testkit.SharedPath("data", file)
	if err != nil {
		return nil, err
	}
	bytes, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	data, err := table.Read(bytes, table.Options{})
	if err != nil {
		return nil, err
	}
	return run.Run(ctx, a, data, run.Options{})
}

// cell returns one value of a result, or null if it has none there.
func cell(result *analysis.Result, id, label, column string) analysis.Value {
	if t := result.Table(id); t != nil && t.Row(label) != nil {
		return t.Row(label).Values[column]
	}
	return analysis.Value{}
}

// A sheet is a table to print.
type sheet struct{ analysis.Table }

func newSheet(title string, columns ...string) *sheet {
	s := &sheet{analysis.Table{Title: title}}
	for i, column := range columns {
		s.Columns = append(s.Columns, analysis.Column{ID: fmt.Sprint(i), Title: column})
	}
	return s
}

func (s *sheet) row(label string, values ...analysis.Value) {
	row := analysis.Row{Label: label, Values: map[string]analysis.Value{}}
	for i, value := range values {
		row.Values[s.Columns[i].ID] = value
	}
	s.Rows = append(s.Rows, row)
}

func (s *sheet) print() { fmt.Println(terminal.Table(s.Table)) }
