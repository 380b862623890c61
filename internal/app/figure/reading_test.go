package figure

import (
	"slices"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/app/figure/specimen"
)

func TestReadings(t *testing.T) {
	lines, dot := specimen.Scatter(), specimen.Scatter()
	lines.Series = lines.Series[1:]
	dot.Series = []analysis.Series{{Label: "Households", Shape: analysis.Points, X: analysis.Numbers{9, 1, 5}, Y: analysis.Numbers{1, 2, 3}}}
	for name, c := range map[string]struct {
		fig  analysis.Figure
		x, y float64
		want string
	}{
		"a path is read at its nearest quantile": {specimen.Path(), 0.52, 0,
			"Quantile = 0.5. Estimate: 0.25. 95% uniform band: 0.05 to 0.45. 95% pointwise: 0.15 to 0.35. Least squares: 0.4000."},
		"steps are read from the left, both at once": {specimen.Steps(), 8.9, 0.5,
			"weeks = 8.9. Treated: 0.6321. Control: 0.4353. Treated, band: 0.5721 to 0.6921. Band excludes zero."},
		"straight lines are read anywhere": {lines, 10000, 9000, "income = 10000. τ = 0.1: 3720. τ = 0.5: 5000. τ = 0.9: 6280."},
		"a scatter gives the dot at hand":  {dot, 5, 2.99, "income = 5. Households: 5, 3."},
		"a category is named":              {specimen.Coefficients(), 0.8, 0, "education. Estimate: -2.000e-05. 95% interval: -3.500e-05 to -5.000e-06."},
		"a gap has no value":               {specimen.Coefficients(), 3, 0, "a<b & c."},
	} {
		scene := Layout(c.fig, Style{})
		if got := scene.Read(scene.Place(c.x, c.y)).String(); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestLayersWithOneXShareAGrid(t *testing.T) {
	var names [][]string
	for _, grid := range slices.Concat(Grids(specimen.Steps()), Grids(specimen.Scatter())) {
		var columns []string
		for _, column := range grid.Columns {
			columns = append(columns, column.Name)
		}
		names = append(names, columns)
	}
	want := [][]string{
		{"weeks", "Treated", "Control", "Treated, band, lower", "Treated, band, upper"},
		{"income", "Households: food"}, {"income", "τ = 0.1", "τ = 0.5", "τ = 0.9"},
	}
	if !slices.EqualFunc(names, want, slices.Equal) {
		t.Errorf("got %q", names)
	}
}
