package table

import (
	"bytes"
	"slices"
)

// Detection looks at the start of a file only.
const (
	sampleRecords = 200
	sampleCells   = 50_000
	sampleBytes   = 2 << 20
)

// A record is a line of the sample that is not empty.
type record struct {
	before position
	cells  []span
	shapes []shape
}

func (r record) line() int { return r.before.line + 1 }

func filled(cells []span) int {
	count := 0
	for _, cell := range cells {
		if !cell.blank() {
			count++
		}
	}
	return count
}

// usedWidth is the number of cells up to the last that is not blank.
func usedWidth(cells []span) int {
	width := len(cells)
	for width > 0 && cells[width-1].blank() {
		width--
	}
	return width
}

func sample(cells *cellReader, separator string, from position) []record {
	s := scanner{text: cells.text[:min(len(cells.text), from.offset+sampleBytes)], separator: separator, position: from}
	var records []record
	for size, before := 0, from; len(records) < sampleRecords && size < sampleCells && s.next(); before = s.position {
		if usedWidth(s.cells) == 0 {
			continue
		}
		r := record{before: before, cells: slices.Clone(s.cells), shapes: make([]shape, len(s.cells))}
		for j, cell := range r.cells {
			r.shapes[j] = cells.shapeOf(cell)
		}
		records, size = append(records, r), size+len(r.cells)
	}
	return records
}

// usualWidth is the most common number of cells. Records with values count double, since notes have none.
func usualWidth(records []record) int {
	votes, usual := map[int]int{}, 0
	for _, r := range records {
		width := len(r.cells)
		if votes[width]++; slices.ContainsFunc(r.shapes, shape.isValue) {
			votes[width]++
		}
		if votes[width] > votes[usual] {
			usual = width
		}
	}
	return usual
}

// valueColumns tells which columns hold mostly numbers, dates or truth values, and is nil if none does.
func valueColumns(records []record, width int) []bool {
	lead := make([]int, width)
	for _, r := range records {
		for j, form := range r.shapes[:min(len(r.shapes), width)] {
			if form.isValue() || form == measured {
				lead[j] += 2
			} else if form == word && filled(r.cells[:min(len(r.cells), 8)]) > min(1, width-1) {
				lead[j]--
			}
		}
	}
	if !slices.ContainsFunc(lead, func(n int) bool { return n > 0 }) {
		return nil
	}
	valued := make([]bool, width)
	for j := range valued {
		valued[j] = lead[j] > 0
	}
	return valued
}

// declaredSeparator reads Excel's first line "sep=;", and returns the position after it.
func declaredSeparator(text []byte) (string, position) {
	line := text[:min(len(text), 256)]
	if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
		line = line[:end]
	}
	declared := bytes.TrimPrefix(line, []byte(`"`))
	if len(declared) < 5 || !foldsTo(declared[:4], "sep=") || !validSeparator(string(declared[4:5])) || len(bytes.Trim(declared[5:], "\",;\t| ")) > 0 {
		return "", position{}
	}
	return string(declared[4:5]), position{afterLineEnd(text, len(line)), 1}
}

// detectSeparator picks the separator that cuts the most records into equally many cells, and the most cells
// into values. Among equals it prefers the one that is rarest inside cells.
func detectSeparator(cells *cellReader, from position) string {
	best, bestScore, bestRegular := ",", 0.0, 0
	head := cells.text[:min(len(cells.text), from.offset+sampleBytes)]
	for _, separator := range []string{"\t", ";", "|", ",", anySpaces, wideSpaces} {
		spaces := separator[0] == ' '
		if !bytes.Contains(head, []byte(separator)) || spaces && best != "," && best != anySpaces {
			continue
		}
		// Decimal commas cut values out of the rows under a header that they leave whole.
		if score, regular := separatorScore(sample(cells, separator, from), spaces); score > bestScore && (separator != "," || regular >= bestRegular) {
			best, bestScore, bestRegular = separator, score, regular
		}
	}
	if bestScore > 0 && (best == "," || best[0] == ' ') && isOneColumn(sample(cells, ";", from), sample(cells, best, from)) {
		return ";"
	}
	return best
}

func separatorScore(records []record, needsValues bool) (score float64, regular int) {
	width, values := usualWidth(records), 0
	for _, r := range records {
		if len(r.cells) == width {
			regular++
			for _, form := range r.shapes {
				if form < measured {
					values++
				}
			}
		}
	}
	if width < 2 || needsValues && values == 0 {
		return 0, 0
	}
	return (float64(regular) + float64(values)/float64(width)) / float64(len(records)), regular
}

// isOneColumn recognises one name above values such as 2,5 or 1 Jan 2020, which a separator would cut up.
func isOneColumn(uncut, cut []record) bool {
	first := slices.IndexFunc(uncut, func(r record) bool { return r.shapes[0].isValue() })
	if first < 1 || first > len(cut) || usualWidth(uncut) != 1 || len(cut[first-1].cells) >= usualWidth(cut) {
		return false
	}
	return valueColumns(uncut[first:], 1) != nil
}

// withoutLineQuotes undoes what a spreadsheet does to a table whose rows it holds whole, in its first column: it saves
// each in quotes. Any other text is returned as it is.
func withoutLineQuotes(from source) []byte {
	if !bytes.HasPrefix(from.text, []byte(`"`)) {
		return from.text
	}
	head, ok := unquotedLines(from.text, sampleRecords)
	if !ok {
		return from.text
	}
	inner := &cellReader{source: source{text: head, unicode: from.unicode, upper: from.upper}}
	separator := detectSeparator(inner, position{})
	records := sample(inner, separator, position{})
	width := usualWidth(records)
	if separator[0] == ' ' || width < 2 || len(records[0].cells) != width || slices.ContainsFunc(records[0].shapes, shape.isValue) || valueColumns(records, width) == nil {
		return from.text
	}
	if all, ok := unquotedLines(from.text, len(from.text)); ok {
		return all
	}
	return from.text
}

// unquotedLines takes the quotes off up to so many lines, and reports false if one is not a single quoted cell.
func unquotedLines(text []byte, most int) (lines []byte, ok bool) {
	for i := 0; i < len(text) && most > 0; most-- {
		length := bytes.IndexAny(text[i:], "\r\n")
		if length < 0 {
			length = len(text) - i
		}
		if line := text[i : i+length]; length > 0 {
			if length < 2 || line[0] != '"' || line[length-1] != '"' {
				return nil, false
			}
			line = line[1 : length-1]
			if bytes.Count(line, []byte(`"`)) != 2*bytes.Count(line, []byte(`""`)) {
				return nil, false
			}
			lines = append(lines, bytes.ReplaceAll(line, []byte(`""`), []byte(`"`))...)
		}
		lines, i = append(lines, '\n'), afterLineEnd(text, i+length)
	}
	return lines, true
}
