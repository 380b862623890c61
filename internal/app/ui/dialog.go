package ui

import (
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/preview"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/widget"
	"tauscope/internal/examples"
	"tauscope/internal/words"
)

// A dialog is the one modal window. The browser keeps the focus inside it, closes it on Escape and gives the focus back.
type dialog struct {
	title   string
	content func() app.UI
	// closed, if set, ends any work that the dialog began.
	closed func()
}

func (p *page) modal() app.UI {
	return app.Dialog().ID("dialog").Aria("labelledby", "dialog-title").On("close", p.onDialogClosed).Body(
		when(p.dialog != nil, func() app.UI {
			return app.Div().Class("stack").Body(
				app.Div().Class("split").Body(app.H2().ID("dialog-title").Text(p.dialog.title), iconButton(closeIcon, "Close", p.closeDialog)),
				p.dialog.content(),
			)
		}),
	)
}

// openDialog shows a dialog, with the focus on the element of the given id if there is one.
func (p *page) openDialog(title, focused string, content func() app.UI) {
	p.dialog = &dialog{title: title, content: content}
	p.afterRender(func() {
		withElement("dialog", func(element app.Value) { element.Call("showModal") })
		focus(focused)
	})
}

func (p *page) closeDialog() {
	withElement("dialog", func(element app.Value) { element.Call("close") })
}

// onDialogClosed comes late, perhaps after the next dialog has opened.
func (p *page) onDialogClosed(ctx app.Context, _ app.Event) {
	if p.dialog == nil || ctx.JSSrc().Get("open").Bool() {
		return
	}
	if p.dialog.closed != nil {
		p.dialog.closed()
	}
	p.dialog = nil
}

func (p *page) openPasting() {
	use := func() {
		p.closeDialog()
		p.session.Paste(p.drafts.pasted)
		p.drafts.pasted = ""
	}
	p.openDialog("Paste data", "pasted", func() app.UI {
		return app.Div().Class("stack").Body(
			field("pasted", "Cells copied from a spreadsheet, or the text of a CSV file", &widget.TextBox{
				ID: "pasted", Class: "mono unwrapped", Lines: 10, Value: p.drafts.pasted, DescribedBy: "pasted-help",
				Set: func(text string) { p.drafts.pasted = text },
			}, "Include the row of column names."),
			app.Div().Body(&button{Class: "primary", Label: "Use this data", Disabled: strings.TrimSpace(p.drafts.pasted) == "", Do: use}),
		)
	})
}

func (p *page) openSources() {
	fetch := func() {
		p.closeDialog()
		p.session.OpenAddress(p.drafts.address)
	}
	sets := examples.DataSets()
	p.openDialog("Other sources of data", "address", func() app.UI {
		return app.Div().Class("stack").Body(
			field("address", "A file on the web", app.Div().Class("joined").Body(
				&widget.TextBox{
					ID: "address", Value: p.drafts.address, Placeholder: "https://example.org/data.csv", DescribedBy: "address-help",
					Set: func(text string) { p.drafts.address = text }, Enter: fetch,
				},
				&button{Class: "primary", Label: "Fetch", Disabled: strings.TrimSpace(p.drafts.address) == "", Do: fetch},
			), "Your links then carry the address, and their readers are asked before it is fetched."),
			app.H3().Text("Example data"),
			app.Ul().Class("choices").Body(each(sets, func(set examples.DataSet) app.UI {
				return app.Li().Body(&button{Class: "quiet", Label: set.Title, Do: func() {
					p.closeDialog()
					p.session.OpenExampleData(set.Name)
				}})
			})...),
		)
	})
}

func (p *page) openGrouping(entry *state.Entry) {
	id, columns := entry.ID, p.session.Groupings(entry.Form)
	p.openDialog("Repeat by group", "", func() app.UI {
		return app.Div().Class("stack").Body(
			app.P().Class("muted").Text("Choose a column. The analysis is repeated on the rows of each of its values, and the fits are put side by side."),
			app.Ul().Class("choices").Body(each(columns, func(column preview.Column) app.UI {
				return app.Li().Body(&button{Class: "quiet", Label: column.Name + ": " + words.List(column.Values), Do: func() {
					p.closeDialog()
					p.session.RepeatByGroup(id, column)
					p.comparing = true
					p.revealSelected()
				}})
			})...),
		)
	})
}
