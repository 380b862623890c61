package browsertest

import (
	"context"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// PlainHost is a name that Chromium is told is the loopback address. Unlike that address, it is not a secure context.
const PlainHost = "classroom.test"

// A Page is a tab.
type Page struct {
	// Context is for chromedp actions that have no method here.
	Context context.Context
	// Timeout bounds each step. It suits a loaded machine; a benchmark may need more.
	Timeout time.Duration

	t     T
	site  *Site
	close context.CancelFunc

	mutex    sync.Mutex
	faults   []string
	expected []string
}

// NewPage starts Chromium with a fresh profile, on a blank tab.
func NewPage(t T, site *Site) *Page {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(Program(t, "CHROMIUM", "chromium", "chromium-browser", "google-chrome")),
		chromedp.UserDataDir(TempDir(t)),
		chromedp.DisableGPU,
		chromedp.Flag("enable-unsafe-swiftshader", true),
		chromedp.Flag("hide-scrollbars", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP "+PlainHost+" 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	// chromedp would log each event that is newer than its copy of the protocol.
	return newTab(allocator, t, site, chromedp.WithErrorf(func(string, ...any) {}))
}

// NewTab opens another tab of the same profile. Closing the first tab closes the browser.
func (p *Page) NewTab() *Page {
	p.t.Helper()
	return newTab(p.Context, p.t, p.site)
}

func newTab(parent context.Context, t T, site *Site, options ...chromedp.ContextOption) *Page {
	t.Helper()
	p := &Page{Timeout: 3 * time.Minute, t: t, site: site}
	p.Context, p.close = chromedp.NewContext(parent, options...)
	t.Cleanup(p.finish)
	must(t, chromedp.Do(p.Context)) // with no deadline, or the tab would end with it
	must(t, chromedp.Listen(p.Context, p.watchRequest))
	console := chromedp.Console(p.Context)
	go func() {
		for message, err := range console {
			if err == nil {
				p.watchConsole(message)
			}
		}
	}()
	p.BeforeLoad(workerSpy)
	p.SetView(Wide)
	return p
}

// Show brings the tab to the front.
func (p *Page) Show() {
	p.t.Helper()
	Call(p, page.BringToFront, cdp.Empty{})
}

// Close closes the tab.
func (p *Page) Close() { p.close() }

// Expect lets pass console errors and requests to other hosts that contain one of the texts.
func (p *Page) Expect(texts ...string) { p.expected = append(p.expected, texts...) }

func (p *Page) watchConsole(message chromedp.ConsoleMessage) {
	// Go's runtime writes its dying words as plain log lines.
	fatal := strings.HasPrefix(message.Text, "panic:") || strings.HasPrefix(message.Text, "fatal error:")
	if fatal || message.Type == chromedp.ConsoleError || message.IsException() {
		p.note("in the console: " + message.Text + " " + message.URL)
	}
}

func (p *Page) watchRequest(event any) {
	sent, ok := event.(*network.EventRequestWillBeSent)
	if !ok {
		return
	}
	target, err := url.Parse(sent.Request.URL)
	if err == nil && target.Host != "" && !strings.Contains(p.site.URL, "//"+target.Host+"/") {
		p.note("a request to another host: " + sent.Request.URL)
	}
}

func (p *Page) note(fault string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.faults = append(p.faults, fault)
}

func (p *Page) finish() {
	p.mutex.Lock()
	faults := slices.Clone(p.faults)
	p.mutex.Unlock()
	p.close()
	for _, fault := range faults {
		if !slices.ContainsFunc(p.expected, func(text string) bool { return strings.Contains(fault, text) }) {
			p.t.Errorf("%s", fault)
		}
	}
}
