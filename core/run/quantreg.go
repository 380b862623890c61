package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runQuantreg(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func quantregCost(size) Cost { return Cost{} }
