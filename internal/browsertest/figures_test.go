package browsertest_test

import (
	"fmt"
	"image"
	"image/color"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"tauscope/core/analysis"
	"tauscope/internal/browsertest"
)

const (
	incomePanel = `[data-figure="path income"]`
	incomePlot  = incomePanel + " .gallery-plot"
	plotFrame   = `document.querySelector(".gallery iframe").contentWindow`
)

// The light theme's first two colours, which draw a path and its least-squares line.
var pathBlue, leastSquaresOrange = color.RGBA{0x00, 0x72, 0xb2, 0xff}, color.RGBA{0xd5, 0x5e, 0x00, 0xff}

// A plotPage is a page with a quantile regression of Engel's data, and the steps that concern its figures.
type plotPage struct {
	*browsertest.Page
	t *testing.T
}

func openPlots(t *testing.T, view browsertest.View, formula string, setups ...func(*browsertest.Page)) plotPage {
	t.Helper()
	p := plotPage{browsertest.NewPage(t, browsertest.Serve(t, browsertest.Built(t))), t}
	p.SetView(view)
	for _, setup := range setups {
		setup(p.Page)
	}
	p.OpenDocument(analysis.Document{
		Version: analysis.Version, Data: &analysis.Data{Example: "engel"},
		Analyses: []analysis.Analysis{{Method: "quantreg", Formula: formula, Options: analysis.Options{"draws": []byte("49")}}},
	})
	p.WaitDone()
	return p
}

func (p plotPage) element(selector string) string {
	return "document.querySelector(" + browsertest.Quote(selector) + ")"
}

// onCanvas scrolls to a plot, and waits until it is ebiten that shows it.
func (p plotPage) onCanvas(plot string) {
	p.t.Helper()
	p.WaitFor(plot)
	p.Script(p.element(plot) + `.scrollIntoView({block: "center", behavior: "instant"})`)
	p.WaitFor("[data-canvas] " + plot + "[data-on-canvas]")
	p.Wait("!" + p.element(plot+" svg") + ".checkVisibility({visibilityProperty: true})")
}

// within returns the place in the window that lies the given shares across and down a plot.
func (p plotPage) within(plot string, across, down float64) (x, y float64) {
	box := browsertest.Eval[struct{ Left, Top, Width, Height float64 }](p.Page, p.element(plot)+".getBoundingClientRect().toJSON()")
	return box.Left + across*box.Width, box.Top + down*box.Height
}

func (p plotPage) mouse(kind input.DispatchMouseEventType, across, down float64, options ...chromedp.MouseOption) {
	x, y := p.within(incomePlot, across, down)
	p.Do(chromedp.MouseEvent(kind, x, y, options...))
}

func (p plotPage) wheel(by float64, modifiers int64) {
	x, y := p.within(incomePlot, 0.5, 0.4)
	// The protocol needs both deltas, and its Go binding leaves out a zero.
	browsertest.Call(p.Page, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: "mouseWheel", X: x, Y: y, DeltaX: 1e-9, DeltaY: by, Modifiers: modifiers})
}

func (p plotPage) waitZoomed(panel string, zoomed bool) {
	p.t.Helper()
	p.Wait(fmt.Sprintf(`%s.hasAttribute("data-zoomed") === %t`, p.element(panel), zoomed))
}

// waitPicture waits until the plot of income looks like a picture of it, or no longer does.
func (p plotPage) waitPicture(picture image.Image, same bool) {
	p.t.Helper()
	for deadline := time.Now().Add(time.Minute); (unlikeShare(picture, p.Pixels(incomePlot)) < 0.002) != same; {
		if time.Now().After(deadline) {
			p.t.Fatalf("waited in vain for the plot to look the same (%t)", same)
		}
	}
}

// expectLikeSVG compares the canvas with the SVG that it has replaced, gaps between panels included.
func (p plotPage) expectLikeSVG(panel string) {
	p.t.Helper()
	p.onCanvas(panel + " .gallery-plot")
	canvas := p.Pixels(panel)
	p.Script(`document.head.append(window.svgOnly = Object.assign(document.createElement("style"),
		{textContent: ".gallery-stage {opacity: 0 !important} .gallery-plot > * {visibility: visible !important}"}))`)
	svg := p.Pixels(panel)
	p.Script("svgOnly.remove()")
	// Only the smoothing of letters and lines may differ.
	if unlike := unlikeShare(canvas, svg); unlike == 0 || unlike > 0.015 {
		p.t.Errorf("the canvas differs from the SVG in %.2f%% of the pixels of %s", 100*unlike, panel)
	}
}

func alike(a, b color.Color) bool {
	r, g, bl, _ := a.RGBA()
	r2, g2, bl2, _ := b.RGBA()
	return max(max(r, r2)-min(r, r2), max(g, g2)-min(g, g2), max(bl, bl2)-min(bl, bl2)) < 0x4000
}

