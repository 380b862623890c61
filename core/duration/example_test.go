package duration_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/duration"
	"tauscope/core/formula"
)

func ExampleFitTreatment() {
	// Four untreated and four treated spells; one of each is censored.
	design := &formula.Design{
		Y:     []float64{1, 2, 3, 4, 2, 3, 5, 6},
		Event: []bool{true, false, true, true, true, false, true, true},
		X:     mat.NewDense(8, 1, []float64{1, 1, 1, 1, 1, 1, 1, 1}),
	}
	fit, err := duration.FitTreatment(design, duration.TreatmentOptions{Treated: []bool{false, false, false, false, true, true, true, true}})
	if err != nil {
		log.Fatal(err)
	}
	effects, err := fit.Effects(duration.EffectOptions{At: []float64{3}, Taus: []float64{0.5}, Level: 0.95})
	if err != nil {
		log.Fatal(err)
	}
	ended := effects.Distribution[0]
	fmt.Printf("ended by 3: %.3f untreated, %.3f treated\n", ended.Untreated, ended.Treated)
	fmt.Println("effect on the median:", effects.Quantiles[0].Estimate)
	// Output:
	// ended by 3: 0.625 untreated, 0.250 treated
	// effect on the median: 2
}

func ExampleFitGMM() {
	// The mean of four spells: the censored one hands its weight to the two that outlast it.
	design := &formula.Design{Y: []float64{1, 2, 3, 5}, Event: []bool{true, false, true, true}, X: mat.NewDense(4, 1, []float64{1, 1, 1, 1})}
	fit, err := duration.FitGMM(design, duration.GMMOptions{Level: 0.95})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("weights %.1f, mean %.2f\n", fit.KaplanMeier, fit.Coefficients[0])
	// Output: weights [1.0 0.0 1.5 1.5], mean 3.25
}
