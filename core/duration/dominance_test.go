package duration

import (
	"math"
	"slices"
	"testing"

	"tauscope/core/internal/lists"
	"tauscope/core/resample"
)

// sumBelow is the plain version of a dominance's sum at one point.
func sumBelow(rows [][]float64, members []int, values []float64, points [][]float64, point int) (sum float64) {
	for _, row := range members {
		if !slices.ContainsFunc(lists.Span(0, len(rows)), func(axis int) bool { return rows[axis][row] > points[axis][point] }) {
			sum += values[row]
		}
	}
	return sum
}

func randomColumns(random *resample.Rand, rows int, levels []float64) [][]float64 {
	return lists.Map(levels, func(distinct float64) []float64 {
		return lists.Map(lists.Span(0, rows), func(int) float64 { return math.Floor(distinct * random.Uniform()) })
	})
}

func TestDominanceAgreesWithPlainSums(t *testing.T) {
	for seed, levels := range [][]float64{{1e9}, {3}, {1e9, 1e9}, {5, 1e9, 2}, {1e9, 1e9, 1e9, 1e9}, {2, 2, 1, 2, 3, 2, 50, 2}} {
		random := resample.NewRand(uint64(seed), 0)
		rows, points := randomColumns(&random, 900, levels), randomColumns(&random, 150, levels)
		values := lists.Map(lists.Span(0, 900), func(int) float64 { return random.Normal() })
		members := slices.DeleteFunc(lists.Span(0, 900), func(row int) bool { return row%5 == 0 })
		plan, sums := newDominance(rows, members, points), make([]float64, 150)
		plan.sum(values, sums, make([]float64, plan.Longest+1))
		for point, got := range sums {
			near(t, "a sum", got, sumBelow(rows, members, values, points, point), 1e-10)
		}
	}
}

func TestDominanceSharesItsSums(t *testing.T) {
	random := resample.NewRand(1, 0)
	rows := randomColumns(&random, 10_000, []float64{1e9, 1e9, 1e9, 1e9})
	entries := 0
	for _, b := range newDominance(rows, lists.Span(0, 10_000), lists.PickRows(rows, lists.Span(0, 2000))).Batches {
		entries += len(b.Rows) + len(b.Runs)/3
	}
	if entries > 10_000*2000/50 {
		t.Errorf("the plan for 10,000 rows and 2,000 points has %d entries", entries)
	}
}
