package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/testkit"
)

func init() {
	replications = append(replications, replication{"NIST Statistical Reference Datasets: correct digits", replicateNIST})
}

// A nistProblem has the form of a reference case.
type nistProblem struct {
	Data, Method, Formula string
	Expect                struct{ Coefficients map[string]certified }
}

type certified struct{ Estimate, SE float64 }

// nistStarts are NIST's two starting values for each nonlinear problem, the far one first.
var nistStarts = map[string][]string{
	"nist-misra1a.csv":  {`{"b1": 500, "b2": 0.0001}`, `{"b1": 250, "b2": 0.0005}`},
	"nist-mgh09.csv":    {`{"b1": 25, "b2": 39, "b3": 41.5, "b4": 39}`, `{"b1": 0.25, "b2": 0.39, "b3": 0.415, "b4": 0.39}`},
	"nist-eckerle4.csv": {`{"b1": 1, "b2": 10, "b3": 500}`, `{"b1": 1.5, "b2": 5, "b3": 450}`},
	"nist-rat43.csv":    {`{"b1": 100, "b2": 10, "b3": 1, "b4": 1}`, `{"b1": 700, "b2": 5, "b3": 0.75, "b4": 1.3}`},
	"nist-thurber.csv": {
		`{"b1": 1000, "b2": 1000, "b3": 400, "b4": 40, "b5": 0.7, "b6": 0.3, "b7": 0.03}`,
		`{"b1": 1300, "b2": 1500, "b3": 500, "b4": 75, "b5": 1, "b6": 0.4, "b7": 0.05}`,
	},
}

// nistProblems returns the reference cases' problems, and two more with NIST's certified values.
func nistProblems() ([]nistProblem, error) {
	path, err := testkit.SharedPath("reference", "classical.json")
	if err != nil {
		return nil, err
	}
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var cases []json.RawMessage
	if err := json.Unmarshal(file, &cases); err != nil {
		return nil, err
	}
	var problems []nistProblem
	for _, text := range cases {
		// A case with ranges in place of numbers fails to decode, and is not one of NIST's.
		var problem nistProblem
		if json.Unmarshal(text, &problem) == nil && strings.HasPrefix(problem.Data, "nist-") {
			problems = append(problems, problem)
		}
	}
	eckerle := nistProblem{Data: "nist-eckerle4.csv", Method: "nls", Formula: "y ~ (b1/b2)*exp(-0.5*((x - b3)/b2)^2)"}
	eckerle.Expect.Coefficients = map[string]certified{
		"b1": {1.5543827178, 1.5408051163e-2}, "b2": {4.0888321754, 4.6803020753e-2}, "b3": {4.5154121844e2, 4.6800518816e-2},
	}
	rat := nistProblem{Data: "nist-rat43.csv", Method: "nls", Formula: "y ~ b1/(1 + exp(b2 - b3*x))^(1/b4)"}
	rat.Expect.Coefficients = map[string]certified{
		"b1": {6.9964151270e2, 1.6302297817e1}, "b2": {5.2771253025, 2.0828735829}, "b3": {7.5962938329e-1, 1.9566123451e-1}, "b4": {1.2792483859, 6.8761936385e-1},
	}
	return append(problems, eckerle, rat), nil
}

// correctDigits is the log relative error, up to the 15 digits that a reference value has at most.
func correctDigits(got analysis.Value, want float64) float64 {
	x, ok := got.Number()
	if !ok {
		return 0
	}
	return min(15, max(0, -math.Log10(math.Abs(x/want-1))))
}

func replicateNIST(ctx context.Context) error {
	problems, err := nistProblems()
	if err != nil {
		return err
	}
	s := newSheet("Fewest correct digits among a problem's coefficients", "Estimates", "Standard errors", "Steps")
	for _, problem := range problems {
		name := strings.TrimSuffix(strings.TrimPrefix(problem.Data, "nist-"), ".csv")
		settings := [][2]string{{name, "{}"}}
		if problem.Method == "nls" {
			settings = nil
			for i, start := range nistStarts[problem.Data] {
				settings = append(settings, [2]string{fmt.Sprintf("%s, start %d", name, i+1), `{"start": ` + start + `}`})
			}
		}
		for _, setting := range settings {
			result, err := analyse(ctx, problem.Data, problem.Method, problem.Formula, setting[1])
			if err != nil {
				return fmt.Errorf("%s: %w", setting[0], err)
			}
			estimates, errors := math.Inf(1), math.Inf(1)
			for label, want := range problem.Expect.Coefficients {
				estimates = min(estimates, correctDigits(cell(result, "coefficients", label, "estimate"), want.Estimate))
				errors = min(errors, correctDigits(cell(result, "coefficients", label, "se"), want.SE))
			}
			s.row(setting[0], analysis.TextValue(fmt.Sprintf("%.1f", estimates)), analysis.TextValue(fmt.Sprintf("%.1f", errors)), cell(result, "fit", "iterations", "value"))
		}
	}
	s.print()
	return nil
}
