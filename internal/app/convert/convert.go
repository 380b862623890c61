// Package convert turns Excel workbooks and Stata files into text for the table reader. The page loads it on demand,
// as a binary of its own; package handover is the part that other binaries link.
package convert

import (
	"tauscope/core/table"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/gunzip"
)

// ToCSV converts a file of any handover.Format. The result depends on the options' Sheet and Types.
func ToCSV(file []byte, options table.Options) (*handover.CSV, error) {
	format := handover.FormatOf(file[:min(len(file), handover.HeadBytes)])
	if format == handover.Text {
		return &handover.CSV{Bytes: file, Options: options}, nil
	}
	file, err := gunzip.File(file)
	if err != nil {
		return nil, err
	}
	if format == handover.Stata {
		return fromStata(file, options)
	}
	return fromZip(file, options)
}
