package duration

import (
	"slices"

	"tauscope/core/internal/lists"
)

// spells are rows in order of time, with exits before censorings at a tie, each in a censoring group.
//
// In this order ties need no care. At a time with censored weight c and later weight y, the factor (y + c) / y is the
// product over the censored rows of (the weight from that row on) / (the weight after it).
type spells struct {
	Exit   []bool
	Group  []int32
	Groups int
}

// newSpells puts all rows in one group if groups is nil.
func newSpells(exits []bool, groups []int) spells {
	if groups == nil {
		return spells{Exit: exits, Group: make([]int32, len(exits)), Groups: 1}
	}
	return spells{Exit: exits, Group: lists.Map(groups, func(g int) int32 { return int32(g) }), Groups: slices.Max(groups) + 1}
}

// weigh writes each row's Kaplan-Meier weight into k: zero if it is censored, else the inverse of the estimated
// chance of staying uncensored that long. The rows' own weights may be zero.
func (s spells) weigh(weights, k []float64) {
	later := make([]float64, s.Groups)
	for i := len(k) - 1; i >= 0; i-- {
		group := s.Group[i]
		if k[i] = 1; !s.Exit[i] && later[group] > 0 {
			k[i] += weights[i] / later[group]
		}
		later[group] += weights[i]
	}
	product := slices.Repeat([]float64{1}, s.Groups)
	for i, group := range s.Group {
		if s.Exit[i] {
			k[i] = product[group]
		} else {
			product[group] *= k[i]
			k[i] = 0
		}
	}
}

// kaplanMeier holds the weights k and their derivatives by the rows' own weights.
type kaplanMeier struct {
	Spells spells
	K      []float64
	// Own and Later are the derivatives of the log of a row's factor by its own weight and by that of any later row in
	// its group. They are nil when no row is censored.
	Own, Later []float64
}

func newKaplanMeier(s spells, weights []float64) kaplanMeier {
	km := kaplanMeier{Spells: s, K: make([]float64, len(weights))}
	s.weigh(weights, km.K)
	if !slices.Contains(s.Exit, false) {
		return km
	}
	km.Own, km.Later = make([]float64, len(weights)), make([]float64, len(weights))
	later := make([]float64, s.Groups)
	for i := len(weights) - 1; i >= 0; i-- {
		group := s.Group[i]
		if !s.Exit[i] && later[group] > 0 {
			km.Own[i] = 1 / (later[group] + weights[i])
			km.Later[i] = -km.Own[i] * weights[i] / later[group]
		}
		later[group] += weights[i]
	}
	return km
}

// derivative writes into logK the change in each log k when the rows' weights move by shift.
// sums is scratch space with one value per group.
func (km *kaplanMeier) derivative(shift, logK, sums []float64) {
	if km.Own == nil {
		clear(logK)
		return
	}
	groups := km.Spells.Group
	own, later, shift, logK := km.Own[:len(groups)], km.Later[:len(groups)], shift[:len(groups)], logK[:len(groups)]
	clear(sums)
	for i := len(groups) - 1; i >= 0; i-- {
		sum := &sums[groups[i]]
		logK[i] = own[i]*shift[i] + later[i]**sum
		*sum += shift[i]
	}
	clear(sums)
	for i, group := range groups {
		sum := &sums[group]
		logK[i], *sum = *sum, *sum+logK[i]
	}
}

// addInfluence is the transpose of derivative. Given a statistic's derivatives by each log k, which it overwrites,
// it adds to influence the derivatives by each row's weight that pass through k.
func (km *kaplanMeier) addInfluence(byLogK, influence []float64) {
	if km.Own == nil {
		return
	}
	groups, sums := km.Spells.Group, make([]float64, km.Spells.Groups)
	for i := len(groups) - 1; i >= 0; i-- {
		sum := &sums[groups[i]]
		byLogK[i], *sum = *sum, *sum+byLogK[i]
	}
	clear(sums)
	for i, group := range groups {
		influence[i] += km.Own[i]*byLogK[i] + sums[group]
		sums[group] += km.Later[i] * byLogK[i]
	}
}
