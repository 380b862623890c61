package run_test

import (
	"fmt"
	"testing"

	"tauscope/core/resample"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/testkit"
)

// clusteredTable has y, the regressors x1, x2, ... and 50 clusters g.
func clusteredTable(rows, regressors int) *table.Table {
	random := resample.NewRand(1, 0)
	data := &table.Table{Rows: rows}
	add := func(name string, value func() float64) {
		column := &table.Column{Name: name, Kind: table.Number}
		for range rows {
			column.Numbers = append(column.Numbers, value())
		}
		data.Columns = append(data.Columns, column)
	}
	add("y", random.Normal)
	add("g", func() float64 { return float64(random.IntN(50)) })
	for j := range regressors {
		add(fmt.Sprint("x", j+1), random.Normal)
	}
	return data
}

func BenchmarkLeastSquares(b *testing.B) {
	const (
		wages = "log(wage) ~ ethnicity + education + experience + I(experience^2)"
		penn  = "log(inuidur1) ~ I(tg>0) + female + black + hispanic + othrace + factor(dep) + q2 + q3 + q4 + q5 + q6 + recall + agelt35 + agegt54 + durable + lusd"
		wild  = `{"cluster": "g", "bootstrap": "wild", "draws": 99999}`
	)
	cps, simulated := testkit.SharedTable(b, "cps1988.csv"), clusteredTable(100_000, 10)
	for _, c := range []struct {
		name, formula, options string
		data                   *table.Table
	}{
		{"wild-3", "y ~ x1 + x2 + x3", wild, simulated},
		{"wild-10", "y ~ . - g", wild, simulated},
		{"fit-10", "y ~ . - g", `{"se": "hc1"}`, simulated},
		{"pairs-cps", wages, `{"bootstrap": "pairs"}`, cps},
		{"pairs-cps-hc1", wages, `{"bootstrap": "pairs", "se": "hc1"}`, cps},
		{"pairs-penn", penn, `{"bootstrap": "pairs"}`, testkit.SharedTable(b, "penn.csv")},
		{"pairs-penn-hc1", penn, `{"bootstrap": "pairs", "se": "hc1"}`, testkit.SharedTable(b, "penn.csv")},
		{"pairs-petersen", "y ~ x", `{"bootstrap": "pairs", "cluster": "firm"}`, testkit.SharedTable(b, "petersen.csv")},
		{"rows-wild-cps", wages, `{"bootstrap": "wild", "se": "hc1"}`, cps},
	} {
		b.Run(c.name, func(b *testing.B) {
			a := ask(b, "ols", c.formula, c.options)
			cost, _ := run.Estimate(a, c.data)
			for b.Loop() {
				if _, err := run.Run(b.Context(), a, c.data, run.Options{Workers: 1}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(cost.Seconds, "forecast-s")
		})
	}
}
