package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// Options say how to read a file. Whatever is left zero is detected.
type Options struct {
	// Separator is one character, such as "," or "\t". One space stands for any run of spaces, two for runs of two or more.
	// The words comma, semicolon, tab, bar, space and spaces are understood too.
	Separator string `json:"separator,omitempty"`
	// Decimal is "." or "," (or point or comma). It settles the numbers that can be read two ways, such as 1,234.
	Decimal string `json:"decimal,omitempty"`
	// Encoding is utf-8, utf-16le, utf-16be, windows-1252, windows-1250, windows-1251 or macintosh.
	Encoding string `json:"encoding,omitempty"`
	// HeaderRow is the line that holds the columns' names, or NoHeader.
	HeaderRow int `json:"header-row,omitempty"`
	// LastRow is the last line of the table, where something else stands under it.
	LastRow int `json:"last-row,omitempty"`
	// Sheet names the sheet of a workbook. Read only passes it on.
	Sheet string `json:"sheet,omitempty"`
	// Dates is "dmy" or "mdy". It settles the dates that can be read two ways, such as 01/02/2024.
	Dates string `json:"dates,omitempty"`
	// Missing lists marks of a missing value besides the usual ones, such as "-99".
	Missing []string `json:"missing,omitempty"`
	// NotMissing lists usual marks that are values in this file, such as "NA" for Namibia.
	NotMissing []string `json:"not-missing,omitempty"`
	// Types gives columns their kinds, by name. Detection records the columns that are not numbers.
	Types map[string]Kind `json:"types,omitempty"`
}

// NoHeader is the HeaderRow of a file without names. Its columns are called V1, V2 and so on.
const NoHeader = -1

// IsZero reports whether everything is left to detection.
func (o Options) IsZero() bool { return o.flags() == "" }

// With returns o with whatever change sets laid over it. Marks and types are added to those of o.
func (o Options) With(change Options) Options {
	merged := Options{
		Separator:  cmp.Or(change.Separator, o.Separator),
		Decimal:    cmp.Or(change.Decimal, o.Decimal),
		Encoding:   cmp.Or(change.Encoding, o.Encoding),
		HeaderRow:  cmp.Or(change.HeaderRow, o.HeaderRow),
		LastRow:    cmp.Or(change.LastRow, o.LastRow),
		Sheet:      cmp.Or(change.Sheet, o.Sheet),
		Dates:      cmp.Or(change.Dates, o.Dates),
		Missing:    mergeMarks(o.Missing, change.Missing, change.NotMissing),
		NotMissing: mergeMarks(o.NotMissing, change.NotMissing, change.Missing),
	}
	if len(o.Types)+len(change.Types) > 0 {
		merged.Types = map[string]Kind{}
		maps.Copy(merged.Types, o.Types)
		maps.Copy(merged.Types, change.Types)
	}
	return merged
}

func mergeMarks(marks, added, removed []string) []string {
	kept := slices.DeleteFunc(slices.Clone(marks), func(mark string) bool { return slices.Contains(removed, mark) })
	return slices.Compact(slices.Sorted(slices.Values(append(kept, added...))))
}

// flags writes the options as the command line takes them.
func (o Options) flags() string {
	var flags []string
	add := func(name string, values ...string) {
		for _, value := range values {
			if value != "" {
				flags = append(flags, "--"+name+" "+shellWord(value))
			}
		}
	}
	add("separator", o.Separator)
	add("decimal", o.Decimal)
	add("encoding", o.Encoding)
	if o.HeaderRow != 0 {
		add("header-row", fmt.Sprint(o.HeaderRow))
	}
	if o.LastRow != 0 {
		add("last-row", fmt.Sprint(o.LastRow))
	}
	add("sheet", o.Sheet)
	add("dates", o.Dates)
	add("missing", o.Missing...)
	add("not-missing", o.NotMissing...)
	for _, name := range slices.Sorted(maps.Keys(o.Types)) {
		add("type", name+"="+string(o.Types[name]))
	}
	return strings.Join(flags, " ")
}

// shellWord quotes a value so that pasting it into a shell runs nothing.
func shellWord(value string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_=.", r)
	}
	if !strings.ContainsFunc(value, special) {
		return value
	}
	return "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}
