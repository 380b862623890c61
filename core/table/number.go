package table

import (
	"bytes"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"
)

func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return lower(c)-'a' < 26 }

// exactWhole is the greatest whole number up to which a float64 tells every one apart.
const exactWhole = 1 << 53

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// plainNumber reads the cells that most files are made of, such as -12.5, and returns the shape word for all others.
// With at most 15 digits both terms of the division are exact, so the result is that of strconv (Clinger 1990).
func plainNumber(cell []byte, decimal byte) (float64, shape) {
	digits := cell
	if len(cell) > 1 && cell[0] == '-' {
		digits = cell[1:]
	}
	mantissa, mark := uint64(0), -1
	for i, c := range digits {
		if d := c - '0'; d < 10 {
			mantissa = mantissa*10 + uint64(d)
		} else if c == decimal && mark < 0 {
			mark = i
		} else {
			return 0, word
		}
	}
	x, form := float64(int64(mantissa)), whole
	switch places := len(digits) - 1 - mark; {
	case mark < 0 && (len(digits)-1 >= 15 || len(digits) == 0 || digits[0] == '0' && len(digits) > 1), mark >= 0 && places == 0:
		return 0, word
	case mark < 0:
	case len(digits) > 16:
		var ok bool
		if x, ok = readDigits(digits, decimal); !ok {
			return 0, word
		}
		form = markedWith(decimal, pointed, commaed)
	case places == 3 && mark >= 1 && mark <= 3 && digits[0] != '0':
		x, form = x/1000, markedWith(decimal, twoWayPoint, twoWayComma)
	default:
		x, form = x/powersOfTen[places&15], markedWith(decimal, pointed, commaed)
	}
	if len(digits) < len(cell) {
		x = -x
	}
	return x, form
}

func markedWith(mark byte, point, comma shape) shape {
	if mark == ',' {
		return comma
	}
	return point
}

// A numeral is a cell taken apart: (€ 1.234,5) is negative, with the digits 1.234,5.
type numeral struct {
	digits   []byte
	negative bool
	signs    signs
	// unit is a word after the digits, as in 12 kg.
	unit []byte
}

// signs are what stands beside the digits of a number.
type signs uint8

const (
	percentSign signs = 1 << iota
	brackets
	dollarSign
	poundSign
	euroSign
	otherCurrency

	currencies = dollarSign | poundSign | euroSign | otherCurrency
)

func splitNumeral(cell []byte) (n numeral, ok bool) {
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' {
		cell, n.negative, n.signs = cell[1:len(cell)-1], true, brackets
	}
	start, end := 0, len(cell)
	for start < end && !isDigit(cell[start]) && cell[start] != '.' && cell[start] != ',' {
		start++
	}
	for start < end && !isDigit(cell[end-1]) {
		end--
	}
	if start == end {
		return n, false
	}
	if end == len(cell)-1 && cell[end] == '.' {
		end++
	}
	n.digits = cell[start:end]
	if len(n.takeSigns(cell[:start], true)) > 0 {
		return n, false
	}
	n.unit = n.takeSigns(cell[end:], false)
	first, _ := utf8.DecodeRune(n.unit)
	return n, len(n.unit) == 0 || unicode.IsLetter(first) || first == '°'
}

// takeSigns notes the signs that text starts with, and returns the rest.
func (n *numeral) takeSigns(text []byte, leading bool) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case (r == '-' || r == '−' || r == '–') && !n.negative:
			n.negative = true
		case r == '+' && leading, unicode.IsSpace(r):
		case r == '(' && leading && !n.negative: // $(12.50)
			n.negative, n.signs = true, n.signs|brackets
		case r == ')' && !leading && n.signs&brackets != 0:
		case r == '%':
			n.signs |= percentSign
		case r == '$':
			n.signs |= dollarSign
		case r == '£':
			n.signs |= poundSign
		case r == '€':
			n.signs |= euroSign
		case unicode.Is(unicode.Sc, r):
			n.signs |= otherCurrency
		case bytes.HasPrefix(text, []byte("R$")), bytes.HasPrefix(text, []byte("US$")):
			size, n.signs = bytes.IndexByte(text, '$')+1, n.signs|otherCurrency
		default:
			return text
		}
		text = text[size:]
	}
	return nil
}

// read returns the numeral's shape, and its value under the given decimal mark or NaN if it has none.
func (n *numeral) read(decimal byte) (float64, shape) {
	points, commas := bytes.Count(n.digits, []byte(".")), bytes.Count(n.digits, []byte(","))
	x, fitsPoint := readDigits(n.digits, '.')
	byComma, fitsComma := x, fitsPoint
	if points+commas > 0 {
		byComma, fitsComma = readDigits(n.digits, ',')
	}
	var form shape
	switch {
	case !fitsPoint && !fitsComma:
		return math.NaN(), word
	case points+commas == 0 && n.isCode(x):
		form = code
	case points+commas == 0:
		form = whole
	case fitsPoint && fitsComma && (commas == 0 || n.signs&(dollarSign|poundSign) == 0):
		form = markedWith(n.digits[len(n.digits)-4], twoWayPoint, twoWayComma)
	case fitsPoint && commas > 0:
		form = groupedPoint
	case fitsPoint:
		form = pointed
	case points > 0:
		form = groupedComma
	default:
		form = commaed
	}
	if decimal == ',' {
		x = byComma
	}
	if n.negative {
		x = -x
	}
	return x, form
}

// isCode reports whether reading the digits as a number would lose some: leading zeros, or the end of a long id.
func (n *numeral) isCode(x float64) bool {
	if n.negative || n.signs != 0 || bytes.ContainsFunc(n.digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return false
	}
	return x >= exactWhole || len(n.digits) > 1 && n.digits[0] == '0'
}

// readDigits reads an unsigned number with the given decimal mark, whose thousands may be marked too.
func readDigits(text []byte, decimal byte) (float64, bool) {
	var room [32]byte
	plain, rest, grouped := ungroup(room[:0], text, decimal)
	if len(rest) > 0 && rest[0] == decimal {
		plain, rest = append(plain, '.'), rest[1:]
	}
	for _, c := range rest {
		if !isDigit(c) && (grouped || lower(c) != 'e' && c != '+' && c != '-') {
			return math.NaN(), false
		}
	}
	x, err := strconv.ParseFloat(string(append(plain, rest...)), 64)
	if err != nil || grouped && len(rest) > 0 && plain[len(plain)-1] != '.' {
		return math.NaN(), false
	}
	return x, true
}

// ungroup appends the whole part of a number to dst without its thousands marks, and returns what follows it.
func ungroup(dst, text []byte, decimal byte) (plain, rest []byte, grouped bool) {
	size := countDigits(text)
	plain, rest = append(dst, text[:size]...), text[size:]
	mark, width := utf8.DecodeRune(rest)
	if size == 0 || size > 3 || text[0] == '0' || mark == rune(decimal) || !isGroupMark(mark) {
		return plain, rest, false
	}
	for groups, prefix := rest, rest[:width]; bytes.HasPrefix(groups, prefix); {
		size = countDigits(groups[width:])
		if size != 3 && (size != 2 || mark != ',' || grouped) { // 12,34,567 is Indian
			break
		}

		plain, groups = append(plain, groups[width:width+size]...), groups[width+size:]
		if size == 3 {
			rest, grouped = groups, true
		}
	}
	return plain, rest, grouped
}

func isGroupMark(r rune) bool {
	switch r {
	case ',', '.', ' ', '\'', '’', '\u00A0', '\u202F', '\u2009':
		return true
	}
	return false
}

func countDigits(text []byte) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}
