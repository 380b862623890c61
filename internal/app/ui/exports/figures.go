package exports

import (
	"context"
	"fmt"
	"strconv"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/export"
	"tauscope/internal/app/figure"
	"tauscope/internal/app/ui/save"
)

// perRow are the choices of panels in a row. The first is the usual one.
var perRow = []string{"2", "1", "3", "4"}

type figuresTab struct {
	*figureChoices

	// The plate is laid out again only when its result or its options have changed.
	result *analysis.Result
	asked  string
	plate  figure.Scene
	svg    string
}

func (t *figuresTab) update(result *analysis.Result) {
	t.options.Columns, _ = strconv.Atoi(perRow[t.perRow])
	if asked := fmt.Sprintf("%#v", t.options); result != t.result || asked != t.asked {
		t.result, t.asked, t.plate = result, asked, export.Plate(result.Figures, t.options)
		t.svg = t.plate.SVG()
	}
}

func (t *figuresTab) title() string { return export.Heading(t.result.Analysis) }

func (p *Panel) renderFigures(result *analysis.Result) []app.UI {
	if len(result.Figures) == 0 {
		return []app.UI{help("This result has no figures.")}
	}
	t := &p.figures
	t.figureChoices = held(&p.Choices.figures, p.ID)
	t.update(result)
	empty := len(t.plate.Marks) == 0
	width, height := export.Pixels(&t.plate)
	size := fmt.Sprintf("%.1f by %.1f inches. The PNG has %d by %d pixels, at %d to the inch.",
		t.plate.Width/figure.PixelsPerInch, t.plate.Height/figure.PixelsPerInch, width, height, export.PrintResolution)
	return []app.UI{
		app.Div().Class("fields").Body(
			textField("Horizontal label", &t.options.XLabel), textField("Vertical label", &t.options.YLabel), menu("Panels in a row", perRow, &t.perRow),
		),
		app.Div().Class("row").Body(checkbox("Greyscale", &t.options.Greyscale), checkbox("No titles", &t.options.Untitled)),
		chooser("Choose and title panels", export.FigureItems(result.Figures), &t.options.Panels),
		app.Div().Class("row").Body(
			button("Download SVG", func(app.Context, app.Event) { save.SVG(t.title(), &t.plate) }).Class("primary").Disabled(empty),
			button("Download PNG", func(ctx app.Context, _ app.Event) {
				title, plate := t.title(), t.plate
				p.attempt(ctx, "", func(ctx context.Context) error { return save.PNG(ctx, title, &plate) })
			}).Disabled(empty),
		),
		app.If(empty, help("Choose at least one panel.")).Else(help(size), preview("Preview", app.Raw(t.svg))),
	}
}
