package analysis

import "tauscope/internal/limit"

// A design describes one Monte Carlo design of the lab. Its options include its own "n".
type design struct {
	id, title string
	options   []Option
	citation  string
}

func sampleSizeOption(n, fewest int) Option {
	return Option{
		Name: "n", Title: "Sample size", Kind: KindInteger, Default: value(n), Range: between(float64(fewest), 100_000),
		Help: "The number of rows in each simulated sample.",
	}
}

func simulateMethod() Method {
	method := Method{
		ID: "simulate", Title: "Monte Carlo lab", Field: labField, Formula: FormulaShape{None: true},
		Help: "Measures how often the tests reject and the intervals cover, on simulated data whose truth is known.",
	}
	choice := Option{Name: "design", Title: "Design", Kind: KindChoice, Required: true, Help: "The model that makes the data, and the tests run on it."}
	var own []Option
	var withEffect []string
	for _, d := range []design{chernozhukovDesign(), horowitzDesign(), censoredTreatmentDesign(), kmgmmDesign(), clusterDesign(), countsDesign()} {
		choice.Choices = append(choice.Choices, Choice{Value: d.id, Title: d.title})
		method.Citations = append(method.Citations, d.citation)
		for _, option := range d.options {
			if own = append(own, option.onlyWhen("design", d.id)); option.Name == "effect" {
				withEffect = append(withEffect, d.id)
			}
		}
	}
	method.Options = append(append([]Option{choice}, own...),
		Option{
			Name: "replications", Title: "Replications", Kind: KindInteger, Default: value(1000), Range: between(1, limit.Draws),
			Help: "The number of samples. With 1,000, a rate near 5% has a Monte Carlo error of 0.7 points.",
		},
		Option{
			Name: "power-curve", Title: "Power curve at effects", Kind: KindNumbers, MaxLength: 20, Unset: "no power curve",
			Help: "Further effects to simulate, such as 0, 0.1, 0.2, 0.4. Their rejection rates make the power curve.",
		}.when("design", withEffect...),
		levelOption())
	return method
}
