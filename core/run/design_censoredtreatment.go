package run

import "tauscope/core/analysis"

func censoredTreatmentSimulation(analysis.Options) simulation {
	return simulation{}
}
