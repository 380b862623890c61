package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/internal/app/dataset/load"
	"tauscope/internal/app/rcode"
	"tauscope/internal/testkit"
)

func init() {
	replications = append(replications, replication{"Exported R code, run in R", exportedCode})
}

// An exportCase is an analysis whose exported code must give our numbers.
type exportCase struct {
	file, method, formula, options string
	// tolerance is the largest relative difference allowed; 0 means exact, up to the searches' rounding.
	tolerance float64
}

const (
	exactly = 2e-5
	// byChance allows for two sets of 999 draws.
	byChance = 0.25
)

var exportCases = []exportCase{
	{"engel.csv", "quantreg", "foodexp ~ income", `{"tau": [0.25, 0.5], "se": "nid"}`, 0},
	{"engel.csv", "quantreg", "log(FoodExp) ~ scale(income)", `{"tau": [0.37], "se": "ker", "subset": "income > quantile(income, 0.1)"}`, 0},
	{"engel.csv", "quantreg", "foodexp ~ income", `{"tau": [0.37], "se": "iid"}`, 0},
	{"engel.csv", "quantreg", "foodexp ~ income", `{"tau": [0.37], "se": "density", "level": 0.9}`, 0},
	{"engel.csv", "quantreg", "foodexp ~ income", `{"tau": [0.5], "draws": 999}`, byChance},
	{"field-survey.csv", "quantreg", "y ~ x + twice", `{"tau": [0.37], "se": "nid", "weights": "w"}`, 0},
	{"field-decimal-comma.csv", "ols", "response ~ dose", `{}`, 0},
	{"field-thousands.csv", "ols", "Score ~ .", `{"se": "hc3"}`, 0},
	{"field-report.csv", "ols", "yield ~ rain", `{"se": "newey-west"}`, 0},
	{"field-windows.csv", "ols", `Qualité ~ Durée * I(Traité == "YES")`, `{"se": "hc0", "law": "normal", "restrictions": ["Durée = 1 - 0.2"]}`, 0},
	{"field-survey.csv", "ols", `y ~ x + twice + relevel(kind, "b")`, `{"cluster": "school", "subset": "year %in% 1993:2010", "weights": "w"}`, 0},
	{"field-survey.csv", "ols", "y ~ x + cut(year, c(1980, 2000, 2020))", `{"cluster": "school", "se": "cv3"}`, 0},
	{"petersen.csv", "ols", "y ~ x", `{"cluster": ["firm", "year"]}`, 0},
	{"psid1976.csv", "ols", "participation ~ decade + I(decade^2) + city", `{"se": "hc1", "functions": ["exp(decade)"], "restrictions": ["decade + 8*` + "`I(decade^2)`" + ` = 0"]}`, 0},
	{"engel.csv", "ols", "foodexp ~ income", `{"bootstrap": "wild"}`, byChance},
	{"psid1976.csv", "iv", "log(wage) ~ education + experience | meducation + feducation + experience", `{"subset": "participation", "se": "hc1"}`, 0},
	{"cigarettessw.csv", "iv", "log(packs) ~ log(price) | tax", `{"cluster": "state", "se": "cv3"}`, 0},
	{"cigarettessw.csv", "iv", "log(packs) ~ log(price) | tax", `{"cluster": "state", "weights": "population"}`, 0},
	{"engel.csv", "nls", "foodexp ~ a * income^b", `{"start": {"a": 1, "b": 1}, "fixed": {"b": 0.9}, "se": "hc1"}`, 0},
	{"engel.csv", "nls", "foodexp ~ a * income^b", `{"start": {"a": 1, "b": 1}, "weights": "1/income"}`, 0},
	{"engel.csv", "chow", "foodexp ~ income", `{"group": "income > 900"}`, 0},
	{"seatbelts.csv", "count", "VanKilled ~ law + PetrolPrice", `{"offset": "log(kms)"}`, 0},
	{"seatbelts.csv", "count", "VanKilled ~ law", `{"se": "hac"}`, 0},
	{"seatbelts.csv", "count", "VanKilled ~ law", `{"se": "quasi"}`, 0},
	{"engel.csv", "distribution", "income ~ 1", `{"draws": 0}`, 0},
	{"affairs.csv", "two-sample", "age ~ gender", `{"draws": 0}`, 0},
	{"field-spells.csv", "treatment", "Surv(days, left) ~ 1", `{"treatment": "arm", "at": [0, 3], "draws": 0}`, 0},
	{"uis.csv", "treatment", "Surv(TIME, CENSOR) ~ 1", `{"treatment": "TREAT", "weights": "AGE", "from": 30, "draws": 0}`, 0},
}

