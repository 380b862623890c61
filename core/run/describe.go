package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runDescribe(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func describeCost(size) Cost { return Cost{} }
