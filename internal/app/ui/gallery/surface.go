package gallery

import (
	"math"
	"time"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/figure"
	"tauscope/internal/app/figure/explore"
	"tauscope/internal/app/figure/stage"
)

// budget is how long one frame may spend on panels that are out of sight. The rest wait for the next.
const budget = 8 * time.Millisecond

// A surface keeps a gallery's pictures in step with its viewers.
type surface struct {
	root   app.Value
	panels []*panel
	live   bool
	// printing has every panel painted at once, and light whatever the theme.
	printing bool
	canvas   canvas
	// pictures counts the scenes painted, to give each a number.
	pictures int

	subscriptions
	nextFrame app.Func
	request   app.Value
}

// A panel is one figure's element and what it now shows.
type panel struct {
	id      string
	element app.Value
	viewer  *explore.Viewer

	scene   *figure.Scene
	picture int
	overlay []figure.Mark
	// overlaySVG is what the overlay's element holds.
	overlaySVG string
}

func newSurface(root app.Value) *surface {
	s := &surface{root: root}
	s.canvas = canvas{root: root, changed: s.repaint}
	s.nextFrame = callback(func(app.Value) {
		s.request = nil
		s.paint()
	})
	s.observe("ResizeObserver", func() {
		// The canvas must not be seen out of place for even one frame.
		s.canvas.arrange(s.site())
		s.repaint()
	}, find(root, ".gallery-grid"))
	s.observe("MutationObserver", s.repaint, document().Get("documentElement"), map[string]any{"attributeFilter": []any{"data-theme"}})
	s.listen(darkScheme(), "change", func(app.Value) { s.repaint() })
	s.listen(document(), "scroll", func(app.Value) {
		if s.canvas.active() && s.canvas.arrange(s.site()) {
			s.repaint()
		}
	})
	for event, printing := range map[string]bool{"beforeprint": true, "afterprint": false} {
		s.listen(app.Window(), event, func(app.Value) {
			s.printing = printing
			s.paint()
		})
	}
	s.listenToReader()
	return s
}

func (s *surface) close() {
	s.canvas.want(false)
	if s.request != nil {
		app.Window().Call("cancelAnimationFrame", s.request)
	}
	s.end()
	s.nextFrame.Release()
}

func (s *surface) panel(i int) *panel {
	if s == nil || i < 0 || i >= len(s.panels) {
		return nil
	}
	return s.panels[i]
}

// show takes the figures that the component has just made elements for. A viewer follows its figure's id.
func (s *surface) show(figures []analysis.Figure, live, busy bool) {
	viewers := map[string]*explore.Viewer{}
	for _, p := range s.panels {
		viewers[p.id] = p.viewer
	}
	elements := s.root.Call("querySelectorAll", ".gallery-plot")
	s.panels = s.panels[:min(len(s.panels), len(figures))]
	for i, fig := range figures {
		if i == len(s.panels) {
			s.panels = append(s.panels, &panel{})
		}
		p := s.panels[i]
		if p.id, p.element, p.viewer = fig.ID, elements.Index(i), viewers[fig.ID]; p.viewer == nil {
			p.viewer = &explore.Viewer{}
		}
		delete(viewers, fig.ID)
		p.viewer.Show(fig)
	}
	s.live = live
	s.canvas.pause(busy)
	s.paint()
}

// repaint asks for one paint before the browser's next frame.
func (s *surface) repaint() {
	if s.request == nil {
		s.request = app.Window().Call("requestAnimationFrame", s.nextFrame)
	}
}

func (s *surface) paint() {
	site, theme, began := s.site(), pageTheme(), time.Now()
	if s.printing {
		theme = figure.Light
	}
	for i, p := range s.panels {
		width := math.Floor(site.Panels[i].Width())
		if width == 0 { // folded away; the observer says when that ends
			continue
		}
		p.viewer.Fit(width, theme)
		if !p.viewer.Current(p.scene) && !site.Sees(site.Panels[i]) && time.Since(began) > budget && !s.printing {
			s.repaint()
			continue
		}
		if scene := p.viewer.Scene(); scene != p.scene {
			s.pictures++
			p.scene, p.picture = scene, s.pictures
			find(p.element, ".gallery-picture").Set("innerHTML", scene.SVG())
			p.element.Get("parentElement").Call("toggleAttribute", "data-zoomed", p.viewer.Zoomed())
		}
		p.overlay = p.viewer.Overlay()
	}
	// The canvas's download waits for a finished result, which it would otherwise delay. A hidden gallery gives its
	// canvas up, because ebiten does not sleep while it has no size.
	if !s.live || !s.canvas.paused {
		s.canvas.want(s.live && site.Width > 0)
	}
	s.canvas.arrange(s.site())
	s.canvas.post(s.panels)
	for i, p := range s.panels {
		p.paintOverlay(s.canvas.shows(i))
	}
}

// paintOverlay shows the overlay as SVG, unless the canvas shows the panel.
func (p *panel) paintOverlay(onCanvas bool) {
	p.element.Call("toggleAttribute", "data-on-canvas", onCanvas)
	svg := ""
	if len(p.overlay) > 0 && !onCanvas {
		svg = (&figure.Scene{Width: p.scene.Width, Height: p.scene.Height, Marks: p.overlay}).SVG()
	}
	if svg != p.overlaySVG {
		p.overlaySVG = svg
		find(p.element, ".gallery-overlay").Set("innerHTML", svg)
	}
}

// site measures the gallery.
func (s *surface) site() stage.Site {
	whole := boxOf(s.root)
	site := stage.Site{
		Width: whole.Width(), Height: whole.Height(), Density: app.Window().Get("devicePixelRatio").Float(),
		Visible: figure.Interval{Low: -whole.Top, High: app.Window().Get("innerHeight").Float() - whole.Top},
	}
	// Scrolling leaves noise in the last digits, which must not pass for a move.
	steady := func(x float64) float64 { return math.Round(64*x) / 64 }
	site.Width, site.Height = steady(site.Width), steady(site.Height)
	for _, p := range s.panels {
		box := boxOf(p.element)
		site.Panels = append(site.Panels, figure.Box{
			Left: steady(box.Left - whole.Left), Top: steady(box.Top - whole.Top),
			Right: steady(box.Right - whole.Left), Bottom: steady(box.Bottom - whole.Top),
		})
	}
	return site
}
