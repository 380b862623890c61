package table

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"tauscope/internal/limit"
	"tauscope/internal/nearest"
	"tauscope/internal/words"
)

// The separators that are not one plain character.
const (
	anySpaces  = " "
	wideSpaces = "  "
)

// The values of Options.Dates.
const (
	dayMonthYear = "dmy"
	monthDayYear = "mdy"
)

// checked returns a copy of the options in their canonical spelling, or refuses them.
func (o Options) checked() (Options, error) {
	o = Options{}.With(o)
	o.Separator, o.Decimal, o.Encoding = symbolOf(o.Separator), symbolOf(o.Decimal), encodingName(o.Encoding)
	o.Dates = strings.ToLower(o.Dates)
	switch {
	case o.Separator != "" && !validSeparator(o.Separator):
		return o, fmt.Errorf("the separator cannot be %q; give comma, semicolon, tab, bar, space, spaces or one punctuation mark", o.Separator)
	case !slices.Contains([]string{"", ".", ","}, o.Decimal):
		return o, fmt.Errorf("the decimal mark cannot be %q; give point or comma", o.Decimal)
	case o.Encoding != "" && !slices.Contains(encodings(), o.Encoding):
		return o, fmt.Errorf("the encoding cannot be %q; the known ones are %s", o.Encoding, words.List(encodings()))
	case !slices.Contains([]string{"", dayMonthYear, monthDayYear}, o.Dates):
		return o, fmt.Errorf("the order of dates cannot be %q; give dmy or mdy", o.Dates)
	case o.HeaderRow < NoHeader:
		return o, fmt.Errorf("the header row cannot be %d; give a line's number, or -1 for none", o.HeaderRow)
	case o.LastRow < 0 || o.LastRow > 0 && o.LastRow <= o.HeaderRow:
		return o, fmt.Errorf("the last row cannot be %d; give a line under the header row", o.LastRow)
	case len(o.Missing) > limit.ListLength:
		return o, fmt.Errorf("there are more than %s missing-value marks, which is the limit", words.Count(limit.ListLength))
	}
	for _, name := range slices.Sorted(maps.Keys(o.Types)) {
		if !slices.Contains([]Kind{Number, Text, Logical, Date}, o.Types[name]) {
			return o, fmt.Errorf("the type of column %q cannot be %q; give number, text, logical or date", name, o.Types[name])
		}
	}
	return o, nil
}

func symbolOf(word string) string {
	switch strings.ToLower(word) {
	case "comma":
		return ","
	case "point", "dot":
		return "."
	case "semicolon":
		return ";"
	case "tab", `\t`:
		return "\t"
	case "bar", "pipe":
		return "|"
	case "space":
		return anySpaces
	case "spaces":
		return wideSpaces
	}
	return word
}

func validSeparator(separator string) bool {
	c := separator[0]
	return separator == wideSpaces || len(separator) == 1 && c < utf8.RuneSelf && !isDigit(c) && !isLetter(c) && !strings.Contains("\"\r\n", separator)
}

// chosenKinds lists the kind that the options give each column, if any. As in formulas, letter case may differ.
func chosenKinds(types map[string]Kind, names []string) ([]Kind, error) {
	kinds := make([]Kind, len(names))
	for _, name := range slices.Sorted(maps.Keys(types)) {
		j := slices.Index(names, name)
		if j < 0 {
			j = slices.IndexFunc(names, func(have string) bool { return strings.EqualFold(have, name) })
		}
		if j < 0 {
			return nil, fmt.Errorf("there is no column %q to read as %s; did you mean %q?", name, types[name], nearest.Name(name, names))
		}
		kinds[j] = types[name]
	}
	return kinds, nil
}
