// Package words puts counts and lists into sentences.
package words

import (
	"strconv"
	"strings"
)

// Count writes a count with thousands separators, for sentences.
func Count(n int) string {
	if n < 0 {
		return "-" + Count(-n)
	}
	text := strconv.Itoa(n)
	for place := len(text) - 3; place > 0; place -= 3 {
		text = text[:place] + "," + text[place:]
	}
	return text
}

// Counted writes a count with its noun, which must take a plain s: "1 row", "2,500 rows".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

// List joins words as a sentence does: "a, b and c".
func List(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

// WithoutFlags drops a message's hints for the command line, such as " (--sheet)", for readers who have none.
func WithoutFlags(message string) string {
	before, rest, found := strings.Cut(message, " (--")
	if !found || rest == "" || rest[0] < 'a' || rest[0] > 'z' {
		return message
	}
	quoted := false
	for i := 0; i < len(rest); i++ {
		switch c := rest[i]; {
		case c == '\\' && !quoted:
			i++
		case c == '\'':
			quoted = !quoted
		case c == ')' && !quoted:
			return before + WithoutFlags(rest[i+1:])
		}
	}
	return message
}
