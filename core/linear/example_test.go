package linear_test

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/linear"
	"tauscope/core/table"
)

func ExampleOLS() {
	design := &formula.Design{
		Y:      []float64{1, 3, 2, 5, 4, 6},
		X:      mat.NewDense(6, 2, []float64{1, 1, 1, 2, 1, 3, 1, 4, 1, 5, 1, 6}),
		Labels: []string{"(Intercept)", "x"}, Intercept: true,
	}
	fit, err := linear.OLS(design, linear.Options{Restrictions: []string{"x = 1"}})
	if err != nil {
		panic(err)
	}
	fmt.Printf("slope %.3f (%.3f); p of x = 1: %.3f\n", fit.Coefficients[1], fit.SE[1], fit.Restrictions.P)

	bootstrap, err := fit.Bootstrap(context.Background(), linear.BootstrapOptions{Scheme: linear.Wild, Draws: 999, Seed: 1})
	if err != nil {
		panic(err)
	}
	fmt.Println("patterns of signs:", bootstrap.Draws)
	// Output:
	// slope 0.886 (0.232); p of x = 1: 0.648
	// patterns of signs: 64
}

func ExampleNLS() {
	model := linear.Model{
		Formula: "y ~ a*x^b",
		Y:       []float64{3, 6, 9, 12},
		Columns: []*table.Column{{Name: "x", Kind: table.Number, Numbers: []float64{1, 4, 9, 16}}},
	}
	fit, err := linear.NLS(context.Background(), model, linear.NLSOptions{Start: map[string]float64{"a": 1, "b": 1}})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.3f\n", fit.Coefficients)
	// Output: [3.000 0.500]
}
