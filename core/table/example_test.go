package table_test

import (
	"fmt"

	"tauscope/core/table"
)

func ExampleRead() {
	file := []byte("Harvest survey\n\nplot;yield;rain\nnorth;3,25;12\nsouth;1.204,5;see note\neast;#N/A;9\n")
	data, err := table.Read(file, table.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(data.Warnings[0])
	fmt.Println(data.Columns[1].Numbers)
	fmt.Println(data.Columns[2].Problem)
	// Output:
	// Left out of the table as titles, units, notes or totals: line 1 ("Harvest survey").
	// [3.25 1204.5 NaN]
	// column "rain", line 5: "see note" is not a number; correct the file, or add it to the missing-value marks (--missing 'see note'), or read the column as text (--type rain=text)
}
