// Package run computes an Analysis on a table. It holds one small adapter per method of the catalogue.
package run

import (
	"context"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/core/table"
	"tauscope/internal/job"
)

// Options say how to run an analysis. None of them changes a number.
type Options struct {
	// Workers is the number of goroutines that compute draws; zero means one per processor.
	Workers int
	// Progress, if set, is told how far the current round of draws has come.
	Progress func(round string, done, total int)
	// Preview, if set, is handed provisional results, such as the estimates before their bands.
	Preview func(*analysis.Result)
	// Attachments asks for the draws, covariances and fitted values too.
	Attachments bool
}

// An adapter joins a method of the catalogue to its estimator.
type adapter struct {
	run  func(ctx context.Context, in *input) (*report.Builder, error)
	cost func(size) Cost
}

var adapters = map[string]adapter{
	"quantreg":     {runQuantreg, quantregCost},
	"qprocess":     {runQprocess, qprocessCost},
	"smoothqr":     {runSmoothqr, smoothqrCost},
	"censoredqr":   {runCensoredqr, censoredqrCost},
	"icm":          {runICM, icmCost},
	"treatment":    {runTreatment, treatmentCost},
	"kmgmm":        {runKMGMM, kmgmmCost},
	"ols":          {runOLS, olsCost},
	"chow":         {runChow, chowCost},
	"iv":           {runIV, ivCost},
	"nls":          {runNLS, nlsCost},
	"describe":     {runDescribe, describeCost},
	"distribution": {runDistribution, distributionCost},
	"two-sample":   {runTwoSample, twoSampleCost},
	"count":        {runCount, countCost},
	"simulate":     {runSimulate, simulateCost},
}

// Run computes an analysis. data may be nil for a method that makes its own.
// An error is a refusal meant for the user; Run does not panic.
func Run(ctx context.Context, a analysis.Analysis, data *table.Table, options Options) (result *analysis.Result, err error) {
	defer job.Recover(&err)
	in, err := newInput(a, data, options)
	if err != nil {
		return nil, err
	}
	if _, err := in.cost(); err != nil {
		return nil, err
	}
	if !job.HasRunner(ctx) {
		ctx = job.WithRunner(ctx, job.Goroutines{Workers: options.Workers, Progress: options.Progress})
	}
	builder, err := adapters[in.method.ID].run(ctx, in)
	if err != nil {
		return nil, in.blameOption(err)
	}
	return builder.Result(in.analysis, options.Attachments), nil
}
