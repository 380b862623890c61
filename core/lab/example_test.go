package lab_test

import (
	"context"
	"fmt"
	"log"

	"tauscope/core/lab"
)

// With few, unequal clusters, tests at the 5% level reject a true null far too often, unless they use the jackknife.
func ExampleSimulate() {
	design := lab.Cluster{N: 200, Clusters: 8, Spread: 10, Rho: 0.5}
	results, err := lab.Simulate(context.Background(), lab.Options{Replications: 500, Seed: 1}, design)
	if err != nil {
		log.Fatal(err)
	}
	for _, test := range results[0].Rejections {
		fmt.Printf("%s: %.2f\n", test.Test, test.Rate)
	}
	// Output:
	// classical: 0.48
	// hc1: 0.50
	// cv1: 0.17
	// cv3: 0.06
}
