package duration

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/formula"
	"tauscope/core/internal/lists"
	"tauscope/internal/testkit"
)

// productLimit is the textbook Kaplan-Meier estimate of one arm at t, with Greenwood's variance.
func productLimit(s study, treated bool, t float64) (share, variance float64) {
	survival, sum := 1.0, 0.0
	for _, time := range slices.Compact(slices.Sorted(slices.Values(s.design.Y))) {
		atRisk, exits := 0.0, 0.0
		for i, y := range s.design.Y {
			if s.treated[i] == treated && time <= t {
				atRisk += float64(bit(y >= time))
				exits += float64(bit(y == time && s.design.Event[i]))
			}
		}
		if exits > 0 {
			survival *= 1 - exits/atRisk
			sum += exits / (atRisk * (atRisk - exits))
		}
	}
	return 1 - survival, survival * survival * sum
}

func TestWithoutCovariatesItIsKaplanMeierWithGreenwoodsFormula(t *testing.T) {
	for _, grain := range []float64{0, 0.5} {
		s := recipe{rows: 200, grain: grain}.make(1)
		for _, e := range effectsOf(t, s.fit(t, TreatmentOptions{}), 0).Distribution {
			untreated, first := productLimit(s, false, e.At)
			treated, second := productLimit(s, true, e.At)
			near(t, "the untreated share", e.Untreated, untreated, 1e-12)
			near(t, "the treated share", e.Treated, treated, 1e-12)
			near(t, "the error", e.SE, math.Sqrt(first+second), 1e-12)
		}
	}
}

func TestExitsPrecedeCensoringsAtATie(t *testing.T) {
	times, exits := []float64{2, 1, 1, 3, 2, 2}, []bool{false, false, true, true, true, false}
	order := canonicalOrder(times, exits)
	k := restore(newKaplanMeier(newSpells(lists.Pick(exits, order), nil), slices.Repeat([]float64{1}, 6)).K, order)
	for i, want := range []float64{0, 0, 1, 5.0 / 4 * 3, 5.0 / 4, 0} {
		near(t, fmt.Sprint("k of row ", i), k[i], want, 1e-15)
	}
}

func TestWithoutCensoringItIsTheOrdinaryComparison(t *testing.T) {
	s := recipe{rows: 150, uncensored: true}.make(2)
	var arms [2][]float64
	for i, y := range s.design.Y {
		arms[bit(s.treated[i])] = append(arms[bit(s.treated[i])], y)
	}
	slices.Sort(arms[0])
	slices.Sort(arms[1])
	effects := effectsOf(t, s.fit(t, TreatmentOptions{}), 0)
	for _, e := range effects.Distribution {
		near(t, "the effect on the distribution", e.Estimate, stat.CDF(e.At, stat.Empirical, arms[1], nil)-stat.CDF(e.At, stat.Empirical, arms[0], nil), 1e-12)
	}
	for _, e := range effects.Quantiles {
		near(t, "the quantile effect", e.Estimate, stat.Quantile(e.At, stat.Empirical, arms[1], nil)-stat.Quantile(e.At, stat.Empirical, arms[0], nil), 1e-12)
	}
	near(t, "the average effect", effects.Average.Estimate, stat.Mean(arms[1], nil)-stat.Mean(arms[0], nil), 1e-12)
}

func TestShufflingTheRowsChangesNothing(t *testing.T) {
	s := recipe{rows: 200, covariates: 2, grain: 0.5, weighted: true, noncomplier: true}.make(4)
	describe := func(s study) string {
		fit := s.fit(t, TreatmentOptions{Instrument: s.offered, Clusters: s.clusters})
		e := effectsOf(t, fit, 39)
		return fmt.Sprint(e.Distribution, e.Quantiles, e.Curve, e.Average, e.Tests)
	}
	if describe(s) != describe(s.shuffled()) {
		t.Error("the estimates, bands or tests moved")
	}
}

func TestTheTestsAreTheSameWithAndWithoutTheBands(t *testing.T) {
	fit := recipe{rows: 100, covariates: 1}.make(4).fit(t, TreatmentOptions{})
	if alone := testsOf(t, fit, 19); len(alone) != 10 || fmt.Sprint(alone) != fmt.Sprint(effectsOf(t, fit, 19).Tests) {
		t.Error("Test and Bootstrap disagree")
	}
}

func TestAWeightCountsAsRepeatedRows(t *testing.T) {
	s := recipe{rows: 120, covariates: 2, weighted: true}.make(6)
	var places []int
	for i, weight := range s.design.Weights {
		places = append(places, slices.Repeat([]int{i}, int(weight))...)
	}
	repeated := s.rows(places)
	repeated.design.Weights = nil
	got := effectsOf(t, s.fit(t, TreatmentOptions{Order: 2}), 0)
	want := effectsOf(t, repeated.fit(t, TreatmentOptions{Order: 2, Clusters: places}), 0)
	near(t, "the effect", got.Distribution[1].Estimate, want.Distribution[1].Estimate, 1e-10)
	near(t, "its error", got.Distribution[1].SE, want.Distribution[1].SE, 1e-10)
	near(t, "the median's effect", got.Quantiles[1].Estimate, want.Quantiles[1].Estimate, 0)
}

