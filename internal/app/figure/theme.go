package figure

import (
	"image/color"

	"tauscope/core/analysis"
)

// A Theme is a set of colours.
type Theme int

// The themes. Greyscale tells series apart by dashes and the shapes of dots as well as by shade.
const (
	Light Theme = iota
	Dark
	Greyscale
)

type palette struct {
	paper, ink, muted, grid, context, highlight color.NRGBA
	series                                      []color.NRGBA
}

// The series' colours are those of Okabe and Ito (2008), which stay apart under the common kinds of colour blindness.
// Their yellow is left out on white, and the dark theme lightens the darker ones.
var palettes = [...]palette{
	Light: {
		paper: rgb(0xffffff), ink: rgb(0x1b1f24), muted: rgb(0x505862), grid: rgb(0xe9ecef), context: rgb(0x6e7781), highlight: rgb(0xe69f00),
		series: []color.NRGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9), rgb(0x1b1f24)},
	},
	Dark: {
		paper: rgb(0x191d24), ink: rgb(0xe8ebef), muted: rgb(0xaab2bd), grid: rgb(0x2a3039), context: rgb(0x939ca8), highlight: rgb(0xe6b84a),
		series: []color.NRGBA{rgb(0x56b4e9), rgb(0xf5853a), rgb(0x2fc79b), rgb(0xe096bf), rgb(0xf0e442), rgb(0x5f82f0), rgb(0xe8ebef)},
	},
	Greyscale: {
		paper: rgb(0xffffff), ink: rgb(0x000000), muted: rgb(0x333333), grid: rgb(0xebebeb), context: rgb(0x8c8c8c), highlight: rgb(0x777777),
		series: []color.NRGBA{rgb(0x000000), rgb(0x4d4d4d), rgb(0x262626), rgb(0x666666)},
	},
}

var (
	dashed = []float64{6, 4}
	// dashes tell apart series that share a colour. None can be taken for dashed.
	dashes = [][]float64{nil, {11, 3}, {1.5, 2.5}, {9, 3, 1.5, 3}, {3, 2}, {9, 2.5, 1.5, 2.5, 1.5, 2.5}, {18, 3, 5, 3}}
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

func faded(colour color.NRGBA, opacity float64) color.NRGBA {
	colour.A = uint8(float64(colour.A)*opacity + 0.5)
	return colour
}

func (t Theme) palette() *palette { return &palettes[t] }

func (t Theme) colour(c analysis.Colour) color.NRGBA {
	p := t.palette()
	if c < 0 {
		return p.context
	}
	return p.series[int(c)%len(p.series)]
}

// variant counts how often the theme has run out of colours before c.
func (t Theme) variant(c analysis.Colour) int {
	if t == Greyscale {
		return max(int(c), 0)
	}
	return max(int(c), 0) / len(t.palette().series)
}

func (t Theme) dash(c analysis.Colour, isDashed bool) []float64 {
	if isDashed {
		return dashed
	}
	return dashes[t.variant(c)%len(dashes)]
}
