package run

import (
	"fmt"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/internal/report"
	"tauscope/core/linear"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// mostBootstrapFigures keeps a model with many dummies from filling the page.
const mostBootstrapFigures = 24

func (r *linearReport) bootstrapTable(bootstrap *linear.Bootstrap) {
	r.Warn(bootstrap.Warnings...)
	r.Fit().Row("draws", float64(bootstrap.Draws))
	columns := slices.Concat(report.EstimateColumns(), report.IntervalColumns(r.level), []analysis.Column{
		{ID: "p", Title: "p"}, {ID: "percentile-lower", Title: "Percentile lower"}, {ID: "percentile-upper", Title: "Percentile upper"},
		{ID: "symmetric-lower", Title: "Symmetric lower"}, {ID: "symmetric-upper", Title: "Symmetric upper"},
	})
	t := r.Table("bootstrap", "Bootstrap ("+r.in.options.Text("bootstrap")+")", columns...).
		MissingBecause("Bootstrap values are missing where the sample's standard error is zero or missing, or fewer than two draws have a value.").
		Note("Lower and upper are the studentised, equal-tailed interval. The symmetric one is the estimate give or take " +
			display.Number(r.wald.Critical) + " bootstrap standard errors. p tests that the value is zero.")
	if bootstrap.Enumerated {
		t.Note(fmt.Sprintf("Each of the %s patterns of signs was taken once, so the seed does not matter.", words.Count(bootstrap.Draws)))
	}
	var rows []*linear.Bootstrapped
	add := func(row *linear.Bootstrapped, estimate float64) {
		reach := r.wald.Critical * row.SE
		t.Row(row.Label, estimate, row.SE, row.Lower, row.Upper, row.Zero.P, row.PercentileLower, row.PercentileUpper, estimate-reach, estimate+reach).Draws = len(row.Zero.Draws)
		if !row.Zero.Imposed && row.Draws != nil && r.in.options.Text("bootstrap") != "pairs" {
			t.Note(fmt.Sprintf("No fit with %s = 0 was found, so its p comes from unrestricted draws centred at the estimate.", row.Label))
		}
		rows = append(rows, row)
	}
	for _, term := range r.fit.Terms {
		switch {
		case term.Column < 0 && !r.in.options.Has("terms"):
			t.Row(term.Label)
		case term.Column >= 0 && bootstrap.Coefficients[term.Column] != nil:
			add(bootstrap.Coefficients[term.Column], r.fit.Coefficients[term.Column])
		}
	}
	for i, row := range bootstrap.Functions {
		// A function that is just a term's name already has its row.
		if !slices.ContainsFunc(rows, func(other *linear.Bootstrapped) bool { return other.Label == row.Label }) {
			add(row, r.fit.Functions[i].Estimate)
		}
	}
	if len(rows) > mostBootstrapFigures {
		t.Note(fmt.Sprintf(`Only %d tests are drawn; name others in the option "terms".`, mostBootstrapFigures))
	}
	r.bootstrapDraws(rows)
	if len(rows) > 1 && rows[0].Label == "(Intercept)" { // seldom the test of interest
		rows = append(rows[1:], rows[0])
	}
	for _, row := range rows[:min(len(rows), mostBootstrapFigures)] {
		if len(row.Zero.Draws) > 0 {
			figure := report.TestFigure("bootstrap "+row.Label, "Bootstrap test that "+row.Label+" is zero", row.Zero.Test)
			figure.X.Label = "|t|"
			r.Figure(figure)
		}
	}
}

func (r *linearReport) bootstrapDraws(rows []*linear.Bootstrapped) {
	var labels []string
	var draws [][]float64
	for _, row := range rows {
		labels, draws = append(labels, row.Label), append(draws, row.Draws)
	}
	r.AttachColumns("draws", "Bootstrap estimates", labels, draws...)
}

// bootstrapTest adds a joint test's row, sentence, figure and draws.
func (r *linearReport) bootstrapTest(label, hypothesis, title, axis string, test linear.BootstrapTest) {
	r.test(label, test.Test)
	r.Leadf("By the %s bootstrap, the hypothesis that %s %s.", r.in.options.Text("bootstrap"), hypothesis, r.verdict(test.Test))
	if !test.Imposed && r.in.options.Text("bootstrap") != "pairs" {
		r.Warn("No fit that meets the restrictions was found, so their bootstrap test uses unrestricted draws centred at the estimates.")
	}
	if len(test.Draws) == 0 {
		return
	}
	figure := report.TestFigure(label, title, test.Test)
	figure.X.Label = axis
	r.Figure(figure)
	r.AttachColumns("draws "+label, title+": draws in order of size", []string{"statistic"}, test.Draws)
}