func TestTheCovariatesUnitsDoNotMatter(t *testing.T) {
	s := recipe{rows: 300, covariates: 2}.make(7)
	describe := func() []float64 {
		fit := s.fit(t, TreatmentOptions{Order: 3})
		e := effectsOf(t, fit, 0).Average
		return append(lists.Map(testsOf(t, fit, 0), func(test NamedTest) float64 { return test.Statistic }), e.Estimate, e.SE, float64(fit.Terms))
	}
	want := describe()
	for i := range s.treated {
		row := s.design.X.RawRowView(i)
		row[1], row[2] = 2000+row[1], 1e-30*row[2]
	}
	for j, got := range describe() {
		near(t, fmt.Sprint("value ", j), got, want[j], 1e-8)
	}
}

func TestTheSeriesDropsRedundantProducts(t *testing.T) {
	columns := func(rows int) [][]float64 {
		x := columnsOf(recipe{rows: rows, covariates: 2}.make(8).design.X)
		// One continuous covariate, and the two dummies of a factor with three levels.
		return [][]float64{x[1], lists.Map(x[2], func(u float64) float64 { return float64(bit(u < 0.3)) }), lists.Map(x[2], func(u float64) float64 { return float64(bit(u > 0.7)) })}
	}
	for _, c := range []struct{ rows, order, wantOrder, wantTerms int }{
		{200, 1, 1, 4}, {200, 2, 2, 7}, {200, 3, 3, 10}, {50, 0, 1, 4}, {440, 0, 1, 4}, {441, 0, 2, 7}, {900, 0, 3, 10},
	} {
		terms, order := seriesTerms(columns(c.rows), slices.Repeat([]float64{1}, c.rows), c.order)
		if order != c.wantOrder || len(terms) != c.wantTerms {
			t.Errorf("%+v: got order %d with %d terms", c, order, len(terms))
		}
	}
}

func TestASaturatedScoreBalancesExactly(t *testing.T) {
	s := recipe{rows: 200, covariates: 1}.make(9)
	for i := range s.treated {
		s.design.X.Set(i, 1, math.Round(s.design.X.At(i, 1)))
	}
	if test, _ := testsOf(t, s.fit(t, TreatmentOptions{}), 19).Find("balance KS"); test.Statistic != 0 || test.P != 1 {
		t.Errorf("rounding was taken for imbalance: %+v", test)
	}
}

