package distribution

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"tauscope/core/internal/infer"
	"tauscope/core/resample"
)

func tiedValues(random *resample.Rand, n int) (values []float64) {
	for range n {
		values = append(values, math.Round(30*random.Exponential())/10)
	}
	return values
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-12) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestATallyEqualsItsRowsWrittenOut(t *testing.T) {
	random := resample.NewRand(1, 0)
	for draw := range 50 {
		sample, _ := Sample{Values: tiedValues(&random, 2+draw)}.sorted()
		drawn := newTally(sample)
		resample.Pairs{Seed: 1}.Weigh(draw, drawn.counts)
		drawn.add()
		var rows []float64
		for i, count := range drawn.counts {
			rows = append(rows, slices.Repeat(sample.Values[i:i+1], int(count))...)
		}
		for _, tau := range []float64{0, 0.001, 0.1, 0.25, 0.5, 0.7, 0.999, 1} {
			near(t, "quantile", drawn.quantile(tau), infer.Quantile(rows, tau))
		}
		near(t, "mean", drawn.mean, stat.Mean(rows, nil))
		near(t, "error", drawn.meanSE(), stat.StdDev(rows, nil)/math.Sqrt(float64(len(rows))))
	}
}

func TestWeightsUndoBiasedSampling(t *testing.T) {
	// The rows have density 2x on (0, 1), and weights of 1/x make them uniform.
	random := resample.NewRand(2, 0)
	var sample Sample
	for range 20_000 {
		x := math.Sqrt(random.Uniform())
		sample.Values, sample.Weights = append(sample.Values, x), append(sample.Weights, 1/x)
	}
	fit, err := Estimate(sample, Options{Taus: Deciles()})
	if err != nil {
		t.Fatal(err)
	}
	for j, tau := range Deciles() {
		if math.Abs(fit.Quantiles[j]-tau) > fit.Band {
			t.Errorf("quantile %v is %v", tau, fit.Quantiles[j])
		}
	}
	if math.Abs(fit.Mean-0.5) > 3*fit.MeanSE {
		t.Errorf("the mean is %v (%v)", fit.Mean, fit.MeanSE)
	}
}

func compared(t *testing.T, first, second Sample, draws BootstrapOptions) *Tests {
	t.Helper()
	c, err := Compare(first, second, 0)
	if err != nil {
		t.Fatal(err)
	}
	tests, err := c.Test(t.Context(), draws)
	if err != nil {
		t.Fatal(err)
	}
	return tests
}

func TestOrderAndEqualWeightsChangeNothing(t *testing.T) {
	random := resample.NewRand(3, 0)
	first, second := tiedValues(&random, 30), tiedValues(&random, 41)
	plain := compared(t, Sample{Values: first}, Sample{Values: second}, BootstrapOptions{Draws: 49})
	slices.Reverse(first)
	weighted := compared(t, Sample{first, slices.Repeat([]float64{0.3}, 30)}, Sample{second, slices.Repeat([]float64{7}, 41)}, BootstrapOptions{Draws: 49})
	if fmt.Sprint(plain) != fmt.Sprint(weighted) {
		t.Errorf("%v\n%v", plain, weighted)
	}
	near(t, "KS", plain.KS.Statistic, stat.KolmogorovSmirnov(infer.Sorted(first), nil, infer.Sorted(second), nil))
}

// The tests on quantiles reject too seldom in groups of a few dozen rows, so these are larger.
func TestPooledTestsKeepTheirSize(t *testing.T) {
	const samples = 300
	random := resample.NewRand(4, 0)
	weighted := func(n int) Sample {
		sample := Sample{Values: tiedValues(&random, n)}
		for range n {
			sample.Weights = append(sample.Weights, 0.5+random.Uniform())
		}
		return sample
	}
	var rejections [4]int
	for seed := range uint64(samples) {
		tests := compared(t, weighted(200), weighted(300), BootstrapOptions{Draws: 99, Seed: seed})
		for j, test := range []resample.Test{tests.Mean, tests.Median, tests.KS, tests.Deciles} {
			if test.P < 0.1 {
				rejections[j]++
			}
		}
	}
	if slices.Min(rejections[:]) < 15 || slices.Max(rejections[:]) > 45 {
		t.Errorf("rejections at 10%% in %d samples: %v", samples, rejections)
	}
}

func TestEqualTailedPIsTwiceTheSmallerTail(t *testing.T) {
	draws := []float64{-3, -2, -1, 0, 0, 0, 0, 1, 2, 3}
	var got []float64
	for _, statistic := range []float64{-2, 0, 3, 4} {
		got = append(got, equalTailed(statistic, draws, 0.95).P)
	}
	if want := []float64{0.4, 1, 0.2, 0}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadSamplesAreRefused(t *testing.T) {
	for _, sample := range []Sample{{}, {Values: []float64{math.NaN()}}, {[]float64{1}, []float64{0}}, {[]float64{1}, []float64{1, 1}}} {
		if _, err := Estimate(sample, Options{}); err == nil {
			t.Errorf("%v was accepted", sample)
		}
	}
}

func ExampleCompare() {
	comparison, err := Compare(Sample{Values: []float64{1, 2, 3, 4, 5, 6}}, Sample{Values: []float64{5, 7, 8, 9, 10, 12}}, 0.95)
	if err != nil {
		panic(err)
	}
	tests, err := comparison.Test(context.Background(), BootstrapOptions{Draws: 999, Seed: 1})
	if err != nil {
		panic(err)
	}
	fmt.Println("difference in means:", comparison.Mean, "rejected:", tests.Mean.P < 0.05)
	// Output: difference in means: 5 rejected: true
}
