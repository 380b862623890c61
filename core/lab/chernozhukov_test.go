package lab

import (
	"testing"

	"tauscope/internal/job"
)

func BenchmarkChernozhukovReplication(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		if _, err := Simulate(job.Inline(), Options{Replications: 1, Seed: seed, Level: 0.95}, Chernozhukov{N: 200, K: 10, Draws: 250}); err != nil {
			b.Fatal(err)
		}
	}
}
