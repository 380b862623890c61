package run

import "tauscope/core/analysis"

func horowitzSimulation(analysis.Options) simulation {
	return simulation{}
}
