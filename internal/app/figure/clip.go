package figure

import "math"

// grain is the width, in CSS pixels, below which detail cannot be seen even in print.
const grain = 1.0 / 3

// edges returns, for each side of the box, how far inside it a point lies.
func (b Box) edges() [4]func(Point) float64 {
	return [4]func(Point) float64{
		func(p Point) float64 { return p.X - b.Left }, func(p Point) float64 { return b.Right - p.X },
		func(p Point) float64 { return p.Y - b.Top }, func(p Point) float64 { return b.Bottom - p.Y },
	}
}

// clipArea returns the part of a polygon inside the box (Sutherland and Hodgman 1974).
func (b Box) clipArea(polygon []Point) []Point {
	for _, depth := range b.edges() {
		kept := make([]Point, 0, len(polygon)+2)
		for i, to := range polygon {
			from := polygon[(i+len(polygon)-1)%len(polygon)]
			before, after := depth(from), depth(to)
			if (before < 0) != (after < 0) {
				kept = append(kept, from.towards(to, before/(before-after)))
			}
			if after >= 0 {
				kept = append(kept, to)
			}
		}
		polygon = kept
	}
	return polygon
}

// clipLine returns the stretches of a line inside the box.
func (b Box) clipLine(line []Point) [][]Point {
	lines := [][]Point{line}
	for _, depth := range b.edges() {
		var kept [][]Point
		for _, line := range lines {
			kept = append(kept, insideEdge(line, depth)...)
		}
		lines = kept
	}
	return lines
}

func insideEdge(line []Point, depth func(Point) float64) (stretches [][]Point) {
	var stretch []Point
	for i, to := range line {
		from := line[max(i-1, 0)]
		before, after := depth(from), depth(to)
		if (before < 0) != (after < 0) {
			stretch = append(stretch, from.towards(to, before/(before-after)))
		}
		if after >= 0 {
			stretch = append(stretch, to)
		}
		if len(stretch) > 0 && (after < 0 || i == len(line)-1) {
			stretches, stretch = append(stretches, stretch), nil
		}
	}
	return stretches
}

// thin keeps, of consecutive points in one grain of x, the first, the highest, the lowest and the last. The line looks
// the same, and its size no longer grows with the data's.
func thin(line []Point) []Point {
	var kept []Point
	for start := 0; start < len(line); {
		end, top, bottom := start, start, start
		for ; end+1 < len(line) && math.Abs(line[end+1].X-line[start].X) < grain; end++ {
			if line[end+1].Y < line[top].Y {
				top = end + 1
			}
			if line[end+1].Y > line[bottom].Y {
				bottom = end + 1
			}
		}
		for _, i := range [...]int{start, min(top, bottom), max(top, bottom), end} {
			if len(kept) == 0 || kept[len(kept)-1] != line[i] {
				kept = append(kept, line[i])
			}
		}
		start = end + 1
	}
	return kept
}
