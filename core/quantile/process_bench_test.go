package quantile_test

import (
	"testing"

	"tauscope/core/formula"
	"tauscope/core/quantile"
	"tauscope/internal/job"
	"tauscope/internal/testkit"
)

// BenchmarkPennsylvaniaTests times 50 of the resamples behind Table 3 of Chernozhukov (2002).
func BenchmarkPennsylvaniaTests(b *testing.B) {
	model, err := formula.Parse("log(inuidur1) ~ I(tg>0) + female + black + hispanic + othrace + factor(dep) + q2 + q3 + q4 + q5 + q6 + recall + agelt35 + agegt54 + durable + lusd")
	if err != nil {
		b.Fatal(err)
	}
	frame, err := model.Frame(testkit.SharedTable(b, "penn.csv"), formula.Selection{Subset: "tg == 0 | tg == 4 | tg == 6"})
	if err != nil {
		b.Fatal(err)
	}
	design, err := frame.Design()
	if err != nil {
		b.Fatal(err)
	}
	options := quantile.ProcessOptions{Columns: []int{1}, Resampling: quantile.ResampleMOfN, Size: 3000, Draws: 50, Level: 0.95}
	for step := 3; step <= 17; step++ {
		options.Taus = append(options.Taus, float64(step)/20)
	}
	process, err := quantile.FitProcess(job.Inline(), design, options)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := process.Test(job.Inline()); err != nil {
			b.Fatal(err)
		}
	}
}
