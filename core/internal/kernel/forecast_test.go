package kernel

import (
	"testing"

	"tauscope/core/resample"
)

func TestForecastFollowsTheKernelChosen(t *testing.T) {
	for _, c := range []struct{ rows, axes, levels int }{{2000, 1, 1 << 30}, {6000, 2, 1 << 30}, {500, 5, 1 << 30}, {6000, 5, 1 << 30}, {40_000, 3, 6}} {
		random, instruments := resample.NewRand(1, 0), make([][]float64, c.axes)
		for k := range instruments {
			for range c.rows {
				instruments[k] = append(instruments[k], float64(random.IntN(c.levels)))
			}
		}
		grouped := GroupRows(instruments)
		cells := float64(grouped.Count())
		want := cells * cells / 2
		switch Choose(grouped, 5, 1).Integration {
		case Factorised:
			want = shortLoops * newFactorised(grouped, 5).products()
		case RandomFrequencies:
			want = cells * mostFrequencies
		}
		if got := Forecast(instruments, []float64{5}).PerDraw; got < 0.8*want || got > 1.25*want {
			t.Errorf("%+v: the forecast is %.3g, for %.3g", c, got, want)
		}
	}
}
