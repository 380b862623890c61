package run

import (
	"fmt"

	"tauscope/core/analysis"
	"tauscope/core/lab"
	"tauscope/internal/display"
)

func censoredTreatmentSimulation(options analysis.Options) simulation {
	design := &lab.CensoredTreatment{
		N: options.Integer("n"), Process: options.Integer("process"), Effect: options.Number("effect"), Censored: options.Number("censored"),
		Censoring: censoringChoices[options.Text("censoring")], Horizon: options.Number("horizon"), Restricted: options.Text("mean") == "restricted",
		Order: options.Integer("order"), Draws: options.Integer("draws"),
	}
	truth := "The treatment has no effect, so each rate should be near the nominal level"
	if design.Process == 3 && design.Effect != 1 || design.Process == 4 || design.Process < 3 && design.Effect != 0 {
		truth = "The treatment changes the durations, so the distribution tests' rates are their power"
	}
	arms := ""
	if design.Process == 2 && design.Censored > 0 {
		arms = ", more of the treated than of the untreated"
	}
	const productsPerRow = 90
	return simulation{
		design: design, truth: fmt.Sprintf("%s; %s of the rows are censored%s.", truth, display.Percent(design.Censored), arms),
		seconds:  secondsPerProduct * productsPerRow * float64(design.N) * float64(design.Draws+30),
		headline: []string{"distribution KS", "distribution CvM"},
	}
}
