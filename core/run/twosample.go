package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runTwoSample(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func twoSampleCost(size) Cost { return Cost{} }
