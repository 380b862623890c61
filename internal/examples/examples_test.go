package examples_test

import (
	"io/fs"
	"slices"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/dataset/load"
	"tauscope/internal/examples"
	"tauscope/internal/examples/data"
)

// released holds the start of each shipped file's SHA-256. Links name these files, so none may change or go.
var released = map[string]string{
	"affairs":              "12b709db55dd18be",
	"barro":                "2d3246f4cd1f2663",
	"cigarettessw":         "1a1a96e04ba99a92",
	"cps1988":              "9e2b5170a61ded7d",
	"engel":                "796c3da0406291dd",
	"guns":                 "b860a75d113858a0",
	"petersen":             "887e68f211fc5755",
	"psid1976":             "0fa9fbc743910b27",
	"seatbelts":            "c4292b112cda3818",
	"synthetic-censored":   "4b36854311a0f856",
	"synthetic-compliers":  "ee6c07368a2692be",
	"synthetic-counts":     "29c5b9df939e0b7f",
	"synthetic-endogenous": "9107362bc4f9a760",
	"synthetic-production": "1c8504a9bed1c248",
	"uis":                  "a62bae715cafecc0",
	"veteran":              "313250dbd6c2684d",
}

func TestDataSetsAreUnchangedAndCredited(t *testing.T) {
	for name, hash := range released {
		if file, err := data.File(name); err != nil || dataset.Hash(file)[:len(hash)] != hash {
			t.Errorf("%s has changed or gone: %v", name, err)
		}
	}
	files, _ := fs.Glob(data.Files, "*.csv")
	for _, file := range files {
		credited := func(set examples.DataSet) bool {
			return set.Name+".csv" == file && set.Credit != "" && set.Licence != "" && released[set.Name] != ""
		}
		if !slices.ContainsFunc(examples.DataSets(), credited) {
			t.Errorf("%s lacks a credit, a licence or its hash above", file)
		}
	}
}

func TestEveryMethodHasAnExample(t *testing.T) {
	for _, method := range analysis.Methods() {
		if example, found := examples.Find(method.ID); !found || example.Document.Analyses[0].Method != method.ID {
			t.Errorf("there is no workbooks/%s.json that shows the method", method.ID)
		}
	}
}

func TestEveryExampleAndLessonRuns(t *testing.T) {
	for _, example := range slices.Concat(examples.Workbooks(), examples.Lessons()) {
		t.Run(example.ID, func(t *testing.T) {
			t.Parallel()
			var rows *table.Table
			if described := example.Document.Data; described != nil {
				file, err := data.File(described.Example)
				if err == nil {
					rows, err = load.Table(file, *described)
				}
				if err != nil {
					t.Fatal(err)
				}
			}
			for _, a := range example.Document.Analyses {
				if result, err := run.Run(t.Context(), a, rows, run.Options{}); err != nil || len(result.Summary) == 0 || example.Document.Note == "" {
					t.Errorf("%s: no note, no summary, or: %v", a.Method, err)
				}
			}
		})
	}
}

func TestEveryDesignOfTheLabHasAnExperimentWithAPowerCurve(t *testing.T) {
	lab, _ := analysis.FindMethod("simulate")
	worked, _ := examples.Find(lab.ID)
	missing := slices.Clone(lab.Options[0].Choices)
	for _, example := range append(examples.Labs(), worked) {
		a := example.Document.Analyses[0]
		missing = slices.DeleteFunc(missing, func(design analysis.Choice) bool { return design.Value == a.Options.Text("design") })
		a.Options = analysis.With(a.Options, "replications", 2)
		result, err := run.Run(t.Context(), a, nil, run.Options{})
		if err != nil || !slices.ContainsFunc(result.Figures, func(f analysis.Figure) bool { return f.Title == "Power curve" }) {
			t.Errorf("%s has no power curve: %v", example.ID, err)
		}
	}
	if len(missing) > 0 {
		t.Errorf("there is no experiment for %v", missing)
	}
}
