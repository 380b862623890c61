// Package gallery shows a result's figures, to be read, zoomed and saved.
//
// The component renders what surrounds each figure. The pictures change with every move of the pointer, so they are
// painted outside go-app's tree, by a surface: as SVG always, and on ebiten's canvas too once that has loaded.
package gallery

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/export"
	"tauscope/internal/app/figure"
	"tauscope/internal/app/figure/explore"
	"tauscope/internal/app/ui/save"
	"tauscope/internal/words"
)

const keyboardHelp = "Left and right arrows read the values, plus and minus zoom, Shift and an arrow moves, and 0 resets."

// firstFigures is how many are shown before the user asks for all: a factor's levels would bury the tables.
const firstFigures = 12

// A Gallery is a grid of figures. Newer versions of the same figures keep their zoom.
type Gallery struct {
	app.Compo
	Figures []analysis.Figure
	// Live gives this gallery the canvas. Each costs a runtime and a WebGL context, so a page has one at most.
	Live bool
	// Busy says that an analysis is running. The SVGs are shown meanwhile: where WebGL is emulated, painting each
	// partial result on the canvas would take the processor from the workers.
	Busy bool

	surface *surface
	// rows is how many rows of numbers are shown under each figure: none while its details are folded.
	rows    map[int]int
	all     bool
	failure string
}

func (g *Gallery) shown() []analysis.Figure {
	if g.all {
		return g.Figures
	}
	return g.Figures[:min(len(g.Figures), firstFigures)]
}

func (g *Gallery) toggleAll(ctx app.Context, _ app.Event) {
	g.all = !g.all
	ctx.Defer(func(ctx app.Context) {
		if g.OnUpdate(ctx); !g.all {
			ctx.JSSrc().Call("scrollIntoView", map[string]any{"block": "center"})
		}
	})
}

// OnMount starts painting.
func (g *Gallery) OnMount(ctx app.Context) {
	g.surface, g.rows = newSurface(g.JSValue()), map[int]int{}
	g.OnUpdate(ctx)
}

// OnUpdate paints the new figures.
func (g *Gallery) OnUpdate(app.Context) {
	if g.surface != nil {
		g.surface.show(g.shown(), g.Live, g.Busy)
	}
}

// OnDismount stops painting.
func (g *Gallery) OnDismount() {
	if g.surface != nil {
		g.surface.close()
		g.surface = nil
	}
}

// Render leaves the elements that the surface fills empty.
func (g *Gallery) Render() app.UI {
	more := "Show all " + words.Counted(len(g.Figures), "figure")
	if g.all {
		more = "Show only the first " + words.Count(firstFigures)
	}
	return app.Div().Class("gallery").Hidden(len(g.Figures) == 0).Body(
		app.Div().Class("gallery-grid").Body(app.Range(g.shown()).Slice(g.panel)),
		app.Div().Class("gallery-stage"),
		app.Button().Type("button").Class("button small gallery-more").Hidden(len(g.Figures) <= firstFigures).Text(more).OnClick(g.toggleAll),
		app.P().Class("help gallery-help").Body(
			app.Span().Class("with-mouse").Text("Point for values. Drag, or Ctrl and scroll, to zoom; Shift and drag to move; double-click to reset. "),
			app.Span().Class("with-touch").Text("Touch for values. Two fingers zoom and move. "),
			app.Span().Class("with-keys").Text(keyboardHelp),
		),
		app.Div().Class("visually-hidden gallery-voice").Aria("live", "polite"),
		app.If(g.failure != "", app.P().Class("notice error").Role("alert").Text(g.failure)),
	)
}

func (g *Gallery) panel(i int) app.UI {
	fig, class := g.Figures[i], "gallery-panel"
	if fig.Wide {
		class += " wide"
	}
	return app.Figure().Class(class).DataSet("figure", fig.ID).Body(
		app.Div().Class("gallery-plot").DataSet("index", i).TabIndex(0).Role("application").
			Aria("roledescription", "figure").Aria("label", fig.Title+". "+fig.Description).Aria("description", keyboardHelp).
			Body(app.Div().Class("gallery-picture"), app.Div().Class("gallery-overlay").Aria("hidden", true)),
		app.Div().Class("gallery-tools").Body(
			g.zoomButton(i, "Reset", "Reset the zoom", (*explore.Viewer).Reset).Class("when-zoomed"),
			g.zoomButton(i, "−", "Zoom out", (*explore.Viewer).ZoomOut).Class("when-zoomed"),
			g.zoomButton(i, "+", "Zoom in", (*explore.Viewer).ZoomIn),
			tool("SVG", "Save as SVG: "+fig.Title).OnClick(func(app.Context, app.Event) { save.SVG(g.Figures[i].Title, g.forPaper(i)) }),
			tool("PNG", "Save as PNG: "+fig.Title).OnClick(func(ctx app.Context, _ app.Event) { g.savePNG(ctx, i) }),
		),
		g.details(i),
	)
}

func tool(text, purpose string) app.HTMLButton {
	return app.Button().Type("button").Class("button quiet small").Title(purpose).Aria("label", purpose).Text(text)
}

// zoomButton is not a tab stop, since the plot's own keys do the same.
func (g *Gallery) zoomButton(i int, text, purpose string, act func(*explore.Viewer)) app.HTMLButton {
	return tool(text, purpose).TabIndex(-1).OnClick(func(app.Context, app.Event) {
		if p := g.surface.panel(i); p != nil {
			act(p.viewer)
			g.surface.repaint()
		}
	})
}

// forPaper lays a figure out as it is zoomed, but on white and at a paper's size.
func (g *Gallery) forPaper(i int) *figure.Scene {
	var style figure.Style
	if p := g.surface.panel(i); p != nil {
		style.Window = p.viewer.Window()
	}
	return new(figure.Layout(g.Figures[i], style))
}

func (g *Gallery) savePNG(ctx app.Context, i int) {
	title, scene := g.Figures[i].Title, g.forPaper(i)
	g.failure = ""
	go func() {
		if err := save.PNG(ctx, title, scene); err != nil {
			ctx.Dispatch(func(app.Context) { g.failure = "Nothing was saved: " + err.Error() + "." })
		}
	}()
}

func (g *Gallery) saveNumbers(i, grid int) {
	fig := g.Figures[i]
	save.Text(export.FileName(fig.Title, "csv"), export.CSVType, export.Grid(figure.Grids(fig)[grid]))
}
