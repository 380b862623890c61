package exports

import (
	"context"
	"fmt"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/export"
	"tauscope/internal/app/rcode"
	"tauscope/internal/app/ui/save"
	"tauscope/internal/words"
)

// numbersTab holds the attachments of one result, which is run again for them only when asked.
type numbersTab struct {
	of            *analysis.Result
	attachments   []analysis.Attachment
	waiting, done bool
}

func (p *Panel) renderNumbers(result *analysis.Result) []app.UI {
	t := &p.numbers
	if t.of != result {
		*t = numbersTab{of: result, attachments: result.Attachments, done: len(result.Attachments) > 0}
	}
	switch {
	case !t.done:
		label := "Compute them"
		if t.waiting {
			label = "Computing…"
		}
		return []app.UI{
			help("Draws, covariances and fitted values are too bulky to keep. The analysis runs again for them, with the same seed and so the same draws."),
			app.Div().Class("row").Body(button(label, p.attach).Class("primary").Disabled(p.Attach == nil)),
		}
	case len(t.attachments) == 0:
		return []app.UI{help("This analysis has no draws, covariances or fitted values.")}
	}
	return []app.UI{app.Ul().Class("exports-files").Body(app.Range(t.attachments).Slice(func(i int) app.UI {
		a := t.attachments[i]
		return app.Li().Body(
			app.Span().Body(app.Text(a.Title+" "), app.Span().Class("help").Text(words.Counted(len(a.Rows), "row")+", "+words.Counted(len(a.Columns), "column"))),
			button("Download CSV", func(app.Context, app.Event) {
				save.Text(export.FileName(t.attachments[i].ID, "csv"), export.CSVType, export.Attachment(t.attachments[i]))
			}).Class("small").Aria("label", "Download CSV: "+a.Title),
		)
	}))}
}

func (p *Panel) attach(ctx app.Context, _ app.Event) {
	t, of := &p.numbers, p.numbers.of
	if t.waiting {
		return
	}
	t.waiting, p.status = true, status{}
	p.Attach(p.Index, func(result *analysis.Result, err error) {
		ctx.Dispatch(func(app.Context) {
			if t.of != of {
				return
			}
			if *t = (numbersTab{of: of, done: err == nil}); err == nil {
				t.attachments = result.Attachments
			}
			p.report("The numbers are ready.", err)
		})
	})
}

func (p *Panel) script() (code string, ok bool) { return rcode.Script(p.Document.Data, p.result()) }

func (p *Panel) renderCode(*analysis.Result) []app.UI {
	code, ok := p.script()
	if !ok {
		return []app.UI{help("R has no function for this analysis, so there is no code to give.")}
	}
	return []app.UI{
		app.Div().Class("row").Body(
			button("Download", func(app.Context, app.Event) {
				code, _ := p.script()
				save.Text(export.FileName(export.Heading(p.result().Analysis), "R"), "text/plain", code)
			}).Class("primary"),
			button("Copy", func(ctx app.Context, _ app.Event) {
				code, _ := p.script()
				p.attempt(ctx, "Copied.", func(ctx context.Context) error { return browser.Copy(ctx, code) })
			}),
			app.If(p.Data != nil && p.Document.Data != nil, button("Save the data file", func(ctx app.Context, _ app.Event) { p.attempt(ctx, "", p.saveData) })),
		),
		preview("R code", app.Pre().Text(code)),
	}
}

// saveData downloads the file that the R code reads, under the name that it uses.
func (p *Panel) saveData(ctx context.Context) error {
	bytes, err := p.Data.Bytes(ctx)
	if err == nil {
		save.File(p.Document.Data.Name, "application/octet-stream", bytes)
	}
	return err
}

func (p *Panel) renderReport(*analysis.Result) []app.UI {
	finished := len(slices.DeleteFunc(slices.Clone(p.Results), func(r *analysis.Result) bool { return r == nil }))
	return []app.UI{
		help("One HTML file that opens anywhere, without a network: every analysis of the workbook with its tables, figures, options and seed, " +
			"the data's hash, the version and the references. Figures of points show the data's values."),
		app.If(finished < len(p.Document.Analyses), app.P().Class("notice warning").Text(
			fmt.Sprintf("Analyses with a result: %d of %d. The report lists the others as not run.", finished, len(p.Document.Analyses)))),
		app.Div().Class("row").Body(button("Download the report", func(app.Context, app.Event) {
			save.Text(export.FileName(p.Document.Title+" report", "html"), export.HTMLType, export.Report(p.Document, p.Results, p.Link))
		}).Class("primary")),
	}
}
