package figure

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"tauscope/core/analysis"
)

// SVG draws a figure as an SVG document, which can also stand inside an HTML page.
func SVG(fig analysis.Figure, style Style) string {
	scene := Layout(fig, style)
	return scene.SVG()
}

// SVG writes the scene's marks. It uses presentation attributes only, which a Content-Security-Policy allows, and no
// ids, which would clash between the figures of one page.
func (s *Scene) SVG() string {
	var w svgWriter
	w.open("svg")
	w.text("xmlns", "http://www.w3.org/2000/svg")
	w.number("width", s.Width)
	w.number("height", s.Height)
	w.text("viewBox", "0 0 "+decimal(s.Width)+" "+decimal(s.Height))
	w.text("font-family", FontFamily)
	w.text("stroke-linejoin", "round")
	w.text("role", "img")
	w.WriteString(">\n")
	if s.Title != "" {
		w.WriteString("<title>" + escaper.Replace(s.Title) + "</title>\n")
	}
	if s.Description != "" {
		w.WriteString("<desc>" + escaper.Replace(s.Description) + "</desc>\n")
	}
	for _, mark := range s.Marks {
		switch mark.Kind {
		case Area:
			w.area(mark)
		case Stroke:
			w.stroke(mark)
		case Dots:
			w.dots(mark)
		case Label:
			w.label(mark)
		}
	}
	w.WriteString("</svg>\n")
	return w.String()
}

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

// decimal writes x to a hundredth, which in pixels is finer than any printer. Going through an integer is several
// times as fast as formatting a float, and a scatter has thousands.
func decimal(x float64) string {
	hundredths, sign := int64(math.Round(100*x)), ""
	if hundredths < 0 {
		hundredths, sign = -hundredths, "-"
	}
	fraction := strings.TrimRight(string([]byte{'.', byte('0' + hundredths/10%10), byte('0' + hundredths%10)}), ".0")
	return sign + strconv.FormatInt(hundredths/100, 10) + fraction
}

// Hex writes a colour, without its opacity, as CSS and SVG do.
func Hex(c color.NRGBA) string {
	return "#" + strconv.FormatInt(1<<24|int64(c.R)<<16|int64(c.G)<<8|int64(c.B), 16)[1:]
}

type svgWriter struct{ strings.Builder }

func (w *svgWriter) open(element string) { w.WriteString("<" + element) }

func (w *svgWriter) text(attribute, value string) {
	w.WriteString(" " + attribute + `="` + value + `"`)
}

func (w *svgWriter) number(attribute string, x float64) { w.text(attribute, decimal(x)) }

func (w *svgWriter) paint(attribute string, c color.NRGBA) {
	w.text(attribute, Hex(c))
	if c.A < 0xff {
		w.number(attribute+"-opacity", float64(c.A)/0xff)
	}
}

func (w *svgWriter) points(points []Point) {
	pairs := make([]string, len(points))
	for i, p := range points {
		pairs[i] = decimal(p.X) + "," + decimal(p.Y)
	}
	w.text("points", strings.Join(pairs, " "))
	w.WriteString("/>\n")
}

func (w *svgWriter) area(m Mark) {
	w.open("polygon")
	w.paint("fill", m.Colour)
	w.points(m.Points)
}

func (w *svgWriter) stroke(m Mark) {
	w.open("polyline")
	w.text("fill", "none")
	w.paint("stroke", m.Colour)
	w.number("stroke-width", m.Size)
	if len(m.Dash) > 0 {
		lengths := make([]string, len(m.Dash))
		for i, length := range m.Dash {
			lengths[i] = decimal(length)
		}
		w.text("stroke-dasharray", strings.Join(lengths, " "))
	}
	w.points(m.Points)
}

func (w *svgWriter) dots(m Mark) {
	w.open("g")
	w.paint("fill", m.Colour)
	w.WriteString(">")
	for _, p := range m.Points {
		w.open("circle")
		w.number("cx", p.X)
		w.number("cy", p.Y)
		w.number("r", m.Size)
		w.WriteString("/>")
	}
	w.WriteString("</g>\n")
}

func (w *svgWriter) label(m Mark) {
	at := m.Points[0]
	w.open("text")
	w.number("x", at.X)
	w.number("y", at.Y)
	w.number("font-size", m.Size)
	w.paint("fill", m.Colour)
	if m.Anchor != Start {
		w.text("text-anchor", [...]string{Middle: "middle", End: "end"}[m.Anchor])
	}
	if m.Bold {
		w.text("font-weight", "bold")
	}
	if m.Angle != 0 {
		w.text("transform", "rotate("+decimal(m.Angle)+" "+decimal(at.X)+" "+decimal(at.Y)+")")
	}
	w.WriteString(">" + escaper.Replace(m.Text) + "</text>\n")
}
