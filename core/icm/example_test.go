package icm_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/icm"
	"tauscope/core/resample"
)

// A straight line is fitted to a parabola.
func Example() {
	const n = 200
	random := resample.NewRand(1, 0)
	design, x := &formula.Design{Y: make([]float64, n), X: mat.NewDense(n, 2, nil)}, make([]float64, n)
	for i := range x {
		x[i] = random.Normal()
		design.X.SetRow(i, []float64{1, x[i]})
		design.Y[i] = x[i]*x[i] + random.Normal()
	}
	ctx := context.Background()
	result, err := icm.Test(ctx, design, icm.Options{Tau: 0.5, C: []float64{5}, Instruments: []icm.Instrument{{Label: "x", Values: x}}, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	tests, err := result.Bootstrap(ctx, icm.BootstrapOptions{Draws: 199})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("rejected by the bootstrap:", tests.Fitted[0].P < 0.05)
	fmt.Println("rejected by the paper's conservative bound:", result.Statistics[0].Minimised > icm.Bound(0.95))
	// Output:
	// rejected by the bootstrap: true
	// rejected by the paper's conservative bound: false
}
