package duration

import (
	"cmp"
	"slices"
	"sort"

	"tauscope/core/internal/lists"
)

// batchRows keeps a batch's running sums in the processor's cache.
const batchRows = 2048

// A dominance is a plan for summing, at each of some points, a value over the rows that are at or below that point in
// every coordinate. It is made once, by multidimensional divide and conquer (Bentley 1980), and run for every draw.
// Points share their partial sums, so with d coordinates it takes about n log(points)^(d-1) additions, not n x points.
type dominance struct {
	Batches []batch
	// Longest is the most rows in one batch.
	Longest int
}

// A batch is a list of rows, and the runs of it that belong to points.
type batch struct {
	Rows []int32
	// Runs holds triples: a point, and the start and end of a run of Rows. gob packs them faster than structs.
	Runs []int32
}

// sum writes each point's total of the values into sums. running is scratch space of length Longest + 1.
func (d *dominance) sum(values, sums, running []float64) {
	clear(sums)
	running[0] = 0
	for _, b := range d.Batches {
		total, after := 0.0, running[1:][:len(b.Rows)]
		for j, row := range b.Rows {
			total += values[row]
			after[j] = total
		}
		for runs := b.Runs; len(runs) >= 3; runs = runs[3:] {
			sums[runs[0]] += running[runs[2]] - running[runs[1]]
		}
	}
}

// planner holds the coordinates of the rows and the points, by column.
type planner struct {
	rows, points [][]float64
	plan         dominance
	scratch      []float64
}

// newDominance plans the sums over the members, which are some of the rows.
func newDominance(rows [][]float64, members []int, points [][]float64) dominance {
	p := planner{rows: rows, points: points}
	p.divide(sortedBy(rows[0], members), sortedBy(points[0], lists.Span(0, len(points[0]))), len(rows)-1)
	return p.plan
}

func sortedBy(coordinate []float64, places []int) []int32 {
	sorted := lists.Map(places, func(place int) int32 { return int32(place) })
	slices.SortFunc(sorted, func(a, b int32) int { return cmp.Or(cmp.Compare(coordinate[a], coordinate[b]), cmp.Compare(a, b)) })
	return sorted
}

// divide plans for rows and points that are in order of coordinate 0, and known to dominate in those past axis.
func (p *planner) divide(rows, points []int32, axis int) {
	if len(rows) == 0 || len(points) == 0 {
		return
	}
	first, last := p.rows[0][rows[0]], p.points[0][points[len(points)-1]]
	rows = rows[:sort.Search(len(rows), func(j int) bool { return p.rows[0][rows[j]] > last })]
	points = points[sort.Search(len(points), func(j int) bool { return p.points[0][points[j]] >= first }):]
	if len(points) == 0 {
		return
	}
	if axis == 0 {
		p.sweep(rows, points)
		return
	}
	lowEnd, highStart, highEnd := p.halve(points, axis)
	lowPoints, highPoints := split(points, p.points[axis], lowEnd)
	lowRows, _ := split(rows, p.rows[axis], lowEnd)
	if len(highPoints) == 0 {
		p.divide(lowRows, points, axis-1)
		return
	}
	belowAll, rest := split(rows, p.rows[axis], highStart)
	highRows, _ := split(rest, p.rows[axis], highEnd)
	p.divide(lowRows, lowPoints, axis)
	p.divide(belowAll, highPoints, axis-1)
	p.divide(highRows, highPoints, axis)
}

// halve cuts the points near their median on an axis. It returns where the lower half ends and where the upper half
// starts and ends; all three are equal if the points are.
func (p *planner) halve(points []int32, axis int) (lowEnd, highStart, highEnd float64) {
	values := p.scratch[:0]
	for _, point := range points {
		values = append(values, p.points[axis][point])
	}
	slices.Sort(values)
	p.scratch = values
	values = slices.Compact(values)
	middle := len(values) / 2
	return values[max(middle-1, 0)], values[middle], values[len(values)-1]
}

// split divides the items by whether their coordinate is at most the bound, keeping their order.
func split(items []int32, coordinate []float64, bound float64) (within, beyond []int32) {
	parts := make([]int32, len(items))
	low, high := 0, len(items)
	for _, item := range items {
		if coordinate[item] <= bound {
			parts[low] = item
			low++
		} else {
			high--
			parts[high] = item
		}
	}
	slices.Reverse(parts[low:])
	return parts[:low], parts[low:]
}

// sweep handles the last coordinate, in which each point's rows are a prefix.
func (p *planner) sweep(rows, points []int32) {
	if last := len(p.plan.Batches) - 1; last < 0 || len(p.plan.Batches[last].Rows) >= batchRows {
		p.plan.Batches = append(p.plan.Batches, batch{})
	}
	b := &p.plan.Batches[len(p.plan.Batches)-1]
	start, taken := len(b.Rows), 0
	for _, point := range points {
		for taken < len(rows) && p.rows[0][rows[taken]] <= p.points[0][point] {
			taken++
		}
		b.Runs = append(b.Runs, point, int32(start), int32(start+taken))
	}
	b.Rows = append(b.Rows, rows...)
	p.plan.Longest = max(p.plan.Longest, len(b.Rows))
}
