package run

import (
	"fmt"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/lab"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

func clusterSimulation(options analysis.Options) simulation {
	design := lab.Cluster{
		N: options.Integer("n"), Clusters: options.Integer("clusters"), Spread: options.Number("spread"), Rho: options.Number("rho"),
		Effect: options.Number("effect"), Draws: options.Integer("draws"), Law: wildLaws[options.Text("multiplier")],
	}
	s := simulation{
		design: design, headline: []string{"cv1", "wild", "cv3", "hc1", "classical"},
		seconds: 2e-6*float64(design.N) + 3e-5*float64(design.Clusters) + float64(design.Draws)*(2e-6+3e-8*float64(design.Clusters)),
	}
	meaning := "The true slope is zero, so every rejection is a mistake."
	if design.Effect != 0 {
		meaning = "The true slope is " + display.Exact(design.Effect) + ", so the rates are power, flattered where a test rejects a true null too often."
	}
	if sizes := design.Sizes(); sizes != nil {
		s.truth = fmt.Sprintf("Each sample has %s in %d clusters of %s to %s, with a correlation of %s inside a cluster. %s",
			words.Counted(design.N, "row"), design.Clusters, words.Count(slices.Min(sizes)), words.Counted(slices.Max(sizes), "row"), display.Exact(design.Rho), meaning)
	}
	return s
}
