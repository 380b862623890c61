package run

import "tauscope/core/analysis"

func countsSimulation(analysis.Options) simulation {
	return simulation{}
}
