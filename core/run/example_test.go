package run_test

import (
	"context"
	"fmt"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/core/table"
)

func ExampleRun() {
	data, _ := table.Read([]byte("y,x\n1,1\n3,2\n2,3\n5,4\n9,5\n6,6\n7,7\n"), table.Options{})
	median := analysis.Analysis{Method: "quantreg", Formula: "y ~ x", Options: analysis.With(nil, "tau", 0.5)}

	result, err := run.Run(context.Background(), median, data, run.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	slope, _ := result.Table("coefficients tau=0.5").Row("x").Values["estimate"].Number()
	fmt.Printf("%.3f\n", slope)
	// Output: 1.000
}
