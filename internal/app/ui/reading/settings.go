package reading

import (
	"slices"
	"strconv"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/app/preview"
)

type choice struct{ value, label string }

// A setting is one of the reading options, as a control shows it.
type setting struct {
	id, label, help string
	// choices is nil for a setting that is typed.
	choices []choice
	value   string
	// change returns the options with the setting changed, and with what depended on it left to be detected again.
	change func(options table.Options, value string) table.Options
}

func separators() []choice {
	return []choice{{",", "Comma"}, {";", "Semicolon"}, {"\t", "Tab"}, {"|", "Bar"}, {" ", "Spaces"}, {"  ", "Two or more spaces"}}
}

func encodings() []choice {
	return []choice{
		{"utf-8", "UTF-8"}, {"utf-16le", "UTF-16"}, {"utf-16be", "UTF-16, big-endian"}, {"windows-1252", "Windows-1252"},
		{"windows-1250", "Windows-1250 (Central European)"}, {"windows-1251", "Windows-1251 (Cyrillic)"}, {"macintosh", "Mac Roman"},
	}
}

func kinds() []choice {
	return []choice{{string(table.Number), "Numbers"}, {string(table.Text), "Text"}, {string(table.Logical), "True or false"}, {string(table.Date), "Dates"}}
}

func labelOf(choices []choice, value string) string {
	if i := slices.IndexFunc(choices, func(c choice) bool { return c.value == value }); i >= 0 {
		return choices[i].label
	}
	return strconv.Quote(value)
}

// settings lists those that apply to a file, which has no preview if it could not be read.
func settings(file *preview.Table, chosen table.Options) []setting {
	read, isText, hasLines, hasDates := chosen, true, true, false
	var all []setting
	if file != nil {
		read, hasLines = file.Read, file.Format != handover.Stata
		isText = hasLines && len(file.Sheets) == 0
		hasDates = slices.ContainsFunc(file.Columns, func(c preview.Column) bool { return c.Kind == table.Date })
	}
	if isText {
		all = append(all, separatorSetting(read), encodingSetting(read))
	}
	if hasLines {
		all = append(all, decimalSetting(read), headerSetting(read), lastRowSetting(read))
	}
	if hasLines && hasDates {
		all = append(all, datesSetting(read))
	}
	return append(all, marksSettings(read)...)
}

// sheetSetting is typed where the sheets are not known, because the one that was tried could not be read.
func sheetSetting(sheets []string, read table.Options) setting {
	s := setting{id: "sheet", label: "Sheet", value: read.Sheet, change: func(o table.Options, value string) table.Options {
		return table.Options{Sheet: value, Missing: o.Missing, NotMissing: o.NotMissing}
	}}
	for _, name := range sheets {
		s.choices = append(s.choices, choice{name, name})
	}
	if sheets == nil {
		s.help = "Of a workbook: its name or number."
	}
	return s
}

func separatorSetting(read table.Options) setting {
	return setting{id: "separator", label: "Separator", choices: separators(), value: read.Separator,
		change: func(o table.Options, value string) table.Options {
			o.Separator, o.Decimal, o.HeaderRow, o.LastRow, o.Types = value, "", 0, 0, nil
			return o
		}}
}

func encodingSetting(read table.Options) setting {
	return setting{id: "encoding", label: "Encoding", choices: encodings(), value: read.Encoding,
		change: func(o table.Options, value string) table.Options {
			o.Encoding, o.Types = value, nil
			return o
		}}
}

func decimalSetting(read table.Options) setting {
	return setting{id: "decimal", label: "Decimal mark", choices: []choice{{".", "Point: 1,234.5"}, {",", "Comma: 1.234,5"}}, value: read.Decimal,
		change: func(o table.Options, value string) table.Options { return o.With(table.Options{Decimal: value}) }}
}

func datesSetting(read table.Options) setting {
	return setting{id: "dates", label: "Dates", choices: []choice{{"dmy", "Day first: 31/01/2024"}, {"mdy", "Month first: 01/31/2024"}}, value: read.Dates,
		change: func(o table.Options, value string) table.Options { return o.With(table.Options{Dates: value}) }}
}

func headerSetting(read table.Options) setting {
	s := setting{id: "header-row", label: "Header row", help: "The line with the names; 0 if there is none.", value: lineText(read.HeaderRow),
		change: func(o table.Options, value string) table.Options {
			if o.HeaderRow, o.LastRow, o.Types = lineNumber(value), 0, nil; strings.TrimSpace(value) == "0" {
				o.HeaderRow = table.NoHeader
			}
			return o
		}}
	if read.HeaderRow == table.NoHeader {
		s.value = "0"
	}
	return s
}

func lastRowSetting(read table.Options) setting {
	return setting{id: "last-row", label: "Last row", help: "The line where the table ends.", value: lineText(read.LastRow),
		change: func(o table.Options, value string) table.Options {
			o.LastRow = lineNumber(value)
			return o
		}}
}

func lineText(line int) string {
	if line == 0 {
		return ""
	}
	return strconv.Itoa(line)
}

// lineNumber leaves anything but a number to detection.
func lineNumber(text string) int {
	line, _ := strconv.Atoi(strings.TrimSpace(text))
	return max(line, 0)
}

func marksSettings(read table.Options) []setting {
	return []setting{
		{id: "missing", label: "Missing-value marks", help: "Besides NA, #N/A and the like: -99; refused", value: strings.Join(read.Missing, "; "),
			change: func(o table.Options, value string) table.Options {
				o.Missing = nil
				return o.With(table.Options{Missing: splitMarks(value)})
			}},
		{id: "not-missing", label: "Not missing", help: "Marks that are values here, as NA for Namibia.", value: strings.Join(read.NotMissing, "; "),
			change: func(o table.Options, value string) table.Options {
				o.NotMissing = nil
				return o.With(table.Options{NotMissing: splitMarks(value)})
			}},
	}
}

// splitMarks cuts at semicolons or, if there are none, at commas before a space or a minus. So -9,5 stays whole.
func splitMarks(text string) []string {
	if !strings.Contains(text, ";") {
		text = strings.NewReplacer(", ", ";", ",-", ";-").Replace(text)
	}
	var marks []string
	for mark := range strings.SplitSeq(text, ";") {
		if mark = strings.TrimSpace(mark); mark != "" {
			marks = append(marks, mark)
		}
	}
	return marks
}

func typeSetting(column preview.Column) setting {
	return setting{id: "type", label: "Read it as", choices: kinds(), value: string(column.Kind),
		change: func(o table.Options, value string) table.Options {
			return o.With(table.Options{Types: map[string]table.Kind{column.Name: table.Kind(value)}})
		}}
}

// detected says in a few words how a file was read.
func detected(file *preview.Table) string {
	read := file.Read
	var parts []string
	switch {
	case file.Format == handover.Stata:
		return "Read as a Stata file, with value labels as text"
	case len(file.Sheets) > 0:
		parts = append(parts, "Read from sheet "+strconv.Quote(read.Sheet))
	default:
		parts = append(parts, "Read as "+labelOf(encodings(), read.Encoding)+" text", "separated by "+strings.ToLower(labelOf(separators(), read.Separator)))
		if read.Decimal != "" {
			parts = append(parts, "decimal "+labelOf([]choice{{".", "point"}, {",", "comma"}}, read.Decimal))
		}
	}
	if read.HeaderRow == table.NoHeader {
		return strings.Join(append(parts, "without names"), ", ")
	}
	return strings.Join(append(parts, "names on line "+strconv.Itoa(read.HeaderRow)), ", ")
}