func countPixels(picture image.Image, counts func(x, y int) bool) (n int) {
	for y := picture.Bounds().Min.Y; y < picture.Bounds().Max.Y; y++ {
		for x := picture.Bounds().Min.X; x < picture.Bounds().Max.X; x++ {
			if counts(x, y) {
				n++
			}
		}
	}
	return n
}

func unlikeShare(a, b image.Image) float64 {
	shift, size := b.Bounds().Min.Sub(a.Bounds().Min), a.Bounds().Size()
	return float64(countPixels(a, func(x, y int) bool { return !alike(a.At(x, y), b.At(x+shift.X, y+shift.Y)) })) / float64(size.X*size.Y)
}

func expectPathColours(t *testing.T, picture image.Image) {
	t.Helper()
	for _, want := range []color.RGBA{pathBlue, leastSquaresOrange} {
		if n := countPixels(picture, func(x, y int) bool { return alike(picture.At(x, y), want) }); n < 150 {
			t.Errorf("%d pixels have the colour %v", n, want)
		}
	}
}

func TestTheCanvasWithMouseAndKeys(t *testing.T) {
	t.Parallel()
	p := openPlots(t, browsertest.Wide, "foodexp ~ income")
	p.expectLikeSVG(`[data-figure="fitted"]`)
	p.expectLikeSVG(incomePanel)
	whole := p.Pixels(incomePlot)
	expectPathColours(t, whole)

	p.checkHoverAndZoom(whole)
	p.checkKeys()
	p.checkThePageKeepsItsEvents()
	p.checkIdle()

	t.Log("a frame that loses its WebGL context reloads, and is sent the figures again")
	p.Script(plotFrame + `.lost = true;` + plotFrame + `.document.querySelector("canvas").getContext("webgl2").getExtension("WEBGL_lose_context").loseContext()`)
	p.Wait("!" + plotFrame + ".lost")
	p.onCanvas(incomePlot)
	p.waitPicture(whole, true)

	t.Log("the canvas follows the theme")
	p.SetView(browsertest.Dark)
	p.waitPicture(whole, false)
	p.expectLikeSVG(incomePanel)

	t.Log("new results keep the zoom and the frame")
	p.Click(incomePanel + ` [aria-label="Zoom in"]`)
	p.Script(plotFrame + ".kept = true")
	p.Type("#option-draws", "59")
	p.Click("#run")
	p.Wait(`JSON.parse(tauscope.stats).Runs > 1`)
	p.WaitDone()
	p.waitZoomed(incomePanel, true)
	p.onCanvas(incomePlot)
	p.Wait(plotFrame + ".kept")

	t.Log("a hidden gallery has no frame")
	p.Script(p.element(".gallery") + ".parentElement.hidden = true")
	p.Wait("!" + p.element(".gallery iframe"))
}

func (p plotPage) checkHoverAndZoom(whole image.Image) {
	p.t.Log("the values show under the pointer, and go with it")
	p.mouse("mouseMoved", 0.6, 0.4)
	p.waitPicture(whole, false)
	if p.Has(".gallery-overlay svg") {
		p.t.Error("the values are not on the canvas")
	}
	p.mouse("mouseMoved", 0.5, -0.1)
	p.waitPicture(whole, true)

	p.t.Log("a drag or Ctrl and the wheel zooms, and a double click or the button resets")
	p.mouse("mousePressed", 0.3, 0.2, chromedp.ButtonLeft, chromedp.ClickCount(1))
	p.mouse("mouseMoved", 0.7, 0.5, chromedp.ButtonLeft)
	p.mouse("mouseReleased", 0.7, 0.5, chromedp.ButtonLeft, chromedp.ClickCount(1))
	p.mouse("mouseMoved", 0.5, -0.1)
	p.waitZoomed(incomePanel, true)
	p.waitPicture(whole, false)
	p.mouse("mousePressed", 0.5, 0.4, chromedp.ButtonLeft, chromedp.ClickCount(2))
	p.mouse("mouseReleased", 0.5, 0.4, chromedp.ButtonLeft, chromedp.ClickCount(2))
	p.waitZoomed(incomePanel, false)
	const ctrl = 2
	p.wheel(-100, ctrl)
	p.waitZoomed(incomePanel, true)
	p.Click(incomePanel + ` [aria-label="Reset the zoom"]`)
	p.onCanvas(incomePlot)
	p.waitPicture(whole, true)
}

func (p plotPage) checkKeys() {
	p.t.Log("keys read the values aloud and zoom, and Tab passes on")
	p.Script(p.element(incomePlot) + ".focus()")
	p.Press(strings.Repeat(kb.ArrowRight, 10))
	p.Wait(p.element(".gallery-voice") + `.textContent.match(/^Quantile = 0.5. Estimate: 0.5602. .*uniform: \S+ to .*pointwise: \S+ to .*Least squares: 0.4852/)`)
	p.Press("+")
	p.waitZoomed(incomePanel, true)
	p.Press("0")
	p.waitZoomed(incomePanel, false)
	p.Press(kb.Tab)
	p.Wait(`document.activeElement.ariaLabel === "Save as SVG: income"`)
}

