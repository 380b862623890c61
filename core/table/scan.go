package table

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"tauscope/internal/limit"
	"tauscope/internal/words"
)

// A span is where a cell lies in the text, without its quotes and outer blanks.
type span struct{ start, end int32 }

func (s span) blank() bool { return s.start == s.end }

// A position is a place between two records.
type position struct {
	offset int
	// line counts the records before it. A quoted line break starts no new line, as in a spreadsheet.
	line int
}

// A scanner cuts text into records. Unlike encoding/csv it copies nothing, and takes any line ending and runs of spaces.
type scanner struct {
	text      []byte
	separator string
	position
	// cells is the last record, until the next call of next.
	cells []span
	// fault is why that record cannot be trusted, if so.
	fault error
}

// widestRecord leaves room for the empty columns that Excel may save, up to its 16,384th.
const widestRecord = 4 * limit.Columns

var errTooWide = fmt.Errorf("the file has more than %s columns, which is the limit; keep only those that you need", words.Count(limit.Columns))

// next reads a record, and reports false at the end of the text.
func (s *scanner) next() bool {
	text, i, separator := s.text, s.offset, s.separator[0]
	if i >= len(text) {
		return false
	}
	s.line++
	s.fault = nil
	cells := s.cells[:0]
	for {
		start := i
		for i < len(text) && text[i] > ' ' && text[i] != separator {
			i++
		}
		cell := span{int32(start), int32(i)}
		if i == len(text) || text[start] == '"' || text[i] != separator && text[i] != '\n' || separator == ' ' {
			cell, i = s.awkwardCell(start)
		}
		if len(cells) < widestRecord {
			cells = append(cells, cell)
		} else {
			s.fault, i = errTooWide, len(text)
		}
		if i >= len(text) || isLineEnd(text[i]) {
			break
		}
		if separator != ' ' {
			i++
		}
	}
	s.cells, s.offset = cells, afterLineEnd(text, i)
	return true
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

func afterLineEnd(text []byte, i int) int {
	switch {
	case i+1 < len(text) && text[i] == '\r' && text[i+1] == '\n':
		return i + 2
	case i+2 < len(text) && text[i] == '\r' && text[i+1] == '\r' && text[i+2] == '\n': // converted twice
		return i + 3
	}
	return min(i+1, len(text))
}

// awkwardCell reads a cell that may have quotes or blanks. It returns the place of the separator or line end
// after it or, where spaces separate, of the next cell.
func (s *scanner) awkwardCell(i int) (cell span, next int) {
	start := s.afterBlanks(i)
	if start < len(s.text) && s.text[start] == '"' {
		if end, closed := s.closingQuote(start + 1); closed {
			return s.trimmed(start+1, end), s.afterBlanks(min(end+1, len(s.text)))
		}
	}
	end := start
	for !s.endsCell(end) {
		end++
	}
	return s.trimmed(start, end), s.afterBlanks(end)
}

func (s *scanner) afterBlanks(i int) int {
	text, separator := s.text, s.separator[0]
	for i < len(text) && text[i] <= ' ' && !isLineEnd(text[i]) && (text[i] != separator || separator == ' ') {
		i++
	}
	return i
}

func (s *scanner) endsCell(i int) bool {
	if i >= len(s.text) {
		return true
	}
	c := s.text[i]
	if s.separator[0] != ' ' {
		return c == s.separator[0] || isLineEnd(c)
	}
	return c < ' ' || c == ' ' && (s.separator == anySpaces || i+1 == len(s.text) || s.text[i+1] <= ' ')
}

func (s *scanner) trimmed(start, end int) span {
	for start < end && s.text[start] <= ' ' {
		start++
	}
	for start < end && s.text[end-1] <= ' ' {
		end--
	}
	return span{int32(start), int32(end)}
}

// closingQuote finds the end of a quoted cell. It reports false for a cell that merely starts with a quotation.
func (s *scanner) closingQuote(i int) (end int, quoted bool) {
	text, brokeLine, strayQuote := s.text, false, false
	for ; i < len(text); i++ {
		switch c := text[i]; {
		case c > '"':
		case isLineEnd(c):
			if strayQuote {
				return 0, false
			}
			brokeLine = true
		case c != '"':
		case strayQuote && text[i-1] == '\\': // R's write.table writes \"
		case i+1 < len(text) && text[i+1] == '"':
			i++
		case s.endsCell(i+1) || s.endsCell(s.afterBlanks(i+1)):
			return i, true
		case brokeLine:
			return s.unclosed(i)
		default:
			strayQuote = true
		}
	}
	if strayQuote {
		return 0, false
	}
	return s.unclosed(i)
}

func (s *scanner) unclosed(end int) (int, bool) {
	s.fault = fmt.Errorf("line %d opens a quote (\") that is not closed; close it or remove it, or check that the file is not cut off", s.line)
	return end, true
}

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// countRecords counts the lines that end outside quotes and have something on them, eight bytes at a time,
// and gives up once past most. A stray quote makes it count too few.
func countRecords(text []byte, most int) int {
	count, inQuotes, afterEnd := 0, uint64(0), uint64(0x80)
	for last := false; !last && count <= most; text = text[8:] {
		if last = len(text) < 8; last {
			text = slices.Concat(text, []byte("\n\n\n\n\n\n\n\n"))
		}
		word := binary.LittleEndian.Uint64(text)
		ends := matching(word, '\n') | matching(word, '\r')
		quoted := matching(word, '"')
		quoted ^= quoted << 8
		quoted ^= quoted << 16
		quoted ^= quoted<<32 ^ inQuotes
		count += bits.OnesCount64(ends &^ quoted &^ (ends<<8 | afterEnd))
		inQuotes, afterEnd = (quoted>>63)*highBits, ends>>56
	}
	return count
}

// matching sets the high bit of each byte of word that equals c.
func matching(word uint64, c byte) uint64 {
	x := word ^ lowBits*uint64(c)
	return ^((x&^highBits + ^uint64(highBits)) | x) & highBits
}
