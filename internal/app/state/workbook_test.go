package state

import (
	"slices"
	"testing"

	"tauscope/core/analysis"
)

func (b *tab) expectHeadings(want ...string) {
	b.t.Helper()
	var got []string
	for i := range b.Book.Entries {
		got = append(got, b.Book.Entries[i].Heading())
	}
	if !slices.Equal(got, want) {
		b.t.Fatalf("the workbook has %q, want %q", got, want)
	}
}

func TestEditsCanBeUndoneAndRerunNothing(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	first := b.Book.Selected().ID
	for _, typed := range []string{"O", "On", "One"} {
		b.DescribeEntry(first, typed, "")
	}
	b.Duplicate(first)
	b.Move(b.Book.Selected().ID, -1)
	b.Delete(first)
	b.expectHeadings("One (copy)")
	b.runSelected()
	for _, want := range [][]string{{"One (copy)", "One"}, {"One", "One (copy)"}, {"One"}, {"Quantile regression"}} {
		b.Undo()
		b.expectHeadings(want...)
	}
	b.Redo()
	b.Redo()
	b.expectHeadings("One", "One (copy)")
	b.expect(Done, 1)
	if b.Add(); b.CanRedo() {
		t.Error("an edit left something to redo")
	}
}

func TestDeletingTheRunningAnalysisStopsIt(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	b.stalled.Store(true)
	b.SetField("draws", "29")
	b.Run(b.Book.Selected().ID)
	b.until("a partial result", func() bool { return b.Draws() == 7 })
	b.Delete(b.Book.Selected().ID)
	b.expect(Empty, 2)
}

func TestComputedColumnsTouchOnlyTheAnalysesThatUseThem(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	compute := func(name, expression string) (added bool) {
		b.AddComputed(analysis.Computed{Name: name, Expression: expression}, func() { added = true })
		b.idle()
		return added
	}
	if compute("big", "stuff > 9") || b.Source.ComputedFault.Spot == nil || !b.Source.Ready() {
		t.Fatalf("a faulty column left %+v", b.Source)
	}
	if !compute("big", "staff > 9") || !compute("huge", "big * 2") {
		t.Fatalf("the columns were refused: %+v", b.Source.ComputedFault)
	}
	b.Duplicate(b.Book.Selected().ID)
	b.SetField(FormulaField, "sales ~ huge")
	b.runSelected()
	if b.expect(Done, 2); len(b.linked().Data.Computed) != 2 {
		t.Errorf("the link holds %+v", b.linked().Data)
	}
	b.RemoveComputed("huge")
	b.idle()
	if first, second := b.Staleness(&b.Book.Entries[0]), b.Staleness(&b.Book.Entries[1]); first != Current || second != OtherData {
		t.Errorf("the results are %v and %v", first, second)
	}
	b.Undo()
	if b.idle(); b.Snapshot().Stale {
		t.Error("undoing did not bring the column back")
	}
}

func TestRepeatingByGroupNarrowsTheRowsAndDropsTheGroupsTerm(t *testing.T) {
	b := openedTab(t, "sales ~ staff + town")
	b.SetField("subset", "staff < 6 | staff > 15")
	entry := b.Book.Selected()
	groupings := b.Groupings(entry.Form)
	if len(groupings) != 1 {
		t.Fatalf("the groupings are %+v", groupings)
	}
	b.RepeatByGroup(entry.ID, groupings[0])
	b.idle()
	b.expect(Done, 4)
	b.expectHeadings("Quantile regression", "town = Ayr", "town = Bath", `town = O"Hare`)
	for _, entry := range b.Book.Entries[1:] {
		if rowsUsed(&entry) != 10 || entry.Form.Formula() != "sales ~ staff" {
			t.Errorf("%s has %v rows and %s", entry.Title, rowsUsed(&entry), entry.Form.Formula())
		}
	}
}

func TestDescriptivesStartFromTheModelsColumns(t *testing.T) {
	b := openedTab(t, "log(sales) ~ town")
	b.AddDescriptives()
	b.idle()
	if b.expect(Done, 2); b.Book.Selected().Form.Formula() != "~ sales + town" {
		t.Errorf("the formula is %s", b.Book.Selected().Form.Formula())
	}
}

func TestAnAnalysisIsNotRepeatedByItsOwnTreatment(t *testing.T) {
	b := openedTab(t, "sales ~ staff")
	b.SetMethod(method(t, "treatment"))
	for treatment, want := range map[string]int{"town": 0, "staff > 5": 1} {
		if b.SetField("treatment", treatment); len(b.Groupings(b.Book.Selected().Form)) != want {
			t.Errorf("with the treatment %s, the groups are %+v", treatment, b.Groupings(b.Book.Selected().Form))
		}
	}
}
