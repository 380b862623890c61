// Package mesh cuts lines and areas into triangles whose edges fade over one pixel, which a graphics card paints
// smoothly in one pass.
//
// Ebiten's package vector smooths by painting each path several times through a stencil. Where WebGL is emulated, as on
// virtual desktops, that takes about thirty times as long.
package mesh

import (
	"cmp"
	"slices"

	"tauscope/internal/app/figure"
)

// A Vertex is a corner of triangles, in the screen's pixels. Cover is the share of the mark's colour there.
type Vertex struct {
	figure.Point
	Cover float64
}

// A Mesh is a list of triangles: each three indices name one.
type Mesh struct {
	Vertices []Vertex
	Indices  []uint32
}

// Reset empties the mesh, and keeps its memory.
func (m *Mesh) Reset() { m.Vertices, m.Indices = m.Vertices[:0], m.Indices[:0] }

// A section is a cut across a ribbon: its middle, its width, and the direction of the cut as a unit vector.
type section struct {
	middle, across figure.Point
	width          float64
}

// ribbon fills between two sections. Each edge fades from half a pixel inside to half a pixel outside, and a ribbon
// thinner than a pixel is made paler instead.
func (m *Mesh) ribbon(from, to section) {
	first := uint32(len(m.Vertices))
	for _, s := range [...]section{from, to} {
		core, cover := max(s.width-1, 0)/2, min(s.width, 1)
		for _, v := range [...]struct{ offset, cover float64 }{{-core - 1, 0}, {-core, cover}, {core, cover}, {core + 1, 0}} {
			m.Vertices = append(m.Vertices, Vertex{figure.Point{X: s.middle.X + v.offset*s.across.X, Y: s.middle.Y + v.offset*s.across.Y}, v.cover})
		}
	}
	for i := first; i < first+3; i++ {
		m.Indices = append(m.Indices, i, i+1, i+4, i+1, i+5, i+4)
	}
}

// Line adds a line of the given width.
func (m *Mesh) Line(points []figure.Point, width float64) {
	for i := 1; i < len(points); i++ {
		from, to := points[i-1], points[i]
		length := from.Distance(to)
		if length == 0 {
			continue
		}
		along := figure.Point{X: (to.X - from.X) / length, Y: (to.Y - from.Y) / length}
		if i > 1 {
			// Reaching back, the further the sharper the turn, fills the notch on the outside of a corner.
			before := points[i-2]
			turn := ((from.X-before.X)*along.Y - (from.Y-before.Y)*along.X) / max(before.Distance(from), 1e-9)
			reach := max(turn, -turn) * width / 2
			from = figure.Point{X: from.X - reach*along.X, Y: from.Y - reach*along.Y}
		}
		across := figure.Point{X: -along.Y, Y: along.X}
		m.ribbon(section{from, across, width}, section{to, across, width})
	}
}

// Area adds a polygon, as the trapezoids between the verticals through its corners. Vertical edges stay hard.
func (m *Mesh) Area(polygon []figure.Point) {
	var cuts []float64
	for _, p := range polygon {
		cuts = append(cuts, p.X)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)

	// A crossing is an edge's heights at the two sides of a slab.
	type crossing struct{ left, right float64 }
	slabs := make([][]crossing, len(cuts))
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		height := func(x float64) float64 { return from.Y + (to.Y-from.Y)*(x-from.X)/(to.X-from.X) }
		for slab, _ := slices.BinarySearch(cuts, min(from.X, to.X)); cuts[slab] < max(from.X, to.X); slab++ {
			slabs[slab] = append(slabs[slab], crossing{height(cuts[slab]), height(cuts[slab+1])})
		}
	}
	upright := func(x, top, bottom float64) section {
		return section{figure.Point{X: x, Y: (top + bottom) / 2}, figure.Point{Y: 1}, max(bottom-top, top-bottom)}
	}
	for slab, edges := range slabs {
		slices.SortFunc(edges, func(a, b crossing) int { return cmp.Compare(a.left+a.right, b.left+b.right) })
		for i := 0; i+1 < len(edges); i += 2 {
			m.ribbon(upright(cuts[slab], edges[i].left, edges[i+1].left), upright(cuts[slab+1], edges[i].right, edges[i+1].right))
		}
	}
}
