package table

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"tauscope/internal/limit"
	"tauscope/internal/words"
)

// A review looks for what to ask or say about a finished column.
type review struct {
	*builder
	table  *Table
	column *Column
}

func (r review) run(open bool) {
	if question := r.question(open); question != nil {
		r.column.Problem = question
		return
	}
	switch r.kind {
	case Number:
		r.warnOfSpelling()
		r.warnOfSpike()
		r.readAsDates()
	case Text:
		r.warnOfLevels()
	}
}

func (r review) asKind(label string, kind Kind) Answer {
	return Answer{label, Options{Types: map[string]Kind{r.column.Name: kind}}}
}

func (r review) ask(at sighting, doubt string, answers ...Answer) *Question {
	return &Question{Column: r.column.Name, Line: r.table.Line(at.row), Value: excerpt(r.cells, at.cell), Doubt: doubt, Answers: answers}
}

func (r review) question(open bool) *Question {
	asText := r.asKind("read the column as text", Text)
	switch strays := r.strays(r.reading); {
	case r.kind == Text && !r.chosen:
		return r.hiddenNumbers(asText)
	case open && r.kind == Date:
		return r.ask(r.seen[twoWayDate], "can be read two ways",
			Answer{"read the day first", Options{Dates: dayMonthYear}}, Answer{"read the month first", Options{Dates: monthDayYear}})
	case open:
		at := r.of(twoWayShapes)
		return r.ask(at, "can be read two ways",
			Answer{"read it as " + r.number(at.cell, '.'), Options{Decimal: "."}}, Answer{"read it as " + r.number(at.cell, ','), Options{Decimal: ","}})
	case strays.count > 0 && (r.kind != Number || !r.chosen):
		return r.askOfStrays(strays, r.kind, asText)
	}
	return nil
}

func (r review) number(cell span, decimal byte) string {
	return strconv.FormatFloat(r.cells.read(cell, reading{kind: Number, decimal: decimal}).x, 'f', -1, 64)
}

func (r review) askOfStrays(strays sighting, kind Kind, asText Answer) *Question {
	var doubt string
	switch form := r.cells.shapeOf(strays.cell); {
	case kind == Logical:
		doubt = "is neither true nor false"
	case kind == Date && dateShapes.has(form):
		doubt = "has its day and month in another order than the rest"
	case kind == Date:
		doubt = "is not a date"
	case numberShapes.has(form):
		doubt = "has another decimal mark than the rest"
	default:
		doubt = "is not a number"
	}
	answers := []Answer{{"add it to the missing-value marks", Options{Missing: []string{r.cells.spelling(strays.cell)}}}}
	if strays.cell.end-strays.cell.start > longestValue {
		answers = nil
	}
	if strays.count > 1 {
		doubt += fmt.Sprintf(" (the first of %s such cells)", words.Count(strays.count))
	}
	if kind == Number && r.seen[measured].count > 0 {
		answers = append(answers, r.asKind("keep the numbers, without any unit or flag after them, and treat the rest as missing", Number))
	} else if kind == Number && strays.count > 1 {
		answers = append(answers, r.asKind("keep the numbers and treat the rest as missing", Number))
	}
	return r.ask(strays, doubt, append(answers, asText)...)
}

// manyLevels is how many distinct numbers make a text column suspect.
const manyLevels = 20

// hiddenNumbers asks about a text column whose levels are mostly numbers, with a unit or among a few frequent words.
func (r review) hiddenNumbers(asText Answer) *Question {
	numbers, others := 0, 0
	for form, count := range r.distinct {
		if numberShapes.has(shape(form)) {
			numbers += count
		} else if filledShapes.has(shape(form)) {
			others += count
		}
	}
	switch withUnit := r.distinct[measured]; {
	case withUnit > manyLevels/2 && 2*withUnit > others && !r.severalUnits:
		return r.ask(r.seen[measured], "is a number with a unit", r.asKind("drop the unit", Number), asText)
	case numbers > manyLevels && numbers > 5*others && others > 0 && r.seen[code].count == 0:
		return r.askOfStrays(r.of(filledShapes&^numberShapes), Number, asText)
	}
	return nil
}

func (r review) warn(at sighting, format string, args ...any) {
	place := fmt.Sprintf("In column %q, %q (line %d) ", r.column.Name, excerpt(r.cells, at.cell), r.table.Line(at.row))
	r.column.Warnings = append(r.column.Warnings, place+fmt.Sprintf(format, args...))
}

