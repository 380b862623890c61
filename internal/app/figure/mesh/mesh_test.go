package mesh

import (
	"math"
	"testing"

	"tauscope/internal/app/figure"
)

// ink integrates the cover over the triangles.
func (m *Mesh) ink() (total float64) {
	for i := 0; i < len(m.Indices); i += 3 {
		a, b, c := m.Vertices[m.Indices[i]], m.Vertices[m.Indices[i+1]], m.Vertices[m.Indices[i+2]]
		total += math.Abs((b.X-a.X)*(c.Y-a.Y)-(c.X-a.X)*(b.Y-a.Y)) / 2 * (a.Cover + b.Cover + c.Cover) / 3
	}
	return total
}

func points(coordinates ...float64) (list []figure.Point) {
	for i := 0; i < len(coordinates); i += 2 {
		list = append(list, figure.Point{X: coordinates[i], Y: coordinates[i+1]})
	}
	return list
}

func TestAMeshHoldsAsMuchInkAsItsShape(t *testing.T) {
	for name, c := range map[string]struct {
		add  func(*Mesh)
		want float64
	}{
		"slanted line":  {func(m *Mesh) { m.Line(points(0, 0, 30, 40, 30, 40, 60, 80), 2) }, 200},
		"hairline":      {func(m *Mesh) { m.Line(points(0, 0, 100, 0), 0.5) }, 50},
		"square corner": {func(m *Mesh) { m.Line(points(0, 0, 10, 0, 10, 10), 4) }, 4 * 22},
		"band of steps": {func(m *Mesh) { m.Area(points(0, 0, 10, 0, 10, 5, 20, 5, 20, 25, 10, 25, 10, 10, 0, 10)) }, 300},
		"concave area":  {func(m *Mesh) { m.Area(points(0, 0, 30, 0, 30, 10, 10, 10, 10, 20, 30, 20, 30, 30, 0, 30)) }, 700},
		"slanted band":  {func(m *Mesh) { m.Area(points(0, 0, 10, 20, 10, 40, 0, 10)) }, 150},
	} {
		var m Mesh
		if c.add(&m); math.Abs(m.ink()-c.want) > 1e-9 {
			t.Errorf("%s: %v, want %v", name, m.ink(), c.want)
		}
	}
}
