package export

import (
	"cmp"
	"strings"
	"unicode"
)

// A Format is a way to write a sheet.
type Format struct {
	Name, Extension, MediaType string
	Write                      func(Sheet) string
}

// The media types of the files that this package writes.
const (
	CSVType  = "text/csv"
	RTFType  = "application/rtf"
	HTMLType = "text/html"
	SVGType  = "image/svg+xml"
)

// Formats lists the formats for tables.
func Formats() []Format {
	return []Format{
		{"Word processor", "rtf", RTFType, Sheet.RTF},
		{"LaTeX", "tex", "application/x-tex", Sheet.LaTeX},
		{"Markdown", "md", "text/markdown", Sheet.Markdown},
		{"CSV", "csv", CSVType, Sheet.CSV},
	}
}

// FileName makes a title into a name that every system accepts.
func FileName(title, extension string) string {
	const longest = 60
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '.' })
	name := []rune(strings.Join(words, "-"))
	return cmp.Or(strings.Trim(string(name[:min(len(name), longest)]), "-."), "tauscope") + "." + extension
}
