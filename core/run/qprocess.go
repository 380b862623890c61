package run

import (
	"context"
	"math"
	"slices"
	"strings"

	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/quantile"
	"tauscope/internal/expr"
	"tauscope/internal/nearest"
)

// processResamplings names each quantile.Resampling as the option "bootstrap" does.
var processResamplings = []string{
	quantile.ResampleAutomatic: "", quantile.ResamplePairs: "pairs", quantile.ResampleWeighted: "weighted",
	quantile.ResampleMOfN: "m-of-n", quantile.ResampleSubsample: "subsample", quantile.ResampleBlocks: "block",
}

// refitSeconds is the time of one quantile regression that starts near its solution.
func refitSeconds(s size) float64 {
	return secondsPerProduct * (s.rows*(30+4*s.terms) + 20*s.terms*s.terms*(s.terms+math.Sqrt(s.rows)) + 5000)
}

func qprocessCost(s size) Cost {
	taus, draws := float64(len(s.options.Numbers("tau"))), float64(s.options.Integer("draws"))
	scheme := s.options.Text("bootstrap")
	fits := draws
	if scheme == "block" && draws > 0 {
		draws, fits = s.rows, s.rows
	}
	if !s.options.Has("size") && slices.Contains([]string{"m-of-n", "subsample", "block"}, scheme) {
		const pilotRounds, mostPilotDraws = 8, 499
		fits += pilotRounds * min(draws, mostPilotDraws)
	}
	tested := s.terms
	if s.options.Has("terms") {
		tested = min(tested, float64(len(s.options.Texts("terms"))))
	}
	return Cost{
		Seconds: taus * ((fits+10)*refitSeconds(s) + 5*secondsPerProduct*(draws+10*tested)*tested*tested),
		Bytes:   8 * (3*draws*taus*(tested+1) + 4*s.rows*(s.terms+4)),
	}
}

func runQprocess(ctx context.Context, in *input) (*report.Builder, error) {
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	options := quantile.ProcessOptions{
		Taus: in.options.Numbers("tau"), Resampling: quantile.Resampling(slices.Index(processResamplings, in.options.Text("bootstrap"))),
		Size: in.options.Integer("size"), Draws: in.options.Integer("draws"), Seed: in.seed, Level: in.options.Number("level"),
		IdentityWeight: in.options.Text("weight") == "identity", ShiftByLeastSquares: in.options.Text("shift") == "ols",
	}
	if options.Columns, err = testedColumns(design, in.options.Texts("terms")); err != nil {
		return nil, err
	}
	clusters := 0
	if options.Clusters, clusters, err = in.clusters(); err != nil {
		return nil, err
	}
	process, err := quantile.FitProcess(ctx, design, options)
	if err != nil {
		return nil, err
	}
	build := func(tests *quantile.ProcessTests) *report.Builder {
		return processReport{Builder: in.report(), design: design, process: process, tests: tests, level: options.Level, clusters: clusters}.build()
	}
	in.show(func() *report.Builder { return build(nil) }, 0, options.Draws)
	tests, err := process.Test(showEach(ctx, in, build))
	if err != nil {
		return nil, err
	}
	chosen(in, "terms", processLabels(design, process))
	chosen(in, "bootstrap", processResamplings[tests.Resampling])
	if tests.Size > 0 {
		chosen(in, "size", tests.Size)
	}
	return build(tests), nil
}

// testedColumns finds the columns that the option "terms" names; with no names, all but the intercept.
func testedColumns(design *formula.Design, names []string) (columns []int, err error) {
	var labels []string
	for _, term := range design.Terms {
		labels = append(labels, term.Label)
		if len(names) == 0 && term.Column >= 0 && !(design.Intercept && term.Column == 0) {
			columns = append(columns, term.Column)
		}
	}
	for _, name := range names {
		place := slices.IndexFunc(labels, func(label string) bool {
			return slices.Contains([]string{name, expr.Compact(name), expr.QuoteName(name), expr.Compact(strings.Trim(name, "`"))}, label)
		})
		switch {
		case place < 0:
			return nil, refuse("terms", "the model has no term %q; did you mean %q?", name, nearest.Name(name, labels))
		case design.Terms[place].Column < 0:
			return nil, refuse("terms", "%s was left out as collinear with earlier terms, so it has no coefficient; test another", name)
		case !slices.Contains(columns, design.Terms[place].Column):
			columns = append(columns, design.Terms[place].Column)
		}
	}
	if len(columns) == 0 {
		return nil, refuse("terms", "the model has only an intercept, so there is no effect to test; add a regressor to the formula")
	}
	return columns, nil
}

func processLabels(design *formula.Design, process *quantile.Process) (labels []string) {
	for _, path := range process.Paths {
		labels = append(labels, design.Labels[path.Column])
	}
	return labels
}
