// Package computed adds a document's computed columns to a table. It is apart from package load so that the workers
// do not link the readers of workbooks and Stata files.
package computed

import (
	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/table"
)

// Add returns the table with the computed columns added. The given table is left as it was.
func Add(data *table.Table, columns []analysis.Computed) (*table.Table, error) {
	for _, column := range columns {
		var err error
		if data, err = formula.AddColumn(data, column.Name, column.Expression); err != nil {
			return nil, err
		}
	}
	return data, nil
}
