package main

import (
	"context"
	"fmt"

	"tauscope/core/analysis"
	"tauscope/internal/printed"
)

func init() {
	replications = append(replications,
		replication{name: "Chernozhukov 2002, Table 2", run: locationShiftRates},
		replication{name: "Chernozhukov 2002, Table 3", run: reemploymentBonus})
}

func locationShiftRates(ctx context.Context) error {
	for _, paper := range printed.ChernozhukovResampling() {
		resampling := "the bootstrap"
		if paper.Tuning > 0 {
			resampling = fmt.Sprintf("K = %v", paper.Tuning)
		}
		rates := newSheet(fmt.Sprintf("Rejections of a location shift at the 5%% level: n = %d, %s", paper.N, resampling), "Paper", "Ours", "Monte Carlo error")
		for j, effect := range []float64{0, 0.2, 0.5} {
			result, err := analyse(ctx, "", "simulate", "",
				fmt.Sprintf(`{"design": "chernozhukov", "n": %d, "k": %v, "effect": %v, "replications": 500}`, paper.N, paper.Tuning, effect))
			if err != nil {
				return err
			}
			rates.row(fmt.Sprintf("effect=%v", effect),
				analysis.NumberValue(paper.ByEffect[j]), cell(result, "rejections", "location CvM", "rate"), cell(result, "rejections", "location CvM", "se"))
		}
		rates.print()
	}
	return nil
}

func reemploymentBonus(ctx context.Context) error {
	result, err := analyse(ctx, "penn.csv", "qprocess",
		"log(inuidur1) ~ I(tg>0) + female + black + hispanic + othrace + factor(dep) + q2 + q3 + q4 + q5 + q6 + recall + agelt35 + agegt54 + durable + lusd",
		`{"subset": "tg == 0 | tg == 4 | tg == 6", "terms": ["I(tg>0)"], "bootstrap": "m-of-n", "size": 3000, "draws": 999,
		  "tau": [0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85]}`)
	if err != nil {
		return err
	}
	decision := func(rejected bool) analysis.Value {
		if rejected {
			return analysis.TextValue("reject")
		}
		return analysis.TextValue("accept")
	}
	tests := newSheet("The Pennsylvania re-employment bonus (CvM). The paper states neither its scaling nor its grid, so compare the decisions",
		"Paper", "Paper's critical value", "Paper's decision", "Ours", "Our critical value", "Our p", "Our decision")
	for _, paper := range []struct {
		label               string
		statistic, critical float64
	}{{"location CvM", 2.46, 1.31}, {"location-scale CvM", 2.47, 1.30}, {"nonpositive CvM", 0, 4.59}} {
		ours := func(column string) analysis.Value { return cell(result, "tests", paper.label, column) }
		p, _ := ours("p").Number()
		tests.row(paper.label, analysis.NumberValue(paper.statistic), analysis.NumberValue(paper.critical), decision(paper.statistic > paper.critical),
			ours("statistic"), ours("critical"), ours("p"), decision(p < 0.05))
	}
	tests.print()
	return nil
}
