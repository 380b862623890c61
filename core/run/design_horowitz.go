package run

import (
	"fmt"

	"tauscope/core/analysis"
	"tauscope/core/lab"
	"tauscope/internal/display"
)

var horowitzErrors = map[string]lab.HorowitzErrors{"normal": lab.NormalErrors, "t3": lab.StudentErrors, "heteroskedastic": lab.HeteroskedasticErrors}

func horowitzSimulation(options analysis.Options) simulation {
	design := lab.Horowitz{
		N: options.Integer("n"), Errors: horowitzErrors[options.Text("errors")], Bandwidth: options.Number("bandwidth"),
		Effect: options.Number("effect"), Draws: options.Integer("draws"),
	}
	const secondsPerDraw, secondsPerRow = 10e-6, 0.3e-6
	s := simulation{
		design: design, seconds: float64(design.Draws) * (secondsPerDraw + secondsPerRow*float64(design.N)),
		truth: fmt.Sprintf("The data are y = 1 + x + u with %s errors, and the null is that the median's slope is %s: ", options.Text("errors"), display.Exact(1+design.Effect)),
	}
	if design.Effect == 0 {
		s.truth += "it holds, and the rates are the tests' size."
	} else {
		s.truth += "it is false, and the rates are the tests' power."
	}
	if !options.Has("bandwidth") {
		s.truth += " Each sample uses its own rule-of-thumb bandwidth; the curve shows fixed ones."
		s.sweep = &sweep{option: "bandwidth", title: "Rejection rate against the bandwidth", values: []float64{0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4}}
	}
	return s
}
