package duration

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/lists"
	"tauscope/internal/words"
)

func checkDesign(design *formula.Design, clusters []int) error {
	if err := check.Design(design); err != nil {
		return err
	}
	return check.Clusters(clusters, len(design.Y))
}

func clusterWarnings(clusters []int) []string {
	if clusters == nil || slices.Max(clusters)+1 >= infer.FewClusters {
		return nil
	}
	return []string{fmt.Sprintf("There are only %s. With so few, standard errors are too small and tests reject too often.",
		words.Counted(slices.Max(clusters)+1, "cluster"))}
}

// canonicalOrder lists the rows by time, with exits before censorings at a tie. The keys, any of which may be nil,
// settle the remaining ties, so that the order does not depend on the one given.
func canonicalOrder(times []float64, exits []bool, keys ...[]float64) []int {
	keys = slices.DeleteFunc(slices.Clone(keys), func(key []float64) bool { return key == nil })
	order := lists.Span(0, len(times))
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

// restore undoes lists.Pick for an order that lists every row.
func restore(sorted []float64, order []int) []float64 {
	values := make([]float64, len(sorted))
	for i, row := range order {
		values[row] = sorted[i]
	}
	return values
}

func bit(flag bool) int {
	if flag {
		return 1
	}
	return 0
}

func flagKey(flags []bool) []float64 {
	return lists.Map(flags, func(flag bool) float64 { return float64(bit(flag)) })
}

func codeKey(codes []int) []float64 {
	return lists.Map(codes, func(code int) float64 { return float64(code) })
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
