package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runICM(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func icmCost(size) Cost { return Cost{} }
