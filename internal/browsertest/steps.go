package browsertest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

const pollTime = 50 * time.Millisecond

// awaitRedraw lets the page show the last step's effect, as a person would. go-app redraws on a 16 ms timer, and timers
// fire in order however slow the machine.
const awaitRedraw = "await new Promise((done) => setTimeout(done, 40));"

// Do runs chromedp actions.
func (p *Page) Do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	Run(p, chromedp.Steps(actions...))
}

// Run runs a chromedp action that has a value.
func Run[V any](p *Page, action chromedp.Action[V]) V {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.Context, p.Timeout)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		p.fail(err)
	}
	return value
}

// Call sends a command of the DevTools protocol.
func Call[P, R any](p *Page, command cdp.Command[P, R], parameters P) R {
	p.t.Helper()
	return Run(p, func(ctx context.Context, target *chromedp.Target) (R, error) {
		return cdp.Call(ctx, target, command, parameters)
	})
}

// Eval returns the value of a JavaScript expression, or of the promise that it gives.
func Eval[V any](p *Page, expression string) V {
	p.t.Helper()
	return Run(p, chromedp.Evaluate[V](expression, chromedp.EvalAwaitPromise, func(e *runtime.EvaluateParams) { e.UserGesture = new(true) }))
}

// Script runs JavaScript statements, which may await.
func (p *Page) Script(statements string) {
	p.t.Helper()
	Eval[bool](p, "(async () => {"+statements+"\n})().then(() => true)")
}

// fail ends the test with what the page says, which is usually why.
func (p *Page) fail(cause error) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.Context, 5*time.Second)
	defer cancel()
	text, _ := chromedp.Run(ctx, chromedp.Evaluate[string](`[...document.querySelectorAll("[role=alert], .notice"), document.body].map((e) => e.innerText.slice(0, 1500)).join("\n")`))
	p.t.Fatalf("%v\nThe page says:\n%s", cause, text)
}

// Quote writes a text as JavaScript.
func Quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always has JSON
	return string(quoted)
}

// BeforeLoad runs a script at the start of each document that the tab loads from now on.
func (p *Page) BeforeLoad(script string) {
	p.t.Helper()
	Call(p, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script})
}

// Visit goes to an address, which may be relative to the site's: "", "?workers=1", "#manual/index".
func (p *Page) Visit(address string) {
	p.t.Helper()
	if !strings.Contains(address, "://") {
		address = p.site.URL + address
	}
	if Call(p, page.Navigate, page.NavigateParams{URL: address}).ErrorText != "" {
		p.fail(fmt.Errorf("%s could not be reached", address))
	}
}

// Open is Visit, and then waits for the app to start.
func (p *Page) Open(address string) {
	p.t.Helper()
	p.Visit(address)
	p.waitStarted()
}

// Reload reloads the page and waits for the app to start.
func (p *Page) Reload() {
	p.t.Helper()
	p.Script("window.beforeReload = true")
	Call(p, page.Reload, page.ReloadParams{})
	p.waitStarted()
}

func (p *Page) waitStarted() {
	p.t.Helper()
	p.Wait(`!window.beforeReload && window.tauscope && (!document.querySelector(".boot") || document.querySelector("#boot-error"))`)
	if p.Has("#boot-error") {
		p.fail(errors.New("the app did not start"))
	}
}

// Wait waits until a JavaScript expression, or the promise that it gives, is true. One that throws is not yet.
func (p *Page) Wait(condition string) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.Context, p.Timeout)
	defer cancel()
	for ; ctx.Err() == nil; time.Sleep(pollTime) {
		if holds, _ := chromedp.Run(ctx, chromedp.Evaluate[bool]("Promise.resolve("+condition+").then(Boolean)", chromedp.EvalAwaitPromise)); holds {
			return
		}
	}
	p.fail(fmt.Errorf("waited in vain for %s", condition))
}

func find(selector string) string { return "document.querySelector(" + Quote(selector) + ")" }

