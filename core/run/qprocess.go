package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runQprocess(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func qprocessCost(size) Cost { return Cost{} }
