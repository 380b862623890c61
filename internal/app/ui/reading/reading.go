// Package reading is the part of the page that says how a file was read, asks about what can be read two ways, and
// lets the user change the reading options.
package reading

import (
	"slices"
	"strconv"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/table"
	"tauscope/internal/app/preview"
	"tauscope/internal/app/prose"
	"tauscope/internal/app/ui/widget"
	"tauscope/internal/words"
)

// A Panel shows the reading of one file. A page has at most one.
type Panel struct {
	app.Compo
	// Preview is nil if the file could not be read.
	Preview *preview.Table
	// Chosen are the options that the file was opened with.
	Chosen table.Options
	// Computed counts the preview's last columns that are not the file's, and so have no type to choose.
	Computed int
	// OnChange is given the options with which to open the file again.
	OnChange func(options table.Options)

	// column names the column whose type is shown.
	column string
}

// mostShown is how many questions, and how many warnings, are shown at a time.
const mostShown = 4

// Render implements app.Composer. Its parts keep their places, so that an open fold stays open.
func (p *Panel) Render() app.UI {
	var sheet, questions, warnings []app.UI
	summary := "Change how the file is read"
	if p.Preview != nil {
		questions, warnings, summary = p.questions(), p.warnings(), detected(p.Preview)
		if len(p.Preview.Sheets) > 1 {
			sheet = append(sheet, p.field(sheetSetting(p.Preview.Sheets, p.Preview.Read)))
		}
	}
	return app.Div().ID("reading").Class("reading stack").Body(
		app.Div().Class("fields").Body(sheet...),
		app.Div().Class("stack").Aria("live", "polite").Body(questions...),
		app.Div().Class("stack").Body(warnings...),
		app.Details().Body(
			app.Summary().Body(app.Text(summary), app.Span().Class("change").Hidden(p.Preview == nil).Text("Change")),
			app.Div().Class("fields").Body(p.fields()...),
			app.Button().Type("button").Class("button small").Disabled(p.Chosen.IsZero()).Text("Detect everything again").
				OnClick(func(app.Context, app.Event) { p.OnChange(table.Options{}) }),
		),
	)
}

func (p *Panel) questions() []app.UI {
	var asked []app.UI
	count := 0
	for _, column := range p.Preview.Columns {
		if column.Question != nil {
			if count++; count <= mostShown {
				asked = append(asked, p.question(column.Question))
			}
		}
	}
	if count > mostShown {
		asked = append(asked, app.P().Class("help").Text("Questions on "+words.Counted(count-mostShown, "more column")+" follow these."))
	}
	return asked
}

func (p *Panel) question(q *table.Question) app.UI {
	answers := make([]app.UI, len(q.Answers))
	for i, answer := range q.Answers {
		answers[i] = app.Button().Type("button").Class("button small").Text(prose.Capitalised(answer.Label)).
			OnClick(func(app.Context, app.Event) { p.OnChange(p.Chosen.With(answer.Change)) }, q.Column, q.Value, answer.Label)
	}
	return app.Div().Class("notice warning question").Role("group").Aria("label", "Question on "+q.Column).Body(
		app.P().Body(
			app.Text("In "), app.Strong().Text(q.Column), app.Text(", line "+strconv.Itoa(q.Line)+", "),
			app.Q().Class("mono").Text(q.Value), app.Text(" "+q.Doubt+". The column cannot be used until you choose:"),
		),
		app.Div().Class("row").Body(answers...),
	)
}

func (p *Panel) warnings() []app.UI {
	all := slices.Clone(p.Preview.Warnings)
	for _, column := range p.Preview.Columns {
		all = append(all, column.Warnings...)
	}
	var shown []app.UI
	for _, warning := range all[:min(len(all), mostShown)] {
		mark := prose.Spike(warning)
		shown = append(shown, app.Div().Class("notice split").Body(
			app.P().Text(warning),
			app.Button().Type("button").Class("button small").Hidden(mark == "").Text(SpikeLabel(mark)).OnClick(func(app.Context, app.Event) {
				p.OnChange(p.Chosen.With(table.Options{Missing: []string{mark}}))
			}, mark),
		))
	}
	if len(all) > mostShown {
		shown = append(shown, app.P().Class("help").Text(words.Counted(len(all)-mostShown, "more remark")+" will come with the analyses concerned."))
	}
	return shown
}

// SpikeLabel offers to add a number to the missing-value marks, which hold for the whole file.
func SpikeLabel(mark string) string { return "Read " + mark + " as missing, in all columns" }

func (p *Panel) fields() []app.UI {
	var fields []app.UI
	for _, s := range settings(p.Preview, p.Chosen) {
		fields = append(fields, p.field(s))
	}
	if p.Preview == nil {
		return append(fields, p.field(sheetSetting(nil, p.Chosen)))
	}
	columns := p.Preview.Columns[:max(1, len(p.Preview.Columns)-p.Computed)]
	shown := columns[max(0, slices.IndexFunc(columns, func(c preview.Column) bool { return c.Name == p.column }))]
	picker := setting{id: "column", label: "Type of column", value: shown.Name}
	for _, column := range columns {
		picker.choices = append(picker.choices, choice{column.Name, column.Name})
	}
	return append(fields, app.Div().Class("column-type").Body(
		control(picker, func(name string) { p.column = name }),
		p.field(typeSetting(shown)),
	))
}

func (p *Panel) field(s setting) app.UI {
	return control(s, func(value string) { p.OnChange(s.change(p.Chosen, value)) })
}

func control(s setting, changed func(value string)) app.UI {
	id := "reading-" + s.id
	label := app.Label().For(id).Text(s.label)
	if s.choices == nil {
		// The file is read again only once the typing has ended.
		handler := func(ctx app.Context, _ app.Event) { changed(ctx.JSSrc().Get("value").String()) }
		return app.Div().Class("field").Body(label,
			app.Input().ID(id).Type("text").Value(s.value).Aria("describedby", id+"-help").OnChange(handler, id),
			app.P().ID(id+"-help").Class("help").Text(s.help))
	}
	var items []widget.Item
	if !slices.ContainsFunc(s.choices, func(c choice) bool { return c.value == s.value }) {
		items = append(items, widget.Item{Value: s.value, Title: labelOf([]choice{{"", "Not settled"}}, s.value)})
	}
	for _, c := range s.choices {
		items = append(items, widget.Item{Value: c.value, Title: c.label})
	}
	return app.Div().Class("field").Body(label, &widget.Menu{ID: id, Items: items, Value: s.value, Set: changed})
}
