package table

import (
	"slices"
	"strings"
)

// A sketch is the start of a file, in which to find the header.
type sketch struct {
	cells   *cellReader
	records []record
	width   int
	valued  []bool
	// used counts the columns that have anything in them.
	used int
}

func detectHeaderRow(cells *cellReader, records []record) int {
	s := sketch{cells: cells, records: records, width: usualWidth(records)}
	regular := slices.DeleteFunc(slices.Clone(records), func(r record) bool { return len(r.cells) != s.width })
	s.valued = valueColumns(regular, s.width)
	for j := range s.width {
		if slices.ContainsFunc(regular[len(regular)/2:], func(r record) bool { return !r.cells[j].blank() }) {
			s.used++
		}
	}
	if s.valued == nil {
		return records[max(0, slices.IndexFunc(records, s.isFull))].line()
	}
	line := s.namesLine()
	if years, found := s.yearsUnder(line); found {
		return years
	}
	return line
}

func (s *sketch) namesLine() int {
	cells, records := s.cells, s.records
	if block := s.nameBlock(); len(block) > 0 {
		return s.namesIn(block).line()
	}
	first := max(0, slices.IndexFunc(records, s.isData))
	if above := records[max(0, first-1)]; first > 0 && filled(above.cells) > 1 && !s.isData(above) && !isRemark(cells.spelling(above.cells[0])) {
		return above.line() // names that do not match the rows, which is refused later
	}
	if s.mayBeNames(records[first], records[first+1:]) {
		return records[first].line()
	}
	return NoHeader
}

// yearsUnder finds names such as "Country,2019,2020" under a line of details that leaves some of those years without
// a name, as statistical agencies write them.
func (s *sketch) yearsUnder(line int) (years int, found bool) {
	head := s.records[:min(len(s.records)-1, longestPreamble)]
	i := slices.IndexFunc(head, func(r record) bool { return s.yearColumns(r) != nil })
	if i < 1 || head[i].line() <= line || slices.ContainsFunc(s.records[i+1:], func(r record) bool { return s.yearColumns(r) != nil }) {
		return 0, false
	}
	var names []span
	if above := slices.IndexFunc(head, func(r record) bool { return r.line() == line }); above >= 0 {
		names = head[above].cells
	}
	isRow := func(r record) bool { return s.isData(r) && filled(r.cells) >= filled(head[i].cells) }
	unnamed := slices.ContainsFunc(s.yearColumns(head[i]), func(j int) bool { return cellAt(names, j).blank() })
	return head[i].line(), unnamed && !slices.ContainsFunc(head[:i], isRow)
}

// yearColumns returns the places of a record's values, if they are two or more years in rising or falling order.
func (s *sketch) yearColumns(r record) (columns []int) {
	var years []int
	for j, form := range r.shapes {
		if text := s.cells.raw(r.cells[j]); form == whole && len(text) == 4 && countDigits(text) == 4 && atoi(text) >= 1800 && atoi(text) <= 2100 {
			columns, years = append(columns, j), append(years, atoi(text))
		} else if form.isValue() {
			return nil
		}
	}
	if len(years) > 1 && years[0] > years[1] {
		slices.Reverse(years)
	}
	if len(years) < 2 || !slices.IsSorted(years) || len(slices.Compact(years)) < len(columns) {
		return nil
	}
	return columns
}

func (s *sketch) isFull(r record) bool {
	besideRowNames := s.used == 2 && len(r.cells) == s.width && r.cells[0].blank()
	return 2*filled(r.cells) > s.used || besideRowNames
}

// lead is by how many the values outnumber the words, in the columns of values.
func (s *sketch) lead(r record) int {
	lead := 0
	// A header that is one short stands over row names.
	shift := 0
	if len(r.cells) == s.width-1 && !slices.ContainsFunc(r.shapes, shape.isValue) {
		shift = 1
	}
	for j, form := range r.shapes[:min(len(r.shapes), s.width)] {
		switch {
		case !s.valued[j] && !s.valued[j+shift]:
		case form == word:
			lead--
		case truthShapes.has(form) && r.cells[j].end-r.cells[j].start == 1: // T or F may be a name
		case form.isValue() || form == measured:
			lead++
		}
	}
	return lead
}

func (s *sketch) isData(r record) bool { return s.lead(r) > 0 && 2*len(r.cells) > s.width }

