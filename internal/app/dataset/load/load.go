// Package load makes the table that a document's Data describes, for workers and the command line.
package load

import (
	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/table"
)

// Table reads a file as data says, and adds its computed columns.
func Table(file []byte, data analysis.Data) (*table.Table, error) {
	read, err := table.Read(file, data.Read)
	if err != nil {
		return nil, err
	}
	return Compute(read, data.Computed)
}

// Compute returns the table with the computed columns added. The given table is left as it was.
func Compute(data *table.Table, columns []analysis.Computed) (*table.Table, error) {
	for _, column := range columns {
		var err error
		if data, err = formula.AddColumn(data, column.Name, column.Expression); err != nil {
			return nil, err
		}
	}
	return data, nil
}
