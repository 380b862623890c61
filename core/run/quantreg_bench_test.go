package run_test

import (
	"fmt"
	"strings"
	"testing"

	"tauscope/core/resample"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/testkit"
)

const (
	wageModel  = "log(wage) ~ ethnicity + education + experience + I(experience^2)"
	bonusModel = "log(inuidur1) ~ I(tg>0) + female + black + hispanic + othrace + factor(dep) + q2 + q3 + q4 + q5 + q6 + recall + agelt35 + agegt54 + durable + lusd"
	bonusRows  = `"subset": "tg == 0 | tg == 4 | tg == 6"`
)

// continuousRows returns ten normal regressors and an outcome whose spread depends on the first, with their formula.
func continuousRows(rows int) (*table.Table, string) {
	random := resample.NewRand(1, 0)
	y := &table.Column{Name: "y", Kind: table.Number, Numbers: make([]float64, rows)}
	data, names := &table.Table{Rows: rows, Columns: []*table.Column{y}}, []string{}
	for j := range 10 {
		x := &table.Column{Name: fmt.Sprint("x", j+1), Kind: table.Number, Numbers: make([]float64, rows)}
		for i := range rows {
			x.Numbers[i] = random.Normal()
			if y.Numbers[i] += x.Numbers[i]; j == 0 {
				y.Numbers[i] += max(0.1, 1+0.25*x.Numbers[i]) * random.Normal()
			}
		}
		data.Columns, names = append(data.Columns, x), append(names, x.Name)
	}
	return data, "y ~ " + strings.Join(names, " + ")
}

// BenchmarkQuantreg times the jobs of make bench on one core, for profiling.
func BenchmarkQuantreg(b *testing.B) {
	const path, bootstrap = `"se": "none"`, `"tau": 0.5, "draws": 200`
	wages := func() (*table.Table, string) { return testkit.SharedTable(b, "cps1988.csv"), wageModel }
	bonus := func() (*table.Table, string) { return testkit.SharedTable(b, "penn.csv"), bonusModel }
	large := func() (*table.Table, string) { return continuousRows(100_000) }
	for _, job := range []struct {
		name    string
		data    func() (*table.Table, string)
		options string
	}{
		{"path/wages", wages, path}, {"path/bonus", bonus, path + ", " + bonusRows}, {"path/100k", large, path},
		{"bootstrap/wages", wages, bootstrap}, {"bootstrap/bonus", bonus, bootstrap + ", " + bonusRows}, {"bootstrap/100k", large, bootstrap},
		{"long/default", wages, ""}, {"long/million", func() (*table.Table, string) { return continuousRows(1_000_000) }, path},
	} {
		b.Run(job.name, func(b *testing.B) {
			data, formula := job.data()
			a := ask(b, "quantreg", formula, "{"+job.options+"}")
			b.ReportAllocs()
			for b.Loop() {
				if _, err := run.Run(b.Context(), a, data, run.Options{Workers: 1}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
