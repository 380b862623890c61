package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runCensoredqr(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func censoredqrCost(size) Cost { return Cost{} }
