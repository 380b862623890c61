package run

import (
	"fmt"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/core/lab"
	"tauscope/internal/display"
	"tauscope/internal/printed"
)

func kmgmmSimulation(options analysis.Options) simulation {
	design := &lab.KMGMM{
		N: options.Integer("n"), Process: options.Integer("process"), Effect: options.Number("effect"), Censored: options.Number("censored"),
		Jackknife: options.Text("se") == "jackknife",
	}
	if options.Text("se") == "bootstrap" {
		design.Draws = options.Integer("draws")
	}
	return simulation{
		design: design,
		truth: fmt.Sprintf("The slope of x is %s, x is endogenous, and %s of the rows are censored.",
			display.Exact(1+design.Effect), display.Percent(design.Censored)),
		seconds:  kmgmmCost(size{rows: float64(design.N), terms: 4, options: options}).Seconds,
		headline: []string{"x = 1", "endogeneity"},
		extend: func(b *report.Builder) {
			if bias, rmse, coverage, tabled := printed.KMGMMAccuracy(design.Process, design.N, design.Censored); tabled && design.Effect == 0 {
				b.Table("paper", "Accuracy in the paper (Table 3.1)",
					analysis.Column{ID: "bias", Title: "Bias"}, analysis.Column{ID: "rmse", Title: "RMSE"}, analysis.Column{ID: "coverage", Title: "Coverage"}).
					Note("The paper's coverage, and so its rate for x = 1, is that of 95% bootstrap intervals.").Row("x", bias, rmse, coverage)
			}
		},
	}
}
