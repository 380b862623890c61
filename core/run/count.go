package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runCount(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func countCost(size) Cost { return Cost{} }
