package main

import (
	"context"
	"fmt"

	"tauscope/core/analysis"
	"tauscope/internal/display"
)

// A wageModel is one of the median regressions of Bierens and Ginther (2001), with what they print for it.
type wageModel struct {
	table, formula, instruments string
	terms                       []printedTerm
	// statistics are those at c = 1, 5 and 10.
	statistics [3]float64
}

type printedTerm struct {
	label       string
	estimate, t float64
}

const (
	black     = `I(ethnicity=="afam")`
	northeast = `I(region=="northeast")`
	midwest   = `I(region=="midwest")`
	west      = `I(region=="west")`
	city      = `I(smsa=="yes")`
	partTime  = `I(parttime=="yes")`

	mincer            = "log(wage) ~ " + black + " + education + experience + I(experience^2)"
	mincerInstruments = `["ethnicity", "education", "experience"]`
)

func init() {
	for _, model := range wageModels() {
		replications = append(replications, replication{name: fmt.Sprintf("Bierens and Ginther 2001, Tables %[1]s.A and %[1]s.B", model.table), run: model.replicate})
	}
}

func wageModels() []wageModel {
	return []wageModel{{
		table: "1", formula: mincer, instruments: mincerInstruments, statistics: [3]float64{4.224736, 27.54178, 18.57165},
		terms: []printedTerm{
			{black, -0.251165, -18.132}, {"education", 0.093462, 68.514}, {"experience", 0.076289, 80.844},
			{"I(experience^2)", -0.001274, -62.568}, {"(Intercept)", 4.279231, 208.134},
		},
	}, {
		table: "2", formula: mincer + " + I(experience^3) + I(experience^4)", instruments: mincerInstruments, statistics: [3]float64{2.425816, 11.26330, 7.969391},
		terms: []printedTerm{
			{black, -0.245609, -18.003}, {"education", 0.095481, 70.784}, {"experience", 0.166344, 49.568}, {"I(experience^2)", -0.008562, -30.016},
			{"I(experience^3)", 0.000201, 23.086}, {"I(experience^4)", -0.000002, -20.445}, {"(Intercept)", 4.005403, 181.053},
		},
	}, {
		table: "3", statistics: [3]float64{1.981098, 3.333470, 2.292801},
		formula: fmt.Sprintf("log(wage) ~ education*experience + (%s + %s + %s)*%s + (education + experience)*%[5]s + %[5]s*%[6]s + I(experience^2) + I(education^2)",
			northeast, midwest, west, city, black, partTime),
		// The paper's base region is the south, and the dummies that stand for a text column matter to the statistic.
		instruments: fmt.Sprintf(`["education", "experience", %q, %q, %q, "smsa", "ethnicity", "parttime"]`, northeast, midwest, west),
		terms: []printedTerm{
			{"education", 0.137425, 17.115}, {"experience", 0.086972, 43.398}, {northeast, 0.046971, 2.173}, {midwest, -0.013488, -0.786},
			{west, 0.042601, 2.337}, {city, 0.134946, 9.895}, {black, -0.267068, -3.566}, {partTime, -0.934852, -69.697},
			{"I(experience^2)", -0.001063, -48.122}, {"I(education^2)", -0.000397, -1.516}, {"education:experience", -0.001785, -16.719},
			{northeast + ":" + city, 0.055559, 2.314}, {midwest + ":" + city, 0.097281, 4.795}, {west + ":" + city, 0.004530, 0.212},
			{"education:" + black, 0.000753, 0.149}, {"experience:" + black, 0.000678, 0.648}, {black + ":" + partTime, 0.142179, 3.473},
			{"(Intercept)", 3.788416, 57.192},
		},
	}}
}

func (m wageModel) replicate(ctx context.Context) error {
	fit, err := analyse(ctx, "cps1988.csv", "quantreg", m.formula, `{"tau": 0.5, "se": "density"}`)
	if err != nil {
		return err
	}
	estimates := newSheet("Table "+m.table+".A: median regression", "Paper", "Ours", "Paper's t", "Our t")
	for _, term := range m.terms {
		const id = "coefficients tau=0.5"
		estimates.row(term.label, analysis.NumberValue(term.estimate), cell(fit, id, term.label, "estimate"), analysis.NumberValue(term.t), cell(fit, id, term.label, "t"))
	}
	estimates.print()

	test, err := analyse(ctx, "cps1988.csv", "icm", m.formula, `{"instruments": `+m.instruments+`}`)
	if err != nil {
		return err
	}
	statistics := newSheet("Table "+m.table+".B: ICM statistic (its 5% bound is 4.26)", "Paper", "Ours, at the fit", "Ours, minimised", "Bootstrap 5% critical value", "Bootstrap p")
	for k, c := range []string{"c=1", "c=5", "c=10"} {
		p := display.Cell(*test.Table("tests").Row("fitted " + c), "p", display.Digits)
		statistics.row(c, analysis.NumberValue(m.statistics[k]), cell(test, "tests", "fitted "+c, "statistic"), cell(test, "tests", "minimised "+c, "statistic"),
			cell(test, "tests", "fitted "+c, "critical"), analysis.TextValue(p))
	}
	statistics.print()
	return nil
}
