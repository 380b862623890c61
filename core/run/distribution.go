package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runDistribution(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func distributionCost(size) Cost { return Cost{} }
