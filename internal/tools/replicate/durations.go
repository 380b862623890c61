package main

import (
	"context"
	"fmt"

	"tauscope/core/analysis"
)

func init() {
	replications = append(replications,
		replication{"Sant'Anna 2015, Table 2.1", treatmentRejections},
		replication{"Sant'Anna 2015, Table 3.1", censoredGMMAccuracy})
}

var (
	durationDesigns = []string{"(i)", "(ii)", "(iii)", "(iv)"}
	censoredShares  = []float64{0, 0.1, 0.3}
)

func treatmentRejections(ctx context.Context) error {
	// The paper has 10,000 replications of 1,000 draws, which would take hours.
	for _, size := range []struct{ n, replications int }{{100, 1000}, {300, 500}, {1000, 200}} {
		sheet := newSheet(fmt.Sprintf("Rejection rates at the 5%% level, n = %d, 199 draws", size.n), "KS: paper", "ours", "error", "CvM: paper", "ours", "error")
		for process, design := range durationDesigns {
			for _, share := range censoredShares {
				ways := []string{"by-group", "ignore", "pooled"}
				if share == 0 {
					ways = ways[:1] // without censoring they are one
				}
				for _, censoring := range ways {
					result, err := analyse(ctx, "", "simulate", "", fmt.Sprintf(
						`{"design": "censored-treatment", "n": %d, "process": %d, "censored": %v, "censoring": %q, "draws": 199, "replications": %d}`,
						size.n, process+1, share, censoring, size.replications))
					if err != nil {
						return err
					}
					var row []analysis.Value
					for _, test := range []string{"distribution KS", "distribution CvM"} {
						row = append(row, cell(result, "rejections", test, "paper"), cell(result, "rejections", test, "rate"), cell(result, "rejections", test, "se"))
					}
					sheet.row(fmt.Sprintf("%s %.0f%% %s", design, 100*share, censoring), row...)
				}
			}
		}
		sheet.print()
	}
	return nil
}

func censoredGMMAccuracy(ctx context.Context) error {
	sheet := newSheet("The slope, with 95% intervals from 199 bootstrap draws at n = 100 and plug-in errors above", "Bias: paper", "ours", "RMSE: paper", "ours", "Coverage: paper", "ours")
	for process, design := range durationDesigns[:3] {
		for _, n := range []int{100, 300, 1000} {
			se := "plug-in"
			if n == 100 {
				se = "bootstrap" // as in the paper; in the larger samples it would take minutes
			}
			for _, share := range censoredShares {
				result, err := analyse(ctx, "", "simulate", "", fmt.Sprintf(
					`{"design": "kmgmm", "n": %d, "process": %d, "censored": %v, "se": %q, "draws": 199, "replications": 1000}`, n, process+1, share, se))
				if err != nil {
					return err
				}
				var row []analysis.Value
				for _, measure := range []string{"bias", "rmse", "coverage"} {
					row = append(row, cell(result, "paper", "x", measure), cell(result, "accuracy", "x", measure))
				}
				sheet.row(fmt.Sprintf("%s n=%d %.0f%%", design, n, 100*share), row...)
			}
		}
	}
	sheet.print()
	return nil
}
