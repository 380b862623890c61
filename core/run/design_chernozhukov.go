package run

import "tauscope/core/analysis"

func chernozhukovSimulation(analysis.Options) simulation {
	return simulation{}
}
