package table

import (
	"bytes"
	"math"
	"slices"
)

// A shape is what a cell looks like. A column's kind follows from the shapes of all its cells.
type shape uint8

const (
	absent       shape = iota // empty, or a mark of a missing value
	dash                      // -, ? or null: missing among numbers, but a level among words
	whole                     // 12, 1e5, 1 234
	code                      // 007, or more digits than a number holds
	pointed                   // 12.5
	commaed                   // 12,5
	groupedPoint              // 1,234.5 or 1,234,567
	groupedComma              // 1.234,5 or 1.234.567
	twoWayPoint               // 1.234
	twoWayComma               // 1,234
	date                      // 2024-01-31
	dayFirst                  // 31/01/2024
	monthFirst                // 01/31/2024
	twoWayDate                // 01/02/2024
	truthy                    // TRUE
	falsy                     // FALSE
	measured                  // 12 kg
	word
	shapes
)

// isValue reports whether the shape is a number, a date or a truth value.
func (s shape) isValue() bool { return whole <= s && s <= falsy }

// A reading says how to turn a column's cells into values.
type reading struct {
	kind            Kind
	decimal         byte
	monthComesFirst bool
	// chosen is set if the options give the kind.
	chosen bool
	// dated is set if they give the kind Date to a column of numbers, which is first read as such.
	dated bool
}

// A cellReader knows a file's encoding and its missing-value marks.
type cellReader struct {
	source
	missing    map[string]bool
	notMissing []string
}

func newCellReader(text source, options Options) *cellReader {
	r := &cellReader{source: text, notMissing: options.NotMissing}
	if len(options.Missing) > 0 {
		r.missing = map[string]bool{}
	}
	for _, mark := range options.Missing {
		r.missing[mark] = true
	}
	return r
}

// A value is a cell as one reading sees it.
type value struct {
	// x is NaN unless the cell is of the reading's kind.
	x     float64
	shape shape
	signs signs
	// bare is the shape of a measured number without its unit.
	bare shape
	unit []byte
}

func (r *cellReader) shapeOf(cell span) shape { return r.read(cell, reading{decimal: '.'}).shape }

func (r *cellReader) read(cell span, how reading) value {
	text := r.decoded(r.raw(cell))
	if len(text) == 0 || r.missing != nil && r.missing[r.spelling(cell)] {
		return value{x: math.NaN()}
	}
	// This only saves time: no mark or truth value starts so.
	if how.kind == Number && len(text) <= longestValue && (isDigit(text[0]) || len(text) > 1 && isDigit(text[1])) {
		if v := readNumber(text, how.decimal); v.shape != word {
			return v
		}
	}
	if form := markShape(text); form != word && !slices.Contains(r.notMissing, string(text)) {
		return value{x: math.NaN(), shape: form}
	}
	v, kind := readValue(text, how)
	if kind != how.kind {
		v.x = math.NaN()
	}
	return v
}

// longestValue keeps long texts from being tried as numbers and dates. The largest float64 has 309 digits.
const longestValue = 400

func readValue(text []byte, how reading) (value, Kind) {
	if len(text) > longestValue {
		return value{shape: word}, Text
	}
	if x, form := readTruth(text, how.chosen && how.kind == Logical); form != word {
		return value{x: x, shape: form}, Logical
	}
	// No cell is both a date and a number, so the order only saves time.
	if how.kind == Date {
		if x, form := readDate(text, how.monthComesFirst); form != word {
			return value{x: x, shape: form}, Date
		}
	}
	if v := readNumber(text, how.decimal); v.shape != word {
		return v, Number
	}
	x, form := readDate(text, how.monthComesFirst)
	return value{x: x, shape: form}, Date
}

func readNumber(text []byte, decimal byte) value {
	n, ok := splitNumeral(text)
	if !ok {
		return readDigitless(text)
	}
	x, form := n.read(decimal)
	if form != word && len(n.unit) > 0 {
		return value{x, measured, n.signs, form, n.unit}
	}
	return value{x: x, shape: form, signs: n.signs}
}

// readDigitless reads infinities, and the "$ -" that Excel's accounting format writes for zero.
func readDigitless(text []byte) value {
	var n numeral
	switch rest := n.takeSigns(text, true); {
	case len(rest) == 0 && n.negative && n.signs&currencies != 0:
		return value{shape: whole, signs: n.signs}
	case !foldsTo(rest, "inf") && !foldsTo(rest, "infinity"):
		return value{shape: word}
	case n.negative:
		return value{x: math.Inf(-1), shape: whole}
	}
	return value{x: math.Inf(1), shape: whole}
}

// readTruth knows R's spellings and those of Excel in several languages; if lenient, also yes/no and 1/0.
func readTruth(text []byte, lenient bool) (float64, shape) {
	var room [9]byte
	switch string(folded(room[:0], text)) {
	case "true", "wahr", "vrai", "verdadero":
		return 1, truthy
	case "false", "falsch", "faux", "falso":
		return 0, falsy
	case "t", "yes", "y", "1":
		if lenient || text[0] == 'T' {
			return 1, truthy
		}
	case "f", "no", "n", "0":
		if lenient || text[0] == 'F' {
			return 0, falsy
		}
	}
	return 0, word
}

// folded returns text in lower case, or nothing if it does not fit in room.
func folded(room, text []byte) []byte {
	if len(text) > cap(room) {
		return nil
	}
	for _, c := range text {
		room = append(room, lower(c))
	}
	return room
}

// markShape is absent or dash for the usual marks of a missing value, and word for all other text.
func markShape(text []byte) shape {
	switch string(text) {
	case "NA", "N/A", "n/a", "NaN", "nan", "<NA>", ".", "NULL", `\N`, "NaT",
		"#N/A", "#NA", "#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#SPILL!", "#CALC!", "#ERROR!",
		"#NV", "#WERT!", "#BEZUG!", "#ZAHL!", "#VALEUR!", "#NOMBRE!", "#NOM?", "#N/D", "#¡VALOR!", "#¡DIV/0!", "#¡REF!", "#N/B":
		return absent
	case "-", "--", "–", "—", "?", ":", "..", "...", "…", "None":
		return dash
	}
	if len(text) == 2 && text[0] == '.' && text[1]-'a' < 26 || bytes.HasPrefix(text, []byte("Err:5")) { // Stata, LibreOffice
		return absent
	}
	var room [7]byte
	switch string(folded(room[:0], text)) {
	case "na", "n/a", "n.a.", "n.a", "nan", "null", "missing", "sysmis":
		return dash
	}
	return word
}
