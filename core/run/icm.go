package run

import (
	"context"

	"tauscope/core/icm"
	"tauscope/core/internal/kernel"
	"tauscope/core/internal/lists"
	"tauscope/core/internal/report"
	"tauscope/core/table"
	"tauscope/internal/limit"
	"tauscope/internal/words"
)

func icmCost(s size) Cost {
	const searchSteps = 30
	cs, draws := s.options.Numbers("c"), float64(s.options.Integer("draws"))
	instruments, _ := icmInstruments(s.in) // the run itself words any refusal
	work := kernel.Forecast(lists.Map(instruments, func(i icm.Instrument) []float64 { return i.Values }), cs)
	search := searchSteps * (s.terms + 4) * (work.PerDraw + 30*s.rows*float64(len(cs)))
	return Cost{
		Seconds: secondsPerProduct*(2*work.Setup+search+draws*work.PerDraw) + draws*refitSeconds(s),
		Bytes:   work.Bytes + 8*(s.rows*(4*s.terms+16+2*float64(len(instruments)))+3*float64(len(cs))*draws),
	}
}

func runICM(ctx context.Context, in *input) (*report.Builder, error) {
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	options := icm.Options{Tau: in.options.Numbers("tau")[0], C: in.options.Numbers("c"), Seed: in.seed}
	if options.Instruments, err = icmInstruments(in); err != nil {
		return nil, err
	}
	result, err := icm.Test(ctx, design, options)
	if err != nil {
		return nil, err
	}
	r := icmReport{design: design, result: result, tau: options.Tau, level: in.options.Number("level")}
	draws := in.options.Integer("draws")
	build := func(tests *icm.Tests) *report.Builder { return r.build(in.report(), tests) }
	tests, err := result.Bootstrap(showFromEstimates(ctx, in, build, draws), icm.BootstrapOptions{Draws: draws, Level: r.level})
	if err != nil {
		return nil, err
	}
	return build(tests), nil
}

// icmInstruments evaluates the instruments, a text as the dummies of all its levels but the first.
func icmInstruments(in *input) (instruments []icm.Instrument, err error) {
	expressions := in.options.Texts("instruments")
	if len(expressions) == 0 {
		expressions = in.frame.Regressors()
	}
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
