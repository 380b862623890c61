package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"tauscope/internal/limit"
	"tauscope/internal/words"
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

// A body is the part of a file under its header.
type body struct {
	cells     *cellReader
	separator string
	start     position
	header    header
	// valued tells the columns of values, and is nil if there are none.
	valued  []bool
	lastRow int
}

// A walk is one pass through a body.
type walk struct {
	*body
	scanner  scanner
	builders []*builder
	rows     int
	runs     []run
	// lastLine is the line of the last row.
	lastLine int
	left     leftOut
	// trailed is set if something stands under the table.
	trailed bool
}

// fill passes each row to the builders.
func (b *body) fill(builders []*builder, above leftOut) (*walk, error) {
	w := &walk{body: b, builders: builders, left: above, lastLine: b.start.line}
	w.scanner = scanner{text: b.cells.text, separator: b.separator, position: b.start}
	s := &w.scanner
	// The records from held on wait for a sure row, which shows that they are inside the table.
	held := s.position
	for before := held; s.next() && (b.lastRow == 0 || s.line <= b.lastRow); before = s.position {
		if s.fault != nil {
			return nil, s.fault
		}
		if part := w.role(); part != dataRow && (part != doubtfulRow || b.lastRow == 0) {
			continue
		}
		if before != held {
			if err := w.revisit(held, before); err != nil {
				return nil, err
			}
		}
		if err := w.addRow(); err != nil {
			return nil, err
		}
		held = s.position
	}
	for s.position = held; s.next(); {
		if usedWidth(s.cells) > 0 {
			w.trailed = true
			w.left.add(b.cells, s)
		}
	}
	return w, nil
}

// revisit deals with the records between two rows, and leaves the scanner on the second.
func (w *walk) revisit(from, to position) error {
	s := &w.scanner
	for s.position = from; s.position != to && s.next(); {
		switch part := w.role(); {
		case part == noteRow:
			w.left.add(w.cells, s)
		case part == emptyRow && w.rows == 0:
		case part == emptyRow && len(w.builders) > 1:
			w.left.addEmpty(s.line)
		default: // in a single column, an empty line is a missing value
			if err := w.addRow(); err != nil {
				return err
			}
		}
	}
	s.next()
	return nil
}

func (w *walk) addRow() error {
	cells, line := w.scanner.cells, w.scanner.line
	if len(cells) != len(w.builders) && w.isRagged() {
		return w.ragged()
	}
	if w.rows >= mostRows(len(w.builders)) {
		return tooLong(len(w.builders))
	}
	if w.rows == 0 || line != w.lastLine+1 {
		w.runs = append(w.runs, run{w.rows, line})
	}
	for j, b := range w.builders {
		b.add(cellAt(cells, j), w.rows)
	}
	w.rows, w.lastLine = w.rows+1, line
	return nil
}

func (w *walk) isRagged() bool {
	return len(w.scanner.cells) < w.header.needed || usedWidth(w.scanner.cells) > len(w.builders)
}

func (w *walk) ragged() error {
	s := &w.scanner
	problem := fmt.Sprintf("line %d has %s where the table has %s", s.line, words.Counted(len(s.cells), "cell"), words.Counted(w.header.needed, "column"))
	switch {
	case len(s.cells) > w.header.needed:
		return fmt.Errorf("%s; put quotes around any cell that holds the separator %q, or choose another separator or header row (--separator, --header-row)", problem, w.separator)
	case len(bytes.TrimSpace(s.text[s.offset:])) == 0:
		return fmt.Errorf("%s, so the file may be cut off; get it again, or end the table a line earlier (--last-row %d)", problem, s.line-1)
	}
	return fmt.Errorf("%s; complete or delete that line, or choose another separator or header row (--separator, --header-row)", problem)
}

func mostRows(columns int) int { return min(limit.Rows, limit.Cells/columns) }

func tooLong(columns int) error {
	if mostRows(columns) == limit.Rows {
		return fmt.Errorf("the file has more than %s rows, which is the limit; keep only those that you need", words.Count(limit.Rows))
	}
	return fmt.Errorf("the file has more than %s cells (rows times columns), which is the limit; keep only the columns that you need", words.Count(limit.Cells))
}

// role judges the scanner's record.
func (w *walk) role() role {
	cells := w.scanner.cells
	first := slices.IndexFunc(cells, func(cell span) bool { return !cell.blank() })
	if first < 0 {
		return emptyRow
	}
	label := w.cells.raw(cells[first])
	inValues := first < len(w.valued) && w.valued[first]
	if inValues {
		if _, form := plainNumber(label, '.'); form != word {
			return dataRow
		}
	}
	if len(cells) > 1 && isTotal(label) && !w.isKnownLabel(first) {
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