// runScripts runs each script in its own environment, and writes what it leaves as JSON.
const runScripts = `pdf(NULL)
for (name in list.files(pattern = "^case.*R$")) {
  own <- new.env()
  try({
    capture.output(suppressMessages(suppressWarnings(source(name, own, encoding = "UTF-8"))))
    tables <- lapply(Filter(is.data.frame, own$results), function(t) list(labels = I(rownames(t)), columns = lapply(t, function(x) I(as.numeric(x)))))
    jsonlite::write_json(tables, paste0(name, ".json"), digits = NA, na = "null")
  })
}`

// An rTable is a data frame of R's.
type rTable struct {
	Labels  []string
	Columns map[string][]*float64
}

func exportedCode(ctx context.Context) error {
	dir, err := os.MkdirTemp("", "tauscope-r")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	results := make([]*analysis.Result, len(exportCases))
	for i, c := range exportCases {
		if results[i], err = c.export(ctx, dir, fmt.Sprint("case", i, ".R")); err != nil {
			return fmt.Errorf("%s %s: %w", c.method, c.formula, err)
		}
	}
	r := exec.CommandContext(ctx, "Rscript", "-e", runScripts)
	r.Dir, r.Stderr, r.Env = dir, os.Stderr, append(os.Environ(), "LC_ALL=C.UTF-8")
	if err := r.Run(); err != nil {
		return fmt.Errorf("R, with quantreg, sandwich, AER, survival and jsonlite, is needed: %w", err)
	}
	s := newSheet("Our numbers against those of the exported code", "Numbers compared", "Largest relative difference", "At")
	var faults []error
	for i, c := range exportCases {
		var tables map[string]rTable
		text, err := os.ReadFile(filepath.Join(dir, fmt.Sprint("case", i, ".R.json")))
		if err == nil {
			err = json.Unmarshal(text, &tables)
		}
		count, largest, place := compareTables(results[i], tables, c.tolerance == byChance)
		s.row(c.method+", "+c.file, analysis.TextValue(fmt.Sprint(count)), analysis.TextValue(fmt.Sprintf("%.0e", largest)), analysis.TextValue(place))
		if err != nil || count == 0 || largest > max(c.tolerance, exactly) {
			faults = append(faults, errors.Join(fmt.Errorf("R differs on %s %s %s", c.method, c.formula, c.options), err))
		}
	}
	s.print()
	return errors.Join(faults...)
}

// export runs the case, and writes its data file and its R code.
func (c exportCase) export(ctx context.Context, dir, name string) (*analysis.Result, error) {
	path, err := testkit.SharedPath("data", c.file)
	if err != nil {
		return nil, err
	}
	file, err := os.ReadFile(path)
	data := analysis.Data{Name: c.file}
	if c.file == "psid1976.csv" {
		data.Computed = []analysis.Computed{{Name: "years", Expression: "pmax(age, 35)"}, {Name: "decade", Expression: "Years / 10"}}
	}
	a := analysis.Analysis{Version: analysis.Version, Method: c.method, Formula: c.formula}
	if err := errors.Join(err, json.Unmarshal([]byte(c.options), &a.Options)); err != nil {
		return nil, err
	}
	table, err := load.Table(file, data)
	if err != nil {
		return nil, err
	}
	result, err := run.Run(ctx, a, table, run.Options{})
	if err != nil {
		return nil, err
	}
	data.Read = table.Read
	code, ok := rcode.Script(&data, result)
	if !ok {
		return nil, errors.New("there is no R code")
	}
	return result, errors.Join(os.WriteFile(filepath.Join(dir, c.file), file, 0o600), os.WriteFile(filepath.Join(dir, name), []byte(code), 0o600))
}

// compareTables matches coefficients by place, since R labels them otherwise, and all other rows by label.
// Of random results it compares only estimates and standard errors.
func compareTables(result *analysis.Result, tables map[string]rTable, random bool) (count int, largest float64, place string) {
	for _, ours := range result.Tables {
		theirs := tables[ours.ID]
		byPlace := strings.HasPrefix(ours.ID, "coefficients") || ours.ID == "bootstrap"
		next := 0
		for _, row := range ours.Rows {
			i := slices.Index(theirs.Labels, row.Label)
			if _, estimated := row.Values[ours.Columns[0].ID].Number(); byPlace && estimated {
				i, next = next, next+1
			}
			for _, column := range ours.Columns {
				x, ok := row.Values[column.ID].Number()
				values := theirs.Columns[column.ID]
				if !ok || i < 0 || values == nil || random && column.ID != "estimate" && column.ID != "se" {
					continue
				}
				difference := math.Inf(1)
				if i < len(values) && values[i] != nil {
					difference = math.Abs(*values[i]-x) / (math.Abs(x) + 1e-9)
				}
				if count++; difference > largest {
					largest, place = difference, row.Label+", "+column.ID
				}
			}
		}
	}
	return count, largest, place
}