// warnOfSpelling says how the cells were read that another reader might take otherwise.
func (r review) warnOfSpelling() {
	thousands := r.seen[markedWith(r.decimal, twoWayComma, twoWayPoint)]
	if r.isEnglishMoney() { // there it is a decimal comma that may surprise
		thousands = r.seen[markedWith(r.decimal, twoWayPoint, twoWayComma)]
	}
	for _, at := range []sighting{r.signed, r.seen[measured]} {
		if at.count > 0 {
			r.warn(at, "was read as %s, and its like in the same way (%s).", r.number(at.cell, r.decimal), words.Counted(at.count, "cell"))
		}
	}
	if thousands.count > 0 && r.provenDecimal() == 0 {
		r.warn(thousands, "was read as %s; if that is wrong, choose the other decimal mark (--decimal).", r.number(thousands.cell, r.decimal))
	}
	if strays := r.strays(r.reading); strays.count > 0 {
		r.warn(strays, "is not a number, and was read as missing (%s in all).", words.Counted(strays.count, "cell"))
	}
	if dashes := r.seen[dash]; dashes.count > 0 && !isLetter(r.cells.raw(dashes.cell)[0]) {
		r.warn(dashes, "was read as missing (%s in all); if it stands for zero, write 0.", words.Counted(dashes.count, "cell"))
	}
	if bits.OnesCount8(uint8(r.signs&currencies)) > 1 {
		r.column.Warnings = append(r.column.Warnings, fmt.Sprintf("Column %q mixes currencies, which were not converted.", r.column.Name))
	}
}

// warnOfSpike points out a least or greatest value of all nines that stands apart from the rest.
func (r review) warnOfSpike() {
	least, greatest := extremes(r.numbers, math.NaN(), math.NaN())
	if !isNines(least) && !isNines(greatest) {
		return
	}
	codes := slices.DeleteFunc([]float64{least, greatest}, func(x float64) bool { return !isNines(x) })
	low, high := extremes(r.numbers, codes[0], codes[len(codes)-1])
	for _, x := range slices.Compact(codes) {
		count := 0
		for _, y := range r.numbers {
			if y == x {
				count++
			}
		}
		far := math.Abs(x) > 9 && max(low-x, x-high) > (high-low)/2
		if low <= high && (far || x < 0 && low >= 0 || math.Abs(x) >= 999 && count >= 3) {
			r.column.Warnings = append(r.column.Warnings, fmt.Sprintf(
				"Column %q is %.0f in %s (first at line %d), apart from its other values; if that stands for a missing value, add it to the missing-value marks (--missing=%.0[2]f).",
				r.column.Name, x, words.Counted(count, "row"), r.table.Line(slices.Index(r.numbers, x))))
		}
	}
}

// extremes returns the least and greatest of the numbers other than a and b.
func extremes(numbers []float64, a, b float64) (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	for _, x := range numbers {
		if x < least && x != a && x != b {
			least = x
		}
		if x > greatest && x != a && x != b {
			greatest = x
		}
	}
	return least, greatest
}

func isNines(x float64) bool { return x != 9 && slices.Contains(powersOfTen[1:16], math.Abs(x)+1) }

func (r review) warnOfLevels() {
	if codes := r.seen[code]; codes.count > 0 && r.count(numberShapes) == r.count(filledShapes) {
		r.warn(codes, "would lose digits as a number, so the column is text; to compute with it, read it as numbers (%s).", r.asKind("", Number).Change.flags())
	}
	if marks := r.seen[dash]; marks.count > 0 && !r.dashesMissing {
		if mark := r.cells.spelling(marks.cell); mark != "None" {
			r.warn(marks, "counts as an ordinary value; if it stands for a missing one, add it to the missing-value marks (%s).", Options{Missing: []string{mark}}.flags())
		}
	}
	if len(r.column.Levels) > limit.FactorLevels {
		return
	}
	spellings := map[string]string{}
	for code, level := range r.column.Levels {
		key, doubt := strings.ToLower(strings.Join(strings.Fields(strings.TrimSuffix(level, ".")), " ")), ""
		if twin, seen := spellings[key]; seen && len(key) > 1 {
			doubt = fmt.Sprintf("and %q count as different values; if they are one, correct the file", shortened(twin))
		} else if strings.HasSuffix(key, "total") && isTotal([]byte(key)) {
			doubt = "counts as an ordinary value; if its rows are totals, leave them out with a subset"
		}
		if doubt != "" {
			line := r.table.Line(slices.Index(r.column.Codes, int32(code)))
			r.column.Warnings = append(r.column.Warnings, fmt.Sprintf("In column %q, %q (line %d) %s.", r.column.Name, shortened(level), line, doubt))
			return
		}
		spellings[key] = level
	}
}

// unlabelledTotal describes a last row that is the sum of those above it in most columns of numbers, or returns nil.
func unlabelledTotal(t *Table) []string {
	lead := 0
	for _, column := range t.Columns {
		if column.Kind != Number || t.Rows < 5 || column.Missing(t.Rows-1) {
			continue
		}
		sum, last := 0.0, column.Numbers[t.Rows-1]
		for _, x := range column.Numbers[:t.Rows-1] {
			if !math.IsNaN(x) {
				sum += x
			}
		}
		if math.Abs(sum-last) < 1e-6*math.Abs(last) && !slices.Contains(column.Numbers[:t.Rows-1], last) {
			lead += 2
		} else {
			lead--
		}
	}
	if lead <= 0 {
		return nil
	}
	line := t.Line(t.Rows - 1)
	return []string{fmt.Sprintf("Line %d holds the sums of the rows above it; if it is a row of totals, end the table a line earlier (--last-row %d).", line, line-1)}
}
