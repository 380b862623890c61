package figure

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/app/figure/specimen"
)

var nan = math.NaN()

func TestTicksAreRoundAndWrittenAlike(t *testing.T) {
	for _, c := range []struct {
		span  Interval
		whole bool
		want  string
	}{
		{Interval{0, 1}, false, "0.0 0.2 0.4 0.6 0.8 1.0"},
		{Interval{-0.13, 0.11}, false, "−0.10 −0.05 0.00 0.05 0.10"},
		{Interval{0.9, 3.1}, true, "1 2 3"},
		{Interval{1968, 1993}, true, "1970 1975 1980 1985 1990"},
		{Interval{-1, 52000}, false, "0 10,000 20,000 30,000 40,000 50,000"},
		{Interval{-3e-6, 7e-6}, false, "−2e−6 0 2e−6 4e−6 6e−6"},
		{Interval{0, 2.2e12}, false, "0 5e11 1.0e12 1.5e12 2.0e12"},
		{Interval{1000.0001, 1000.0005}, false, "1000.0001 1000.0002 1000.0003 1000.0004 1000.0005"},
	} {
		var labels []string
		for _, tick := range numberTicks(c.span, 5, c.whole) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v: got %s, want %s", c.span, got, c.want)
		}
	}
}

func TestTicksOfAnyIntervalAreFewAndDistinct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		low := random.NormFloat64() * math.Pow10(random.IntN(560)-280)
		span := Interval{low, low + math.Abs(low)*math.Pow(10, 13*random.Float64()-10.9)}
		ticks := numberTicks(span, 1+9*random.Float64(), false)
		if len(ticks) < 2 || len(ticks) > 20 {
			t.Fatalf("%v has %d ticks", span, len(ticks))
		}
		for i, tick := range ticks {
			if share := span.share(tick.at); share < -1e-3 || share > 1+1e-3 || i > 0 && tick.label == ticks[i-1].label {
				t.Fatalf("%v has the ticks %v", span, ticks)
			}
		}
	}
}

// painted returns the marks of one kind in the accent colour that start inside the plot, and so not in the legend.
func painted(scene Scene, kind Kind) []Mark {
	return slices.DeleteFunc(slices.Clone(scene.Marks), func(m Mark) bool {
		return m.Kind != kind || Hex(m.Colour) != Hex(Light.colour(0)) || !scene.Plot.grown(1).Contains(m.Points[0])
	})
}

func oneSeries(shape analysis.Shape, x, y analysis.Numbers) analysis.Figure {
	return analysis.Figure{Series: []analysis.Series{{Shape: shape, X: x, Y: y}}}
}

func TestMissingValuesLeaveGaps(t *testing.T) {
	scene := Layout(oneSeries(analysis.Line, analysis.Numbers{1, 2, 3, 4, 5, 6, 7}, analysis.Numbers{1, 2, nan, 4, nan, 2, 3}), Style{})
	lines, dots := painted(scene, Stroke), painted(scene, Dots)
	if len(lines) != 2 || !slices.Equal(lines[1].Points, []Point{scene.Place(6, 2), scene.Place(7, 3)}) {
		t.Errorf("the lines are %v", lines)
	}
	if len(dots) != 1 || !slices.Equal(dots[0].Points, []Point{scene.Place(4, 4)}) {
		t.Errorf("the value between two gaps is drawn as %v", dots)
	}
}

