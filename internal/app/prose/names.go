package prose

import "strings"

// Unquoted drops the backticks that a formula needs around a column's name, for a label that is only read.
func Unquoted(label string) string {
	before, rest, _ := strings.Cut(label, "`")
	var name strings.Builder
	for i := 0; i < len(rest); i++ {
		if rest[i] == '`' {
			return before + name.String() + Unquoted(rest[i+1:])
		}
		if rest[i] == '\\' && i+1 < len(rest) {
			i++
		}
		name.WriteByte(rest[i])
	}
	return label
}
