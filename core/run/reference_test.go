package run_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/testkit"
)

// A referenceCase is one entry of a file in ../shared/reference, whose README describes the fields.
type referenceCase struct {
	analysis.Analysis
	ID        string
	Data      string
	Expect    map[string]map[string]map[string]json.RawMessage
	Tolerance struct{ Relative, Absolute float64 }
	Error     string
	Warning   string
	Slow      bool
}

func TestReference(t *testing.T) {
	for _, name := range []string{"quantile", "duration", "classical", "counts", "field"} {
		t.Run(name, func(t *testing.T) {
			file, err := os.ReadFile(testkit.Shared(t, "reference", name+".json"))
			if err != nil {
				t.Fatal(err)
			}
			var cases []referenceCase
			if err := json.Unmarshal(file, &cases); err != nil || len(cases) == 0 {
				t.Fatalf("read %d cases: %v", len(cases), err)
			}
			for _, c := range cases {
				t.Run(c.Method+"/"+c.ID, c.check)
			}
		})
	}
}

func (c referenceCase) run(t *testing.T) (*analysis.Result, error) {
	var data *table.Table
	if c.Data != "" {
		file, err := os.ReadFile(testkit.Shared(t, "data", c.Data))
		if err != nil {
			t.Fatal(err)
		}
		if data, err = table.Read(file, table.Options{}); err != nil {
			return nil, err
		}
	}
	return run.Run(throughWorkers(t.Context()), c.Analysis, data, run.Options{})
}

func (c referenceCase) check(t *testing.T) {
	if c.Slow {
		testkit.Slow(t)
	}
	result, err := c.run(t)
	if c.Error != "" {
		if err == nil || !mentions(err.Error(), c.Error) {
			t.Fatalf("got error %v, want one that mentions %q", err, c.Error)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	checkWellFormed(t, result)
	if !mentions(strings.Join(result.Warnings, "\n"), c.Warning) {
		t.Errorf("no warning mentions %q: %q", c.Warning, result.Warnings)
	}
	for id, rows := range c.Expect {
		for label, columns := range rows {
			for column, want := range columns {
				if err := c.compare(cell(t, result, id, label, column), want); err != nil {
					t.Errorf("%s / %s / %s: %v", id, label, column, err)
				}
			}
		}
	}
}

func (c referenceCase) compare(value analysis.Value, raw json.RawMessage) error {
	got, isNumber := value.Number()
	var want analysis.Value
	var bounds [2]float64
	var holds bool
	if json.Unmarshal(raw, &want) != nil {
		holds = json.Unmarshal(raw, &bounds) == nil && isNumber && bounds[0] <= got && got <= bounds[1]
	} else if number, ok := want.Number(); ok {
		holds = isNumber && math.Abs(got-number) <= c.Tolerance.Absolute+c.Tolerance.Relative*math.Abs(number)
	} else {
		holds = value == want
	}
	if holds {
		return nil
	}
	shown, _ := value.MarshalJSON()
	return fmt.Errorf("got %s, want %s", shown, strings.Join(strings.Fields(string(raw)), " "))
}
