package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runChow(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func chowCost(size) Cost { return Cost{} }
