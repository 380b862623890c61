// Package convert turns Excel workbooks and Stata files into text for the table reader. The page loads it on demand,
// as a binary of its own; package handover is the part that other binaries link.
package convert

import (
	"errors"

	"tauscope/core/table"
	"tauscope/internal/app/convert/handover"
)

// ToCSV converts a file whose handover.Format is not Text. The result depends on the options' Sheet and Types.
func ToCSV(_ []byte, _ table.Options) (*handover.CSV, error) {
	return nil, errors.New("this file cannot be read; save it as CSV")
}
