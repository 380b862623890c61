package run_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/resample"
	"tauscope/core/run"
	"tauscope/core/table"
)

// FuzzMethods runs every method of the catalogue on small degenerate tables, with options drawn from the catalogue.
// Each must be refused in words or give a well-formed result, which its own resolved analysis must repeat.
// TAUSCOPE_METHOD keeps it to one method.
func FuzzMethods(f *testing.F) {
	const seedsPerMethod = 25
	methods := analysis.Methods()
	if id := os.Getenv("TAUSCOPE_METHOD"); id != "" {
		only, err := analysis.FindMethod(id)
		if err != nil {
			f.Fatal(err)
		}
		methods = []analysis.Method{only}
	}
	for i := range seedsPerMethod * len(methods) {
		f.Add(uint8(i%len(methods)), uint64(i), []byte{})
	}
	f.Fuzz(func(t *testing.T, method uint8, seed uint64, script []byte) {
		d := dice{script: script, random: resample.NewRand(seed, 0)}
		a := d.analysis(methods[int(method)%len(methods)])
		data := d.table()
		defer func() {
			if text, _ := json.Marshal(a); t.Failed() {
				t.Logf("%s\n%s", text, asCSV(data))
			}
		}()
		options := run.Options{Attachments: true, Preview: func(provisional *analysis.Result) { checkWellFormed(t, provisional) }}
		result, err := run.Run(throughWorkers(t.Context()), a, data, options)
		if err != nil {
			if message := err.Error(); strings.Contains(message, "NaN") || mentions(message, "internal error") || mentions(message, "%!") {
				t.Errorf("refused with: %v", err)
			}
			return
		}
		checkWellFormed(t, result)
		again, err := run.Run(t.Context(), result.Analysis, data, run.Options{Workers: 1})
		if err != nil || !reflect.DeepEqual(values(result), values(again)) {
			t.Errorf("the resolved analysis, as a link holds it, gives other numbers (%v): %s", err, result.Analysis.Options)
		}
	})
}

// values lists a result's main cells. Tables that only explain an automatic choice may differ on a second run.
func values(result *analysis.Result) (rows []analysis.Row) {
	for _, t := range result.Tables {
		if !t.Detail || strings.HasPrefix(t.ID, "coefficients") {
			rows = append(rows, t.Rows...)
		}
	}
	return rows
}

// dice makes choices from the fuzzer's bytes and, when they run out, at random.
type dice struct {
	script []byte
	random resample.Rand
}

func (d *dice) roll(sides int) int {
	if len(d.script) == 0 {
		return d.random.IntN(sides)
	}
	side := int(d.script[0]) % sides
	d.script = d.script[1:]
	return side
}

func pick[T any](d *dice, choices ...T) T { return choices[d.roll(len(choices))] }

// table has the numbers y, x, w and z, the 0/1 columns d, e and i, the groups g and the periods t.
func (d *dice) table() *table.Table {
	data := &table.Table{Rows: pick(d, 40, 25, 12, 6, 4, 3, 2, 1, 60)}
	add := func(name string, cell func(row int) float64) {
		column := &table.Column{Name: name, Kind: table.Number, Numbers: make([]float64, data.Rows)}
		for row := range column.Numbers {
			column.Numbers[row] = cell(row)
		}
		data.Columns = append(data.Columns, column)
	}
	normal := func(int) float64 { return d.random.Normal() }
	few := func(values int) func(int) float64 { return func(int) float64 { return float64(d.roll(values)) } }
	rare := func(row int) float64 { return float64(1 - min(row, 1)) }
	for _, name := range []string{"x", "w", "z", "y"} {
		add(name, pick(d, normal, normal, few(6), few(6), few(2), few(1), rare,
			func(int) float64 { return 5 },
			func(int) float64 { return max(0, d.random.Normal()) },
			func(int) float64 { return d.random.Exponential() },
			func(int) float64 { return math.Exp(8 * d.random.Normal()) },
			func(int) float64 { return 1e9 + float64(d.roll(100)) },
			func(int) float64 { return 1e-30 * d.random.Exponential() },
			func(int) float64 { return pick(d, 1, 2, 3, math.NaN()) },
			func(row int) float64 { return 1 + 2*float64(row) },
			func(row int) float64 {
				if len(data.Columns) == 0 {
					return float64(row)
				}
				return 3 + 2*data.Columns[0].Numbers[row]
			}))
	}
	for _, name := range []string{"d", "e", "i"} {
		add(name, pick(d, few(2), few(2), few(2), rare, func(int) float64 { return 1 }, func(row int) float64 { return float64(row % 2) }))
	}
	add("g", pick(d, few(5), few(2), few(1), func(row int) float64 { return float64(row) }))
	add("t", func(row int) float64 { return float64(row) })
	return data
}

