// Package exports is the part of the page where results become files: it holds the author's choices, shows a preview,
// and copies or downloads what package export writes.
package exports

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
)

// A Panel offers every export of one analysis, and the report of its workbook.
type Panel struct {
	app.Compo
	Document analysis.Document
	// Data is the file that the document names, or nil.
	Data *browser.File
	// Results run parallel to the document's analyses, with nil for one that has not been run.
	Results []*analysis.Result
	// Index is the analysis to export, and ID what the Choices know it by.
	Index, ID int
	Choices   *Choices
	// Link opens the workbook. The report carries it.
	Link string
	// Attach runs an analysis again with its attachments. It must not block; done may be called from any goroutine.
	Attach func(index int, done func(*analysis.Result, error))

	tab     int
	tables  tablesTab
	figures figuresTab
	numbers numbersTab
	status
}

type tab struct {
	name   string
	render func(*analysis.Result) []app.UI
}

func (p *Panel) result() *analysis.Result {
	if p.Index < 0 || p.Index >= len(p.Results) {
		return nil
	}
	return p.Results[p.Index]
}

// Render shows the tabs, and the one that is chosen.
func (p *Panel) Render() app.UI {
	tabs := []tab{{"Tables", p.renderTables}, {"Figures", p.renderFigures}, {"Numbers", p.renderNumbers}, {"R code", p.renderCode}, {"Report", p.renderReport}}
	result, body := p.result(), []app.UI{help("Run the analysis first.")}
	if isReport := p.tab == len(tabs)-1; result != nil || isReport {
		body = tabs[p.tab].render(result)
	}
	return app.Div().Class("exports stack").Body(
		app.Div().Class("row exports-tabs").Role("group").Aria("label", "What to export").Body(app.Range(tabs).Slice(func(i int) app.UI {
			return app.Button().Type("button").Class("button quiet").Aria("pressed", i == p.tab).Text(tabs[i].name).
				OnClick(func(app.Context, app.Event) { p.tab, p.status = i, status{} })
		})),
		app.P().Class("notice warning").Hidden(result == nil || result.Partial == nil).Text("The draws are not finished, so these numbers are provisional."),
		// Each tab has a place of its own, so that go-app never takes one tab's field for another's.
		app.Range(tabs).Slice(func(i int) app.UI {
			return app.Div().Class("stack").Body(app.If(i == p.tab, body...))
		}),
		p.status.render(),
	)
}
