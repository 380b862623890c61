package run

import (
	"context"
	"fmt"
	"slices"

	"tauscope/core/internal/report"
	"tauscope/core/quantile"
	"tauscope/internal/display"
)

func smoothqrCost(s size) Cost {
	const descentSteps, sweptBandwidths = 6, 30
	taus, draws := float64(len(s.options.Numbers("tau"))), float64(s.options.Integer("draws"))
	descent := descentSteps * secondsPerProduct * (s.rows*(15+2*s.terms+s.terms*s.terms/4) + 1000 + s.terms*s.terms*s.terms)
	return Cost{Seconds: taus * (draws + sweptBandwidths) * descent, Bytes: 8 * (taus*(4*draws*s.terms+s.rows*(s.terms+2)) + 3*s.rows*(s.terms+4))}
}

func runSmoothqr(ctx context.Context, in *input) (*report.Builder, error) {
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	return runSingleFits(ctx, in, singleReport{design: design, quantity: design.Outcome}, func(tau, bandwidth float64) (*quantile.SingleFit, error) {
		return quantile.Smooth(ctx, design, quantile.SmoothOptions{Tau: tau, Bandwidth: bandwidth})
	})
}

// A singleFit is one quantile of smoothqr or censoredqr, with its inference so far.
type singleFit struct {
	*quantile.SingleFit
	tests *quantile.BootstrapT
	curve []quantile.BandwidthPoint
}

// runSingleFits fits each quantile and shows the estimates, then bootstraps them in turn.
func runSingleFits(ctx context.Context, in *input, r singleReport, estimate func(tau, bandwidth float64) (*quantile.SingleFit, error)) (*report.Builder, error) {
	taus, bandwidths := in.options.Numbers("tau"), in.options.Numbers("bandwidth")
	if len(bandwidths) > 1 && len(bandwidths) != len(taus) {
		return nil, refuse("bandwidth", "it has %d values for %d in \"tau\"; give one value, or one per quantile", len(bandwidths), len(taus))
	}
	if len(bandwidths) != len(taus) {
		bandwidths = slices.Repeat(append(bandwidths, 0)[:1], len(taus))
	}
	options := quantile.BootstrapTOptions{
		Seed: in.seed, Level: in.options.Number("level"), EqualTailed: in.options.Text("interval") == "equal-tailed", Restrictions: in.options.Texts("restrictions"),
	}
	for k, tau := range taus {
		fit, err := estimate(tau, bandwidths[k])
		if err != nil {
			return nil, err
		}
		asymptotic, err := fit.Bootstrap(ctx, options)
		if err != nil {
			return nil, err
		}
		r.fits, bandwidths[k] = append(r.fits, singleFit{SingleFit: fit, tests: asymptotic, curve: fit.OverBandwidths()}), fit.Bandwidth
	}
	recordBandwidths(in, bandwidths)
	options.Draws = in.options.Integer("draws")
	r.options = options
	build := func() *report.Builder { return r.build(in.report()) }
	for k := range r.fits {
		fit, total := &r.fits[k], len(r.fits)*options.Draws
		in.show(build, k*options.Draws, total)
		watched := ctx
		if len(r.fits) == 1 {
			watched = showEach(ctx, in, func(provisional *quantile.BootstrapT) *report.Builder { fit.tests = provisional; return build() })
		}
		tests, err := fit.Bootstrap(watched, options)
		if err != nil {
			return nil, fmt.Errorf("at tau = %s: %w", display.Exact(fit.Tau), err)
		}
		fit.tests = tests
	}
	return build(), nil
}

// recordBandwidths leaves the option unset where it cannot hold the bandwidths: a list may have no zero and no repeat.
func recordBandwidths(in *input, bandwidths []float64) {
	switch distinct := slices.Compact(slices.Sorted(slices.Values(bandwidths))); {
	case distinct[0] == 0:
	case len(distinct) == 1:
		chosen(in, "bandwidth", distinct)
	case len(distinct) == len(bandwidths):
		chosen(in, "bandwidth", bandwidths)
	}
}
