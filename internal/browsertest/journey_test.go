package browsertest_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"tauscope/core/analysis"
	"tauscope/internal/app/link"
	"tauscope/internal/browsertest"
	"tauscope/internal/display"
	"tauscope/internal/examples"
	"tauscope/internal/testkit"
)

// keepClipboard puts what the page copies in window.copied, since a headless browser lets no test read its clipboard.
const keepClipboard = `if (navigator.clipboard) navigator.clipboard.writeText = async (text) => { window.copied = text }`

// freshProfile starts a browser that draws figures as SVG: these journeys do not look at the canvas, which is slow to emulate.
func freshProfile(t *testing.T, site *browsertest.Site) *browsertest.Page {
	t.Helper()
	page := browsertest.NewPage(t, site)
	page.WithoutWebGL()
	page.BeforeLoad(keepClipboard)
	return page
}

func startPage(t *testing.T) (*browsertest.Page, *browsertest.Site) {
	t.Helper()
	site := browsertest.Serve(t, browsertest.Built(t))
	return freshProfile(t, site), site
}

// checkCard compares every cell in one analysis's card, and its summary, with a result computed in this process.
func checkCard(t *testing.T, page *browsertest.Page, card int, want *analysis.Result) {
	t.Helper()
	element := fmt.Sprintf(`document.querySelectorAll("#result .entry")[%d]`, card)
	shown := browsertest.Eval[map[string][][]string](page, `Object.fromEntries([...`+element+`.querySelectorAll("table[data-id]")].map((table) =>
		[table.dataset.id, [...table.tBodies[0].rows].map((row) => [...row.cells].map((cell) => cell.textContent))]))`)
	if len(want.Tables) == 0 || len(shown) != len(want.Tables) {
		t.Fatalf("the card has %d tables, want %d", len(shown), len(want.Tables))
	}
	for _, table := range want.Tables {
		if len(shown[table.ID]) != len(table.Rows) {
			t.Fatalf("table %s has %d rows, want %d", table.ID, len(shown[table.ID]), len(table.Rows))
		}
		for i, row := range table.Rows {
			cells := []string{row.Label}
			for _, column := range display.Columns(table) {
				cells = append(cells, display.Cell(row, column.ID, display.Digits))
			}
			if !slices.EqualFunc(shown[table.ID][i], cells, sameCell) {
				t.Errorf("table %s shows %q, but natively %q", table.ID, shown[table.ID][i], cells)
			}
		}
	}
	if figures := browsertest.Eval[int](page, element+`.querySelectorAll("figure").length`); figures != min(len(want.Figures), 12) {
		t.Errorf("the card has %d figures, want %d", figures, len(want.Figures))
	}
	if findings := browsertest.Eval[int](page, element+`.querySelectorAll(".summary p, .warnings li").length`); findings != len(want.Summary)+len(want.Warnings) {
		t.Errorf("the card has %d findings and warnings, want %q and %q", findings, want.Summary, want.Warnings)
	}
}

// sameCell allows for the last bits, in which builds may differ: they can turn a zero into 1e-17, or 2 into 2.000.
func sameCell(got, want string) bool {
	x, gotErr := strconv.ParseFloat(got, 64)
	y, wantErr := strconv.ParseFloat(want, 64)
	return got == want || gotErr == nil && wantErr == nil && max(x-y, y-x) < 1e-9
}

func valueOf(page *browsertest.Page, selector string) string {
	return browsertest.Eval[string](page, "document.querySelector("+browsertest.Quote(selector)+").value")
}

func copyLink(page *browsertest.Page) string {
	page.Script("window.copied = null")
	page.Click("#copy-link")
	page.Wait("copied")
	return browsertest.Eval[string](page, "copied")
}

func documentIn(t *testing.T, address string) analysis.Document {
	t.Helper()
	document, err := link.Decode(address)
	if err != nil {
		t.Fatal(err)
	}
	return document
}

