package state

import (
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/storage"
)

func TestALinkAsksForItsFileAndSaysWhetherItIsTheSame(t *testing.T) {
	named := analysis.Data{Name: "shops.csv", SHA256: dataset.Hash([]byte(shops)), Read: table.Options{Separator: ",", LastRow: 31}}
	b := newTab(t, nil)
	b.follow(linkTo(t, medianOf(named)))
	if b.expect(Empty, 0); b.Source.Need != NeedFile {
		t.Fatalf("the need is %v", b.Source.Need)
	}
	b.drop("unrelated.csv", "a,b\n1,2\n3,5\n")
	if b.expect(Failed, 1); b.linked().Data.SHA256 != named.SHA256 {
		t.Errorf("after a file that gave no result, the link asks for %s", b.linked().Data.Name)
	}
	b.drop("resaved.csv", strings.ReplaceAll(shops, ",", ";"))
	if b.expect(Done, 2); b.Source.Match != Different || rowsUsed(b.Book.Selected()) != 60 {
		t.Errorf("another file counts as %v, with %v rows", b.Source.Match, rowsUsed(b.Book.Selected()))
	}
	b.drop("renamed.csv", shops)
	if b.expect(Done, 3); b.Source.Match != Same || rowsUsed(b.Book.Selected()) != 30 {
		t.Errorf("the same file counts as %v, with %v rows", b.Source.Match, rowsUsed(b.Book.Selected()))
	}
}

func TestAnEditMadeWhileWaitingForTheFileIsWhatRuns(t *testing.T) {
	b := newTab(t, nil)
	b.follow(linkTo(t, medianOf(analysis.Data{Name: "shops.csv"})))
	b.SetField(FormulaField, "staff ~ sales")
	b.drop("shops.csv", shops)
	if b.expect(Done, 1); b.linked().Analyses[0].Formula != "staff ~ sales" {
		t.Errorf("the link holds %+v", b.linked().Analyses[0])
	}
}

func TestALinkToAnUnknownMethodOrOptionIsRefusedByName(t *testing.T) {
	for name, a := range map[string]analysis.Analysis{
		"simulate": {Method: "simulat"},
		"draws":    {Method: "quantreg", Formula: "y ~ x", Options: analysis.With(nil, "drows", 9)},
	} {
		b := newTab(t, nil)
		b.follow(linkTo(t, analysis.Document{Analyses: []analysis.Analysis{a}}))
		if b.expect(Failed, 0); !strings.Contains(b.Book.Selected().Fault.Message, name) {
			t.Errorf("%+v is refused with %q", a, b.Book.Selected().Fault.Message)
		}
	}
}

func TestDataByAddressWaitsForConsentAndIsChecked(t *testing.T) {
	const address = "https://data.test/shops.csv"
	fragment := linkTo(t, medianOf(analysis.Data{URL: address, SHA256: dataset.Hash([]byte(shops))}))
	for served, need := range map[string]Need{shops: NoNeed, shops + "1,1,Ayr\n": NeedApproval, "": NeedDownload} {
		b := newTab(t, nil)
		if served != "" {
			b.web = map[string]string{address: served}
		}
		if b.follow(fragment); b.Source.Need != NeedConsent || b.fetches.Load() != 0 {
			t.Fatalf("the need is %v after %d fetches", b.Source.Need, b.fetches.Load())
		}
		b.Fetch()
		if b.idle(); b.Source.Need != need || need != NoNeed && b.runs.Load() != 0 {
			t.Fatalf("the need is %v, want %v", b.Source.Need, need)
		}
		switch need {
		case NeedApproval:
			b.KeepOpenData()
		case NeedDownload:
			b.drop("shops.csv", shops)
		}
		b.idle()
		if b.expect(Done, 1); b.linked().Data.URL != address {
			t.Errorf("the link lost the address: %+v", b.linked().Data)
		}
	}
}

func TestOnlyWebAddressesAndShippedExamplesAreOffered(t *testing.T) {
	for _, named := range []analysis.Data{{URL: "javascript:void(0)"}, {Example: "../index"}} {
		b := newTab(t, nil)
		b.follow(linkTo(t, medianOf(named)))
		if b.expect(Failed, 0); b.Source.Need != NeedFile {
			t.Errorf("%+v gives the need %v", named, b.Source.Need)
		}
		b.drop("shops.csv", shops)
		b.expect(Done, 1)
	}
}

func TestAnsweringAQuestionAboutTheFileRunsTheRefusedAnalysis(t *testing.T) {
	b := newTab(t, nil)
	b.follow(linkTo(t, medianOf(analysis.Data{})))
	b.drop("shops.csv", shops+"closed,4,Ayr\n")
	b.expect(Failed, 1)
	b.SetReading(table.Options{Missing: []string{"closed"}})
	b.idle()
	if b.expect(Done, 2); len(b.linked().Data.Read.Missing) != 1 {
		t.Errorf("the link reads the file with %+v", b.linked().Data.Read)
	}
}

