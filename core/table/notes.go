package table

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"tauscope/internal/words"
)

// startsRemark recognises the openings that only a note has.
func startsRemark(text string) bool {
	opening, _, hasColon := strings.Cut(strings.ToLower(text), ":")
	switch strings.TrimSpace(opening) {
	case "source", "sources", "note", "notes", "data source", "quelle", "fuente", "fonte":
		return hasColon
	}
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "* ") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "```")
}

// isRemark reports whether text reads more like a note or a rule than like a label.
func isRemark(text string) bool {
	return startsRemark(text) || strings.HasSuffix(text, ":") || strings.Contains(text, ": ") || strings.Count(text, " ") >= 4 ||
		len(text) >= 3 && !strings.ContainsFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

func isTotal(label []byte) bool {
	var room [12]byte
	switch string(folded(room[:0], bytes.TrimSuffix(label, []byte(":")))) {
	case "total", "totals", "grand total", "subtotal", "sum", "mean", "average", "gesamt", "insgesamt", "summe", "totale", "totaal", "somme":
		return true
	}
	return false
}

// isStatistic recognises the labels that may follow a total or an empty row, but could be data anywhere else.
func isStatistic(label []byte) bool {
	var room [18]byte
	switch string(folded(room[:0], bytes.TrimRight(label, ":."))) {
	case "n", "count", "median", "min", "max", "minimum", "maximum", "variance", "sd", "s.d", "std", "stdev", "std dev", "std. dev", "standard deviation":
		return true
	}
	return false
}

// leftOut collects the lines that are not part of the table, to say so.
type leftOut struct {
	notes int
	// quoted holds the first few, each with its start.
	quoted [3]string

	empties, firstEmpty int
	// namesAgain is the first line that repeats the header between two rows, and firstEnd the row before it.
	namesAgain, firstEnd int
}

func (l *leftOut) add(cells *cellReader, s *scanner) {
	if l.notes < len(l.quoted) {
		var text []string
		for _, cell := range s.cells {
			if !cell.blank() && len(text) < 4 {
				text = append(text, excerpt(cells, cell))
			}
		}
		l.quoted[l.notes] = fmt.Sprintf("line %d (%q)", s.line, shortened(strings.Join(text, ", ")))
	}
	l.notes++
}

func (l *leftOut) addEmpty(line int) {
	if l.empties++; l.empties == 1 {
		l.firstEmpty = line
	}
}

func (l *leftOut) warnings() []string {
	var warnings []string
	if l.notes > 0 {
		lines := l.quoted[:min(l.notes, len(l.quoted))]
		if more := l.notes - len(lines); more > 0 {
			lines = append(lines, words.Counted(more, "more line"))
		}
		warnings = append(warnings, "Left out of the table as titles, units, notes or totals: "+words.List(lines)+".")
	}
	if l.namesAgain > 0 {
		warnings = append(warnings, fmt.Sprintf("Line %d repeats the names, and the rows under it were added to those above; "+
			"if they are another table, end the first (--last-row %d).", l.namesAgain, l.firstEnd))
	}
	if l.empties > 0 {
		warnings = append(warnings, fmt.Sprintf("Left out of the table: %s, first at line %d.", words.Counted(l.empties, "empty row"), l.firstEmpty))
	}
	return warnings
}

// longestQuoted is how many characters of a cell a message shows.
const longestQuoted = 60

func excerpt(cells *cellReader, cell span) string {
	cell.end = min(cell.end, cell.start+8*longestQuoted)
	return shortened(cells.spelling(cell))
}

func shortened(text string) string {
	if runes := []rune(text); len(runes) > longestQuoted {
		return string(runes[:longestQuoted]) + "…"
	}
	return text
}