// onExample is a document of one analysis of a shipped data set, with its options in JSON.
func onExample(t *testing.T, name, method, formula, options string) analysis.Document {
	t.Helper()
	document, err := analysis.ParseDocument(fmt.Appendf(nil, `{"method": %q, "formula": %q, "options": {%s}}`, method, formula, options))
	if err != nil {
		t.Fatal(err)
	}
	document.Data = &analysis.Data{Example: name}
	return document
}

func TestFromAFileByClicksToTheSameNumbersInAnotherProfile(t *testing.T) {
	t.Parallel()
	const formula = "log(wage) ~ ethnicity + education + experience + I(experience^2)"
	page, site := startPage(t)
	page.Open("")
	page.WaitFor("#result[data-state=empty]")
	page.Upload(exampleFile("cps1988"))
	page.WaitText("28,155 rows, 7 columns")
	if text := page.Text("#columns li"); !strings.Contains(text, "number, 0 missing") || !page.Has("#columns .histogram") {
		t.Errorf("the first column's preview says %q", text)
	}
	page.Choose("#outcome", "wage")
	page.Click("#outcome-log")
	page.ClickText("ethnicity")
	// Clicks that come faster than the page redraws must all count.
	page.Script(`for (const column of ["region", "education", "region", "experience"]) {
		[...document.querySelectorAll("#regressors .chip")].find((chip) => chip.innerText === column).click();
	}`)
	page.Choose(`[aria-label="How experience enters"]`, "square")
	page.Wait(`document.querySelector("#formula").value === ` + browsertest.Quote(formula))
	page.Script(`const result = document.querySelector("#result");
		window.counts = new Set();
		new MutationObserver(() => counts.add(result.querySelector(".provisional")?.textContent)).observe(result, {attributes: true})`)
	page.Click("#run")
	page.WaitDone()
	if !browsertest.Eval[bool](page, `[...counts].some((text) => /[1-9]\d* of 499 draws/.test(text))`) {
		t.Error("no provisional bands were shown with their count of draws")
	}
	want := nativeResult(t, onExample(t, "cps1988", "quantreg", formula, ""))
	checkCard(t, page, 0, want)
	page.Wait(`(({draws, seconds}) => draws === "499" && seconds > 0)(document.querySelector("#result").dataset)`)
	if inputs := browsertest.Eval[int](page, `document.querySelectorAll("input[type=file]").length`); inputs != 1 {
		t.Errorf("the page has %d file inputs", inputs)
	}
	address := copyLink(page)
	page.Close()

	other := freshProfile(t, site)
	other.Open(address)
	other.WaitText("Open cps1988.csv to see the results")
	other.Upload(exampleFile("cps1988"))
	other.WaitDone()
	other.WaitText("is the same file")
	checkCard(t, other, 0, want)
	checkAgreement(t, other.Result(), want)
}

// openFromHome clicks an example's card on the first screen, and checks each of its analyses.
func openFromHome(t *testing.T, page *browsertest.Page, example examples.Example) {
	t.Log("example", example.ID)
	page.Click(`a[href="#example/` + example.ID + `"]`)
	page.WaitDone()
	for i := range example.Document.Analyses {
		one := example.Document
		one.Analyses = one.Analyses[i:]
		checkCard(t, page, i, nativeResult(t, one))
	}
	page.Click("#home")
	page.WaitFor("#result[data-state=empty]")
}

func TestAnExampleOfEveryMethodGivesItsNativeNumbersInOneClick(t *testing.T) {
	t.Parallel()
	page, _ := startPage(t)
	page.Open("")
	for _, method := range analysis.Methods() {
		workbooks := examples.Workbooks()
		i := slices.IndexFunc(workbooks, func(e examples.Example) bool { return e.ID == method.ID })
		if i < 0 {
			t.Errorf("%s has no example of its name", method.ID)
			continue
		}
		openFromHome(t, page, workbooks[i])
	}
}

