package main

import (
	"context"
	"fmt"

	"tauscope/core/analysis"
)

// countReplications is the paper's number.
const countReplications = 10_000

// A countDesign is one of the numbered processes of Sant'Anna (2015, section 1.5).
type countDesign struct{ name, process, family string }

func init() {
	replications = append(replications,
		replication{"Sant'Anna 2015, Table 1.1", func(ctx context.Context) error { return countSizes(ctx, 100, 1, 2, 5, 10) }},
		replication{"Sant'Anna 2015, Table 1.2", func(ctx context.Context) error { return countSizes(ctx, 300, 1, 2, 5, 10, 17) }},
		replication{"Sant'Anna 2015, Table 1.3", countPowers})
}

func (d countDesign) simulate(ctx context.Context, n int, effect float64, scaling string, lags []int) (*analysis.Result, error) {
	return analyse(ctx, "", "simulate", "", fmt.Sprintf(
		`{"design": "counts", "n": %d, "process": %q, "family": %q, "effect": %v, "scaling": %q, "lags": %s, "replications": %d}`,
		n, d.process, d.family, effect, scaling, analysis.With(nil, "lags", lags)["lags"], countReplications))
}

// paperAndOurs returns a test's two rejection rates.
func paperAndOurs(result *analysis.Result, format string, s int) []analysis.Value {
	test := fmt.Sprintf(format, s)
	return []analysis.Value{cell(result, "rejections", test, "paper"), cell(result, "rejections", test, "rate")}
}

const (
	classicalCountTest   = "box-pierce s=%d with s-1 df"
	transformedCountTest = "transformed box-pierce s=%d"
)

func countSizes(ctx context.Context, n int, lags ...int) error {
	sheet := newSheet(fmt.Sprintf("Size at the 5%% level, n = %d", n), "Classical: paper", "ours", "Identity: paper", "ours", "Diagonal: paper", "ours", "Newey-West: paper", "ours")
	for _, design := range []countDesign{{"(i)", "glarma", "poisson"}, {"(ii)", "glarma", "negbin"}, {"(iii)", "latent", "poisson"}} {
		rows := make([][]analysis.Value, len(lags))
		for _, scaling := range []string{"identity", "diagonal", "newey-west"} {
			result, err := design.simulate(ctx, n, 0, scaling, lags)
			if err != nil {
				return err
			}
			for j, s := range lags {
				if rows[j] == nil {
					rows[j] = paperAndOurs(result, classicalCountTest, s)
				}
				rows[j] = append(rows[j], paperAndOurs(result, transformedCountTest, s)...)
			}
		}
		for j, s := range lags {
			sheet.row(fmt.Sprintf("%s s=%d", design.name, s), rows[j]...)
		}
	}
	sheet.print()
	return nil
}

func countPowers(ctx context.Context) error {
	lags := []int{1, 2, 5, 10}
	for _, scaling := range []string{"identity", "diagonal"} {
		sheet := newSheet("Power at the 5% level, n = 100, "+scaling+" scaling",
			"Classical s=10: paper", "ours", "s=1: paper", "ours", "s=2: paper", "ours", "s=5: paper", "ours", "s=10: paper", "ours")
		for _, design := range []countDesign{
			{"(iv)", "glarma", "poisson"}, {"(v)", "glarma", "negbin"}, {"(vi)", "latent", "poisson"}, {"(vii)", "loglinear", "poisson"},
			{"(viii)", "loglinear", "negbin"}, {"(ix)", "inar", "poisson"}, {"(x)", "inar", "negbin"},
		} {
			for _, effect := range []float64{-0.5, -0.3, 0.3, 0.5} {
				if design.process == "inar" && effect < 0 {
					continue
				}
				result, err := design.simulate(ctx, 100, effect, scaling, lags)
				if err != nil {
					return err
				}
				row := paperAndOurs(result, classicalCountTest, 10)
				for _, s := range lags {
					row = append(row, paperAndOurs(result, transformedCountTest, s)...)
				}
				sheet.row(fmt.Sprintf("%s c=%v", design.name, effect), row...)
			}
		}
		sheet.print()
	}
	return nil
}
