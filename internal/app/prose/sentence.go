package prose

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"tauscope/internal/words"
)

// sentenceOpeners are the words that take a capital. Any other first word may be a column's name, whose case matters.
const sentenceOpeners = " a all an column computed each every it line no one only option some that the there these this too write "

// Sentence turns an error's text into a sentence.
func Sentence(text string) string {
	text = words.WithoutFlags(text)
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

// Spike returns the number that a warning about a column suspects of standing for a missing value, or "".
func Spike(warning string) string {
	const afterName, advice = `" is `, "if that stands for a missing value"
	start := strings.LastIndex(warning, afterName)
	if start < 0 || !strings.Contains(warning[start:], advice) {
		return ""
	}
	number, _, _ := strings.Cut(warning[start+len(afterName):], " ")
	return number
}
