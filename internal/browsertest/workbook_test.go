package browsertest_test

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"tauscope/core/analysis"
	"tauscope/internal/browsertest"
	"tauscope/internal/examples"
)

func waitHeadings(page *browsertest.Page, headings ...string) {
	page.Wait(`[...document.querySelectorAll("#result[data-state=done] .entry h2")].map((h) => h.textContent).join("|") === ` +
		browsertest.Quote(strings.Join(headings, "|")))
}

func TestAWorkbookIsBuiltRearrangedAndShared(t *testing.T) {
	t.Parallel()
	page, site := startPage(t)
	page.OpenDocument(onExample(t, "cps1988", "ols", "log(wage) ~ education", ""))
	page.WaitDone()
	page.ClickText("Title and note")
	page.WaitFor("#entry-title")
	// Actions that follow each other without a pause must each meet the page as the last one left it.
	page.Script(`for (const [id, value] of [["entry-title", "Short"], ["entry-note", "Schooling alone."], ["formula", "log(wage) ~ education + 1"]]) {
		Object.assign(document.getElementById(id), {value}).dispatchEvent(new Event("input"));
	}
	window.staleAtOnce = document.querySelector("#result").dataset.stale;
	document.querySelector("[aria-label=Undo]").click()`)
	if browsertest.Eval[string](page, "staleAtOnce") != "true" {
		t.Error("straight after an edit, the result is not marked as out of date")
	}
	waitHeadings(page, "Short")

	page.Click("#data summary")
	page.ClickText("Computed columns")
	page.Type("#computed-name", "college")
	page.Type("#computed-expression", "education >= 16")
	page.Press(kb.Enter)
	page.WaitText("8 columns")

	page.Click(`.entry [aria-label=Duplicate]`)
	waitHeadings(page, "Short", "Short (copy)")
	page.Type("#entry-title", "Long")
	page.ClickText("college")
	page.Click("#outcome-log")
	page.ClickText("region")
	page.ClickText("Logs, squares")
	page.Choose(`[aria-label="Base level of region"]`, "south")
	page.WaitText("Out of date")
	page.Click("#run")
	page.WaitFor("#result[data-state=done][data-stale=false]")
	long := onExample(t, "cps1988", "ols", `wage ~ education + college + relevel(region, "south")`, "")
	long.Data.Computed = []analysis.Computed{{Name: "college", Expression: "education >= 16"}}
	checkCard(t, page, 1, nativeResult(t, long))

	page.Click(".entry:not(.selected) h2")
	page.Wait(`document.querySelector("#entry-title").value === "Short"`)
	page.Click(".entry:not(.selected) h2")
	page.Wait(`document.querySelector("#entry-title").value === "Long"`)
	page.Click(`.entry.selected [aria-label="Move up"]`)
	waitHeadings(page, "Long", "Short")
	page.Click(`.entry [aria-label=Delete]`)
	waitHeadings(page, "Short")
	page.Click(`[aria-label=Undo]`)
	waitHeadings(page, "Long", "Short")
	if runs := page.Stats().Runs; runs != 2 {
		t.Errorf("two analyses took %d runs", runs)
	}

	page.ClickText("By group")
	page.ClickText("smsa: no and yes")
	all := []string{"Long", "Long: smsa = no", "Long: smsa = yes", "Short"}
	waitHeadings(page, all...)
	page.Wait(`document.querySelectorAll("#comparison thead th").length === 4`)
	long.Analyses[0].Options = analysis.With(nil, "subset", `smsa == "yes"`)
	checkCard(t, page, 2, nativeResult(t, long))

	page.Click("#add-descriptives")
	all = append(all, "Descriptive statistics")
	waitHeadings(page, all...)
	page.ClickText("Export")
	page.WaitFor("dialog table")
	page.CheckAccessibility()
	page.Press(kb.Escape)
	address := copyLink(page)
	page.Close()

	reader := freshProfile(t, site)
	reader.Open(address)
	waitHeadings(reader, all...)
	checkCard(t, reader, 2, nativeResult(t, long))
}

// tabTo presses Tab until the focus is on an element that matches.
func tabTo(t *testing.T, page *browsertest.Page, selector string) {
	t.Helper()
	for range 80 {
		if page.Press(kb.Tab); page.Has(selector + ":focus") {
			return
		}
	}
	t.Fatalf("Tab does not reach %s", selector)
}

func TestTheKeyboardAloneRunsAndSharesAnAnalysis(t *testing.T) {
	t.Parallel()
	page, _ := startPage(t)
	page.Open("")
	tabTo(t, page, `a[href="#example/quantreg"]`)
	page.Press(kb.Enter)
	page.WaitDone()
	page.Wait(`[...document.querySelectorAll("[role=status]")].some((e) => e.textContent.startsWith("Finished. "))`)
	tabTo(t, page, "#outcome-log")
	page.Press(" ")
	tabTo(t, page, "#run")
	page.Press(kb.Enter)
	page.WaitFor("#result[data-state=done][data-stale=false]")
	if formula := page.Text(".subtitle"); !strings.Contains(formula, "log(foodexp)") {
		t.Errorf("the result is of %s", formula)
	}
	tabTo(t, page, ".table .scroll") // past the figures
	tabTo(t, page, "#share")
	page.Press(kb.Enter)
	page.WaitFor("dialog[open] :focus")
	page.Press(kb.Escape)
	page.WaitFor("#share:focus")
}

func TestEachScreenIsAccessibleAndFitsAPhone(t *testing.T) {
	t.Parallel()
	page, _ := startPage(t)
	inEachView := func() {
		t.Helper()
		for _, view := range []browsertest.View{browsertest.Wide, browsertest.Dark, browsertest.Phone} {
			page.SetView(view)
			page.Script("await Promise.all(document.getAnimations().map((a) => a.finished.catch(() => {})))")
			page.CheckAccessibility()
			page.Wait("document.documentElement.scrollWidth <= screen.width || innerWidth > 1000")
		}
	}
	page.Open("")
	inEachView()
	page.Click(`a[href="#example/` + examples.Lessons()[0].ID + `"]`)
	page.WaitDone()
	if browsertest.Eval[bool](page, `document.querySelector("#form").checkVisibility()`) {
		t.Error("on a phone the form stands before the results")
	}
	page.ClickText("Change")
	page.WaitFor("#method:focus")
	page.Script(`for (const id of ["data", "more-options", "entry-words"]) document.getElementById(id).open = true`)
	page.WaitFor("#columns")
	inEachView()

	page.Click(`[aria-label^="Switch between"]`)
	page.Reload()
	page.WaitFor("html[data-theme=dark]")
}
