package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runOLS(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func olsCost(size) Cost { return Cost{} }