// WaitFor waits for an element.
func (p *Page) WaitFor(selector string) {
	p.t.Helper()
	p.Wait(find(selector))
}

// WaitText waits until the page shows a text.
func (p *Page) WaitText(text string) {
	p.t.Helper()
	p.Wait("document.body.innerText.includes(" + Quote(text) + ")")
}

// Has reports whether there is such an element now.
func (p *Page) Has(selector string) bool {
	p.t.Helper()
	return Eval[bool](p, find(selector)+" !== null")
}

// Text waits for an element and returns what it shows.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	p.WaitFor(selector)
	return Eval[string](p, find(selector)+".innerText")
}

// Click waits for an element and clicks it with the mouse.
func (p *Page) Click(selector string) {
	p.t.Helper()
	p.click(find(selector))
}

// ClickText clicks the first visible button, link, summary or label whose text starts with the given one.
func (p *Page) ClickText(text string) {
	p.t.Helper()
	p.click(`[...document.querySelectorAll("button, a, summary, label")].find((e) => e.checkVisibility() && e.innerText.trim().startsWith(` + Quote(text) + `))`)
}

func (p *Page) click(element string) {
	p.t.Helper()
	// It waits for the element to be enabled, uncovered and still for a frame.
	p.Wait(`(async () => {
		` + awaitRedraw + `
		const e = ` + element + `;
		e.scrollIntoView({block: "center", inline: "center", behavior: "instant"});
		const centre = () => ((box) => [box.x + box.width / 2, box.y + box.height / 2])(e.getClientRects()[0]);
		window.clickAt = centre();
		await new Promise(requestAnimationFrame);
		const hit = document.elementFromPoint(...clickAt);
		return !e.disabled && String(centre()) === String(clickAt) && (e.contains(hit) || hit.closest("label")?.control === e);
	})()`)
	at := Eval[[2]float64](p, "clickAt")
	p.Do(chromedp.MouseClickXY(at[0], at[1]))
}

// Type replaces the text of a field, as by pasting, and leaves the focus in it.
func (p *Page) Type(selector, text string) {
	p.t.Helper()
	p.WaitFor(selector)
	p.Script("const field = " + find(selector) + "; field.focus(); field.select()")
	Call(p, input.InsertText, input.InsertTextParams{Text: text})
}

// Choose picks the option of a select element that has the given value.
func (p *Page) Choose(selector, value string) {
	p.t.Helper()
	p.Wait("[..." + find(selector) + ".options].some((option) => option.value === " + Quote(value) + ")")
	p.Script(awaitRedraw + "const list = " + find(selector) + "; list.value = " + Quote(value) + `;
		for (const type of ["input", "change"]) list.dispatchEvent(new Event(type, {bubbles: true}))`)
}

// Press presses keys, which package chromedp/kb names.
func (p *Page) Press(keys string) {
	p.t.Helper()
	p.Do(chromedp.KeyEvent(keys))
}

// Upload picks a file in the page's file input.
func (p *Page) Upload(path string) {
	p.t.Helper()
	path, err := filepath.Abs(path)
	must(p.t, err)
	p.WaitFor("input[type=file]")
	p.Do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{path}))
}

// Download returns the name and the content of the file that trigger makes the page save.
func (p *Page) Download(trigger func()) (name string, content []byte) {
	p.t.Helper()
	dir := TempDir(p.t)
	Call(p, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: dir})
	trigger()
	for deadline := time.Now().Add(p.Timeout); time.Now().Before(deadline); time.Sleep(pollTime) {
		entries, _ := os.ReadDir(dir)
		if len(entries) != 1 || strings.HasSuffix(entries[0].Name(), ".crdownload") || strings.HasPrefix(entries[0].Name(), ".") {
			continue
		}
		if content, _ = os.ReadFile(filepath.Join(dir, entries[0].Name())); len(content) > 0 {
			return entries[0].Name(), content
		}
	}
	p.fail(errors.New("nothing was downloaded"))
	return "", nil
}
