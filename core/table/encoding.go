package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	utf8Name    = "utf-8"
	utf16LE     = "utf-16le"
	utf16BE     = "utf-16be"
	windows1252 = "windows-1252"
	windows1250 = "windows-1250"
	windows1251 = "windows-1251"
	macintosh   = "macintosh"

	byteOrderMark = "\uFEFF"
	// garbledMark is that mark after a program has taken it for Windows-1252 and saved it again.
	garbledMark = "ï»¿"
)

func encodings() []string {
	return []string{utf8Name, utf16LE, utf16BE, windows1252, windows1250, windows1251, macintosh}
}

func encodingName(typed string) string {
	switch name := strings.ToLower(typed); name {
	case "utf8":
		return utf8Name
	case "utf-16", "utf16":
		return utf16LE
	case "latin1", "latin-1", "iso-8859-1", "cp1252":
		return windows1252
	default:
		return name
	}
}

// A source is a file's text. One-byte encodings stay as they are, and only the cells that need it are decoded,
// so that a large file is not copied.
type source struct {
	text    []byte
	unicode bool
	// upper decodes the bytes from 128 up, in any cell that is not UTF-8.
	upper []rune
}

func newSource(file []byte, encoding string) source {
	switch encoding {
	case utf16LE:
		file = fromUTF16(file, binary.LittleEndian)
	case utf16BE:
		file = fromUTF16(file, binary.BigEndian)
	}
	s := source{text: bytes.TrimPrefix(bytes.TrimPrefix(file, []byte(byteOrderMark)), []byte(garbledMark)), upper: []rune(upperHalf(encoding))}
	if s.unicode = len(s.upper) == 0; s.unicode {
		s.upper = []rune(upperHalf(windows1252)) // for a file that was edited on two systems
	}
	return s
}

func detectEncoding(file []byte) string {
	var zeros [2]int
	head := file[:min(len(file), 1024)]
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(file, []byte("\xff\xfe")), zeros[1] > len(head)/4+zeros[0]:
		return utf16LE
	case bytes.HasPrefix(file, []byte("\xfe\xff")), zeros[0] > len(head)/4+zeros[1]:
		return utf16BE
	}
	// An accented letter of a one-byte encoding is almost never valid UTF-8.
	if r, size := utf8.DecodeRune(file[asciiPrefix(file):]); r == utf8.RuneError && size == 1 {
		return windows1252
	}
	return utf8Name
}

func asciiPrefix(text []byte) int {
	i := 0
	for i+8 <= len(text) && binary.LittleEndian.Uint64(text[i:])&highBits == 0 {
		i += 8
	}
	for i < len(text) && text[i] < utf8.RuneSelf {
		i++
	}
	return i
}

func fromUTF16(file []byte, order binary.ByteOrder) []byte {
	low := 0
	if order == binary.BigEndian {
		low = 1
	}
	text := make([]byte, 0, len(file)/2+len(file)/64)
	for i := 0; i+1 < len(file); i += 2 {
		r := rune(file[i+low]) | rune(file[i+1-low])<<8
		if utf16.IsSurrogate(r) && i+3 < len(file) {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(file[i+2:]))); pair != utf8.RuneError {
				r, i = pair, i+2
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text
}

// decoded returns a cell as UTF-8, without the blanks around it that are not ASCII.
func (s *source) decoded(cell []byte) []byte {
	if asciiPrefix(cell) == len(cell) {
		return cell
	}
	if !s.unicode || !utf8.Valid(cell) {
		text := make([]byte, 0, 2*len(cell))
		for _, c := range cell {
			if c < utf8.RuneSelf {
				text = append(text, c)
			} else {
				text = utf8.AppendRune(text, s.upper[c-utf8.RuneSelf])
			}
		}
		cell = text
	}
	return bytes.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' })
}

func (s *source) raw(cell span) []byte { return s.text[cell.start:cell.end] }

// spelling returns a cell's text, with accents composed as a keyboard types them.
func (s *source) spelling(cell span) string {
	text := string(s.decoded(s.raw(cell)))
	if strings.ContainsAny(text, "\"\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, `""`, `"`), `\"`, `"`)
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
		// ="007" is how exports stop Excel from dropping zeros.
		if len(text) > 3 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`) {
			text = text[2 : len(text)-1]
		}
	}
	return norm.NFC.String(text)
}

// refuseOtherFormats names the kinds of file that are mistaken for tables of text.
func refuseOtherFormats(file []byte) error {
	for _, format := range []struct{ start, what string }{
		{"PK\x03\x04", "a workbook or a zip archive"},
		{"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls) or one with a password"},
		{"<stata_dta>", "a Stata file"},
		{"$FL2", "an SPSS file"}, {"$FL3", "an SPSS file"},
		{"RDX2\nX", "an R data file"}, {"RDX3\nX", "an R data file"}, {"X\n\x00\x00", "an R data file"},
		{"PAR1\x15", "a Parquet file"},
		{"%PDF-", "a PDF document"},
		{"BZh91AY", "packed with bzip2"}, {"\xfd7zXZ", "packed with xz"},
		{"<!doctype", "a web page"}, {"<html", "a web page"}, {"<?xml", "XML"},
		{`[{"`, "JSON"}, {`{"`, "JSON"},
	} {
		if len(file) >= len(format.start) && foldsTo(file[:len(format.start)], format.start) {
			return errors.New("the file is " + format.what + ", not a table of text; save the data as CSV")
		}
	}
	return nil
}

// refuseBinary tolerates the odd control character, such as the NULs that pad fixed-width exports.
func refuseBinary(text []byte) error {
	head, controls := text[:min(len(text), 4096)], 0
	for _, c := range head {
		if 0 < c && c < '\t' || '\r' < c && c < 0x1a {
			controls++
		}
	}
	if controls > 1+len(head)/50 || bytes.Count(head, []byte{0}) > len(head)/3 {
		return errors.New("the file is not text; save the data as CSV, or give its encoding (--encoding)")
	}
	return nil
}

// foldsTo compares ASCII text in any letter case.
func foldsTo(text []byte, word string) bool {
	if len(text) != len(word) {
		return false
	}
	for i, c := range text {
		if lower(c) != lower(word[i]) {
			return false
		}
	}
	return true
}
