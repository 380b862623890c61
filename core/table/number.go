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

const longestUnit = len("square metres")

func splitNumeral(cell []byte) (n numeral, ok bool) {
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' {
		cell, n.negative, n.signs = cell[1:len(cell)-1], true, brackets
	}
	start, end := 0, len(cell)
	for start < end && !isDigit(cell[start]) && cell[start] != ',' && (cell[start] != '.' || start+1 < end && cell[start+1] == ' ') {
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
	if start > 0 && len(n.takeSigns(cell[:start], true)) > 0 {
		return n, false
	}
	if end == len(cell) {
		return n, true
	}
	n.unit = n.takeSigns(cell[end:], false)
	first, _ := utf8.DecodeRune(n.unit)
	return n, len(n.unit) == 0 || len(n.unit) <= longestUnit && (unicode.IsLetter(first) || first == '°')
}

// takeSigns notes the signs that text starts with, and returns the rest.
func (n *numeral) takeSigns(text []byte, leading bool) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case (r == '-' || r == '−' || r == '–') && !n.negative:
			n.negative = true
		case (r == '+' || r == '\'') && leading, unicode.IsSpace(r):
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
		case currencyCode(text) > 0:
			size, n.signs = currencyCode(text), n.signs|otherCurrency
		default:
			return text
		}
		text = text[size:]
	}
	return nil
}

// currencyCode is the length of the letters that text starts with, if they name a common currency.
func currencyCode(text []byte) int {
	size := countLetters(text)
	if size < len(text) && (text[size] == '$' || text[size] == '.') {
		size++
	}
	switch string(text[:size]) {
	case "US$", "R$", "A$", "C$", "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "SEK", "NOK", "DKK",
		"kr", "kr.", "Fr.", "Rs", "Rs.":
		return size
	}
	return 0
}

// read returns the numeral's shape, and its value under the given decimal mark or NaN if it has none.
func (n *numeral) read(decimal byte) (float64, shape) {
	form := n.shape()
	own := decimal
	if pointShapes.has(form) {
		own = '.'
	} else if commaShapes.has(form) {
		own = ','
	}
	x, ok := readDigits(n.digits, own)
	switch {
	case !ok:
		return math.NaN(), word
	case own != decimal:
		return math.NaN(), form
	case form == whole && n.isCode(x):
		return x, code
	case n.negative:
		return -x, form
	}
	return x, form
}

// shape is what the numeral's points and commas make it, if it is a number at all.
func (n *numeral) shape() shape {
	digits := n.digits
	first, last, marks := 0, 0, 0
	for i, c := range digits {
		if c == '.' || c == ',' {
			if last, marks = i, marks+1; marks == 1 {
				first = i
			}
		}
	}
	switch {
	case marks == 0:
		return whole
	case marks > 1:
		return markedWith(digits[first], groupedComma, groupedPoint)
	case first > 3 || first == 0 || digits[0] == '0' || len(digits) != last+4 || countDigits(digits) != first || countDigits(digits[last+1:]) != 3:
		return markedWith(digits[first], pointed, commaed)
	}
	return markedWith(digits[first], twoWayPoint, twoWayComma)
}

// isCode reports whether reading the digits as a number would lose some: leading zeros, or the end of a long id.
func (n *numeral) isCode(x float64) bool {
	return (x >= exactWhole || len(n.digits) > 1 && n.digits[0] == '0') && !n.negative && n.signs == 0 && countDigits(n.digits) == len(n.digits)
}

// readDigits reads an unsigned number with the given decimal mark, whose thousands may be marked too.
func readDigits(text []byte, decimal byte) (float64, bool) {
	var room [32]byte
	plain, ok := ungrouped(room[:0], text, decimal)
	if !ok {
		return 0, false
	}
	if x, form := plainNumber(plain, '.'); form != word {
		return x, true
	}
	x, err := strconv.ParseFloat(string(plain), 64)
	return x, err == nil
}

// ungrouped appends a number to dst without its thousands marks, and with a decimal point.
func ungrouped(dst, text []byte, decimal byte) ([]byte, bool) {
	size := countDigits(text)
	dst, rest := append(dst, text[:size]...), text[size:]
	mark, width := utf8.DecodeRune(rest)
	grouped := size > 0 && size <= 3 && text[0] != '0' && mark != rune(decimal) && isGroupMark(mark)
	for next, last := mark, 0; grouped && (next == mark || last != 3); next, _ = utf8.DecodeRune(rest) {
		if next != mark {
			return nil, false
		}
		size = countDigits(rest[width:])
		if size != 3 && (size != 2 || mark != ',' || last == 3) { // 12,34,567 is Indian
			return nil, false
		}
		dst, rest, last = append(dst, rest[width:width+size]...), rest[width+size:], size
	}
	for i := 0; i < len(rest); i++ {
		c := rest[i]
		switch {
		case i == 0 && c == decimal:
			c = '.'
		case c >= utf8.RuneSelf && !grouped && bytes.HasPrefix(rest[i:], []byte("−")):
			c, i = '-', i+len("−")-1
		case isDigit(c), !grouped && (lower(c) == 'e' || c == '+' || c == '-'):
		default:
			return nil, false
		}
		dst = append(dst, c)
	}
	return dst, true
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
