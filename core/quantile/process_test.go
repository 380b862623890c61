package quantile

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

func slopeProcess() ProcessOptions {
	return ProcessOptions{Columns: []int{1}, Taus: []float64{0.2, 0.35, 0.5, 0.65, 0.8}, Draws: 99, Seed: 1, Level: 0.95}
}

func testProcess(design *formula.Design, options ProcessOptions) *ProcessTests {
	return succeeded(succeeded(FitProcess(job.Inline(), design, options)).Test(job.Inline()))
}

func processNumbers(tests ...ProcessTest) (numbers []float64) {
	for _, test := range tests {
		numbers = append(numbers, test.KS.Statistic, test.KS.Critical, test.KS.P, test.CvM.Statistic, test.CvM.Critical, test.CvM.P)
	}
	return numbers
}

func TestProcessTestsIgnoreUnitsAndOrigins(t *testing.T) {
	options := slopeProcess()
	design := simulatedLine(1, 121, func(x, e float64) float64 { return 0.2*x + (1+0.2*x)*e })
	want := testProcess(design, options).Joint
	for i, y := range design.Y {
		design.Y[i] = 1e7*y + 3e8
		design.X.Set(i, 1, 2-1e-4*design.X.At(i, 1))
	}
	got := testProcess(design, options).Joint
	got[Nonpositive], got[Nonnegative] = got[Nonnegative], got[Nonpositive]
	if !floats.EqualApprox(processNumbers(got...), processNumbers(want...), 1e-7) {
		t.Errorf("got %v, want %v", processNumbers(got...), processNumbers(want...))
	}
}

func TestClustersOfCopiesAddNoEvidence(t *testing.T) {
	design := simulatedLine(2, 81, plainLine)
	doubled := &formula.Design{Y: slices.Repeat(design.Y, 2), X: mat.NewDense(162, 2, slices.Repeat(design.X.RawMatrix().Data, 2))}
	for _, resampling := range []Resampling{ResamplePairs, ResampleWeighted, ResampleMOfN, ResampleSubsample} {
		options := slopeProcess()
		options.Resampling, options.Size, options.ShiftByLeastSquares = resampling, 41, true
		want := processNumbers(testProcess(design, options).Joint...)
		for i := range doubled.Y {
			options.Clusters = append(options.Clusters, i%81)
		}
		if got := processNumbers(testProcess(doubled, options).Joint...); !floats.EqualApprox(got, want, 1e-8) {
			t.Errorf("resampling %d: got %v, want %v", resampling, got, want)
		}
	}
}

func TestADrawIsTheProcessOfItsWeightedSample(t *testing.T) {
	options := slopeProcess()
	options.ShiftByLeastSquares = true
	design, scheme := simulatedLine(3, 70, plainLine), resample.Weighted{Draws: 1, Seed: 4}
	design.Weights = make([]float64, 70)
	resample.Weighted{Seed: 9}.Weigh(0, design.Weights)
	process := succeeded(FitProcess(t.Context(), design, options))
	got := process.record(make([]float64, len(process.sample)))
	process.newTask(scheme).NewDrawer()(0, got.values)

	drawn := *design
	drawn.Weights = make([]float64, 70)
	scheme.Weigh(0, drawn.Weights)
	floats.Mul(drawn.Weights, design.Weights)
	want := process.record(succeeded(FitProcess(t.Context(), &drawn, options)).sample)
	if !floats.EqualApprox(got.path(0), want.path(0), 1e-10) || !floats.EqualApprox(got.leastSquares(), want.leastSquares(), 1e-10) {
		t.Errorf("got %v, want %v", got.values, want.values)
	}
}

func TestProcessTestsHoldTheirSizeAndHavePower(t *testing.T) {
	const samples = 100
	type rates [hypothesisCount][2]float64
	size, power := [2]float64{0, 0.11}, [2]float64{0.75, 1}
	for name, c := range map[string]struct {
		outcome func(x, e float64) float64
		want    rates
	}{
		"no effect": {func(_, e float64) float64 { return e }, rates{size, size, size, size, size}},
		"location":  {func(x, e float64) float64 { return x + e }, rates{power, size, size, power, size}},
		"scale":     {func(x, e float64) float64 { return -x + (1+0.4*x)*e }, rates{power, power, size, size, power}},
		"one tail":  {func(x, e float64) float64 { return e + 0.6*max(x, -1.5)*math.Abs(e) }, rates{power, {0.5, 1}, {0.5, 1}, power, size}},
	} {
		var got [hypothesisCount]float64
		for seed := range samples {
			for h, test := range testProcess(simulatedLine(seed, 300, c.outcome), slopeProcess()).Joint {
				if test.CvM.P < 0.05 {
					got[h] += 1.0 / samples
				}
			}
		}
		for h, bounds := range c.want {
			if got[h] < bounds[0] || got[h] > bounds[1]+1e-9 {
				t.Errorf("%s: %v was rejected at the rate %.2f, want %v", name, Hypothesis(h), got[h], bounds)
			}
		}
	}
}

func TestSteadiestSizeHasTheFlattestNeighbours(t *testing.T) {
	var trials []SizeTrial
	for k, critical := range []float64{3, 3, 2, 2.5, 2.6, 2.55, 1} {
		trials = append(trials, SizeTrial{Size: 10 * (k + 1), Critical: critical})
	}
	if got, few := steadiest(trials), steadiest(trials[:2]); got != 50 || few != 20 {
		t.Errorf("got %d and %d, want 50 and 20", got, few)
	}
}

func TestSingularCovarianceTakesThePseudoInverse(t *testing.T) {
	// The second term is a multiple of the first, and the third never varies.
	d := departures{taus: 1, sample: []float64{6, 6e9, 5}, draws: [][]float64{{2, 2e9, 0}, {-2, -2e9, 0}}}
	if test, ranks := d.test(NoEffect, []int{0, 1, 2}, false, 0.95); math.Abs(test.KS.Statistic-3) > 1e-9 || !slices.Equal(ranks, []int{1}) {
		t.Errorf("got the statistic %v and the ranks %v, want 3 and 1", test.KS.Statistic, ranks)
	}
}

// The same experiment with R's rq gives 1.51. That excess, and no fault here, makes the location test conservative.
func TestPairsDrawsOverstateTheVarianceOfADeparture(t *testing.T) {
	const samples, draws = 4000, 5
	var actual, drawn float64
	for seed := range samples {
		options := ProcessOptions{Columns: []int{1}, Taus: []float64{0.5}, ShiftByLeastSquares: true}
		p := succeeded(FitProcess(job.Inline(), simulatedLine(seed, 200, plainLine), options))
		round := job.Round{Task: p.newTask(resample.Pairs{Draws: draws, Seed: uint64(samples + seed)}), Draws: draws}
		d := p.departures(Location, succeeded(job.Run(job.Inline(), round)).Kept(), p.drawScale(ResamplePairs, 0))
		actual += d.sample[0] * d.sample[0]
		for _, draw := range d.draws {
			drawn += draw[0] * draw[0] / draws
		}
	}
	if ratio := drawn / actual; math.Abs(ratio-1.51) > 0.15 {
		t.Errorf("the draws have %.2f times the sample's variance, want about 1.51", ratio)
	}
}
