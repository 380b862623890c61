package export

import (
	"html"
	"strings"
)

const ruleStyle = "1px solid #444"

// HTML writes the sheet as a fragment. Its styles are inline, since those are what a word processor keeps of a paste.
func (s Sheet) HTML() string {
	var out strings.Builder
	alignment := make([]string, len(s.Columns))
	out.WriteString(`<table style="border-collapse:collapse">` + "\n")
	out.WriteString(`<caption style="text-align:left;font-weight:bold">` + htmlText(s.Title) + "</caption>\n<thead><tr>")
	above, below := ";border-top:"+ruleStyle, ";border-bottom:"+ruleStyle
	out.WriteString(htmlCell("td", "", "left"+above+below, Cell{}))
	for i, column := range s.Columns {
		if alignment[i] = "left"; s.numeric(i) {
			alignment[i] = "right"
		}
		out.WriteString(htmlCell("th", ` scope="col"`, alignment[i]+above+below, Cell{Text: column}))
	}
	out.WriteString("</tr></thead>\n<tbody>\n")
	for i, row := range s.Rows {
		rules := ""
		if row.Ruled {
			rules += above
		}
		if i == len(s.Rows)-1 {
			rules += below
		}
		out.WriteString("<tr>" + htmlCell("th", ` scope="row"`, "left;font-weight:normal"+rules, Cell{Text: row.printedLabel()}))
		for j, cell := range row.Cells {
			out.WriteString(htmlCell("td", "", alignment[j]+rules, cell))
		}
		out.WriteString("</tr>\n")
	}
	out.WriteString("</tbody>\n</table>\n")
	if len(s.Notes) > 0 {
		out.WriteString(`<p style="font-size:smaller">` + htmlText(strings.Join(s.Notes, " ")) + "</p>\n")
	}
	return out.String()
}

func htmlCell(element, attributes, alignment string, cell Cell) string {
	text, style := htmlText(cell.Text+cell.Stars), "padding:2px 8px;text-align:"+alignment
	if cell.Number == "" || strings.HasPrefix(cell.Text, "(") || cell.Stars != "" {
		// Pasted into Excel, the cell is then text, and neither a formula nor a negative number.
		style += `;mso-number-format:'\@'`
	}
	return "<" + element + attributes + ` style="` + style + `">` + text + "</" + element + ">"
}

func htmlText(text string) string { return html.EscapeString(oneLine(text)) }
