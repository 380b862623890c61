package run

import (
	"fmt"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/core/lab"
	"tauscope/internal/display"
	"tauscope/internal/printed"
)

func chernozhukovSimulation(options analysis.Options) simulation {
	design := lab.Chernozhukov{N: options.Integer("n"), Effect: options.Number("effect"), K: options.Number("k"), Draws: options.Integer("draws")}
	truth := "The data are y = x + e, so x only shifts the location of y: the null holds, and the rates are the tests' size."
	if design.Effect != 0 {
		truth = fmt.Sprintf("The data are y = x + (1 + %s x) e, so x changes the spread of y too: the null of a location shift is false, and the rates are the tests' power.",
			display.Exact(design.Effect))
	}
	const taus = 19
	return simulation{
		design: design, truth: truth, seconds: taus * float64(design.Draws) * refitSeconds(size{rows: float64(design.N), terms: 2}),
		extend: func(b *report.Builder) {
			if design.N < fewProcessRows {
				b.Sayf("These tests reject a true null less often than their level says, and than the paper reports: " +
					"the draws overstate the variance of the path's shape, by a third to a half at n = 200. The excess fades as n grows.")
			}
			paperRates(b, "paper table 2", "The paper's Table 2: this test (location CvM) at the 5% level", printed.ChernozhukovResampling(), "k").
				Note("From 500 samples and 250 draws each. k=0 is the ordinary bootstrap.")
			paperRates(b, "paper table 1", "The paper's Table 1: the Khmaladze test that this one replaces, at the 5% level", printed.ChernozhukovKhmaladze(), "h").
				Note("From Koenker and Xiao (2002). h is the bandwidth, as a multiple of Bofinger's; the resampling test needs none.")
		},
	}
}

// paperRates adds one of the paper's tables, with a row for each sample size and value of its tuning constant.
func paperRates(b *report.Builder, id, title string, rates []printed.Rates, tuning string) *report.Table {
	t := b.Table(id, title,
		analysis.Column{ID: "size", Title: "Size (effect 0)"}, analysis.Column{ID: "power-0.2", Title: "Power at 0.2"}, analysis.Column{ID: "power-0.5", Title: "Power at 0.5"}).Detail()
	for _, row := range rates {
		t.Row(fmt.Sprintf("n=%d %s=%v", row.N, tuning, row.Tuning), row.ByEffect[:]...)
	}
	return t
}
