package vertex

import (
	"math"
	"math/bits"
	"slices"
)

const (
	// fewestGroupedRows is the size below which looking for equal rows costs more than it saves.
	fewestGroupedRows = 100
	// firstLook is the least number of rows read before deciding that too few repeat.
	firstLook = 4096
)

// groupRows numbers the distinct rows of x and names the first row of each. It returns nil if few rows repeat.
func groupRows(x []float64, terms int) (cellOf, leaders []int32) {
	rows := len(x) / terms
	if rows < fewestGroupedRows {
		return nil, nil
	}
	if sample := max(firstLook, rows/16); sample < rows {
		if _, leaders = distinctRows(x[:sample*terms], terms); len(leaders) > sample*31/32 {
			return nil, nil
		}
	}
	if cellOf, leaders = distinctRows(x, terms); len(leaders) > rows*3/4 {
		return nil, nil
	}
	return cellOf, leaders
}

// distinctRows uses an open-addressing table, since a map would need a string or a fixed-size key for each row.
func distinctRows(x []float64, terms int) (cellOf, leaders []int32) {
	cellOf = make([]int32, len(x)/terms)
	width := bits.Len(uint(len(cellOf))) + 1
	table := make([]int32, 1<<width) // one more than the cell, so that zero is empty
	for i := range cellOf {
		row := x[i*terms:][:terms]
		hash := uint64(0)
		for _, value := range row {
			hash = (bits.RotateLeft64(hash, 29) ^ math.Float64bits(value)) * golden
		}
		slot := int((hash ^ hash>>32) * golden >> (64 - width))
		for table[slot] != 0 && !slices.Equal(row, x[int(leaders[table[slot]-1])*terms:][:terms]) {
			slot = (slot + 1) & (len(table) - 1)
		}
		if table[slot] == 0 {
			leaders = append(leaders, int32(i))
			table[slot] = int32(len(leaders))
		}
		cellOf[i] = table[slot] - 1
	}
	return cellOf, leaders
}

// points is an outcome arranged by cells: each cell's distinct values, in ascending order.
// Where each row is its own cell, it is its own point too, and only Y and Shift are set.
type points struct {
	// Y is the outcome less Shift.
	Y     []float64
	Shift float64
	// Cell gives each point its cell, and OfRow each row its point.
	Cell, OfRow []int32
	// First is where each cell's points start; its last element is their number.
	First []int32
}

// sortSpace is the scratch space of arrange.
type sortSpace struct {
	rows []kink
	next []int32
}

// arrange sets the points from an outcome, reusing their memory.
func (o *points) arrange(p *Problem, y []float64, space *sortSpace) {
	if o.Shift = 0; p.Intercept {
		o.Shift = exactCentre(y, 1)
	}
	if p.CellOf == nil {
		o.Y = resize(o.Y, len(y))
		for i, value := range y {
			o.Y[i] = value - o.Shift
		}
		return
	}
	space.bucket(p, y)
	o.Y, o.Cell = resize(o.Y, len(y))[:0], resize(o.Cell, len(y))[:0]
	o.OfRow, o.First = resize(o.OfRow, len(y)), resize(o.First, p.cells()+1)
	from := int32(0)
	for cell, to := range space.next {
		members := space.rows[from:to]
		sortKinks(members)
		for i, member := range members {
			if i == 0 || member.at != members[i-1].at {
				o.Y, o.Cell = append(o.Y, member.at-o.Shift), append(o.Cell, int32(cell))
			}
			o.OfRow[member.index] = int32(len(o.Y) - 1)
		}
		from, o.First[cell+1] = to, int32(len(o.Y))
	}
}

// bucket lists the rows cell after cell, and leaves in next where each cell ends.
func (s *sortSpace) bucket(p *Problem, y []float64) {
	s.rows, s.next = resize(s.rows, len(y)), resize(s.next, p.cells())
	clear(s.next)
	for _, cell := range p.CellOf {
		s.next[cell]++
	}
	total := int32(0)
	for cell, count := range s.next {
		s.next[cell], total = total, total+count
	}
	for row, cell := range p.CellOf {
		s.rows[s.next[cell]] = kink{at: y[row], index: row}
		s.next[cell]++
	}
}

func (o *points) cellOf(point int) int {
	if o.Cell == nil {
		return point
	}
	return int(o.Cell[point])
}

func (o *points) ofRow(row int) int {
	if o.OfRow == nil {
		return row
	}
	return int(o.OfRow[row])
}

// span returns a cell's points, from to to-1.
func (o *points) span(cell int) (from, to int) {
	if o.First == nil {
		return cell, cell + 1
	}
	return int(o.First[cell]), int(o.First[cell+1])
}

// search returns the first of the points from to to-1 whose value is at least y, or to.
func (o *points) search(from, to int, y float64) int {
	for size := to - from; size > 0; size >>= 1 {
		from += (size - size>>1) & -int(isNegative(o.Y[from+size>>1]-y+0)) // adding zero turns a negative zero positive
	}
	return from
}
