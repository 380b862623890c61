package duration

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/internal/words"
)

// fewClusters is the count below which cluster-robust inference is known to reject too often.
const fewClusters = 30

func checkDesign(design *formula.Design, clusters []int) error {
	if design == nil || design.X == nil || len(design.Y) == 0 {
		return errors.New("the design needs an outcome and a matrix X")
	}
	n := len(design.Y)
	if !onePerRow(design.Event, n) || !onePerRow(design.Weights, n) || !onePerRow(clusters, n) {
		return fmt.Errorf("the events, weights and clusters must each have one value for each of the %d rows", n)
	}
	for _, matrix := range []*mat.Dense{design.X, design.Z} {
		if matrix != nil && (matrix.RawMatrix().Rows != n || !allFinite(matrix.RawMatrix().Data)) {
			return fmt.Errorf("the design's matrices must have %d rows of finite values", n)
		}
	}
	if !allFinite(design.Y) || !allFinite(design.Weights) || slices.ContainsFunc(design.Weights, func(w float64) bool { return w <= 0 }) {
		return errors.New("the outcome must be finite, and the weights finite and positive")
	}
	if clusters != nil && (!areCodes(clusters) || slices.Max(clusters) == 0) {
		return errors.New("the clusters must be at least two, numbered from 0 without gaps")
	}
	return nil
}

func checkLevel(level float64) error {
	if !(level > 0 && level < 1) {
		return fmt.Errorf("the confidence level is %v, but must be strictly between 0 and 1", level)
	}
	return nil
}

func onePerRow[T any](optional []T, n int) bool { return optional == nil || len(optional) == n }

func allFinite(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}

// areCodes reports whether the values are 0, 1, 2, ... and all of them occur.
func areCodes(codes []int) bool {
	distinct := slices.Compact(slices.Sorted(slices.Values(codes)))
	return distinct[0] == 0 && distinct[len(distinct)-1] == len(distinct)-1
}

func clusterWarnings(clusters []int) []string {
	if clusters == nil || slices.Max(clusters)+1 >= fewClusters {
		return nil
	}
	return []string{fmt.Sprintf("There are only %s. With so few, standard errors are too small and tests reject too often.",
		words.Counted(slices.Max(clusters)+1, "cluster"))}
}

// canonicalOrder lists the rows by time, with exits before censorings at a tie. The keys, any of which may be nil,
// settle the remaining ties, so that the order does not depend on the one given.
func canonicalOrder(times []float64, exits []bool, keys ...[]float64) []int {
	keys = slices.DeleteFunc(slices.Clone(keys), func(key []float64) bool { return key == nil })
	order := count(len(times))
	slices.SortFunc(order, func(a, b int) int {
		if times[a] != times[b] {
			return cmp.Compare(times[a], times[b])
		}
		if exits[a] != exits[b] {
			return bit(exits[b]) - bit(exits[a])
		}
		return compareRows(keys, a, b)
	})
	return order
}

func compareRows(columns [][]float64, a, b int) int {
	for _, column := range columns {
		if column[a] != column[b] {
			return cmp.Compare(column[a], column[b])
		}
	}
	return 0
}

// count returns 0, 1, ..., n-1.
func count(n int) []int {
	places := make([]int, n)
	for i := range places {
		places[i] = i
	}
	return places
}

// pick returns the values at the given places. Nil stays nil.
func pick[T any](values []T, places []int) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}

func pickRows(columns [][]float64, places []int) [][]float64 {
	picked := make([][]float64, len(columns))
	for j, column := range columns {
		picked[j] = pick(column, places)
	}
	return picked
}

// restore undoes pick for an order that lists every row.
func restore(sorted []float64, order []int) []float64 {
	values := make([]float64, len(sorted))
	for i, row := range order {
		values[row] = sorted[i]
	}
	return values
}

// convert maps each value. Nil stays nil.
func convert[From, To any](values []From, to func(From) To) []To {
	if values == nil {
		return nil
	}
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = to(value)
	}
	return converted
}

func bit(flag bool) int {
	if flag {
		return 1
	}
	return 0
}

func flagKey(flags []bool) []float64 {
	return convert(flags, func(flag bool) float64 { return float64(bit(flag)) })
}

func codeKey(codes []int) []float64 {
	return convert(codes, func(code int) float64 { return float64(code) })
}

func columnsOf(matrix *mat.Dense) [][]float64 {
	columns := make([][]float64, matrix.RawMatrix().Cols)
	for j := range columns {
		columns[j] = mat.Col(nil, j, matrix)
	}
	return columns
}

// exitsOf marks the observed exits: every row of an ordinary outcome.
func exitsOf(design *formula.Design) []bool {
	if design.Event == nil {
		return slices.Repeat([]bool{true}, len(design.Y))
	}
	return design.Event
}

// columnLabel names column j, in a design that may have been made without labels.
func columnLabel(labels []string, j int) string {
	if j < len(labels) {
		return labels[j]
	}
	return fmt.Sprintf("column %d", j+1)
}

// sumByCluster returns the sum of the influences in each cluster, or the influences themselves without clusters.
func sumByCluster(influences []float64, clusters []int) []float64 {
	if clusters == nil {
		return influences
	}
	sums := make([]float64, slices.Max(clusters)+1)
	for i, cluster := range clusters {
		sums[cluster] += influences[i]
	}
	return sums
}