func (s *sketch) isNames(r record) bool { return s.lead(r) < 0 && s.isFull(r) }

// longestPreamble is how many lines that look like data may stand above the header, such as "Rows,235".
const longestPreamble = 20

// nameBlock returns the adjacent rows of words above the data: the names, with any group names and units.
func (s *sketch) nameBlock() []record {
	var block, found []record
	above, end := 0, 0
	for i, r := range s.records {
		switch {
		case s.isNames(r):
			if r.line() > end+1 {
				block = nil
			}
			block, end = append(block, r), r.line()
		case r.line() == end+1 && len(r.cells) == s.width && s.lead(r) == 0: // a row of missing values
			end++
		case s.isData(r):
			if len(block) > 0 && (above == 0 || s.outranks(block, found, i, above)) {
				found = block
			}
			block = nil
			if above++; above > longestPreamble {
				return found
			}
		}
	}
	if found == nil && above == 0 {
		return block
	}
	return found
}

// longestDetails is how many lines such as "Rows,235" are taken for details even if they are as wide as the table.
const longestDetails = 4

// outranks reports whether words that come after some data-like lines are the real names, and not a note inside the
// table: more follows them than went before, and any earlier names are set apart from them and look less like names.
func (s *sketch) outranks(block, earlier []record, next, above int) bool {
	names := s.namesIn(block)
	if len(s.records)-next <= above || slices.ContainsFunc(names.cells, func(cell span) bool { return startsRemark(s.cells.spelling(cell)) }) {
		return false
	}
	if earlier == nil {
		return true
	}
	i := slices.IndexFunc(s.records, func(r record) bool { return r.line() == block[0].line() })
	rival := s.namesIn(earlier)
	apart := block[0].line() > s.records[i-1].line()+1
	repeated := s.cells.spelling(rival.cells[0]) == s.cells.spelling(names.cells[0])
	gain := s.nameScore(names, false) - s.nameScore(rival, false)
	return apart && !repeated && (gain > 0 || gain == 0 && above <= longestDetails)
}

// namesIn picks the first row of a block, unless a later one has more distinct and shorter names, and no units.
func (s *sketch) namesIn(block []record) record {
	best := block[0]
	for _, r := range block[1:] {
		if s.nameScore(r, true) > s.nameScore(best, false) {
			best = r
		}
	}
	return best
}

func (s *sketch) nameScore(r record, mayBeUnits bool) int {
	// One word over the only column of values may be a stray cell of the first row, however short it is.
	shortWins := s.width == 1 || slices.Contains(s.valued[slices.Index(s.valued, true)+1:], true)
	score, seen := 0, map[string]bool{}
	for j, cell := range r.cells[:min(len(r.cells), s.width)] {
		name := s.cells.spelling(cell)
		switch {
		case seen[name] || name == "" && j > 0:
		case isRemark(name) && j == 0 || mayBeUnits && name != "" && isUnit(name):
			score++
		case name == "" || shortWins && strings.Contains(name, " "):
			score += 3
		default:
			score += 4
		}
		seen[name] = true
	}
	return score
}

func isUnit(text string) bool {
	if strings.ContainsAny(text[:1], "([") || strings.ContainsAny(text, "%$€£°/") {
		return true
	}
	switch strings.ToLower(text) {
	case "kg", "g", "mg", "km", "m", "cm", "mm", "s", "ms", "min", "h", "l", "ml", "usd", "eur", "gbp", "dollars", "euros",
		"years", "months", "weeks", "days", "hours", "percent", "unit", "units", "count", "number", "text":
		return true
	}
	return false
}

// mayBeNames judges a first row with values in it, as in "country,1990,2000". It is data unless some cell is unlike
// all below it: a word over numbers, a word that never recurs, or an empty corner.
func (s *sketch) mayBeNames(first record, rest []record) bool {
	for j, form := range first.shapes[:min(len(first.shapes), s.width)] {
		text := s.cells.spelling(first.cells[j])
		recurs := slices.ContainsFunc(rest, func(r record) bool { return j < len(r.cells) && s.cells.spelling(r.cells[j]) == text })
		unlike := form == measured && !slices.ContainsFunc(rest, func(r record) bool { return j < len(r.shapes) && r.shapes[j] == measured })
		if !recurs && (form == word || unlike || truthShapes.has(form) && len(text) == 1 || j == 0 && text == "") {
			return true
		}
	}
	return false
}
