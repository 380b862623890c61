package run

import "tauscope/core/analysis"

func kmgmmSimulation(analysis.Options) simulation {
	return simulation{}
}
