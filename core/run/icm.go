package run

import (
	"context"
	"math"

	"tauscope/core/icm"
	"tauscope/core/internal/report"
	"tauscope/core/table"
	"tauscope/internal/limit"
	"tauscope/internal/words"
)

// icmCost cannot see how many rows share a cell, so it takes a middle course between discrete and continuous instruments.
func icmCost(s size) Cost {
	const searchSteps = 30
	perRow := 250.0
	if s.rows <= 5000 {
		perRow = s.rows / 2 // every pair of rows, at worst
	}
	products := s.rows * min(math.Pow(15, max(s.terms-1, 1)), perRow) / 2
	cs, draws := float64(len(s.options.Numbers("c"))), float64(s.options.Integer("draws"))
	search := searchSteps * secondsPerProduct * (s.terms + 4) * (products + 30*s.rows)
	return Cost{
		Seconds: cs*search + draws*(refitSeconds(s)+cs*secondsPerProduct*products),
		Bytes:   min(s.rows*min(4*s.rows, 20_000), 200e6+200*s.rows) + 8*(4*s.rows*(s.terms+4)+3*cs*draws),
	}
}

func runICM(ctx context.Context, in *input) (*report.Builder, error) {
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	names := in.options.Texts("instruments")
	if len(names) == 0 {
		names = in.frame.Regressors()
	}
	options := icm.Options{Tau: in.options.Numbers("tau")[0], C: in.options.Numbers("c"), Seed: in.seed}
	if options.Instruments, err = icmInstruments(in, names); err != nil {
		return nil, err
	}
	result, err := icm.Test(ctx, design, options)
	if err != nil {
		return nil, err
	}
	r := icmReport{design: design, result: result, tau: options.Tau, level: in.options.Number("level")}
	draws := in.options.Integer("draws")
	build := func(tests *icm.Tests) *report.Builder { return r.build(in.report(), tests) }
	in.show(func() *report.Builder { return build(nil) }, 0, draws)
	tests, err := result.Bootstrap(showEach(ctx, in, build), icm.BootstrapOptions{Draws: draws, Level: r.level})
	if err != nil {
		return nil, err
	}
	return build(tests), nil
}

// icmInstruments evaluates the expressions, a text as the dummies of all its levels but the first.
func icmInstruments(in *input, expressions []string) (instruments []icm.Instrument, err error) {
	for _, expression := range expressions {
		column, err := in.frame.Column(expression)
		if err != nil {
			return nil, err
		}
		if column.Kind != table.Text {
			values, err := in.frame.Numbers(expression)
			if err != nil {
				return nil, err
			}
			instruments = append(instruments, icm.Instrument{Label: column.Name, Values: values})
			continue
		}
		if len(column.Levels) > limit.FactorLevels || (len(instruments)+len(column.Levels))*len(column.Codes) > limit.Cells {
			return nil, refuse("instruments", "%s has %s different values, too many to use as dummies; list the instruments without it", column.Name, words.Count(len(column.Levels)))
		}
		for level := min(1, len(column.Levels)-1); level < len(column.Levels); level++ {
			dummy := icm.Instrument{Label: column.Name + "[" + column.Levels[level] + "]", Values: make([]float64, len(column.Codes))}
			for i, code := range column.Codes {
				if int(code) == level {
					dummy.Values[i] = 1
				}
			}
			instruments = append(instruments, dummy)
		}
	}
	return instruments, nil
}
