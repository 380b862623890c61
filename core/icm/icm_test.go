package icm

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"tauscope/core/formula"
	"tauscope/core/internal/kernel"
	"tauscope/core/internal/kernel/kerneltest"
	"tauscope/core/internal/lists"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// sample has heteroskedastic errors, and a quantile tau that is linear in x but for bend times its square.
func sample(seed, n int, bend, tau float64) (*formula.Design, Options) {
	random := resample.NewRand(uint64(seed), 0)
	design, x := &formula.Design{Y: make([]float64, n), X: mat.NewDense(n, 2, nil)}, make([]float64, n)
	for i := range x {
		x[i] = random.Normal()
		design.X.SetRow(i, []float64{1, x[i]})
		design.Y[i] = 1 + x[i] + bend*x[i]*x[i] + (0.5+math.Abs(x[i])/2)*(random.Normal()-distuv.UnitNormal.Quantile(tau))
	}
	return design, Options{Tau: tau, C: []float64{1, 5}, Instruments: []Instrument{{Label: "x", Values: x}}, Seed: uint64(seed)}
}

func mustTest(t *testing.T, design *formula.Design, options Options) *Result {
	t.Helper()
	result, err := Test(t.Context(), design, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestMinimisedIsTheStatisticAtItsMinimiser(t *testing.T) {
	for seed := range 5 {
		design, options := sample(seed, 120, 0.5, 0.4)
		for _, statistic := range mustTest(t, design, options).Statistics {
			residuals := make([]float64, len(design.Y))
			for i, y := range design.Y {
				residuals[i] = y - floats.Dot(design.X.RawRowView(i), statistic.Minimiser)
			}
			want := kerneltest.DoubleSum(lists.Map(options.Instruments, func(i Instrument) []float64 { return i.Values }), residuals, options.Tau, statistic.C)
			if math.Abs(statistic.Minimised-want) > 1e-9 || statistic.Minimised >= statistic.Fitted {
				t.Errorf("seed %d: got %+v, want %v minimised, below the fitted one", seed, statistic, want)
			}
		}
	}
}

func TestUnitsAndOrderDoNotMatter(t *testing.T) {
	design, options := sample(1, 150, 0.3, 0.25)
	want := mustTest(t, design, options).Statistics
	x := options.Instruments[0].Values
	slices.Reverse(x)
	slices.Reverse(design.Y)
	for i := range x {
		design.Y[i], x[i] = 1e6*(design.Y[i]+3*x[i]+7), 1e-5*(x[i]+40)
	}
	design.X.SetCol(1, x)
	for k, got := range mustTest(t, design, options).Statistics {
		if math.Abs(got.Fitted-want[k].Fitted) > 1e-9 || math.Abs(got.Minimised-want[k].Minimised) > 1e-9 {
			t.Errorf("got %+v, want %+v", got, want[k])
		}
	}
}

func TestBootstrapHoldsItsSizeAndHasPower(t *testing.T) {
	for _, c := range []struct {
		tau, bend, low, high float64
		samples              int
	}{{0.5, 0, 0.02, 0.09, 300}, {0.25, 0, 0.02, 0.09, 300}, {0.5, 1, 0.9, 1, 30}} {
		rejected := 0.0
		for seed := range c.samples {
			design, options := sample(seed, 100, c.bend, c.tau)
			tests, err := mustTest(t, design, options).Bootstrap(job.Inline(), BootstrapOptions{Draws: 99})
			if err != nil {
				t.Fatal(err)
			}
			if tests.Joint.P < 0.05 {
				rejected++
			}
		}
		rate := rejected / float64(c.samples)
		if t.Logf("%+v: %v", c, rate); rate < c.low || rate > c.high {
			t.Errorf("%+v: rejected at the rate %v", c, rate)
		}
	}
}

func TestMisfitShowsAMissingSquare(t *testing.T) {
	design, options := sample(1, 2000, 1, 0.5)
	groups, rows := mustTest(t, design, options).Misfits[0].Groups, 0
	for _, group := range groups {
		rows += group.Rows
	}
	if first, middle, last := groups[0], groups[len(groups)/2], groups[len(groups)-1]; rows != 2000 || first.Below > 0.2 || middle.Below < 0.7 || last.Below > 0.2 {
		t.Errorf("the fit should be too low at both ends and too high between: %+v", groups)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*formula.Design, *Options){
		"tau":         func(_ *formula.Design, o *Options) { o.Tau = 1 },
		"positive":    func(_ *formula.Design, o *Options) { o.C = []float64{math.NaN()} },
		"finite":      func(_ *formula.Design, o *Options) { o.Instruments[0].Values[3] = math.NaN() },
		"each of the": func(_ *formula.Design, o *Options) { o.Instruments[0].Values = nil },
		"none varies": func(_ *formula.Design, o *Options) { clear(o.Instruments[0].Values) },
		"weights":     func(d *formula.Design, _ *Options) { d.Weights = d.Y },
	} {
		design, options := sample(1, 30, 0, 0.5)
		spoil(design, &options)
		if _, err := Test(t.Context(), design, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that mentions %q", err, want)
		}
	}
}

func TestSeparateRoundsMakeTheSameDraws(t *testing.T) {
	design, options := sample(1, 80, 0, 0.5)
	options.C = []float64{1, 5, 10}
	result, err := Test(t.Context(), design, options)
	if err != nil {
		t.Fatal(err)
	}
	var texts [2]string
	for i := range texts {
		tests, err := result.Bootstrap(t.Context(), BootstrapOptions{Draws: 39})
		if err != nil {
			t.Fatal(err)
		}
		texts[i], result.recipes[1].Bytes = fmt.Sprint(*tests), kernel.MostBytes
	}
	if texts[0] != texts[1] {
		t.Errorf("one round gave %s\nand three gave %s", texts[0], texts[1])
	}
}
