package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runKMGMM(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func kmgmmCost(size) Cost { return Cost{} }
