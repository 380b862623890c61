package table

import (
	"bytes"
	"fmt"

	"tauscope/internal/limit"
	"tauscope/internal/words"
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
	// unitsLine is that of a row of units that looks like numbers, or 0.
	unitsLine int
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
			if w.left.add(w.cells, s); w.left.namesAgain == 0 && w.rows > 0 && w.repeatsHeader() {
				w.left.namesAgain, w.left.firstEnd = s.line, w.lastLine
			}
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
	count := len(s.cells)
	if count > w.header.needed {
		count = usedWidth(s.cells)
	}
	problem := fmt.Sprintf("line %d has %s where the table has %s", s.line, words.Counted(count, "cell"), words.Counted(w.header.needed, "column"))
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
