package rcode

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var reservedWords = strings.Fields("if else repeat while function for next break in TRUE FALSE NULL Inf NaN NA")

// isPlain reports whether R takes a name without backticks.
func isPlain(name string) bool {
	for i, r := range name {
		if r > unicode.MaxASCII || !unicode.IsLetter(r) && (i == 0 || !unicode.IsDigit(r) && r != '.' && r != '_') {
			return false
		}
	}
	return name != "" && !strings.HasPrefix(name, "NA_") && !slices.Contains(reservedWords, name)
}

func symbol(name string) string {
	if isPlain(name) {
		return name
	}
	return quoted(name, '`')
}

func quoted(text string, mark rune) string {
	var code strings.Builder
	for _, r := range text {
		switch {
		case r == mark || r == '\\':
			code.WriteString(`\` + string(r))
		case r < ' ' || r == 0x7f:
			fmt.Fprintf(&code, `\%03o`, r)
		default:
			code.WriteRune(r)
		}
	}
	return string(mark) + code.String() + string(mark)
}

func text(value string) string { return quoted(value, '"') }

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func truth(holds bool) string { return strings.ToUpper(strconv.FormatBool(holds)) }

func vector[T any](values []T, write func(T) string) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = write(value)
	}
	return "c(" + strings.Join(texts, ", ") + ")"
}
