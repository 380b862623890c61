package run

import (
	"context"
	"math"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/core/lab"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// A simulation is a design of the lab, set up from its options.
type simulation struct {
	design lab.Design
	// seconds is the rough time of one replication in a browser.
	seconds float64
	// headline lists the tests to put in the summary and the figures, the main one first. Nil means the first five.
	headline []string
	// truth is a sentence on what the data are and whether the null holds in them.
	truth string
	// sweep, if set, also runs the design at other values of one option.
	sweep *sweep
	// extend, if set, adds the design's own tables, such as the paper's.
	extend func(*report.Builder)
}

// A sweep is a curve of rejection rates against one numeric option.
type sweep struct {
	option, title string
	values        []float64
}

var simulations = map[string]func(analysis.Options) simulation{
	"chernozhukov":       chernozhukovSimulation,
	"horowitz":           horowitzSimulation,
	"censored-treatment": censoredTreatmentSimulation,
	"kmgmm":              kmgmmSimulation,
	"cluster":            clusterSimulation,
	"counts":             countsSimulation,
}

func simulationOf(options analysis.Options) simulation {
	s := simulations[options.Text("design")](options)
	if options.Has("power-curve") {
		s.sweep = &sweep{option: "effect", title: "Power curve", values: slices.Sorted(slices.Values(options.Numbers("power-curve")))}
	}
	return s
}

func simulateCost(s size) Cost {
	sim, settings := simulationOf(s.options), 1.0
	if sim.sweep != nil {
		settings += float64(len(sim.sweep.values))
	}
	const bytesPerOutcome = 500
	runs := settings * float64(s.options.Integer("replications"))
	return Cost{Seconds: runs * sim.seconds, Bytes: runs * bytesPerOutcome}
}

func runSimulate(ctx context.Context, in *input) (*report.Builder, error) {
	sim := simulationOf(in.options)
	designs := []lab.Design{sim.design}
	if sim.sweep != nil {
		for _, value := range sim.sweep.values {
			varied := in.analysis
			varied.Options = analysis.With(in.options, sim.sweep.option, value)
			if _, _, err := analysis.Resolve(varied); err != nil {
				return nil, &analysis.OptionError{Option: "power-curve", Err: err}
			}
			designs = append(designs, simulationOf(varied.Options).design)
		}
	}
	options := lab.Options{Replications: in.options.Integer("replications"), Seed: in.seed, Level: in.options.Number("level")}
	build := func(results []lab.Result) *report.Builder {
		b := in.report()
		if in.options.Has("n") {
			b.Fit().Row("n", float64(in.options.Integer("n")))
			b.Fit().Row("dropped", 0)
		}
		return sim.report(b, results, options.Level)
	}
	results, err := lab.Simulate(showEach(ctx, in, build), options, designs...)
	if err != nil {
		return nil, err
	}
	return build(results), nil
}

func (s simulation) report(b *report.Builder, results []lab.Result, level float64) *report.Builder {
	main := results[0]
	b.Warn(main.Warnings...)
	b.Fit().Row("replications", float64(main.Replications))
	b.Sayf("%s", s.truth)
	shown := s.headlineOf(main)
	for _, j := range shown {
		sayRejection(b, main.Rejections[j], level)
	}
	if len(main.Rejections) > 0 {
		rejectionTable(b, "rejections", "Rejection rates at the "+display.Percent(1-level)+" level", main)
		b.Figure(runningRateFigure(main, shown, level), pValueFigure(main, shown, level))
	}
	accuracyTable(b, main, level)
	if s.sweep != nil {
		for i, result := range results[1:] {
			setting := s.sweep.option + "=" + display.Exact(s.sweep.values[i])
			rejectionTable(b, "rejections "+setting, "Rejection rates at "+setting, result).Detail()
			for _, warning := range result.Warnings {
				b.Warnf("At %s: %s", setting, warning)
			}
		}
		b.Figure(s.sweep.figure(results[1:], shown, level))
	}
	if s.extend != nil {
		s.extend(b)
	}
	return b
}

// headlineOf returns the places of the headline tests among the result's.
func (s simulation) headlineOf(result lab.Result) []int {
	const mostShown = 5
	var places []int
	for _, test := range s.headline {
		if j := slices.IndexFunc(result.Rejections, func(r lab.Rejection) bool { return r.Test == test }); j >= 0 {
			places = append(places, j)
		}
	}
	for j := 0; s.headline == nil && j < min(mostShown, len(result.Rejections)); j++ {
		places = append(places, j)
	}
	return places
}

func sayRejection(b *report.Builder, r lab.Rejection, level float64) {
	if len(r.P) == 0 {
		return
	}
	paper := ""
	if !math.IsNaN(r.Paper) {
		paper = "; the paper reports " + display.Percent(r.Paper)
	}
	b.Sayf("At the %s level, %s rejected in %s of %s (Monte Carlo error %.1f points)%s.",
		display.Percent(1-level), r.Test, display.Percent(r.Rate), words.Counted(len(r.P), "sample"), 100*r.SE, paper)
}

func rejectionTable(b *report.Builder, id, title string, result lab.Result) *report.Table {
	t := b.Table(id, title, analysis.Column{ID: "rate", Title: "Rate"}, analysis.Column{ID: "se", Title: "Monte Carlo error"}, analysis.Column{ID: "paper", Title: "Paper"}).
		MissingBecause("A test that had no p value in any replication has no rate.").
		Note("Rates are shares. The paper's figure is shown where it has one for this very setting.")
	for _, r := range result.Rejections {
		t.Row(r.Test, r.Rate, r.SE, report.Explained(r.Paper)[0])
	}
	return t
}

func accuracyTable(b *report.Builder, result lab.Result, level float64) {
	if len(result.Accuracy) == 0 {
		return
	}
	t := b.Table("accuracy", "Accuracy of the estimates",
		analysis.Column{ID: "truth", Title: "Truth"}, analysis.Column{ID: "bias", Title: "Bias"}, analysis.Column{ID: "bias-se", Title: "Its Monte Carlo error"},
		analysis.Column{ID: "rmse", Title: "RMSE"}, analysis.Column{ID: "coverage", Title: "Coverage"}, analysis.Column{ID: "coverage-se", Title: "Its Monte Carlo error"}).
		MissingBecause("Accuracy and its Monte Carlo error need at least two replications with an estimate.")
	for _, a := range result.Accuracy {
		t.Row(a.Estimand, a.Truth, a.Bias, a.BiasSE, a.RMSE, a.Coverage, a.CoverageSE)
	}
	if a := result.Accuracy[0]; !math.IsNaN(a.Bias) {
		b.Sayf("The estimate of %s had a bias of %s and a root mean squared error of %s; its %s interval covered the truth in %s of the samples.",
			a.Estimand, display.Number(a.Bias), display.Number(a.RMSE), display.Percent(level), display.Percent(a.Coverage))
	}
}
