package main

import (
	"fmt"
	"strings"
)

// A job is one analysis of one file.
type job struct {
	name                     string
	data                     source
	method, formula, options string
	// peer is a script in the folder r, and its arguments after the file's path.
	peer   []string
	target string
}

// A group is one table of the report.
type group struct {
	title   string
	columns []column
	jobs    []job
}

const (
	wageModel = "log(wage) ~ ethnicity + education + experience + I(experience^2)"
	pennModel = "log(inuidur1) ~ I(tg>0) + female + black + hispanic + othrace + factor(dep) + q2 + q3 + q4 + q5 + q6 + " +
		"recall + agelt35 + agegt54 + durable + lusd"
	pennRows = "tg == 0 | tg == 4 | tg == 6"
	// wideWageModel is that of Table 3.A of Bierens and Ginther (2001).
	wideWageModel = `log(wage) ~ education + experience + I(region=="northeast") + I(region=="midwest") + I(region=="west") + smsa + ` +
		`I(ethnicity=="afam") + parttime + I(experience^2) + I(education^2) + I(education*experience) + I(region=="northeast" & smsa=="yes") + ` +
		`I(region=="midwest" & smsa=="yes") + I(region=="west" & smsa=="yes") + I((ethnicity=="afam")*education) + ` +
		`I((ethnicity=="afam")*experience) + I(ethnicity=="afam" & parttime=="yes")`
)

var (
	wages           = source{name: "cps1988.csv"}
	penn            = source{name: "penn.csv"}
	continuousModel = "y ~ " + strings.Join(numbered("x", 10), " + ")
)

// quantregJobs is one job on each of the three benchmark data sets.
func quantregJobs(kind, options string) (jobs []job) {
	for _, set := range []struct {
		name, formula, subset string
		data                  source
	}{{"cps1988", wageModel, "", wages}, {"penn", pennModel, pennRows, penn}, {"100,000 × 10", continuousModel, "", continuous(100_000, 10)}} {
		jobs = append(jobs, job{
			name: set.name, data: set.data, method: "quantreg", formula: set.formula, options: fmt.Sprintf(`{%s, "subset": %q}`, options, set.subset),
			peer: []string{"quantreg.R", set.formula, set.subset, kind},
		})
	}
	return jobs
}

func groups() []group {
	againstR := []column{inR, natively, nativeOverR, oneWorker, browserOverR(1), firstRun(1)}
	icm := func(name, formula string, draws int, target string) job {
		return job{name: name, data: wages, method: "icm", formula: formula, options: fmt.Sprintf(`{"c": 10, "draws": %d}`, draws), target: target}
	}
	treatment := func(name string, rows int, covariates, target string) job {
		return job{name: name, data: durations(rows), method: "treatment", formula: "Surv(time, exit) ~ " + covariates, options: `{"treatment": "treated"}`, target: target}
	}
	path := func(name string, rows int) job {
		return job{name: name, data: continuous(rows, 10), method: "quantreg", formula: continuousModel, options: `{"se": "none"}`}
	}
	reading := func(name string, rows int) job {
		return job{name: name, data: continuous(rows, 19), method: "describe", formula: "~ y", options: `{"subset": "x1 > 3"}`}
	}
	return []group{
		{"Bootstrap: 200 draws at the median", againstR, quantregJobs("bootstrap", `"tau": 0.5, "draws": 200, "bootstrap": "pairs"`)},
		{"Path: 19 quantiles", againstR, quantregJobs("path", `"se": "none"`)},
		{"Workers: the default job, 19 quantiles and 499 draws", []column{oneWorker, twoWorkers, twoOverOne, firstBands}, quantregJobs("", `"draws": 499`)},
		{"Growth: 19 quantiles on 10 regressors", []column{oneWorker, firstRun(1), memory(1)}, []job{path("100,000 rows", 100_000), path("1,000,000 rows", 1_000_000)}},
		{"Reading a file of 20 columns", []column{fileSize, readingTime, readingSpeed, memory(1)}, []job{reading("100,000 rows", 100_000), reading("1,000,000 rows", 1_000_000)}},
		{"Process tests: Pennsylvania, 250 resamples of 3,000 rows", []column{inR, twoWorkers, browserOverR(2)}, []job{{
			name: "qprocess", data: penn, method: "qprocess", formula: pennModel, peer: []string{"qprocess.R"},
			options: `{"subset": "` + pennRows + `", "terms": "I(tg>0)", "bootstrap": "m-of-n", "size": 3000, "draws": 250,
				"tau": [0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85]}`,
		}}},
		{"Pairs bootstrap of least squares: 999 draws", []column{inR, oneWorker, browserOverR(1)}, []job{
			{name: "cps1988", data: wages, method: "ols", formula: wageModel, options: `{"bootstrap": "pairs"}`, peer: []string{"pairs.R", wageModel, "999"}},
			{name: "cps1988, hc1", data: wages, method: "ols", formula: wageModel, options: `{"bootstrap": "pairs", "se": "hc1"}`, peer: []string{"pairs.R", wageModel, "999"}},
			{name: "penn, all rows", data: penn, method: "ols", formula: pennModel, options: `{"bootstrap": "pairs"}`, peer: []string{"pairs.R", pennModel, "999"}},
			{name: "penn, all rows, hc1", data: penn, method: "ols", formula: pennModel, options: `{"bootstrap": "pairs", "se": "hc1"}`, peer: []string{"pairs.R", pennModel, "999"}},
		}},
		{"Other methods", []column{twoWorkers, firstRun(2), memory(2), target}, []job{
			icm("icm, Table 1.A", wageModel, 0, "5 s"), icm("icm, Table 1.A, 999 draws", wageModel, 999, "30 s"),
			icm("icm, Table 3.A", wideWageModel, 0, "20 s"), icm("icm, Table 3.A, 999 draws", wideWageModel, 999, "180 s"),
			treatment("treatment, 10,000 rows, three covariates", 10_000, "x1 + x2 + x3", "15 s"),
			treatment("treatment, 100,000 rows, three covariates", 100_000, "x1 + x2 + x3", ""),
			treatment("treatment, 100,000 rows, no covariates", 100_000, "1", "10 s"),
			treatment("treatment, 1,000,000 rows, no covariates", 1_000_000, "1", ""),
			{
				name: "ols, 99,999 wild cluster draws, 100,000 rows", data: clustered(100_000), method: "ols", formula: "y ~ x1 + x2 + x3",
				options: `{"cluster": "g", "bootstrap": "wild", "draws": 99999}`, target: "3 s",
			},
			{name: "count, GLARMA, 10,000 periods", data: counts(10_000), method: "count", formula: "y ~ x", options: `{"model": "glarma", "ar": 1, "ma": [1, 12]}`, target: "2 s"},
			{
				name: "count, log-linear, Newey-West scaling", data: counts(10_000), method: "count", formula: "y ~ x",
				options: `{"model": "loglinear", "ar": 1, "ma": 1, "scaling": "newey-west"}`, target: "2 s",
			},
		}},
	}
}
