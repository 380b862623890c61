// Package examples holds the workbooks that ship: a worked example of each method, the lessons and the lab's experiments.
package examples

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"tauscope/core/analysis"
)

//go:embed workbooks/*.json lessons/*.json labs/*.json data/credits.json
var files embed.FS

// An Example is a workbook that ships. Its title is the question that it answers.
type Example struct {
	// ID is its file's name without the ending.
	ID       string
	Document analysis.Document
}

// Workbooks returns the worked examples, in the catalogue's order of their first method.
func Workbooks() []Example {
	methods := analysis.Methods()
	place := func(e Example) int {
		return slices.IndexFunc(methods, func(m analysis.Method) bool { return m.ID == e.Document.Analyses[0].Method })
	}
	workbooks := folder("workbooks")
	slices.SortStableFunc(workbooks, func(a, b Example) int { return place(a) - place(b) })
	return workbooks
}

// Lessons returns the lessons, in the order in which to take them.
func Lessons() []Example { return folder("lessons") }

// Labs returns an experiment for each design of the Monte Carlo lab, but that of its worked example.
func Labs() []Example { return folder("labs") }

// Find returns the worked example, lesson or experiment with the given id.
func Find(id string) (Example, bool) {
	for _, example := range slices.Concat(Workbooks(), Lessons(), Labs()) {
		if example.ID == id {
			return example, true
		}
	}
	return Example{}, false
}

// folder parses a folder's workbooks, sorted by id. They are compiled in and tested, so a fault is a broken build.
func folder(name string) []Example {
	paths, _ := fs.Glob(files, name+"/*.json")
	examples := make([]Example, len(paths))
	for i, file := range paths {
		text, _ := files.ReadFile(file)
		document, err := analysis.ParseDocument(text)
		if err != nil {
			panic(fmt.Sprintf("%s: %v", file, err))
		}
		examples[i] = Example{ID: strings.TrimSuffix(path.Base(file), ".json"), Document: document}
	}
	slices.SortFunc(examples, func(a, b Example) int { return strings.Compare(a.ID, b.ID) })
	return examples
}

// A DataSet describes a file that ships. Data.Example holds its Name, and the file is NAME.csv.
type DataSet struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Credit  string `json:"credit"`
	Licence string `json:"licence"`
}

// DataSets returns the data sets that ship.
func DataSets() []DataSet {
	var sets []DataSet
	text, _ := files.ReadFile("data/credits.json")
	if err := json.Unmarshal(text, &sets); err != nil {
		panic(fmt.Sprintf("data/credits.json: %v", err))
	}
	return sets
}
