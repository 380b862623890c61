package analysis

import (
	"encoding/json"
	"math"
	"strconv"
)

// A Figure is one panel, as data. Spans are drawn first, then bands, rules and series, each in order.
type Figure struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Description says in a sentence or two what the figure shows, for readers who cannot see it.
	Description string   `json:"description"`
	X           Axis     `json:"x"`
	Y           Axis     `json:"y"`
	Series      []Series `json:"series,omitempty"`
	Bands       []Band   `json:"bands,omitempty"`
	Rules       []Rule   `json:"rules,omitempty"`
	Spans       []Span   `json:"spans,omitempty"`
	// Wide asks for a whole row of the gallery, as a long time series needs.
	Wide bool `json:"wide,omitempty"`
}

// An Axis covers everything drawn, unless Range fixes its ends.
type Axis struct {
	Label string      `json:"label"`
	Range *[2]float64 `json:"range,omitempty"`
	// Categories, if any, are the names of the positions 0, 1, 2, ...
	Categories []string `json:"categories,omitempty"`
}

// A Shape is the way a series or a band is drawn.
type Shape string

// The shapes.
const (
	// Line joins the points; for a band, it fills between two lines.
	Line Shape = "line"
	// Step holds each value until the next x.
	Step Shape = "step"
	// Points draws dots; for a band, a vertical whisker at each x.
	Points Shape = "points"
	// Bars are centred on evenly spaced x, rise from zero and touch each other, as in a histogram.
	Bars Shape = "bars"
	// Stems are thin lines from zero with a dot on top, as in a correlogram.
	Stems Shape = "stems"
)

// A Colour is a place in a colour-blind safe palette: 0 is the accent, 1 its contrast, and so on.
type Colour int

// Grey is the colour of context, such as the raw data behind a fit.
const Grey Colour = -1

// A Series is a set of points. One without a label has no entry in the legend.
type Series struct {
	Label  string  `json:"label,omitempty"`
	Shape  Shape   `json:"shape"`
	Colour Colour  `json:"colour"`
	Dashed bool    `json:"dashed,omitempty"`
	X      Numbers `json:"x"`
	Y      Numbers `json:"y"`
}

// A Band is an interval at each x.
type Band struct {
	Label  string `json:"label,omitempty"`
	Shape  Shape  `json:"shape"`
	Colour Colour `json:"colour"`
	// Faint marks the outer of two bands.
	Faint bool    `json:"faint,omitempty"`
	X     Numbers `json:"x"`
	Lower Numbers `json:"lower"`
	Upper Numbers `json:"upper"`
}

// A Rule is a reference line across the panel.
type Rule struct {
	Label    string  `json:"label,omitempty"`
	Vertical bool    `json:"vertical,omitempty"`
	At       float64 `json:"at"`
	Colour   Colour  `json:"colour"`
	Dashed   bool    `json:"dashed,omitempty"`
}

// A Span marks a stretch of the x axis, such as where a band excludes zero. Spans with one label share a legend entry.
type Span struct {
	Label string  `json:"label,omitempty"`
	From  float64 `json:"from"`
	To    float64 `json:"to"`
}

// Numbers is a list in which NaN stands for a value that does not exist: null in JSON, a gap in a figure.
type Numbers []float64

// MarshalJSON writes null for each value that is not finite.
func (n Numbers) MarshalJSON() ([]byte, error) {
	data := append(make([]byte, 0, 2+20*len(n)), '[')
	for i, x := range n {
		if i > 0 {
			data = append(data, ',')
		}
		if math.IsNaN(x) || math.IsInf(x, 0) {
			data = append(data, "null"...)
		} else {
			data = strconv.AppendFloat(data, x, 'g', -1, 64)
		}
	}
	return append(data, ']'), nil
}

// UnmarshalJSON reads null as NaN.
func (n *Numbers) UnmarshalJSON(data []byte) error {
	var values []*float64
	if err := json.Unmarshal(data, &values); err != nil {
		return err
	}
	*n = make(Numbers, len(values))
	for i, x := range values {
		(*n)[i] = math.NaN()
		if x != nil {
			(*n)[i] = *x
		}
	}
	return nil
}
