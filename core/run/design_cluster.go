package run

import "tauscope/core/analysis"

func clusterSimulation(analysis.Options) simulation {
	return simulation{}
}
