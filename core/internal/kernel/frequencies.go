package kernel

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/resample"
)

const (
	// mostFrequencies is the paper's number. Past mostWaveEntries (200 MB) there are fewer.
	mostFrequencies   = 1000
	fewestFrequencies = 100
	mostWaveEntries   = 100_000_000
	// frequencyStream is a stream that no bootstrap draw uses.
	frequencyStream = -1
)

// frequencies replaces the integral by a mean over random frequencies xi (Bierens and Ginther, equation 36).
type frequencies struct {
	// waves holds cos(xi'z) + sin(xi'z) for each frequency and cell, in units of sqrt(2) / MaxInt16. Sixteen bits
	// lose far less than the mean over frequencies does, in a quarter of the memory.
	waves [][]int16
}

func frequencyCount(cells int) int {
	return min(max(mostWaveEntries/cells, fewestFrequencies), mostFrequencies)
}

func newFrequencies(grouped *Cells, c float64, seed uint64) *frequencies {
	f := &frequencies{waves: make([][]int16, frequencyCount(grouped.Count()))}
	random := resample.NewRand(seed, frequencyStream)
	// A phase is counted in 65,536ths of a turn, so that its wave is one look-up.
	const turn = 1 << 16
	var table [turn]int16
	for step := range table {
		sin, cos := math.Sincos(2 * math.Pi * (float64(step) + 0.5) / turn)
		table[step] = int16(math.RoundToEven(math.MaxInt16 * (cos + sin) / math.Sqrt2))
	}
	phases := make([]float64, grouped.Count())
	for s := range f.waves {
		clear(phases)
		for _, x := range grouped.Axes {
			xi := c * (2*random.Uniform() - 1) * turn / (2 * math.Pi)
			for cell, level := range x.Level {
				phases[cell] += xi * x.Z[level]
			}
		}
		f.waves[s] = make([]int16, len(phases))
		for cell, phase := range phases {
			f.waves[s][cell] = table[uint16(int64(math.Floor(phase)))]
		}
	}
	return f
}

func (f *frequencies) NewImage() *Image {
	return &Image{Totals: make([]float64, len(f.waves[0])), transformed: make([]float64, len(f.waves))}
}

func (f *frequencies) Transform(v *Image) {
	for s, wave := range f.waves {
		v.transformed[s] = Dot(wave, v.Totals)
	}
	floats.Scale(math.Sqrt(2/float64(len(f.waves)))/math.MaxInt16, v.transformed)
}

func (f *frequencies) Product(a, b *Image) float64 { return Dot(a.transformed, b.transformed) }

// standardError is the Monte Carlo error of v'Kv, for an image that has been transformed.
func (f *frequencies) standardError(v *Image) float64 {
	squares := floats.MulTo(make([]float64, len(f.waves)), v.transformed, v.transformed)
	return stat.StdDev(squares, nil) * math.Sqrt(float64(len(squares)))
}
