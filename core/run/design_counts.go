package run

import (
	"fmt"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/count"
	"tauscope/core/lab"
	"tauscope/internal/display"
)

var countProcesses = map[string]lab.CountProcess{"glarma": lab.LastError, "latent": lab.Latent, "loglinear": lab.LastLogCount, "inar": lab.Survivors}

func countsSimulation(options analysis.Options) simulation {
	design := lab.Counts{
		N: options.Integer("n"), Process: countProcesses[options.Text("process")], Effect: options.Number("effect"),
		NegativeBinomial: options.Text("family") == "negbin", Scaling: countScalings[options.Text("scaling")], Lags: options.Integers("lags"),
	}
	truth := "The counts do not depend on their past, so the null is true and each rate should be near the nominal level."
	if design.Effect != 0 {
		truth = fmt.Sprintf("The counts depend on their past (%s, effect %s), which the fitted static model ignores, so the rates are the tests' power.",
			options.Text("process"), display.Exact(design.Effect))
	}
	if design.Scaling == count.NeweyWest {
		truth += " The Newey-West scaling is known to reject too seldom, most of all at long lags."
	}
	shortest := slices.Min(design.Lags)
	return simulation{
		design: design, truth: truth,
		seconds:  0.001 + countCost(size{rows: float64(design.N), terms: 2, options: options}).Seconds,
		headline: []string{fmt.Sprintf("transformed box-pierce s=%d", shortest), "omnibus", fmt.Sprintf("box-pierce s=%d", shortest)},
	}
}
