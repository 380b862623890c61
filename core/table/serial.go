package table

import (
	"math"
	"slices"
	"strings"
	"unicode"
)

// A spreadsheet that loses a date's format saves it as a serial number: its days since 30 December 1899.
const (
	serialOf1970 = 25569
	serialOf2050 = 54789
	// Before March 1900 Excel is a day off, and it ends with the year 9999.
	firstSerial, lastSerial = 61, 2958465
)

// namesADate recognises names such as "date", "StartDate" and "Datum".
func namesADate(name string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) }), func(word string) bool {
		return strings.HasPrefix(word, "date") || strings.HasSuffix(word, "date") || strings.HasSuffix(word, "datum") || word == "fecha"
	})
}

// packedDate reads a number such as 20240131 as days since 1970, or returns NaN.
func packedDate(x float64) float64 {
	if x < 1e7 || x >= 1e8 || x != math.Trunc(x) {
		return math.NaN()
	}
	n := int(x)
	return civilDays(datePart{n / 10000, 4}, datePart{n / 100 % 100, 2}, datePart{n % 100, 2})
}

// readAsDates turns a column of numbers into dates if the options say so, or if its name and its values both do.
func (r review) readAsDates() {
	first := r.of(numberShapes)
	if !r.dated && (r.chosen || first.count == 0 || !namesADate(r.column.Name)) {
		return
	}
	all := func(holds func(float64) bool) bool {
		return !slices.ContainsFunc(r.numbers, func(x float64) bool { return !math.IsNaN(x) && !holds(x) })
	}
	days := func(serial float64) float64 { return serial - serialOf1970 }
	switch packed := all(func(x float64) bool { return !math.IsNaN(packedDate(x)) }); {
	case packed && !r.dated:
		r.warn(first, "was read as a number; to count in days, read the column as dates (%s).", r.asKind("", Date).Change.flags())
		return
	case packed:
		days = packedDate
	case all(func(x float64) bool {
		return x >= serialOf1970 && x < serialOf2050 || r.dated && x >= firstSerial && x <= lastSerial
	}):
		r.warn(first, "and its like were read as Excel's numbers for dates; if they are not, read the column as numbers (%s).", r.asKind("", Number).Change.flags())
	case r.dated:
		r.column.Problem = r.ask(first, "and its like are not all dates", r.asKind("read the column as numbers", Number))
		return
	default:
		return
	}
	r.column.Kind = Date
	for i, x := range r.numbers {
		if !math.IsNaN(x) {
			r.numbers[i] = days(x)
		}
	}
}
