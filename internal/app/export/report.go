package export

import (
	"cmp"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/figure"
	"tauscope/internal/app/prose"
	"tauscope/internal/display"
)

const reportHead = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { max-width: 58rem; margin: 2rem auto; padding: 0 1rem; background: #fff; color: #1b1f24; font: 15px/1.5 system-ui, sans-serif; }
h1, h2, h3 { line-height: 1.25; break-after: avoid; }
h2 { margin-top: 2.5rem; padding-top: 1rem; border-top: 1px solid #d0d5dc; }
p, li, dd { overflow-wrap: anywhere; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.15rem 1rem; }
dt, figcaption { color: #505862; }
dd { margin: 0; }
pre { padding: 0.75rem; background: #f3f4f6; white-space: pre-wrap; overflow-wrap: anywhere; font-size: 0.8rem; }
figure { margin: 0; break-inside: avoid; }
figcaption { padding: 0 12px; font-size: 0.8rem; }
svg { max-width: 100%; height: auto; }
table { font-variant-numeric: tabular-nums; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); gap: 1rem; }
.wide { grid-column: 1 / -1; }
.table { margin: 1.5rem 0; overflow-x: auto; }
.warning { padding: 0.4rem 0.75rem; border-left: 3px solid #7a4a00; background: #fff6e2; }
</style>
`

// reportPanel is the width of a figure in the report's two columns, in CSS pixels.
const reportPanel = 456

type report struct{ strings.Builder }

// Report writes a workbook as one HTML file that needs nothing else. Results run parallel to the document's analyses,
// with nil for one that was not run. The link, if not empty, opens the workbook.
func Report(document analysis.Document, results []*analysis.Result, link string) string {
	var r report
	title := cmp.Or(document.Title, "Tauscope report")
	r.WriteString(reportHead)
	r.element("title", title)
	r.WriteString("</head>\n<body>\n<main>\n")
	r.element("h1", title)
	r.note(document.Note)
	r.facts(dataFacts(document.Data))
	if strings.HasPrefix(link, "https://") || strings.HasPrefix(link, "http://") {
		r.WriteString(`<p><a href="` + html.EscapeString(link) + `">Open this workbook in Tauscope</a></p>` + "\n")
	}
	for i, a := range document.Analyses {
		r.element("h2", Heading(a))
		r.note(a.Note)
		if i < len(results) && results[i] != nil {
			r.result(results[i])
		} else {
			r.warning("This analysis had not been run when the report was made.")
			r.source(a)
		}
	}
	if all := fits(results); len(all) > 0 && all[0].source != all[len(all)-1].source {
		r.element("h2", "Comparison")
		r.sheet(SideBySide(results, TableOptions{Columns: UsualColumns(results)}))
	}
	r.references(document.Analyses)
	r.WriteString("</main>\n</body>\n</html>\n")
	return r.String()
}

func (r *report) element(name, text string) {
	r.WriteString("<" + name + ">" + htmlText(text) + "</" + name + ">\n")
}

// note writes a note with its lists and styles, as the page shows it.
func (r *report) note(text string) {
	for _, block := range prose.Blocks(text) {
		if block.Kind == prose.Paragraph {
			r.WriteString("<p>" + styled(block.Items[0]) + "</p>\n")
			continue
		}
		list := "ul"
		if block.Kind == prose.Steps {
			list = "ol"
		}
		r.WriteString("<" + list + ">\n")
		for _, item := range block.Items {
			r.WriteString("<li>" + styled(item) + "</li>\n")
		}
		r.WriteString("</" + list + ">\n")
	}
}

func styled(item string) string {
	var out strings.Builder
	for _, span := range prose.Spans(oneLine(item)) {
		text := html.EscapeString(span.Text)
		if span.Code {
			text = "<code>" + text + "</code>"
		}
		if span.Bold {
			text = "<strong>" + text + "</strong>"
		}
		out.WriteString(text)
	}
	return out.String()
}

func (r *report) warning(text string) {
	r.WriteString(`<p class="warning">` + htmlText(text) + "</p>\n")
}

type fact struct{ name, value string }

func (r *report) facts(facts []fact) {
	r.WriteString("<dl>\n")
	for _, f := range facts {
		if f.value != "" {
			r.element("dt", f.name)
			r.element("dd", f.value)
		}
	}
	r.WriteString("</dl>\n")
}

func dataFacts(data *analysis.Data) []fact {
	facts := []fact{{"Made with", "Tauscope " + analysis.Engine}}
	if data == nil {
		return facts
	}
	facts = append(facts, fact{"Data", cmp.Or(data.Name, data.Example)}, fact{"From", data.URL}, fact{"SHA-256", data.SHA256})
	facts = append(facts, fact{"Read with", reading(data.Read)})
	for _, column := range data.Computed {
		facts = append(facts, fact{"Computed", column.Name + " = " + column.Expression})
	}
	return facts
}

// reading words the options with which a file was read.
func reading(read table.Options) string {
	var parts []string
	add := func(name string, values ...string) {
		if len(values) > 0 && values[0] != "" {
			parts = append(parts, fmt.Sprintf("%s “%s”", name, strings.Join(values, "”, “")))
		}
	}
	add("sheet", read.Sheet)
	add("separator", strings.NewReplacer("\t", "tab", "  ", "spaces", " ", "space").Replace(read.Separator))
	add("decimal mark", read.Decimal)
	add("encoding", read.Encoding)
	add("dates in the order", read.Dates)
	add("missing values marked", read.Missing...)
	add("no missing value in", read.NotMissing...)
	if read.HeaderRow == table.NoHeader {
		parts = append(parts, "no names")
	} else if read.HeaderRow > 0 {
		parts = append(parts, fmt.Sprint("names in line ", read.HeaderRow))
	}
	if read.LastRow > 0 {
		parts = append(parts, fmt.Sprint("rows up to line ", read.LastRow))
	}
	for _, name := range slices.Sorted(maps.Keys(read.Types)) {
		parts = append(parts, fmt.Sprintf("%s as %s", name, read.Types[name]))
	}
	return strings.Join(parts, "; ")
}

func (r *report) result(result *analysis.Result) {
	a, seed := result.Analysis, uint64(1)
	if a.Seed != nil {
		seed = *a.Seed
	}
	r.facts(slices.Concat([]fact{{"Method", methodTitle(a)}, {"Formula", a.Formula}}, roles(a), []fact{{"Seed", fmt.Sprint(seed)}, {"Version", result.Engine}}))
	if result.Partial != nil {
		r.warning(fmt.Sprintf("This result is provisional: it rests on %d of %d draws.", result.Partial.Draws, result.Partial.Of))
	}
	for _, sentence := range result.Summary {
		r.element("p", sentence)
	}
	for _, warning := range result.Warnings {
		r.warning(warning)
	}
	r.figures(result.Figures)
	for _, table := range result.Tables {
		if !table.Detail {
			r.sheet(Table(table, TableOptions{}))
		}
	}
	if slices.ContainsFunc(result.Tables, func(table analysis.Table) bool { return table.Detail }) {
		r.WriteString("<details><summary>More tables</summary>\n")
		for _, table := range result.Tables {
			if table.Detail {
				r.sheet(Table(table, TableOptions{}))
			}
		}
		r.WriteString("</details>\n")
	}
	r.source(a)
}

func roles(a analysis.Analysis) (facts []fact) {
	method, _ := analysis.FindMethod(a.Method)
	for _, option := range display.Roles(method, a.Options) {
		facts = append(facts, fact{option.Title, optionText(a.Options[option.Name])})
	}
	return facts
}

func (r *report) figures(figures []analysis.Figure) {
	r.WriteString(`<div class="figures">` + "\n")
	for _, fig := range figures {
		opening, style := "<figure>", figure.Style{Width: reportPanel}
		if fig.Wide {
			opening, style.Width = `<figure class="wide">`, 2*reportPanel
		}
		r.WriteString(opening + figure.SVG(fig, style))
		r.element("figcaption", fig.Description)
		r.WriteString("</figure>\n")
	}
	r.WriteString("</div>\n")
}

func (r *report) sheet(s Sheet) { r.WriteString(`<div class="table">` + s.HTML() + "</div>\n") }

// source prints the analysis as the command line takes it.
func (r *report) source(a analysis.Analysis) {
	a.Title, a.Note = "", ""
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(a); err != nil {
		r.warning("The analysis could not be written out: " + err.Error())
		return
	}
	r.element("h3", "The analysis, to run again")
	r.WriteString("<pre>" + html.EscapeString(text.String()) + "</pre>\n")
}

func (r *report) references(analyses []analysis.Analysis) {
	var citations []string
	for _, a := range analyses {
		method, _ := analysis.FindMethod(a.Method)
		citations = append(citations, method.Citations...)
	}
	if len(citations) == 0 {
		return
	}
	slices.Sort(citations)
	r.element("h2", "References")
	r.WriteString("<ul>\n")
	for _, citation := range slices.Compact(citations) {
		r.element("li", citation)
	}
	r.WriteString("</ul>\n")
}