func (d *dice) analysis(method analysis.Method) analysis.Analysis {
	a := analysis.Analysis{Version: 1, Method: method.ID, Formula: d.formula(method), Options: analysis.Options{}}
	decided := map[string]bool{}
	// Each choice can make further options apply.
	for range method.Options {
		for _, option := range method.Applicable(a.Options) {
			if !decided[option.Name] {
				decided[option.Name] = true
				if text := d.option(option); text != "" {
					a.Options[option.Name] = json.RawMessage(text)
				}
				break
			}
		}
	}
	return a
}

func (d *dice) formula(method analysis.Method) string {
	shape := method.Formula
	outcome, right := "y", pick(d, "x", "x + w", "1", "d", "x * d", "factor(g)", "x - 1")
	switch {
	case shape.None:
		return ""
	case shape.NoOutcome:
		return "~ y + " + right
	case shape.NoRegressors:
		return "y ~ 1"
	case shape.Arithmetic:
		return "y ~ " + pick(d, "a + b*x", "a*exp(b*x)", "a*x^b", "a/(b + x)", "a + b")
	case method.ID == "two-sample":
		return "y ~ d"
	case shape.Censored:
		outcome = pick(d, "Surv(y, e)", "Surv(y, e)", "y")
	}
	if shape.Instruments {
		right = pick(d, "x | z", "x + w | z + w", "x | z + w + i", "d | i", "x + w | z + i", right)
	}
	return outcome + " ~ " + right
}

// option returns a value in JSON, or "" to leave the option out. Whatever sets the amount of work is kept small.
func (d *dice) option(option analysis.Option) string {
	switch option.Name {
	case "draws":
		return pick(d, "49", "49", "9", "2", "1", "0")
	case "replications":
		return pick(d, "3", "1")
	case "n":
		return fmt.Sprint(option.Range.Min + float64(d.roll(30)))
	case "start":
		return pick(d, `{"a": 1, "b": 0.5}`, `{"a": 0, "b": 0}`, `{"a": -3, "b": 40}`)
	case "treatment", "group":
		return `"d"`
	}
	if !option.Required && d.roll(pick(d, 2, 6)) != 0 {
		return ""
	}
	switch option.Kind {
	case analysis.KindChoice:
		return `"` + pick(d, option.Choices...).Value + `"`
	case analysis.KindNumber:
		return pick(d, "0.5", "0.9", "0", "1", "3", "0.001", "1e-12", "1e9", "-1")
	case analysis.KindNumbers:
		return pick(d, "0.5", "[0.25, 0.5, 0.75]", "[0.9, 0.1]", "[0.001, 0.999]", "[0, 2]")
	case analysis.KindInteger:
		return pick(d, "1", "2", "3", "5", "0", "20")
	case analysis.KindIntegers:
		return pick(d, "1", "[1, 2]", "[3]")
	case analysis.KindTerms:
		return pick(d, `"x"`, `["x", "w"]`, `"(Intercept)"`)
	case analysis.KindEquations:
		return pick(d, `"x"`, `"x = 1"`, `["x = w", "w = 0"]`, `"log(x)"`, `"x/w"`)
	case analysis.KindNamedNumbers:
		return pick(d, `{"b": 0}`, `{"a": 1, "b": 1}`, `{"x": 1}`)
	case analysis.KindPairs:
		return pick(d, "[[0.75, 0.25]]", "[[0.5, 0.5]]")
	}
	return d.expression(option)
}

func (d *dice) expression(option analysis.Option) string {
	switch option.Name {
	case "weights":
		return pick(d, `"1 + g"`, `"abs(z)"`, `"1e9"`)
	case "subset":
		return pick(d, `"t > 0"`, `"e == 1"`)
	case "time":
		return `"t"`
	case "instrument":
		return `"i"`
	}
	if option.Kind == analysis.KindExpressions {
		return pick(d, `"g"`, `"z"`, `["g", "i"]`)
	}
	return pick(d, `"g"`, `"g"`, `"i"`, `"z"`)
}

func asCSV(data *table.Table) string {
	var text strings.Builder
	for row := -1; row < data.Rows; row++ {
		cells := make([]string, len(data.Columns))
		for j, column := range data.Columns {
			if cells[j] = column.Name; row >= 0 {
				cells[j] = fmt.Sprint(column.Numbers[row])
			}
		}
		text.WriteString(strings.Join(cells, ",") + "\n")
	}
	return text.String()
}
