package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runNLS(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func nlsCost(size) Cost { return Cost{} }
