package state

import (
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/dataset"
	"tauscope/internal/examples"
)

func TestTheLinkHoldsEverythingResolved(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	b.expect(Done, 1)
	document := b.linked()
	a, named := document.Analyses[0], document.Data
	if a.Options.Number("level") != 0.95 || *a.Seed != 1 || named.Read.Separator != "," || named.SHA256 != dataset.Hash([]byte(shops)) || named.Inline != "" {
		t.Errorf("the link holds %+v on %+v", a, named)
	}
	if b.Draws() != 19 || b.Seconds() <= 0 {
		t.Errorf("%d draws in %v seconds", b.Draws(), b.Seconds())
	}
}

func TestAResultLeftBehindIsMarkedAndStillWhatIsShared(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	shared := b.fragment()
	check := func(want Staleness) {
		t.Helper()
		b.publish(false)
		if got := b.Staleness(b.Book.Selected()); got != want || b.fragment() != shared || b.Snapshot().Stale != (want != Current) {
			t.Fatalf("the staleness is %v, want %v; the link holds %+v", got, want, b.linked())
		}
	}
	b.SetField(FormulaField, "sales ~ staff + town")
	check(OtherForm)
	b.SetField(FormulaField, "sales~staff")
	check(Current)
	b.SetField(FormulaField, "sales ~ staff")
	b.drop("more.csv", shops+"99,4,Ayr\n")
	check(OtherData)
	b.drop("shops.csv", shops)
	check(Current)
	b.SetReading(table.Options{Missing: []string{"3"}})
	b.idle()
	check(OtherData)
	b.expect(Done, 1)
}

func TestCancelKeepsTheDataTheFormAndTheEarlierResult(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	earlier, shared := b.Book.Selected().Shown, b.fragment()
	b.stalled.Store(true)
	b.SetField(FormulaField, "sales ~ town")
	b.Run(b.Book.Selected().ID)
	b.until("a partial result", func() bool { return b.Draws() == 7 })
	b.expect(Running, 2)
	b.Cancel()
	entry := b.Book.Selected()
	if b.Busy() || b.Showing(entry) != earlier.Result || entry.Form.Formula() != "sales ~ town" || b.fragment() != shared {
		t.Fatalf("after Cancel the entry is %+v", entry)
	}
	b.stalled.Store(false)
	b.runSelected()
	b.expect(Done, 3)
}

func TestANewFileRestartsTheRunOnIt(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	b.stalled.Store(true)
	b.SetField("draws", "29")
	b.Run(b.Book.Selected().ID)
	b.until("a partial result", func() bool { return b.Draws() == 7 })
	b.stalled.Store(false)
	b.drop("more.csv", shops+"99,4,Ayr\n")
	b.expect(Done, 3)
	if rows := rowsUsed(b.Book.Selected()); rows != 61 || b.linked().Data.Name != "more.csv" {
		t.Errorf("the result has %v rows", rows)
	}
}

func TestARerunCancelledHalfwayNamesNoResultAfterTheWrongFile(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	b.Add()
	b.SetField(FormulaField, "sales ~ town")
	b.SetField("draws", "19")
	b.runSelected()
	more := func() { b.drop("more.csv", shops+"99,4,Ayr\n") }
	// The cache then holds the first analysis on the new file, and the rerun stalls at the second.
	first, second := b.Book.Entries[0].ID, b.Book.Entries[1].ID
	b.Delete(second)
	more()
	b.Run(first)
	b.idle()
	b.drop("shops.csv", shops)
	b.Undo()
	b.RunAll()
	b.idle()
	more()
	b.stalled.Store(true)
	b.Run(first)
	b.until("a partial result", func() bool { return b.Draws() == 7 })
	b.Cancel()
	if rowsUsed(&b.Book.Entries[0]) != 61 || rowsUsed(&b.Book.Entries[1]) != 60 {
		t.Fatal("the results are not of two files")
	}
	snapshot := b.Snapshot()
	if !snapshot.Mixed || b.linked().Data.Name != "more.csv" || snapshot.Outcomes[0] == nil || snapshot.Outcomes[1] != nil {
		t.Errorf("the link names %s, and the snapshot is %+v", b.linked().Data.Name, snapshot)
	}
}

