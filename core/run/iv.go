package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runIV(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func ivCost(size) Cost { return Cost{} }
