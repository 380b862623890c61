package lab

import (
	"math"
	"testing"

	"tauscope/core/resample"
)

func censoredShareOf(exits []bool, counts func(row int) bool) float64 {
	censored, rows := 0.0, 0.0
	for i, exit := range exits {
		if counts(i) {
			if rows++; !exit {
				censored++
			}
		}
	}
	return censored / rows
}

func TestTheTreatmentDesignCensorsTheSharesAskedFor(t *testing.T) {
	for _, c := range []struct {
		process                      int
		censored, untreated, treated float64
	}{{1, 0, 0, 0}, {2, 0.1, 0.05, 0.15}, {2, 0.3, 0.2, 0.4}, {3, 0.3, 0.3, 0.3}, {4, 0.1, 0.1, 0.1}} {
		random := resample.NewRand(1, 0)
		design, treated := (&CensoredTreatment{N: 100_000, Process: c.process, Censored: c.censored}).sample(&random)
		first := censoredShareOf(design.Event, func(i int) bool { return !treated[i] })
		second := censoredShareOf(design.Event, func(i int) bool { return treated[i] })
		if math.Abs(first-c.untreated) > 0.007 || math.Abs(second-c.treated) > 0.007 {
			t.Errorf("%+v: got %.3f and %.3f", c, first, second)
		}
	}
}

func TestTheGMMDesignCensorsTheShareAskedFor(t *testing.T) {
	for process, want := range []float64{0.3, 0.1, 0.3} {
		random := resample.NewRand(1, 0)
		design := (&KMGMM{N: 100_000, Process: process + 1, Censored: want}).sample(&random)
		if got := censoredShareOf(design.Event, func(int) bool { return true }); math.Abs(got-want) > 0.005 {
			t.Errorf("process %d: got %.3f, want %v", process+1, got, want)
		}
	}
}
