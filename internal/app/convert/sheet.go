package convert

import (
	"bytes"
	"strconv"

	"tauscope/internal/limit"
)

// sharedStrings are the texts that cells refer to by number, end to end.
type sharedStrings struct {
	text []byte
	ends []int32
}

func readSharedStrings(parts archive, name string) (sharedStrings, error) {
	shared := sharedStrings{ends: []int32{0}}
	if name == "" {
		return shared, nil
	}
	part, err := parts.open(name, stringsBytes)
	if err != nil {
		return shared, err
	}
	defer part.Close()
	t := newTags(part)
	for t.next() {
		if t.opens && string(t.name) == "si" {
			shared.text = t.appendRuns(shared.text, "si")
			shared.ends = append(shared.ends, int32(len(shared.text)))
		}
	}
	if t.scanner.Err() != nil {
		return shared, errDamagedWorkbook
	}
	return shared, nil
}

// A sheet is a worksheet as text, each row on its own line number.
type sheet struct {
	grid
	name string
	book *workbook
	// numbers counts the numeric cells, and uncomputed the formulas that were saved without a result.
	numbers, uncomputed int
	// column is that of the next cell that does not state its own.
	column int
	// value is room for a cell's contents.
	value []byte
}

func (b *workbook) readSheet(entry sheetEntry) (*sheet, error) {
	part, err := b.parts.open(entry.part, sheetBytes)
	if err != nil {
		return nil, err
	}
	defer part.Close()
	s, t, whole := &sheet{name: entry.Name, book: b}, newTags(part), false
	for err == nil && t.next() {
		switch string(t.name) {
		case "c":
			err = s.readCell(t)
		case "row":
			err = s.readRowTag(t)
		case "sheetData":
			whole = t.closes
		}
	}
	if err == nil && (!whole || s.cells > 0 || t.scanner.Err() != nil) {
		err = errDamagedWorkbook
	}
	return s, err
}

func (s *sheet) readRowTag(t *tags) error {
	if stated := t.attribute('r'); stated != nil {
		line, err := strconv.Atoi(string(stated))
		if err != nil || line <= len(s.rows) || s.cells > 0 {
			return errDamagedWorkbook
		}
		if err := checkSize(line-1, 0); err != nil {
			return err
		}
		for len(s.rows) < line-1 {
			s.rows = append(s.rows, gridRow{end: int32(len(s.text))})
		}
	}
	if s.column = 0; !t.closes {
		return nil
	}
	if len(s.rows) > limit.Rows {
		return checkSize(len(s.rows), 0)
	}
	return s.endRow()
}

// The types of a cell (ECMA-376 part 1, section 18.18.11).
type cellType int

const (
	numberCell cellType = iota
	sharedCell
	textCell
	truthCell
	errorCell
)

func typeOf(attribute []byte) cellType {
	switch string(attribute) {
	case "", "n":
		return numberCell
	case "s":
		return sharedCell
	case "b":
		return truthCell
	case "e":
		return errorCell
	}
	return textCell
}

func (s *sheet) readCell(t *tags) error {
	column, kind := columnOf(t.attribute('r'), s.column), typeOf(t.attribute('t'))
	style := 0
	if stated := t.attribute('s'); stated != nil {
		style, _ = strconv.Atoi(string(stated))
	}
	s.column, s.value = column+1, s.value[:0]
	formula := false
	for !(t.closes && string(t.name) == "c") && t.next() {
		switch string(t.name) {
		case "v":
			if !t.opens {
				s.value = appendUnescaped(s.value[:0], t.before)
			}
		case "is":
			s.value = t.appendRuns(s.value[:0], "is")
		case "f":
			formula = true
		}
	}
	if len(s.value) == 0 && formula && kind == numberCell {
		s.uncomputed++
		kind = errorCell
	} else if len(s.value) == 0 {
		return nil
	}
	if column < s.cells {
		return errDamagedWorkbook
	}
	if column >= limit.Columns {
		return checkSize(0, column+1)
	}
	if err := s.moveTo(column); err != nil {
		return err
	}
	return s.write(kind, 0 <= style && style < len(s.book.dateStyles) && s.book.dateStyles[style])
}

// columnOf reads the letters of a reference such as AB12, counting from 0.
func columnOf(reference []byte, otherwise int) int {
	column := 0
	for _, c := range reference[:min(len(reference), 4)] {
		if c < 'A' || c > 'Z' {
			break
		}
		column = 26*column + int(c-'A') + 1
	}
	if column == 0 {
		return otherwise
	}
	return column - 1
}

func (s *sheet) write(kind cellType, isDate bool) error {
	switch kind {
	case sharedCell:
		shared := s.book.shared
		i, err := strconv.Atoi(string(s.value))
		if err != nil || i < 0 || i >= len(shared.ends)-1 {
			return errDamagedWorkbook
		}
		s.quoted(shared.text[shared.ends[i]:shared.ends[i+1]])
	case textCell:
		s.quoted(s.value)
	case truthCell:
		s.word(strconv.FormatBool(s.value[0] == '1' || s.value[0] == 't'))
	case errorCell:
		s.word("#N/A")
	case numberCell:
		s.writeNumber(bytes.TrimSpace(s.value), isDate)
	}
	return nil
}

func (s *sheet) writeNumber(text []byte, isDate bool) {
	s.numbers++
	for _, c := range text {
		if (c < '0' || c > '9') && c != '.' && c != '-' && c != 'E' && c != 'e' && c != '+' {
			s.quoted(text)
			return
		}
	}
	if isDate {
		if serial, err := strconv.ParseFloat(string(text), 64); err == nil && s.date(s.book.daysSince1970(serial)) {
			return
		}
	}
	s.digits(text)
}

func (b *workbook) daysSince1970(serial float64) float64 {
	switch {
	case b.from1904:
		return serial - 24107
	case serial < 60: // Excel counts a 29 February 1900, which there was not
		return serial - 25568
	}
	return serial - 25569
}
