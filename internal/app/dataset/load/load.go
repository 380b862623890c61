// Package load makes the table that a document's Data describes, from a file of any format.
package load

import (
	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/convert"
	"tauscope/internal/app/dataset/computed"
)

// Table reads a file as data says, and adds its computed columns.
func Table(file []byte, data analysis.Data) (*table.Table, error) {
	text, err := convert.ToCSV(file, data.Read)
	if err != nil {
		return nil, err
	}
	read, err := text.Table()
	if err != nil {
		return nil, err
	}
	return computed.Add(read, data.Computed)
}
