package browsertest_test

import (
	"strings"
	"testing"

	"tauscope/internal/browsertest"
)

func TestFromAFileToTheTreatmentEffectPlotAndItsLink(t *testing.T) {
	t.Parallel()
	const formula = "Surv(TIME, CENSOR) ~ AGE"
	want := nativeResult(t, onExample(t, "uis", "treatment", formula, `"treatment": "TREAT"`))
	check := func(page *browsertest.Page) {
		t.Helper()
		page.WaitDone()
		checkAgreement(t, page.Result(), want)
		page.WaitText("The treatment (TREAT) raises TIME")
		page.WaitFor(`figure[data-figure="effect"] svg`)
		for _, entry := range []string{"95% uniform band", "95% pointwise", "Band excludes zero"} {
			if drawn := browsertest.Eval[string](page, `document.querySelector('figure[data-figure="effect"] svg').textContent`); !strings.Contains(drawn, entry) {
				t.Errorf("the effect plot lacks %q: %s", entry, drawn)
			}
		}
	}

	page, site := startPage(t)
	page.Open("")
	page.WaitFor("#result[data-state=empty]")
	page.Upload(exampleFile("uis"))
	page.WaitText("575 rows")
	page.Choose("#method", "treatment")
	page.Choose("#outcome", "TIME")
	page.Choose("#event", "CENSOR")
	page.ClickText("AGE")
	page.Wait(`document.querySelector("#formula").value === ` + browsertest.Quote(formula))
	page.Type("#option-treatment", "TREAT")
	page.Click("#run")
	check(page)
	address := copyLink(page)
	page.Close()

	other := freshProfile(t, site)
	other.Open(address)
	other.WaitText("Open uis.csv")
	other.Upload(exampleFile("uis"))
	check(other)
}
