package run

import (
	"fmt"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/core/lab"
	"tauscope/internal/display"
)

func censoredTreatmentSimulation(options analysis.Options) simulation {
	design := &lab.CensoredTreatment{
		N: options.Integer("n"), Process: options.Integer("process"), Effect: options.Number("effect"), Censored: options.Number("censored"),
		Censoring: censoringChoices[options.Text("censoring")], Horizon: options.Number("horizon"), Restricted: options.Text("mean") == "restricted",
		Order: options.Integer("order"), Draws: options.Integer("draws"),
	}
	truth := "The treatment has no effect, so the distribution tests' rates are their size"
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
		extend: func(b *report.Builder) {
			if design.Censored > 0 {
				b.Sayf("In a small censored sample these tests reject a true null more often than the paper reports, KS most of all; the excess fades as n grows. " +
					"The paper does not give its censoring constants, and it estimates each row's influence by a second series regression, where this is the exact derivative.")
			}
			b.Sayf("The chance of treatment is x, which a logit in powers of x only approximates, so the balance tests' rates are partly power.")
		},
	}
}
