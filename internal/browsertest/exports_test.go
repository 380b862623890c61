package browsertest_test

import (
	"bytes"
	"image/png"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp/kb"

	"tauscope/internal/browsertest"
)

// expectDownload clicks an element, and checks the name of the file and texts in it.
func (p plotPage) expectDownload(selector, wantedName string, texts ...string) []byte {
	p.t.Helper()
	name, content := p.Download(func() { p.Click(selector) })
	if name != wantedName {
		p.t.Errorf("the file is called %s, not %s", name, wantedName)
	}
	for _, text := range texts {
		if !bytes.Contains(content, []byte(text)) {
			p.t.Errorf("%s lacks %q:\n%.2000s", name, text, content)
		}
	}
	return content
}

func (p plotPage) openTab(name string) {
	p.t.Helper()
	p.ClickText(name)
	p.Wait(p.element(`.exports-tabs [aria-pressed="true"]`) + ".innerText === " + browsertest.Quote(name))
}

func TestExports(t *testing.T) {
	t.Parallel()
	const download, format = ".exports .primary", ".exports-actions select"
	p := openPlots(t, browsertest.Wide, "foodexp ~ income", (*browsertest.Page).WithoutWebGL)

	t.Log("one figure, from the gallery")
	p.expectDownload(incomePanel+` [aria-label^="Save as SVG"]`, "income.svg", "<title>income</title>", "Least squares")
	picture, err := png.Decode(bytes.NewReader(p.expectDownload(incomePanel+` [aria-label^="Save as PNG"]`, "income.png", "pHYs")))
	if err != nil || picture.Bounds().Dx() != 1625 {
		t.Fatalf("the PNG is not 5.4 inches at 300 pixels each: %v", err)
	}
	expectPathColours(t, picture)

	t.Log("a table with the author's choices")
	p.ClickText("Export")
	p.ClickText("Stars")
	p.ClickText("Choose and label rows")
	p.Click(`[aria-label="Include (Intercept)"]`)
	p.Type(`[aria-label="Label for income"]`, "=Income & <b>")
	p.Wait(p.element(".exports .sheet tbody tr") + `.innerText.startsWith("=Income & <b>\t0.4018***\t0.4741***\t0.5602***")`)
	p.CheckAccessibility()
	p.expectDownload(download, "regression-estimates.rtf", `{\rtf1`, `0.5602***\cell`)
	browsertest.Call(p.Page, browser.SetPermission, browser.SetPermissionParams{Permission: &browser.PermissionDescriptor{Name: "clipboard-read"}, Setting: "granted"})
	p.Click(download + " + button")
	p.Wait(`navigator.clipboard.read().then(([item]) => item.getType("text/html")).then((html) => html.text()).then((html) => html.includes("&lt;b&gt;</th>"))`)
	// Each preview has its own height, and moves the button when it comes.
	p.Choose(format, "1")
	p.WaitText(`\toprule`)
	p.expectDownload(download, "regression-estimates.tex", `=Income \& \textless{}b\textgreater{} & $0.4018$`)
	p.Choose(format, "3")
	p.WaitText(",0.4018,***,")
	p.expectDownload(download, "regression-estimates.csv", "\n'=Income & <b>,0.4018,***,")

	t.Log("choices outlast the dialog, and each table has its own columns")
	p.Press(kb.Escape)
	p.Wait("!" + p.element(".exports"))
	p.ClickText("Export")
	p.WaitText("'=Income & <b>,0.4018,***,")
	p.ClickText("Choose and label columns")
	for _, place := range []string{"3", "4"} {
		p.Choose(".exports select", place)
	}
	p.Click(`[aria-label="Include t"]`)
	p.WaitText("Std. error,p,")

	t.Log("chosen panels in greyscale")
	p.openTab("Figures")
	p.ClickText("Greyscale")
	p.ClickText("Choose and title panels")
	p.Click(`[aria-label="Include (Intercept)"]`)
	p.Type(`[aria-label="Label for income"]`, "Marginal x")
	p.Press(kb.Backspace) // which must leave the space
	p.Press("share")
	plate := string(p.expectDownload(download, "quantile-regression.svg", ">Marginal share</text>"))
	if strings.Contains(plate, "(Intercept)") || strings.Contains(plate, "#0072b2") {
		t.Error("the plate has colour, or the panel that was left out")
	}
	p.CheckAccessibility()

	t.Log("the draws, the R code and the report")
	p.openTab("Numbers")
	p.ClickText("Compute them")
	if draws := p.expectDownload(`.exports-files [aria-label*="raws"]`, "draws.csv", "income"); bytes.Count(draws, []byte("\n")) != 1+49 {
		t.Errorf("49 draws make %d lines", bytes.Count(draws, []byte("\n")))
	}
	p.openTab("R code")
	p.expectDownload(download, "quantile-regression.R", "rq(", `"engel.csv"`)
	p.expectDownload(download+" + button + button", "engel.csv", "foodexp")
	p.openTab("Report")
	p.expectDownload(download, "report.html", "SHA-256", "0.5602", "<svg", "Koenker", "foodexp ~ income")
}
