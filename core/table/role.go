package table

import (
	"bytes"
	"slices"
	"strings"
)

// A role is what a record is to the table.
type role int

const (
	dataRow role = iota
	emptyRow
	noteRow
	// doubtfulRow is a total or a note if nothing but its like follows, and data otherwise.
	doubtfulRow
)

// role judges the scanner's record.
func (w *walk) role() role {
	cells := w.scanner.cells
	first := slices.IndexFunc(cells, func(cell span) bool { return !cell.blank() })
	if first < 0 {
		return emptyRow
	}
	if w.scanner.line == w.unitsLine {
		return noteRow
	}
	label := w.cells.raw(cells[first])
	inValues := first < len(w.valued) && w.valued[first]
	if inValues {
		if _, form := plainNumber(label, '.'); form != word {
			return dataRow
		}
	}
	if w.rows == 0 && w.isSecondHeader(first) {
		return noteRow
	}
	if len(cells) > 1 && (isTotal(label) || w.isApart() && isStatistic(label)) && !w.isKnownLabel(first) {
		return doubtfulRow
	}
	if len(cells) == 1 && w.isRagged() && (w.cells.shapeOf(cells[0]) == measured || dateShapes.has(w.cells.shapeOf(cells[0])) && w.isApart()) {
		return doubtfulRow
	}
	if w.isDetail(first) {
		return doubtfulRow
	}
	if !w.hasValue(cells) {
		return w.valuelessRole(first, inValues)
	}
	if (inValues || w.isRagged()) && w.cells.shapeOf(cells[first]) == word {
		if startsRemark(w.cells.spelling(cells[first])) {
			return noteRow
		}
		if w.isApart() {
			return doubtfulRow
		}
	}
	return dataRow
}

// isSecondHeader recognises lines that could be data further down: the names of pandas's statistics and of its index,
// and SurveyMonkey's kinds of answer.
func (w *walk) isSecondHeader(first int) bool {
	cells := w.scanner.cells
	if w.valued == nil || w.hasValue(cells) {
		return false
	}
	isAnswer := func(cell span) bool { return strings.TrimPrefix(w.cells.spelling(cell), "Open-Ended ") == "Response" }
	namesIndex := filled(cells) == 1 && first == 0 && w.header.given[0] == "" && w.scanner.line > w.start.line+1
	return first > 0 && (isTotal(w.cells.raw(cells[first])) || slices.ContainsFunc(cells, isAnswer)) || namesIndex
}

// isDetail recognises a line such as "Exported,2024-03-01" under the first gap in a wider table.
func (w *walk) isDetail(first int) bool {
	cells := w.scanner.cells
	return w.isApart() && w.left.empties == 0 && len(w.builders) > 3 && usedWidth(cells) == 2 && first == 0 &&
		w.cells.shapeOf(cells[0]) == word && !w.isKnownLabel(0) && !startsRemark(w.cells.spelling(cells[0])) && w.hasValue(cells)
}

// isKnownLabel reports whether an earlier row has the same text in a column.
func (w *walk) isKnownLabel(column int) bool {
	return column < len(w.builders) && w.builders[column].holds(w.scanner.cells[column])
}

func (w *walk) hasValue(cells []span) bool {
	for j, valued := range w.valued[:min(len(w.valued), len(cells))] {
		if valued {
			if _, form := plainNumber(w.cells.raw(cells[j]), '.'); form != word {
				return true
			}
			if form := w.cells.shapeOf(cells[j]); form.isValue() || form == measured {
				return true
			}
		}
	}
	return false
}

// isApart reports whether something other than a row stands just above the record.
func (w *walk) isApart() bool { return w.rows > 0 && w.scanner.line > w.lastLine+1 }

// valuelessRole judges a record with no value where values belong: a note, units, or a row of missing values.
func (w *walk) valuelessRole(first int, inValues bool) role {
	cells := w.scanner.cells
	alone, ragged := filled(cells) == 1, w.isRagged()
	if w.valued == nil && !ragged && (!alone || len(w.builders) < 3) {
		return dataRow
	}
	misplaced := 0
	for j, cell := range cells[:min(len(cells), len(w.valued))] {
		if w.valued[j] && w.cells.shapeOf(cell) == word {
			misplaced++
		}
	}
	if misplaced == 0 && w.cells.shapeOf(cells[first]) != word || misplaced == 0 && !alone && !ragged {
		return dataRow
	}
	label := w.cells.spelling(cells[first])
	switch {
	case w.repeatsHeader(), misplaced > 0 && w.isSentence(), startsRemark(label) && (alone || ragged || inValues):
		return noteRow
	case w.rows == 0 && (misplaced > 1 || misplaced == 1 && (alone && len(w.builders) > 1 || w.hasUnit())):
		return noteRow
	case len(w.builders) == 1 && !ragged && !w.isApart() && !isRemark(label):
		return dataRow
	case alone && len(w.builders) > 1 && (inValues || isRemark(label) || ragged && strings.Contains(label, " ")):
		return noteRow
	case w.isApart() || isRemark(label) || ragged && misplaced > 0:
		return doubtfulRow
	case alone && !ragged && w.valued != nil && !w.isKnownLabel(first) && (len(w.builders) > 2 || strings.Contains(label, " ")):
		return doubtfulRow
	}
	return dataRow
}

// isSentence recognises a note that its own commas have cut into cells.
func (w *walk) isSentence() bool {
	s := &w.scanner
	last := s.cells[usedWidth(s.cells)-1]
	spaced := !slices.ContainsFunc(s.cells[1:usedWidth(s.cells)], func(cell span) bool { return cell.blank() || s.text[cell.start-1] != ' ' })
	return spaced && len(w.builders) > 1 && bytes.Count(s.text[s.cells[0].start:last.end], []byte(" ")) >= 3+usedWidth(s.cells)
}

func (w *walk) hasUnit() bool {
	for j, cell := range w.scanner.cells[:min(len(w.scanner.cells), len(w.valued))] {
		if text := w.cells.spelling(cell); w.valued[j] && text != "" && isUnit(text) {
			return true
		}
	}
	return false
}

// repeatsHeader recognises the names again, as files joined end to end have them.
func (w *walk) repeatsHeader() bool {
	cells, names := w.scanner.cells, w.header.given[:w.header.needed]
	return len(cells) >= len(names) && slices.EqualFunc(cells[:len(names)], names, func(cell span, name string) bool { return w.cells.spelling(cell) == name })
}

// numericUnitsLine finds a first row such as "(1000),1000 USD", which is unlike all the rest, or returns 0.
func numericUnitsLine(cells *cellReader, rows []record) int {
	units := func(r record) (count int) {
		for j, form := range r.shapes {
			overValue := form == word && j < len(rows[1].shapes) && rows[1].shapes[j].isValue()
			if form == measured || (form.isValue() || overValue) && cells.raw(r.cells[j])[0] == '(' {
				count++
			}
		}
		return count
	}
	if len(rows) < 3 || units(rows[0]) < 2 || slices.ContainsFunc(rows[1:], func(r record) bool { return units(r) > 0 }) {
		return 0
	}
	for j, form := range rows[0].shapes {
		if form.isValue() && cells.raw(rows[0].cells[j])[0] != '(' {
			return 0
		}
	}
	return rows[0].line()
}
