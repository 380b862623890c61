package lab

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/internal/infer"
)

func summarise(design Design, outcomes []*outcome, level float64) Result {
	result := Result{Replications: len(outcomes)}
	countGaps := func(name, what string, present int) {
		if present < len(outcomes) {
			result.Warnings = append(result.Warnings, fmt.Sprintf("%s had no %s in %d of %d replications, which its row leaves out.",
				name, what, len(outcomes)-present, len(outcomes)))
		}
	}
	for j, test := range design.tests() {
		rejection := rejectionOf(outcomes, j, level)
		rejection.Test, rejection.Paper = test, design.paperRate(test, level)
		countGaps(test, "p value", len(rejection.P))
		result.Rejections = append(result.Rejections, rejection)
	}
	for j, target := range design.estimands() {
		accuracy, present := accuracyOf(outcomes, j, target)
		countGaps(target.label, "estimate or interval", present)
		result.Accuracy = append(result.Accuracy, accuracy)
	}
	return result
}

// share returns hits / total and its binomial standard error.
func share(hits, total int) (rate, se float64) {
	rate = float64(hits) / float64(total)
	return rate, math.Sqrt(rate * (1 - rate) / float64(total))
}

func rejectionOf(outcomes []*outcome, test int, level float64) (rejection Rejection) {
	rejected := 0
	for _, o := range outcomes {
		if p := o.p[test]; p != absent {
			rejection.P = append(rejection.P, p)
			if infer.Rejects(p, level) {
				rejected++
			}
		}
	}
	rejection.Rate, rejection.SE = share(rejected, len(rejection.P))
	return rejection
}

func accuracyOf(outcomes []*outcome, j int, target estimand) (accuracy Accuracy, present int) {
	var misses []float64
	covered := 0
	for _, o := range outcomes {
		if o.estimate[j] == absent || o.lower[j] == absent || o.upper[j] == absent {
			continue
		}
		misses = append(misses, o.estimate[j]-target.truth)
		if o.lower[j] <= target.truth && target.truth <= o.upper[j] {
			covered++
		}
	}
	root := math.Sqrt(float64(len(misses)))
	accuracy = Accuracy{
		Estimand: target.label, Truth: target.truth,
		Bias: stat.Mean(misses, nil), BiasSE: infer.StandardError(misses) / root, RMSE: floats.Norm(misses, 2) / root,
	}
	accuracy.Coverage, accuracy.CoverageSE = share(covered, len(misses))
	return accuracy, len(misses)
}
