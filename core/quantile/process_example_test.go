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

// fanningSample has the median 2x - 2 and a spread that grows with x. Outcomes below floor are raised to it.
func fanningSample(floor float64) *formula.Design {
	const n = 1000
	random := resample.NewRand(1, 0)
	design := &formula.Design{Y: make([]float64, n), X: mat.NewDense(n, 2, nil)}
	for i := range n {
		x := 4 * random.Uniform()
		design.X.SetRow(i, []float64{1, x})
		design.Y[i] = max(floor, 2*x-2+(1+x)/4*random.Normal())
	}
	return design
}

func ExampleFitProcess() {
	ctx := context.Background()
	process, err := quantile.FitProcess(ctx, fanningSample(-100), quantile.ProcessOptions{
		Columns: []int{1}, Taus: []float64{0.1, 0.25, 0.5, 0.75, 0.9}, Draws: 199, Seed: 1, Level: 0.95,
	})
	if err != nil {
		log.Fatal(err)
	}
	tests, err := process.Test(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, h := range []quantile.Hypothesis{quantile.Location, quantile.LocationScale} {
		fmt.Println(h, "rejected:", tests.Joint[h].CvM.P < 0.05)
	}
	// Output:
	// location rejected: true
	// location-scale rejected: false
}

func ExampleSmooth() {
	ctx := context.Background()
	fit, err := quantile.Smooth(ctx, fanningSample(-100), quantile.SmoothOptions{Tau: 0.5})
	if err != nil {
		log.Fatal(err)
	}
	tests, err := fit.Bootstrap(ctx, quantile.BootstrapTOptions{Draws: 199, Seed: 1, Level: 0.95})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("slope from %.1f to %.1f\n", tests.Terms[1].Lower, tests.Terms[1].Upper)
	// Output: slope from 2.0 to 2.1
}

func ExampleCensored() {
	fit, err := quantile.Censored(context.Background(), fanningSample(0), quantile.CensoredOptions{Tau: 0.5, Limit: 0})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", fit.Coefficients)
	// Output: [-2.1 2.0]
}