func TestStepsHoldTheirValueUntilTheNextX(t *testing.T) {
	scene := Layout(oneSeries(analysis.Step, analysis.Numbers{0, 1, 3}, analysis.Numbers{5, 7, nan}), Style{})
	want := []Point{scene.Place(0, 5), scene.Place(1, 5), scene.Place(1, 7), scene.Place(3, 7)}
	if got := painted(scene, Stroke)[0].Points; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestABarIsNeverTooThinToSee(t *testing.T) {
	bars := analysis.Series{Shape: analysis.Bars, X: []float64{1, 1.01}, Y: []float64{1, 2}}
	scene := Layout(analysis.Figure{Series: []analysis.Series{bars}, Rules: []analysis.Rule{{Vertical: true, At: 300}}}, Style{})
	seen := 0
	for _, mark := range scene.Marks[1:] {
		if mark.Kind != Area {
			continue
		}
		byX := func(a, b Point) int { return cmp.Compare(a.X, b.X) }
		if slices.MaxFunc(mark.Points, byX).X-slices.MinFunc(mark.Points, byX).X > 0.99 {
			seen++
		}
	}
	if seen != 2 {
		t.Errorf("%d of 2 bars are a pixel wide", seen)
	}
}

func TestLargerValuesAreHigherAndFurtherRight(t *testing.T) {
	fig := analysis.Figure{X: analysis.Axis{Range: &[2]float64{0, 10}}, Y: analysis.Axis{Range: &[2]float64{-1, 1}}}
	s := Layout(fig, Style{})
	if s.Place(0, -1) != (Point{s.Plot.Left, s.Plot.Bottom}) || s.Place(10, 1) != (Point{s.Plot.Right, s.Plot.Top}) {
		t.Errorf("the corners of %v are at %v and %v", s.Plot, s.Place(0, -1), s.Place(10, 1))
	}
}

func TestZoomedDataStayInsideThePlot(t *testing.T) {
	scene := Layout(specimen.Path(), Style{Window: &Window{Interval{0.42, 0.63}, Interval{0.2, 0.3}}})
	marks := append(painted(scene, Area), painted(scene, Stroke)...)
	if len(marks) != 3 {
		t.Fatalf("two bands and a line make %d marks", len(marks))
	}
	for _, m := range marks {
		if i := slices.IndexFunc(m.Points, func(p Point) bool { return !scene.Plot.grown(0.51).Contains(p) }); i >= 0 {
			t.Errorf("%v is outside %v", m.Points[i], scene.Plot)
		}
	}
}

func TestALongLineIsThinnedButKeepsItsSpike(t *testing.T) {
	fig := specimen.TimeSeries(200_000)
	fig.Series[1].Y[777] = 90
	scene := Layout(fig, Style{})
	line := painted(scene, Stroke)[0].Points
	if len(line) > 6000 || !slices.Contains(line, scene.Place(778, 90)) {
		t.Errorf("the line has %d points, or has lost its spike", len(line))
	}
}

func TestGreyscaleTellsSeriesApartWithoutColour(t *testing.T) {
	var patterns [][]float64
	for _, m := range Layout(specimen.Scatter(), Style{Theme: Greyscale}).Marks {
		if m.Colour.R != m.Colour.G || m.Colour.G != m.Colour.B {
			t.Fatalf("a mark is %s", Hex(m.Colour))
		}
		if m.Kind == Stroke && m.Size > 1 && !slices.ContainsFunc(patterns, func(p []float64) bool { return slices.Equal(p, m.Dash) }) {
			patterns = append(patterns, m.Dash)
		}
	}
	if len(patterns) != 3 {
		t.Errorf("three lines have the dashes %v", patterns)
	}
}

func TestPiecesFollowTheDashesRoundCorners(t *testing.T) {
	got := Mark{Points: []Point{{0, 0}, {12, 0}, {12, 9}}, Dash: []float64{6, 4}}.Pieces()
	want := [][]Point{{{0, 0}, {6, 0}}, {{10, 0}, {12, 0}, {12, 4}}, {{12, 8}, {12, 9}}}
	same := func(a, b []Point) bool {
		return slices.EqualFunc(a, b, func(p, q Point) bool { return p.Distance(q) < 1e-9 })
	}
	if !slices.EqualFunc(got, want, same) {
		t.Errorf("got %v", got)
	}
}

// svgText parses an SVG strictly, and returns the text in it.
func svgText(t *testing.T, svg string) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, svg)
		}
		switch token := token.(type) {
		case xml.CharData:
			texts = append(texts, string(token))
		case xml.StartElement:
			if !slices.Contains(strings.Fields("svg title desc polygon polyline g circle text"), token.Name.Local) ||
				slices.ContainsFunc(token.Attr, func(a xml.Attr) bool { return a.Name.Local == "style" }) {
				t.Fatalf("unexpected %v", token)
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const name = `</text><b>"a" & b`
	fig := specimen.Path()
	fig.Title, fig.Description, fig.X.Label, fig.Y.Label, fig.Series[0].Label = name+"\x00", name+"\uffff", name, name, name
	fig.X.Categories = []string{name}
	texts := svgText(t, SVG(fig, Style{}))
	if found := len(slices.DeleteFunc(texts, func(text string) bool { return text != name })); found != 7 {
		t.Errorf("the name is text in %d places of 7", found)
	}
}

func awkwardFigure(random *rand.Rand) analysis.Figure {
	pool := []float64{0, 0, 1, 1, 1 + 1e-15, -3, 0.25, 5e-324, 1e-300, 1e17, math.MaxFloat64, -math.MaxFloat64, nan, math.Inf(1), math.Inf(-1)}
	number := func() float64 { return pool[random.IntN(len(pool))] }
	numbers := func() (values analysis.Numbers) {
		for range random.IntN(5) {
			values = append(values, number())
		}
		return values
	}
	text := func() string {
		return strings.Repeat([]string{"", " ", "W", "wage ", "工資", "\xff"}[random.IntN(6)], random.IntN(60))
	}
	shape := func() analysis.Shape {
		return []analysis.Shape{"", analysis.Line, analysis.Step, analysis.Points, analysis.Bars, analysis.Stems}[random.IntN(6)]
	}
	axis := func() analysis.Axis {
		return []analysis.Axis{{}, {Label: text()}, {Range: &[2]float64{number(), number()}}, {Categories: []string{text(), text(), text()}}}[random.IntN(4)]
	}
	fig := analysis.Figure{Title: text(), X: axis(), Y: axis()}
	for range random.IntN(3) {
		colour := analysis.Colour(random.IntN(30) - 2)
		fig.Series = append(fig.Series, analysis.Series{Label: text(), Shape: shape(), Colour: colour, X: numbers(), Y: numbers()})
		fig.Bands = append(fig.Bands, analysis.Band{Label: text(), Shape: shape(), X: numbers(), Lower: numbers(), Upper: numbers()})
		fig.Rules = append(fig.Rules, analysis.Rule{Label: text(), Vertical: random.IntN(2) == 0, At: number()})
		fig.Spans = append(fig.Spans, analysis.Span{Label: text(), From: number(), To: number()})
	}
	return fig
}

func TestAnyFigureStaysOnItsPaper(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 800 {
		fig := awkwardFigure(random)
		scene := Layout(fig, Style{Theme: Theme(random.IntN(3)), Width: float64(random.IntN(900))})
		svgText(t, scene.SVG())
		Grids(fig)
		marks := slices.Concat(scene.Marks, scene.Callout(scene.ReadAt(scene.Stops()[0])), scene.Callout(scene.Read(Point{scene.Plot.Right, scene.Plot.Top})))
		paper := Box{Right: scene.Width, Bottom: scene.Height}.grown(1)
		for _, m := range marks {
			points := m.Points
			if m.Kind == Label {
				sin, cos := math.Sincos(m.Angle * math.Pi / 180)
				for _, share := range [...]float64{-float64(m.Anchor) / 2, 1 - float64(m.Anchor)/2} {
					length := share * textWidth(m.Text, m.Size)
					points = append(points, Point{m.Points[0].X + length*cos, m.Points[0].Y + length*sin})
				}
			}
			if slices.ContainsFunc(points, func(p Point) bool { return !paper.Contains(p) }) {
				t.Fatalf("%+v leaves %v in %+v", m, paper, fig)
			}
		}
	}
}

func BenchmarkScatterSVG(b *testing.B) {
	fig := specimen.Scatter()
	for b.Loop() {
		SVG(fig, Style{})
	}
}
