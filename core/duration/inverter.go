package duration

import (
	"math"
	"slices"

	"tauscope/core/internal/lists"
)

// tauSlack lets a distribution that equals tau but for rounding reach it.
const tauSlack = 1e-10

// An inverter finds the quantiles of a distribution after sorting its values (Chernozhukov, Fernandez-Val and Galichon
// 2010). It sorts nothing: the first place where the sorted values reach tau is the number of values below tau.
type inverter struct {
	// edges are the taus in order, between minus and plus infinity; ranks gives each tau's place among the taus.
	edges []float64
	ranks []int
	below []int
}

func newInverter(taus []float64) *inverter {
	sorted := slices.Sorted(slices.Values(taus))
	return &inverter{
		edges: slices.Concat([]float64{math.Inf(-1)}, lists.Map(sorted, func(tau float64) float64 { return tau - tauSlack }), []float64{math.Inf(1)}),
		ranks: lists.Map(taus, func(tau float64) int { return slices.Index(sorted, tau) }),
		below: make([]int, len(taus)+1),
	}
}

func (v *inverter) invert(distribution []float64) {
	clear(v.below)
	bin, edges := 0, v.edges
	for _, share := range distribution {
		for share >= edges[bin+1] {
			bin++
		}
		for share < edges[bin] {
			bin--
		}
		v.below[bin]++
	}
	for bin := 1; bin < len(v.below); bin++ {
		v.below[bin] += v.below[bin-1]
	}
}

// quantile returns the j-th tau's quantile of the distribution last inverted, or NaN if it never gets there.
func (v *inverter) quantile(j int, times []float64) float64 {
	if place := v.below[v.ranks[j]]; place < len(times) {
		return times[place]
	}
	return math.NaN()
}