func TestSeparationIsFoundHoweverFewRowsItTouches(t *testing.T) {
	for seed, c := range []struct{ rows, marked, order int }{{60, 1, 1}, {200, 3, 2}, {200, 50, 1}, {5000, 1, 1}, {5000, 1000, 3}} {
		s, left := recipe{rows: c.rows, covariates: 2, weighted: seed%2 == 0}.make(uint64(seed)), c.marked
		for i, treated := range s.treated {
			marked := bit(treated && left > 0)
			s.design.X.Set(i, 2, float64(marked))
			left -= marked
		}
		if _, err := FitTreatment(s.design, TreatmentOptions{Treated: s.treated, Order: c.order}); err == nil || !strings.Contains(err.Error(), "column 3 predicts") {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// A cubic in a count of 0 to 3 holds the dummy of 3, though only up to rounding.
func TestSeparationIsFoundInsideASeries(t *testing.T) {
	for seed := range uint64(40) {
		s, left := recipe{rows: 400, covariates: 2 + int(seed%3)}.make(seed), 3
		for i, treated := range s.treated {
			level := math.Floor(3 * s.design.X.At(i, 2))
			if treated && left > 0 {
				level, left = 3, left-1
			}
			s.design.X.Set(i, 2, level)
		}
		if _, err := FitTreatment(s.design, TreatmentOptions{Treated: s.treated, Order: 3}); err == nil || !strings.Contains(err.Error(), "no overlap") {
			t.Errorf("seed %d: got %v", seed, err)
		}
	}
}

func TestAnOutlierIsNotSeparation(t *testing.T) {
	for _, outlier := range []float64{10, 1e3, 1e5} {
		s := recipe{rows: 300, covariates: 1}.make(1)
		s.design.X.Set(slices.Index(s.treated, true), 1, outlier)
		if fit := s.fit(t, TreatmentOptions{Order: 1}); !strings.Contains(fmt.Sprint(fit.Warnings), "above 0.99 in 1 row") {
			t.Errorf("at %v the warnings are %q", outlier, fit.Warnings)
		}
	}
}

func TestQuantilesSortAFallingDistribution(t *testing.T) {
	v := newInverter([]float64{0.5, 0.3, 0.9})
	v.invert([]float64{0.1, 0.6, 0.1 + 0.2, 0.2, 0.8})
	times := []float64{1, 2, 3, 4, 5}
	if got := fmt.Sprint(v.quantile(0, times), v.quantile(1, times), v.quantile(2, times)); got != "4 3 NaN" {
		t.Errorf("got %s", got)
	}
}

func TestTheLibraryRefusesMalformedInput(t *testing.T) {
	s := recipe{rows: 30, covariates: 1}.make(1)
	for want, options := range map[string]TreatmentOptions{
		"one value for each": {Treated: s.treated[1:]},
		"a number from 0":    {Treated: s.treated, Clusters: slices.Repeat([]int{2, 0}, 15)},
		"horizon finite":     {Treated: s.treated, Horizon: new(math.NaN())},
		"same in every row":  {Treated: make([]bool, 30)},
	} {
		if _, err := FitTreatment(s.design, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := FitTreatment(&formula.Design{}, TreatmentOptions{}); err == nil {
		t.Error("an empty design was accepted")
	}
}

// trueShare is an arm's distribution in a recipe with covariates.
func trueShare(arm int, t float64) float64 {
	return quad.Fixed(func(x float64) float64 { return 1 - math.Exp(-t/(1+x+float64(arm))) }, 0, 1, 12, nil, 0)
}

func trueQuantile(arm int, tau, grain float64) float64 {
	low, high := 0.0, 50.0
	for high-low > 1e-9 {
		if middle := (low + high) / 2; trueShare(arm, middle) < tau {
			low = middle
		} else {
			high = middle
		}
	}
	if grain > 0 {
		return grain * math.Ceil(high/grain)
	}
	return high
}

// coverage returns the shares of samples in which the distribution's interval at 1 and its band, and the median's
// interval and the quantiles' band, hold the truth.
func coverage(t *testing.T, r recipe, samples int) (shares [4]float64) {
	onCurve := func(e Effect) float64 { return trueShare(1, e.At) - trueShare(0, e.At) }
	onQuantiles := func(e Effect) float64 { return trueQuantile(1, e.At, r.grain) - trueQuantile(0, e.At, r.grain) }
	bandHolds := func(effects []Effect, truth func(Effect) float64) bool {
		return !slices.ContainsFunc(effects, func(e Effect) bool { return truth(e) < e.BandLower || truth(e) > e.BandUpper })
	}
	holds := func(e Effect, truth func(Effect) float64) bool { return e.Lower <= truth(e) && truth(e) <= e.Upper }
	for seed := range samples {
		s, options := r.make(uint64(100+seed)), TreatmentOptions{Order: 1, Horizon: new(5.0)}
		if r.noncomplier {
			options.Instrument = s.offered
		}
		e := effectsOf(t, s.fit(t, options), 199)
		if e.HeavyTies != (r.grain > 0) {
			t.Fatalf("heavy ties is %v at a grain of %v", e.HeavyTies, r.grain)
		}
		for j, held := range []bool{holds(e.Distribution[1], onCurve), bandHolds(e.Curve, onCurve), holds(e.Quantiles[1], onQuantiles), bandHolds(e.Quantiles, onQuantiles)} {
			shares[j] += float64(bit(held)) / float64(samples)
		}
	}
	return shares
}

func TestIntervalsAndBandsCoverTheTruth(t *testing.T) {
	for j, share := range coverage(t, recipe{rows: 400, covariates: 1}, 150) {
		near(t, fmt.Sprint("coverage ", j), share, 0.94, 0.055)
	}
}

func TestCoverageAtLength(t *testing.T) {
	testkit.Slow(t)
	for _, r := range []recipe{{rows: 500, covariates: 1}, {rows: 500, covariates: 1, noncomplier: true}, {rows: 500, covariates: 1, grain: 0.5}} {
		shares := coverage(t, r, 1000)
		t.Logf("%+v: %.3f", r, shares)
		if min(shares[0], shares[1], shares[3]) < 0.92 || max(shares[0], shares[1]) > 0.975 {
			t.Errorf("%+v: coverage is %.3f", r, shares)
		}
	}
}

func BenchmarkTreatment(b *testing.B) {
	for _, r := range []recipe{{rows: 10_000, covariates: 3}, {rows: 100_000}, {rows: 100_000, covariates: 3}, {rows: 1_000_000}} {
		b.Run(fmt.Sprintf("rows=%d,covariates=%d", r.rows, r.covariates), func(b *testing.B) {
			s := r.make(1)
			for b.Loop() {
				effectsOf(b, s.fit(b, TreatmentOptions{}), 999)
			}
		})
	}
}
