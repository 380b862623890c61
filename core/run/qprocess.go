package run

import (
	"context"
	"math"
	"slices"

	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/quantile"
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
	if options.Columns, err = in.testedColumns(design); err != nil {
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
	tests, err := process.Test(showFromEstimates(ctx, in, build, options.Draws))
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
func (in *input) testedColumns(design *formula.Design) ([]int, error) {
	if columns, err := in.termColumns(design); err != nil || columns != nil {
		return columns, err
	}
	if columns := slopeColumns(design); len(columns) > 0 {
		return columns, nil
	}
	return nil, refuse("terms", "the model has only an intercept, so there is no effect to test; add a regressor to the formula")
}

func processLabels(design *formula.Design, process *quantile.Process) (labels []string) {
	for _, path := range process.Paths {
		labels = append(labels, design.Labels[path.Column])
	}
	return labels
}
