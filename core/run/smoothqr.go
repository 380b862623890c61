package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runSmoothqr(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func smoothqrCost(size) Cost { return Cost{} }
