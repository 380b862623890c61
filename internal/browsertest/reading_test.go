package browsertest_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tauscope/internal/app/convert/xlsxtest"
	"tauscope/internal/browsertest"
)

// bring opens a file and waits until the page says how it was read.
func bring(t *testing.T, p *browsertest.Page, name string, content []byte, says string) {
	t.Helper()
	path := filepath.Join(browsertest.TempDir(t), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	p.Upload(path)
	p.WaitText(says)
}

// expectMean runs a regression on a constant, and compares its estimate.
func expectMean(t *testing.T, p *browsertest.Page, column string, want float64) {
	t.Helper()
	p.Choose("#method", "ols")
	p.Type("#formula", column+" ~ 1")
	p.Click("#run")
	p.WaitDone()
	got, _ := p.Result().Table("coefficients").Rows[0].Values["estimate"].Number()
	if got < want*(1-1e-9) || got > want*(1+1e-9) {
		t.Errorf("the mean of %s is %v, want %v", column, got, want)
	}
}

func TestReading(t *testing.T) {
	t.Parallel()
	site := browsertest.Serve(t, browsertest.Built(t))
	open := func(t *testing.T) *browsertest.Page {
		p := browsertest.NewPage(t, site)
		p.WithoutWebGL()
		p.Open("?workers=1")
		return p
	}

	t.Run("decimal commas and a missing-value code", func(t *testing.T) {
		p := open(t)
		bring(t, p, "doses.csv", []byte("Essai 1\r\n\r\nDur\xe9e;dose\r\n1,5;1\r\n2,25;2\r\n-99;3\r\n3,75;4\r\n"),
			"Read as Windows-1252 text, separated by semicolon, decimal comma, names on line 3")
		p.WaitText("is -99 in 1 row")
		p.Click("#reading summary")
		p.Type("#reading-missing", "-99")
		p.Press("\t")
		p.Wait(`!document.querySelector("#reading").innerText.includes("is -99")`)
		expectMean(t, p, "Durée", 2.5)
	})

	t.Run("a question, whose answer travels in the link", func(t *testing.T) {
		p := open(t)
		bring(t, p, "sales.csv", []byte("y,amount\n1,\"8,100\"\n2,\"2,900\"\n3,\"1,000\"\n"), "can be read two ways")
		p.CheckAccessibility()
		p.ClickText("Read it as 8100")
		p.WaitText("decimal point")
		expectMean(t, p, "amount", 4000)
		p.Reload()
		bring(t, p, "sales.csv", []byte("y,amount\n1,\"8,100\"\n2,\"2,900\"\n3,\"1,000\"\n"), "is the same file")
		p.WaitDone()
	})

	t.Run("a ragged file, mended by its last row", func(t *testing.T) {
		p := open(t)
		bring(t, p, "cut.csv", []byte("x,y\n1,2\n3,4\n5,9\n7"), "5 has 1 cell")
		p.Click("#reading summary")
		p.Type("#reading-last-row", "4")
		p.Press("\t")
		p.WaitText("names on line 1")
		expectMean(t, p, "y", 5)

		t.Log("a separator that is white space can be chosen")
		p.Click("#data summary")
		p.Click("#reading summary")
		p.Script(`const list = document.querySelector("#reading-separator");
			list.selectedIndex = [...list.options].findIndex((option) => option.text === "Tab");
			list.dispatchEvent(new Event("change"))`)
		p.WaitText("separated by tab")
	})

	t.Run("a workbook with two sheets", func(t *testing.T) {
		p := open(t)
		book := xlsxtest.Parts(xlsxtest.FromCSV("Men", "x,y\n1,2\n3,4\n5,9"), xlsxtest.FromCSV("Women", "Wages\nx,y\n1,7\n2,8\n4,12"))
		bring(t, p, "wages.xlsx", xlsxtest.Zip(book), `Read from sheet "Men"`)
		p.Choose("#reading-sheet", "Women")
		p.WaitText(`Read from sheet "Women", names on line 2`)
		expectMean(t, p, "y", 9)
	})

	t.Run("a Stata file, with labels and then with codes", func(t *testing.T) {
		p := open(t)
		file, err := os.ReadFile("../app/convert/testdata/stata14.dta")
		if err != nil {
			t.Fatal(err)
		}
		bring(t, p, "union.dta", file, "Read as a Stata file")
		p.WaitText("Member")
		p.Click("#reading summary")
		if strings.Contains(p.Text("#reading"), "Separator") {
			t.Error("a Stata file offers a separator")
		}
		p.Choose("#reading-column", "union")
		p.Wait(`document.querySelector("#reading-type").value == "text"`)
		p.Choose("#reading-type", "number")
		p.Wait(`!document.body.innerText.includes("Member")`)
		expectMean(t, p, "union", 2.0/3)
	})
}