func (p plotPage) checkThePageKeepsItsEvents() {
	p.t.Log("the wheel scrolls the page, and a dragged file reaches it")
	p.Script("window.before = scrollY")
	p.wheel(40, 0)
	p.Wait("scrollY === before + 40")
	p.waitZoomed(incomePanel, false)

	x, y := p.within(incomePlot, 0.5, 0.4)
	p.Script(`addEventListener("dragover", (event) => { window.draggedOver = event.target.className }, {capture: true, once: true})`)
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "dragCancel"} {
		data := &input.DragData{Items: []*input.DragDataItem{{MimeType: "text/plain", Data: "x"}}, DragOperationsMask: 1}
		browsertest.Call(p.Page, input.DispatchDragEvent, input.DispatchDragEventParams{Type: kind, X: x, Y: y, Data: data})
	}
	p.Wait(`draggedOver === "gallery-plot"`)
	p.mouse("mouseMoved", 0.5, -0.1)
}

func (p plotPage) checkIdle() {
	p.t.Log("when idle, the frame's program is not called at all")
	p.Script(`const program = ` + plotFrame + `.Go.prototype, resume = program._resume;
		window.calls = 0;
		program._resume = function () { calls++; resume.call(this) }`)
	p.mouse("mouseMoved", 0.6, 0.4)
	p.Wait("calls > 0")
	p.mouse("mouseMoved", 0.5, -0.1)
	p.Wait("new Promise((done) => { calls = 0; setTimeout(() => done(calls === 0), 700) })")
}

func TestTheCanvasOnAPhone(t *testing.T) {
	t.Parallel()
	view := browsertest.Phone
	view.Scale = 3
	p := openPlots(t, view, "foodexp ~ income + I(income^2) + log(income) + sqrt(income) + I(income > 900)")
	const last = ".gallery-panel:last-child"
	p.onCanvas(".gallery-plot")
	p.expectLikeSVG(last)
	sizes := browsertest.Eval[struct{ Gallery, Frame, Canvas float64 }](p.Page, fmt.Sprintf(
		`({Gallery: %s.offsetHeight, Frame: %[2]s.innerHeight, Canvas: %[2]s.document.querySelector("canvas").height})`, p.element(".gallery"), plotFrame))
	if sizes.Canvas != view.Scale*sizes.Frame || sizes.Canvas > 4096 || view.Scale*sizes.Gallery < 4096 {
		t.Errorf("a tall gallery needs a sharp canvas within WebGL's limit, but the heights are %+v", sizes)
	}

	touch := func(kind input.DispatchTouchEventType, points ...*input.TouchPoint) {
		browsertest.Call(p.Page, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: append([]*input.TouchPoint{}, points...)})
	}
	x, y := p.within(last+" .gallery-plot", 0.55, 0.35)
	touch("touchStart", &input.TouchPoint{X: x - 20, Y: y, ID: new(0.0)}, &input.TouchPoint{X: x + 20, Y: y, ID: new(1.0)})
	touch("touchMove", &input.TouchPoint{X: x - 60, Y: y, ID: new(0.0)}, &input.TouchPoint{X: x + 60, Y: y, ID: new(1.0)})
	touch("touchEnd")
	p.waitZoomed(last, true)

	p.Script("window.before = scrollY")
	touch("touchStart", &input.TouchPoint{X: x, Y: y})
	touch("touchMove", &input.TouchPoint{X: x, Y: y + 40})
	touch("touchMove", &input.TouchPoint{X: x, Y: y + 100})
	touch("touchEnd")
	p.Wait("scrollY < before - 30")
}

func TestFiguresWithoutWebGL(t *testing.T) {
	t.Parallel()
	p := openPlots(t, browsertest.Wide, "foodexp ~ income", (*browsertest.Page).WithoutWebGL)
	expectPathColours(t, p.Pixels(incomePlot))
	p.mouse("mouseMoved", 0.6, 0.4)
	p.Wait(p.element(incomePlot+" .gallery-overlay") + `.textContent.includes("0.4852")`)
	p.Click(incomePanel + ` [aria-label="Zoom in"]`)
	p.waitZoomed(incomePanel, true)

	if p.Has(".gallery iframe") || p.Has(".gallery table") {
		t.Error("the canvas or a table of numbers was made for nothing")
	}
	p.Click(incomePanel + " summary")
	if median := p.Text(incomePanel + " tbody tr:nth-child(10)"); !strings.HasPrefix(median, "0.5000\t0.5602\t") {
		t.Errorf("the numbers at the median are %q", median)
	}
	p.CheckAccessibility()
	p.ClickText("Tables")
	p.WaitFor(".table > .scroll:focus")

	t.Log("a dark page prints its figures light")
	light := p.element(incomePlot+" svg") + `.outerHTML.includes("#0072b2")`
	p.SetView(browsertest.Dark)
	p.Wait("!" + light)
	if !browsertest.Eval[bool](p.Page, `dispatchEvent(new Event("beforeprint")) && `+light) {
		t.Error("the figure is still dark when printing starts")
	}
}
