package resample

import (
	"math"

	"tauscope/internal/job"
)

// A Scheme is a way to resample rows.
//
// Where a scheme has Clusters, it gives each row's cluster as a number from 0 to G-1, all of which occur, and whole
// clusters are drawn in place of rows. Nil means that each row is its own cluster.
type Scheme interface {
	// Count is the number of draws on n rows.
	Count(n int) int
	// Weigh overwrites weights, one per row, with those of the given draw.
	Weigh(draw int, weights []float64)
}

func init() {
	job.Register(Pairs{})
	job.Register(Weighted{})
	job.Register(MOfN{})
	job.Register(Subsample{})
	job.Register(Blocks{})
}

// Pairs draws n rows with replacement.
type Pairs struct {
	Draws    int
	Seed     uint64
	Clusters []int
}

// Count implements Scheme.
func (s Pairs) Count(int) int { return s.Draws }

// Weigh implements Scheme.
func (s Pairs) Weigh(draw int, weights []float64) {
	byCluster(s.Clusters, weights, func(units []float64) { tally(s.Seed, draw, len(units), units) })
}

// Weighted gives each row a standard exponential weight. No row is left out, so no draw is singular.
type Weighted struct {
	Draws    int
	Seed     uint64
	Clusters []int
}

// Count implements Scheme.
func (s Weighted) Count(int) int { return s.Draws }

// Weigh implements Scheme.
func (s Weighted) Weigh(draw int, weights []float64) {
	byCluster(s.Clusters, weights, func(units []float64) {
		random := NewRand(s.Seed, draw)
		for i := range units {
			units[i] = random.Exponential()
		}
	})
}

// MOfN draws Size rows with replacement.
type MOfN struct {
	Draws    int
	Seed     uint64
	Clusters []int
	Size     int
}

// Count implements Scheme.
func (s MOfN) Count(int) int { return s.Draws }

// Weigh implements Scheme.
func (s MOfN) Weigh(draw int, weights []float64) {
	byCluster(s.Clusters, weights, func(units []float64) { tally(s.Seed, draw, s.Size, units) })
}

// Subsample draws Size rows without replacement.
type Subsample struct {
	Draws    int
	Seed     uint64
	Clusters []int
	Size     int
}

// Count implements Scheme.
func (s Subsample) Count(int) int { return s.Draws }

// Weigh implements Scheme, by Floyd's algorithm (Bentley and Floyd 1987).
func (s Subsample) Weigh(draw int, weights []float64) {
	byCluster(s.Clusters, weights, func(units []float64) {
		clear(units)
		random := NewRand(s.Seed, draw)
		for last := max(0, len(units)-s.Size); last < len(units); last++ {
			chosen := random.IntN(last + 1)
			if units[chosen] != 0 {
				chosen = last
			}
			units[chosen] = 1
		}
	})
}

// Blocks takes every run of Size consecutive rows once, for time series.
type Blocks struct {
	Size int
}

// Count implements Scheme.
func (s Blocks) Count(n int) int { return max(0, n-s.Size+1) }

// Weigh implements Scheme.
func (s Blocks) Weigh(draw int, weights []float64) {
	clear(weights)
	for i := range s.Size {
		weights[draw+i] = 1
	}
}

// tally counts how often each unit comes up in size draws with replacement.
// It is IntN written out, two draws at a time, since it is a third of a bootstrap draw's work.
func tally(seed uint64, draw, size int, units []float64) {
	clear(units)
	state, bound := NewRand(seed, draw).state, uint32(len(units))
	fair := -bound % max(bound, 1)
	for size > 0 {
		state = state.next()
		both := state.output()
		first, second := both&math.MaxUint32*uint64(bound), both>>32*uint64(bound)
		if uint32(first) >= fair {
			units[first>>32]++
			size--
		}
		if uint32(second) >= fair && size > 0 {
			units[second>>32]++
			size--
		}
	}
}

// byCluster has fill write one value per cluster, and gives each row that of its cluster.
func byCluster(clusters []int, rows []float64, fill func(units []float64)) {
	if clusters == nil {
		fill(rows)
		return
	}
	count := 0
	for _, cluster := range clusters {
		count = max(count, cluster+1)
	}
	units := make([]float64, count)
	fill(units)
	for i, cluster := range clusters {
		rows[i] = units[cluster]
	}
}
