package figure

import (
	"strings"
	"unicode"

	"tauscope/internal/app/prose"
)

// FontFamily lists faces that share one set of widths, so that text can be placed without measuring it.
const FontFamily = "Helvetica, Arial, 'Liberation Sans', sans-serif"

// boldness is about how much wider bold type is.
const boldness = 1.1

// advances are the widths of the printable ASCII characters in FontFamily, in thousandths of the type's height.
var advances = [95]uint16{
	278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278,
	556, 556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556,
	1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
	667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556,
	333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556,
	556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
}

func advance(r rune) float64 {
	switch {
	case r >= ' ' && r <= '~':
		return float64(advances[r-' ']) / 1000
	case r == '…' || r >= 0x2e80: // East Asian scripts and emoji are square
		return 1
	}
	return 0.6
}

func textWidth(text string, size float64) float64 {
	width := 0.0
	for _, r := range text {
		width += advance(r) * size
	}
	return width
}

// printable puts text on one line, without the characters that XML forbids or the backticks of a formula.
func printable(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(prose.Unquoted(text), "\ufffd"), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || r == 0xfffe || r == 0xffff
	}), " ")
}

// fitting counts the bytes at the start of text that fit in width.
func fitting(text string, size, width float64) int {
	for i, r := range text {
		if width -= advance(r) * size; width < -1e-9 {
			return i
		}
	}
	return len(text)
}

// shorten cuts the middle out of a text that is too wide: the names of terms often differ only at their ends.
func shorten(text string, size, width float64) string {
	if fitting(text, size, width) == len(text) {
		return text
	}
	room := width - advance('…')*size
	head, runes := text[:fitting(text, size, 0.6*room)], []rune(text)
	room -= textWidth(head, size)
	tail := len(runes)
	for tail > 0 && advance(runes[tail-1])*size <= room {
		tail--
		room -= advance(runes[tail]) * size
	}
	return head + "…" + string(runes[tail:])
}

// wrap breaks text at spaces into at most the given number of lines, and shortens the last if need be.
func wrap(text string, size, width float64, most int) []string {
	var lines []string
	for text = printable(text); text != ""; {
		end := fitting(text, size, width)
		if end == len(text) || len(lines) == most-1 {
			return append(lines, shorten(text, size, width))
		}
		if space := strings.LastIndexByte(text[:end+1], ' '); space > 0 {
			end = space
		}
		lines, text = append(lines, text[:end]), strings.TrimSpace(text[end:])
	}
	return lines
}