func TestMarkingASpikeAsMissingRunsTheAnalysisWithoutIt(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	b.drop("shops.csv", shops+"-99,4,Ayr\n")
	b.runSelected()
	b.MarkMissing("-99")
	b.idle()
	if b.expect(Done, 3); rowsUsed(b.Book.Selected()) != 60 || b.Staleness(b.Book.Selected()) != Current {
		t.Errorf("the result has %v rows", rowsUsed(b.Book.Selected()))
	}
}

func TestAWorkbookFileHoldsTheDataButItsLinkDoesNot(t *testing.T) {
	author := openedTab(t, "sales ~ staff")
	author.Describe("Shops", "A note.")
	file, err := author.Snapshot().File(t.Context(), true)
	if err != nil {
		t.Fatal(err)
	}
	b := newTab(t, nil)
	b.OpenFile(browser.NewFile("shops-workbook.JSON", file), nil)
	b.until("the result", func() bool { return b.Status() == Done })
	if document := b.linked(); document.Title != "Shops" || document.Data.Inline != "" || b.Source.Match != Same {
		t.Errorf("the link holds %+v", document)
	}
	b.OpenFile(browser.NewFile("list.json", []byte("[1]")), nil)
	b.until("the refusal", func() bool { return b.View == RefusedView })
}

func TestWorkComesBackAndDataOnlyIfKept(t *testing.T) {
	first := openedTab(t, "sales ~ staff")
	first.SetField("tau", "0.25, oops")
	store := first.store
	resumed := func() *tab {
		b := newTab(t, store)
		b.Start("")
		b.Resume(b.Resumable()[0])
		b.idle()
		return b
	}
	if b := resumed(); b.Source.Need != NeedFile || b.Book.Selected().Form.field("tau") != "0.25, oops" {
		t.Fatalf("the need is %v, the form %+v", b.Source.Need, b.Book.Selected().Form.texts)
	}
	first.SetField("tau", "0.25")
	if err := store.Keep(t.Context(), first.Source.Preview().SHA256, first.Source.File); err != nil {
		t.Fatal(err)
	}
	b := resumed()
	if b.expect(Done, 1); !b.Source.Kept {
		t.Error("the file does not show as kept")
	}
	b.Forget()
	b.until("the notice", func() bool { return len(b.Notices) > 0 })
	b.GoHome()
	b.GoBack()
	b.follow(ExampleFragment + "quantreg")
	if recent := store.Recent(); len(recent) > 0 {
		t.Errorf("after forgetting, storage holds %+v", recent[0])
	}
}

func TestOtherWorkInTheSameTabLeavesTheEarlierWorkStored(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	first := b.fragment()
	b.SetField(FormulaField, "sales ~ staff + town")
	b.runSelected()
	b.follow(first)
	if recent := b.store.Recent(); len(recent) != 1 {
		t.Fatalf("going back in one workbook leaves %d records", len(recent))
	}
	for _, note := range []string{"My answer.", "Another answer."} {
		b.follow(ExampleFragment + "distribution")
		b.Describe(b.Book.Title, note)
	}
	b.GoHome()
	b.drop("shops.csv", shops)
	b.SetField(FormulaField, "staff ~ sales")
	b.follow(linkTo(t, medianOf(analysis.Data{Name: "other.csv", SHA256: dataset.Hash(nil)})))
	if recent := b.store.Recent(); len(recent) != 5 {
		t.Errorf("five workbooks leave %d records", len(recent))
	}
}

// troubledStore is full, in a tab that crashed.
type troubledStore struct{ *storage.Store }

func (troubledStore) Crashed() bool                { return true }
func (troubledStore) Save(analysis.Document) error { return storage.ErrFull }

func TestAfterACrashNothingStartsAndFullStorageIsSaidOnce(t *testing.T) {
	b := newTab(t, troubledStore{storage.Open()})
	b.Start(linkTo(t, medianOf(dataset.Embed(analysis.Data{}, []byte(shops)))))
	b.idle()
	if b.expect(Empty, 0); b.Hold == nil || !b.Hold.Crashed || len(b.Notices) != 1 {
		t.Fatalf("the hold is %+v, the notices %v", b.Hold, b.Notices)
	}
	b.Dismiss(b.Notices[0])
	b.Proceed()
	b.idle()
	if b.expect(Done, 1); len(b.Notices) != 0 {
		t.Errorf("the notices are %v", b.Notices)
	}
}
