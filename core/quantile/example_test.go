package quantile_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/quantile"
	"tauscope/core/resample"
)

func ExampleFit() {
	// The outcome's spread grows with x, so the slope rises with the quantile: it is 1 + 2 tau.
	const rows = 2000
	random := resample.NewRand(1, 0)
	design := &formula.Design{X: mat.NewDense(rows, 2, nil), Y: make([]float64, rows)}
	for i := range rows {
		x := 4 * random.Uniform()
		design.X.SetRow(i, []float64{1, x})
		design.Y[i] = x + (1+2*x)*random.Uniform()
	}

	fit, err := quantile.Fit(design, quantile.Options{Taus: []float64{0.25, 0.5, 0.75}})
	if err != nil {
		log.Fatal(err)
	}
	bands, err := fit.Bootstrap(context.Background(), resample.Pairs{Draws: 499, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for k, tau := range fit.Taus {
		fmt.Printf("tau %.2f: slope %.2f ± %.2f\n", tau, fit.Coefficients[k][1], bands.BandCritical(1, 0.95)*bands.SE[k][1])
	}
	// Output:
	// tau 0.25: slope 1.52 ± 0.11
	// tau 0.50: slope 2.00 ± 0.11
	// tau 0.75: slope 2.55 ± 0.11
}
