package export

import (
	"strings"
	"unicode/utf8"
)

// Markdown writes the sheet as a pipe table, padded so that it also reads well as plain text.
func (s Sheet) Markdown() string {
	lines := [][]string{{""}}
	for _, column := range s.Columns {
		lines[0] = append(lines[0], markdownText(column))
	}
	for _, row := range s.Rows {
		line := []string{markdownText(row.printedLabel())}
		for _, cell := range row.Cells {
			line = append(line, markdownText(cell.Text+cell.Stars))
		}
		lines = append(lines, line)
	}
	rule := make([]string, len(lines[0]))
	for i := range rule {
		rule[i] = padColumn(lines, i, i > 0 && s.numeric(i-1))
	}

	var out strings.Builder
	if title := markdownText(s.Title); title != "" {
		out.WriteString("**" + title + "**\n\n")
	}
	for i, line := range lines {
		out.WriteString("| " + strings.Join(line, " | ") + " |\n")
		if i == 0 {
			out.WriteString("| " + strings.Join(rule, " | ") + " |\n")
		}
	}
	if len(s.Notes) > 0 {
		// The first word keeps a note from starting a heading or a list.
		out.WriteString("\n*Notes:* " + markdownText(strings.Join(s.Notes, " ")) + "\n")
	}
	return out.String()
}

// padColumn makes a column's cells equally wide, and returns the rule that goes under its heading.
func padColumn(lines [][]string, column int, right bool) string {
	width := 3
	for _, line := range lines {
		width = max(width, utf8.RuneCountInString(line[column]))
	}
	for _, line := range lines {
		if space := strings.Repeat(" ", width-utf8.RuneCountInString(line[column])); right {
			line[column] = space + line[column]
		} else {
			line[column] += space
		}
	}
	if right {
		return strings.Repeat("-", width-1) + ":"
	}
	return ":" + strings.Repeat("-", width-1)
}

func markdownText(text string) string {
	var out strings.Builder
	for _, r := range oneLine(text) {
		if strings.ContainsRune("\\`*_[]<>|&~^$@", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}
