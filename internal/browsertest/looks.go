package browsertest

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"sync"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"tauscope/internal/testkit"
)

// A View is a screen.
type View struct {
	Width, Height int64
	// Scale is the number of device pixels to a CSS pixel.
	Scale        float64
	Mobile, Dark bool
}

// The usual views. A tab starts Wide.
var (
	Wide  = View{Width: 1400, Height: 900, Scale: 1}
	Dark  = View{Width: 1400, Height: 900, Scale: 1, Dark: true}
	Phone = View{Width: 390, Height: 844, Scale: 2, Mobile: true}
)

// SetView changes the screen.
func (p *Page) SetView(view View) {
	p.t.Helper()
	options, scheme := []chromedp.EmulateViewportOption{chromedp.EmulateScale(view.Scale)}, "light"
	if view.Mobile {
		options = append(options, chromedp.EmulateMobile, chromedp.EmulateTouch)
	}
	if view.Dark {
		scheme = "dark"
	}
	p.Do(chromedp.EmulateViewport(view.Width, view.Height, options...))
	Call(p, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
}

// WithoutWebGL keeps the figures of later pages as SVG. Headless Chromium draws WebGL in software, which is costly.
func (p *Page) WithoutWebGL() {
	p.t.Helper()
	p.BeforeLoad(`{
		const real = HTMLCanvasElement.prototype.getContext;
		HTMLCanvasElement.prototype.getContext = function (kind, ...rest) { return kind.includes("webgl") ? null : real.call(this, kind, ...rest) };
	}`)
}

// Screenshot writes the whole page as PNG.
func (p *Page) Screenshot(path string) {
	p.t.Helper()
	p.settle()
	must(p.t, os.WriteFile(path, Run(p, chromedp.FullScreenshot(100)), 0o644))
}

// Pixels returns what the screen shows of an element.
func (p *Page) Pixels(selector string) image.Image {
	p.t.Helper()
	p.WaitFor(selector)
	p.Script(find(selector) + `.scrollIntoView({block: "nearest", behavior: "instant"})`)
	p.settle()
	box := Eval[[4]int](p, "((box) => [box.left, box.top, box.right, box.bottom].map((x) => Math.round(x * devicePixelRatio)))("+find(selector)+".getBoundingClientRect())")
	screen, err := png.Decode(bytes.NewReader(Run(p, chromedp.CaptureScreenshot())))
	must(p.t, err)
	return screen.(interface {
		SubImage(image.Rectangle) image.Image
	}).SubImage(image.Rect(box[0], box[1], box[2], box[3]))
}

// settle waits until what has changed is painted.
func (p *Page) settle() {
	p.t.Helper()
	p.Script("await new Promise(requestAnimationFrame); await new Promise(requestAnimationFrame)")
}

const axeVersion = "4.10.3"

// axeScript installs axe-core under build/ the first time.
var axeScript = sync.OnceValues(func() ([]byte, error) {
	root, err := testkit.Root()
	if err != nil {
		return nil, err
	}
	dir := filepath.Join(root, "build", "axe-"+axeVersion)
	path := filepath.Join(dir, "node_modules", "axe-core", "axe.min.js")
	if _, err := os.Stat(path); err != nil {
		install := exec.Command("npm", "install", "--prefix", dir, "--no-audit", "--no-fund", "--ignore-scripts", "axe-core@"+axeVersion)
		if output, err := install.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("installing axe-core with npm: %w\n%s", err, output)
		}
	}
	return os.ReadFile(path)
})

// CheckAccessibility reports each serious or critical violation that axe-core finds in the page as it is now.
func (p *Page) CheckAccessibility() {
	p.t.Helper()
	script, err := axeScript()
	if err != nil {
		missing(p.t, err)
	}
	if !Eval[bool](p, `"axe" in window`) {
		Eval[bool](p, string(script)+"\n;true")
	}
	p.settle()
	violations := Eval[[]string](p, `axe.run({iframes: false, resultTypes: ["violations"]}).then(({violations}) => violations
		.filter(({impact}) => impact === "serious" || impact === "critical")
		.map(({id, help, nodes}) => id + ": " + help + nodes.slice(0, 3).map((node) => "\n  " + node.html.slice(0, 200) + "\n    " + node.failureSummary).join("")))`)
	for _, violation := range violations {
		p.t.Errorf("axe-core: %s", violation)
	}
}