func TestTheLessonsAndOtherExamplesGiveTheirNativeNumbers(t *testing.T) {
	t.Parallel()
	testkit.Slow(t)
	page, _ := startPage(t)
	page.Open("")
	for _, example := range append(examples.Lessons(), examples.Workbooks()...) {
		if _, err := analysis.FindMethod(example.ID); err != nil {
			openFromHome(t, page, example)
		}
	}
}

func TestPastedDataAMistypedFormulaAndAStaleResult(t *testing.T) {
	t.Parallel()
	page, _ := startPage(t)
	page.Open("")
	page.ClickText("Paste")
	page.Type("#pasted", string(engelFile(t)))
	page.ClickText("Use this data")
	page.WaitText("235 rows")

	// Key by key, so that a space at the end of the text must survive each redrawing.
	page.Click("#formula")
	page.Press("foodexp ~ x" + kb.Backspace)
	page.WaitText("foodexp ~")
	page.Press("incme" + kb.Enter)
	page.WaitFor("#result[data-state=error]")
	if spot := page.Text("#result mark"); spot != "incme" || valueOf(page, "#formula[aria-invalid]") != "foodexp ~ incme" {
		t.Errorf("the fault is marked at %q in %q", spot, valueOf(page, "#formula"))
	}
	page.CheckAccessibility()
	page.ClickText("Change to income")
	page.WaitFor("#result[data-state=done] table")
	if valueOf(page, "#outcome") != "foodexp" || page.Text("#regressors [aria-pressed=true]") != "income" {
		t.Error("the pickers did not follow the formula")
	}

	page.Type("#option-tau", "50")
	page.WaitText("Out of date: the form has changed")
	if taus := documentIn(t, copyLink(page)).Analyses[0].Options.Numbers("tau"); len(taus) != 19 {
		t.Errorf("the link has the quantiles %v, not those of the result shown", taus)
	}
	page.CheckAccessibility()
	page.Click("#run")
	page.WaitText("write 50% as 0.5")
	page.Type("#option-tau[aria-invalid]", "0.5")
	page.Press(kb.Enter)
	page.WaitFor("#result[data-state=done][data-stale=false]")
	checkCard(t, page, 0, nativeResult(t, onExample(t, "engel", "quantreg", "foodexp ~ income", `"tau": 0.5`)))

	page.Upload(exampleFile("barro"))
	page.WaitText("Out of date: the data has changed")
}

func TestALongLinkAsksFirstShowsItsProgressAndCanBeCancelled(t *testing.T) {
	t.Parallel()
	page, _ := startPage(t)
	page.OpenDocument(onExample(t, "cps1988", "quantreg", "log(wage) ~ education + experience", `"draws": 99999`))
	page.WaitText("has not started by itself")
	if runs := page.Stats().Runs; runs != 0 || !page.Has("#result[data-state=empty]") {
		t.Fatalf("%d runs began unasked", runs)
	}
	page.Click("#run-long-job")
	page.Wait(`/of 99,999, about .* left/.test(document.querySelector("#progress").innerText)`)
	page.WaitFor("#result[data-state=running] figure svg")
	page.Click("#cancel")
	page.WaitText("Cancelled")
	if page.Has("#result table") || valueOf(page, "#option-draws") != "99999" {
		t.Error("Cancel left a partial result, or lost the form")
	}
	page.Type("#option-draws", "19")
	page.Click("#run")
	page.WaitFor("#result[data-state=done][data-draws='19']")
}

func TestTheLabBuildsUpWithoutData(t *testing.T) {
	t.Parallel()
	page, _ := startPage(t)
	page.Open("#example/simulate")
	page.WaitFor("#result[data-state=running] figure svg")
	page.Type("#option-replications", "20000")
	page.Click("#run")
	page.Wait(`document.querySelector("#progress").innerText.includes("of 20,000")`)
	page.Wait(`(window.seen ??= new Set()).add(document.querySelector("#result figure svg").innerHTML).size > 3`)
	if !page.Has("#result[data-state=running] .provisional") {
		t.Error("the figure did not build up during the run")
	}
}
