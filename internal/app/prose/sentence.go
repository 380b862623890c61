package prose

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// sentenceOpeners are the words that take a capital. Any other first word may be a column's name, whose case matters.
const sentenceOpeners = " a all an column computed each every it line no one only option some that the there these this too write "

// Sentence turns an error's text into a sentence.
func Sentence(text string) string {
	text = WithoutFlags(text)
	if word, _, _ := strings.Cut(text, " "); word != "" && strings.Contains(sentenceOpeners, " "+word+" ") {
		text = Capitalised(text)
	}
	if last, _ := utf8.DecodeLastRuneInString(text); unicode.IsLetter(last) || unicode.IsDigit(last) || last == ')' {
		text += "."
	}
	return text
}

// Capitalised gives a text in English a capital first letter.
func Capitalised(text string) string {
	first := min(1, len(text))
	return strings.ToUpper(text[:first]) + text[first:]
}

var flags = regexp.MustCompile(` \(--[a-z][^()]*\)`)

// WithoutFlags drops the command line's way out, which some messages give in brackets.
func WithoutFlags(message string) string { return flags.ReplaceAllString(message, "") }
