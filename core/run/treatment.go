package run

import (
	"context"
	"errors"

	"tauscope/core/internal/report"
)

func runTreatment(context.Context, *input) (*report.Builder, error) {
	return nil, errors.ErrUnsupported
}

func treatmentCost(size) Cost { return Cost{} }
