package run_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"tauscope/core/table"
	"tauscope/internal/testkit"
)

// monthlyCounts has 60 months, with the time spelled in several ways. change may edit the rows.
func monthlyCounts(t *testing.T, change func(rows []string) []string) *table.Table {
	var rows []string
	for i := range 60 {
		year, month := 1990+i/12, 1+i%12
		rows = append(rows, fmt.Sprintf("%d,%.4f,%d,%d%02d,%[4]d-%02[5]d-01,%[4]dm%[5]d,%dQ%d", (i*i+3*i)%7, math.Sin(float64(i)), i, year, month, 1990+i/4, 1+i%4))
	}
	return testkit.Table(t, "y,x,t,yyyymm,date,stata,quarter\n"+strings.Join(change(rows), "\n"))
}

func asItIs(rows []string) []string { return rows }

func TestCountSortsByTime(t *testing.T) {
	const options = `{"model": "loglinear", "ar": 1, "time": %q}`
	want := number(t, mustRun(t, ask(t, "count", "y ~ x", fmt.Sprintf(options, "")), monthlyCounts(t, asItIs)), "coefficients", "ar1", "estimate")
	shuffled := monthlyCounts(t, func(rows []string) []string { return slices.Sorted(slices.Values(rows)) })
	for _, time := range []string{"t", "yyyymm", "date", "stata", "quarter"} {
		if got := number(t, mustRun(t, ask(t, "count", "y ~ x", fmt.Sprintf(options, time)), shuffled), "coefficients", "ar1", "estimate"); got != want {
			t.Errorf("sorted by %s: got %v, want %v", time, got, want)
		}
	}
}

func TestLinearCountsNeedNoARLagBesideARegressor(t *testing.T) {
	result := mustRun(t, ask(t, "count", "y ~ x", `{"model": "linear", "ma": 1}`), monthlyCounts(t, asItIs))
	// From R's optim on the likelihood.
	for term, want := range map[string]float64{"(Intercept)": 1.30298, "x": 0.075603, "ma1": 0.566186} {
		if got := number(t, result, "coefficients", term, "estimate"); math.Abs(got-want) > 1e-5 {
			t.Errorf("%s is %v, want %v", term, got, want)
		}
	}
}

func TestCountNeverShiftsALag(t *testing.T) {
	blank := func(places ...int) *table.Table {
		return monthlyCounts(t, func(rows []string) []string {
			for _, i := range places {
				rows[i] = "NA" + rows[i][1:]
			}
			return rows
		})
	}
	if n := number(t, mustRun(t, ask(t, "count", "y ~ x", ""), blank(0, 1, 59)), "fit", "n", "value"); n != 57 {
		t.Errorf("with the ends trimmed, n is %v", n)
	}
	mustRefuse(t, ask(t, "count", "y ~ x", ""), blank(20), "gap", "row 22")
	mustRefuse(t, ask(t, "count", "y ~ x", `{"time": "date"}`), blank(20), "gap", "row 22")
	mustRefuse(t, ask(t, "count", "y ~ x", `{"time": "t", "subset": "t %% 2 == 0"}`), blank(), "gap", "row 3")
	panel := monthlyCounts(t, func(rows []string) []string { return slices.Concat(rows, rows) })
	panel.Columns[1].Numbers[80], panel.Columns[0].Numbers = math.NaN(), slices.Concat(slices.Repeat([]float64{-1}, 60), panel.Columns[0].Numbers[60:])
	mustRefuse(t, ask(t, "count", "y ~ x", `{"time": "t", "subset": "y >= 0"}`), panel, "gap", "row 82")
	skipped := monthlyCounts(t, func(rows []string) []string { return slices.Delete(rows, 12, 13) })
	for _, time := range []string{"t", "yyyymm", "date", "quarter"} {
		mustRefuse(t, ask(t, "count", "y ~ x", fmt.Sprintf(`{"time": %q}`, time)), skipped, "skips", "rows 13 and 14")
	}
	mustRefuse(t, ask(t, "count", "y ~ x", `{"time": "t %/% 2"}`), blank(), "repeats", "rows 2 and 3")
}

func TestCountNamesWhatItCannotFit(t *testing.T) {
	data := monthlyCounts(t, asItIs)
	mustRefuse(t, ask(t, "count", "I(y - 1) ~ x", ""), data, "negative", "row 2")
	mustRefuse(t, ask(t, "count", "I(0*y) ~ x", ""), data, "zero in every period")
	mustRefuse(t, ask(t, "count", "y ~ x - 1", ""), data, "intercept")
	mustRefuse(t, ask(t, "count", "y ~ x", `{"lags": 59}`), data, "lags", "too short", "58")
	mustRefuse(t, ask(t, "count", "y ~ x", `{"model": "glarma", "ar": 60}`), data, "too short")
	mustRefuse(t, ask(t, "count", "y ~ I(y == 0)", ""), data, "boundary", "row")
	mustRefuse(t, ask(t, "count", "ifelse(t < 30, 0, t - 29) ~ t", `{"model": "linear"}`), data, "boundary")
	mustRefuse(t, ask(t, "count", "y ~ 1", `{"model": "linear", "ma": 1}`), data, "not identified")
	mustRefuse(t, ask(t, "count", "y ~ x", `{"model": "linear", "offset": "x"}`), data, "offset")
	mustRefuse(t, ask(t, "count", "y ~ x", `{"offset": "yyyymm"}`), data, "offset", "logarithm")
	mustWarn(t, mustRun(t, ask(t, "count", "round(1.15^t) ~ I(t == 0)", `{"model": "linear", "ar": 1}`), data), "explosive")
	mustWarn(t, mustRun(t, ask(t, "count", "I(0*y + 3) ~ x", ""), data), "exactly")
	mustWarn(t, mustRun(t, ask(t, "count", "I(y/2) ~ x", ""), data), "whole number")
}

func TestLabCountsHoldTheirSizeAndHavePower(t *testing.T) {
	result := mustRun(t, ask(t, "simulate", "", `{"design": "counts", "replications": 600, "power-curve": [0.5]}`), nil)
	const test = "transformed box-pierce s=1"
	size, power := number(t, result, "rejections", test, "rate"), number(t, result, "rejections effect=0.5", test, "rate")
	if coverage := number(t, result, "accuracy", "x", "coverage"); size < 0.02 || size > 0.08 || power < 0.8 || coverage < 0.9 {
		t.Errorf("size %v, power %v, coverage %v", size, power, coverage)
	}
	if paper := number(t, result, "rejections effect=0.5", test, "paper"); math.Abs(paper-0.8774) > 1e-12 {
		t.Errorf("the paper's figure is %v", paper)
	}
	mustRefuse(t, ask(t, "simulate", "", `{"design": "counts", "process": "inar", "effect": -0.5, "replications": 5}`), nil, "effect", "at least 0")
	mustRefuse(t, ask(t, "simulate", "", `{"design": "counts", "power-curve": [2]}`), nil, "power-curve")
}

func TestCountWordsNoPowerAsAnEffectOfItsOwn(t *testing.T) {
	for formula, want := range map[string]bool{"I(y + t) ~ t": true, "I(y + t) ~ poly(t, 2)": false, "I(y + t) ~ t + I(t^2)": false} {
		summary := strings.Join(mustRun(t, ask(t, "count", formula, ""), monthlyCounts(t, asItIs)).Summary, " ")
		if strings.Contains(summary, "one unit more") != want {
			t.Errorf("%s: %s", formula, summary)
		}
	}
}
