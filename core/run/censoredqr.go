package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
	"tauscope/core/quantile"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

var censoredEstimators = map[string]quantile.Estimator{"smoothed": quantile.Smoothed, "powell": quantile.Powell, "horowitz": quantile.Horowitz}

func censoredqrCost(s size) Cost {
	const searchFits, fitsPerDraw = 300, 10
	cost, taus := smoothqrCost(s), float64(len(s.options.Numbers("tau")))
	if s.options.Text("estimator") == "powell" {
		cost.Seconds = taus * float64(s.options.Integer("draws")) * fitsPerDraw * refitSeconds(s)
	}
	cost.Seconds += taus * searchFits * refitSeconds(s)
	return cost
}

func runCensoredqr(ctx context.Context, in *input) (*report.Builder, error) {
	if in.options.Has("left") && in.options.Has("right") {
		return nil, refuse("right", `only one limit can be modelled, but "left" is set too; remove one of them`)
	}
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	options := quantile.CensoredOptions{Above: in.options.Has("right"), Estimator: censoredEstimators[in.options.Text("estimator")]}
	side, past := "left", "below"
	if options.Above {
		side, past = "right", "above"
	}
	options.Limit = in.options.Number(side)
	r := singleReport{design: design, quantity: design.Outcome + " before censoring", limit: &options}
	b, err := runSingleFits(ctx, in, r, func(tau, bandwidth float64) (*quantile.SingleFit, error) {
		options.Tau, options.Bandwidth = tau, bandwidth
		return quantile.Censored(ctx, design, options)
	})
	if beyond := (*quantile.BeyondLimitError)(nil); errors.As(err, &beyond) {
		return nil, refuse(side, "%s is %s the limit %s in %s, first at line %d (%s); set \"left\" or \"right\" to the value at which it is censored",
			design.Outcome, past, display.Exact(options.Limit), words.Counted(beyond.Count, "row"), in.frame.Line(beyond.First), display.Exact(design.Y[beyond.First]))
	}
	chosen(in, side, options.Limit)
	return b, err
}
