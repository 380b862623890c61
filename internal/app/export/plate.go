package export

import (
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/app/figure"
)

// panelWidth, in CSS pixels, makes two panels as wide as the text of a page.
const panelWidth = 336

// FigureOptions are an author's choices. The zero value gives every panel in colour, two to a row.
type FigureOptions struct {
	// Panels are keyed by their figure's id. A label is the panel's title.
	Panels Choices
	// XLabel and YLabel replace the axes' labels in every panel.
	XLabel, YLabel string
	// Untitled leaves the titles out, for a figure that has a caption instead.
	Untitled  bool
	Greyscale bool
	Columns   int
}

// FigureItems lists the panels that can be chosen.
func FigureItems(figures []analysis.Figure) []Item {
	items := make([]Item, len(figures))
	for i, fig := range figures {
		items[i] = Item{fig.ID, fig.Title}
	}
	return items
}

func (o FigureOptions) apply(figures []analysis.Figure) []analysis.Figure {
	var chosen []analysis.Figure
	replace := func(text *string, own string) {
		if own != "" {
			*text = own
		}
	}
	for _, fig := range figures {
		if choice := o.Panels[fig.ID]; !choice.Omit {
			replace(&fig.Title, choice.Label)
			replace(&fig.X.Label, o.XLabel)
			replace(&fig.Y.Label, o.YLabel)
			if o.Untitled {
				fig.Title = ""
			}
			chosen = append(chosen, fig)
		}
	}
	return chosen
}

// Plate sets the chosen panels in rows, as one picture on white. With none chosen it has no marks.
func Plate(figures []analysis.Figure, options FigureOptions) figure.Scene {
	figures = options.apply(figures)
	style := figure.Style{}
	if options.Greyscale {
		style.Theme = figure.Greyscale
	}
	switch len(figures) {
	case 0:
		return figure.Scene{}
	case 1:
		return figure.Layout(figures[0], style)
	}
	if options.Columns <= 0 {
		options.Columns = 2
	}
	columns := min(options.Columns, len(figures))
	plate := figure.Scene{Width: max(float64(columns*panelWidth), figure.UsualWidth), Marks: make([]figure.Mark, 1)}
	var corner figure.Point
	var titles, descriptions []string
	for _, fig := range figures {
		if style.Width = plate.Width / float64(columns); fig.Wide {
			style.Width = plate.Width
		}
		if corner.X+style.Width > plate.Width {
			corner = figure.Point{Y: plate.Height}
		}
		panel := figure.Layout(fig, style)
		plate.Marks[0].Colour = panel.Marks[0].Colour // one sheet of paper lies under all panels
		plate.Marks = append(plate.Marks, figure.Moved(panel.Marks[1:], corner)...)
		plate.Height, corner.X = max(plate.Height, corner.Y+panel.Height), corner.X+panel.Width
		titles, descriptions = append(titles, panel.Title), append(descriptions, panel.Description)
	}
	plate.Marks[0].Points = figure.Box{Right: plate.Width, Bottom: plate.Height}.Corners()
	plate.Description = strings.Join(descriptions, " ")
	if !options.Untitled {
		plate.Title = strings.Join(titles, "; ")
	}
	return plate
}