func rowsUsed(entry *Entry) float64 {
	rows, _ := entry.Shown.Result.Table("fit").Row("n").Values["value"].Number()
	return rows
}

func TestBackAndForwardComputeNothingAgain(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	b.SetField(FormulaField, "sales ~ town")
	b.runSelected()
	if len(b.steps) != 4 || b.steps[1] != WorkbookFragment {
		t.Fatalf("the history is %q", b.steps)
	}
	for step, formula := range map[int]string{2: "sales ~ staff", 3: "sales ~ town"} {
		b.follow(b.steps[step])
		if b.expect(Done, 2); b.Book.Selected().Form.Formula() != formula {
			t.Errorf("step %d shows %s", step, b.Book.Selected().Form.Formula())
		}
	}
}

func TestOtherFragmentsLeaveTheAnalysisAlone(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	shown := b.Book.Selected().Shown
	b.follow("#manual/page:links")
	b.until("the manual", func() bool { return b.Manual.HTML != "" })
	if b.View != ManualView || b.Manual.Anchor != "manual/page:links" {
		t.Errorf("the manual is %+v", b.Manual)
	}
	if b.follow("#manual/../index"); b.Manual.Err == nil {
		t.Error("a page outside the manual was asked for")
	}
	for _, fragment := range []string{"#result", "#", "#100%"} {
		if b.follow(fragment); b.View != WorkbookView || b.Book.Selected().Shown != shown || len(b.linked().Analyses) != 1 {
			t.Errorf("%s changed the workbook", fragment)
		}
	}
}

func TestADamagedOrNewerLinkIsRefusedAndLosesNothing(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	sound := b.fragment()
	for fragment, words := range map[string]string{sound[:len(sound)-9]: "damaged", "#tauscope=2.abc.0": "newer", "#example/none": "no example"} {
		b.follow(fragment)
		if b.expect(Failed, 1); !strings.Contains(b.Refusal.Error(), words) {
			t.Errorf("%s is refused with %v", fragment, b.Refusal)
		}
	}
	b.GoBack()
	if b.expect(Done, 1); b.fragment() != sound {
		t.Error("the link did not come back")
	}
}

func TestALinkAsksBeforeMoreThanAMinuteInAll(t *testing.T) {
	document := medianOf(dataset.Embed(analysis.Data{}, []byte(shops)))
	second := document.Analyses[0]
	second.Formula = "sales ~ town"
	document.Analyses = append(document.Analyses, second)
	for forecast, held := range map[float64]bool{29: false, 31: true} {
		b := newTab(t, nil)
		b.forecast = forecast
		if b.follow(linkTo(t, document)); held {
			b.expect(Empty, 0)
			b.Proceed()
			b.idle()
		}
		b.expect(Done, 2)
	}
}

func TestAnExampleAndTheLabRunWithoutAFile(t *testing.T) {
	b := newTab(t, nil)
	b.follow(ExampleFragment + "quantreg")
	if b.expect(Done, 1); b.linked().Data.Example != "engel" {
		t.Errorf("the link holds %+v", b.linked().Data)
	}
	b.drop("shops.csv", shops)
	if !b.Book.Selected().Form.Blank() {
		t.Error("the example's formula stayed, on a file without its columns")
	}

	lab, _ := examples.Find("simulate")
	a := lab.Document.Analyses[0]
	a.Options = analysis.With(a.Options, "replications", 2)
	b.follow(linkTo(t, analysis.Document{Analyses: []analysis.Analysis{a}}))
	if b.expect(Done, 2); b.linked().Data != nil {
		t.Errorf("the lab's link names %+v", b.linked().Data)
	}
}

func TestBackLeavesTheFormOnTheSameAnalysis(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	b.Duplicate(b.Book.Selected().ID)
	b.runSelected()
	before, work := b.fragment(), b.Book.Work
	b.SetField(FormulaField, "staff ~ sales")
	b.runSelected()
	if b.follow(before); b.Book.Selected() != &b.Book.Entries[1] || b.Book.Selected().Form.Formula() != "sales ~ staff" || b.Book.Work != work {
		t.Errorf("after Back the form shows %+v", b.Book.Selected())
	}
	if b.follow(ExampleFragment + "distribution"); b.Book.Work == work {
		t.Error("another workbook counts as the same work")
	}
}
