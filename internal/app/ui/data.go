package ui

import (
	"cmp"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/preview"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/reading"
	"tauscope/internal/words"
)

// dataPanel shows the file and how it was read. It is open until the first run, and whenever the file needs the user.
func (p *page) dataPanel() app.UI {
	s := p.session
	read := s.Source.Preview()
	aside := "not read"
	switch {
	case s.Source.Loading():
		aside = "reading…"
	case read != nil:
		aside = words.Counted(read.Rows, "row") + ", " + words.Counted(len(read.Columns), "column")
	}
	questioned := s.Status() == state.Failed && slices.ContainsFunc(s.Source.Columns(), func(c preview.Column) bool { return c.Problem != "" })
	return app.Section().Class("data").Aria("label", "Data").Hidden(s.Source.File == nil).Body(&fold{
		ID: "data", Class: "panel", Summary: "Data: " + s.Source.Origin.Name, Aside: aside,
		Open: s.Source.File != nil && (s.Untried() || s.Source.Fault != nil || questioned), Content: p.dataDetails,
	})
}

func (p *page) dataDetails() app.UI {
	s := p.session
	read := s.Source.Preview()
	example, isExample := s.Source.Example()
	return app.Div().Class("stack").Body(
		when(isExample, func() app.UI {
			return app.P().Class("help").Text(example.Title + ". Source: " + example.Credit + ". Licence: " + example.Licence + ".")
		}),
		when(read != nil || s.Source.Fault != nil, func() app.UI {
			return &reading.Panel{Preview: read, Chosen: s.Source.Origin.Read, Computed: len(s.Book.Computed), OnChange: func(_ app.Context, options table.Options) {
				p.Post(func() { s.SetReading(options) })
			}}
		}),
		when(read != nil, func() app.UI { return &columnCards{Table: read} }),
		app.Div().Body(
			when(read != nil, func() app.UI {
				return &fold{Summary: "First rows", Content: func() app.UI { return &firstRows{Table: read} }}
			}),
			&fold{ID: "computed", Summary: "Computed columns", Aside: computedNames(s.Book.Computed), Content: p.computed},
		),
		app.Div().Class("split").Body(
			p.dataButtons("Open another file"),
			when(read != nil && !isExample, func() app.UI {
				return &checkbox{ID: "keep", Label: "Keep this file in this browser", Checked: s.Source.Kept, Set: s.Keep}
			}),
		),
	)
}

func computedNames(computed []analysis.Computed) string {
	var names []string
	for _, column := range computed {
		names = append(names, column.Name)
	}
	return words.List(names)
}

func (p *page) computed() app.UI {
	s, drafts := p.session, &p.drafts
	add := func() {
		s.AddComputed(analysis.Computed{Name: drafts.name, Expression: drafts.expression}, func() { drafts.name, drafts.expression = "", "" })
	}
	return app.Div().Class("stack").Body(
		app.Ul().Class("choices").Body(each(s.Book.Computed, func(column analysis.Computed) app.UI {
			return app.Li().Class("split").Body(
				app.Code().Text(column.Name+" = "+column.Expression),
				iconButton(binIcon, "Remove "+column.Name, func() { s.RemoveComputed(column.Name) }),
			)
		})...),
		app.Div().Class("new-column").Body(
			field("computed-name", "Name", &textBox{
				ID: "computed-name", Class: "mono", Value: drafts.name, Placeholder: "high", Set: func(text string) { drafts.name = text }, Enter: add,
			}, ""),
			field("computed-expression", "Expression", &textBox{
				ID: "computed-expression", Class: "mono", Value: drafts.expression, Placeholder: "income > median(income)",
				Invalid: s.Source.ComputedFault != nil, Set: func(text string) { drafts.expression = text }, Enter: add,
			}, ""),
			&button{Icon: plusIcon, Label: "Add column", Disabled: !s.Source.Ready(), Do: add},
		),
		when(s.Source.ComputedFault != nil, func() app.UI { return faultNotice(s.Source.ComputedFault, nil) }),
	)
}

// dataRequest asks for whatever stands between the workbook and its data.
func (p *page) dataRequest() app.UI {
	s := p.session
	var wanted analysis.Data
	if s.Source.Wanted != nil {
		wanted = *s.Source.Wanted
	}
	address := app.P().Class("mono address").Text(wanted.URL)
	switch need := s.Source.Need; {
	case need == state.NeedConsent:
		return request("Fetch the data?", "This link's data is at the address below. Nothing is fetched until you agree, and that site will see your request.",
			address, app.Div().Class("row").Body(
				&button{ID: "fetch", Class: "primary", Label: "Fetch the data", Do: s.Fetch},
				&button{Label: "Choose a file instead", Do: chooseFile},
			))
	case need == state.NeedDownload:
		return request("Download the file, then drop it here", "The page could not fetch it, but your browser may still be able to.",
			address, app.Div().Class("row").Body(
				app.A().ID("download").Class("button primary").Href(wanted.URL).Target("_blank").Rel("noopener noreferrer").Text("Download the file"),
				&button{Label: "Choose the file", Do: chooseFile},
				&button{Label: "Try again", Do: s.Fetch},
				when(s.Source.Set != nil, func() app.UI { return &button{Label: "Keep " + s.Source.Origin.Name, Do: s.KeepOpenData} }),
			))
	case need == state.NeedApproval:
		return request("The file has changed", "What is now at this address is a different file from the one that the link was made with, so the numbers may differ.",
			address, app.Div().Class("row").Body(
				&button{ID: "approve", Label: "Use it anyway", Do: s.KeepOpenData},
				&button{Label: "Choose a file instead", Do: chooseFile},
			))
	case need == state.NeedFile && wanted.SHA256 != "":
		return request("Open "+cmp.Or(wanted.Name, "the data file")+" to see the results",
			"This analysis names its data file but does not hold it. Drop the file here or choose it, and the page will say whether it is the same one.",
			p.dataButtons("Choose the file"))
	case s.Source.File == nil && !s.Source.Loading() && s.Book.NeedsData():
		return request("Open "+cmp.Or(wanted.Name, "a data file"), "Drop a file here or choose one. It stays on this computer.", p.dataButtons("Choose a file"))
	}
	return app.Text("")
}

func request(title, text string, rest ...app.UI) app.UI {
	return app.Section().Class("drop-zone request").Body(append([]app.UI{app.H2().Text(title), app.P().Class("muted").Text(text)}, rest...)...)
}

// verdict says whether a file that the reader supplied is the one that the link names.
func (p *page) verdict() app.UI {
	source := &p.session.Source
	switch {
	case source.Match == state.Different && source.Need == state.NoNeed:
		return app.P().ID("verdict").Class("notice warning").Role("alert").Text(source.Origin.Name +
			" is a different file from the one that this analysis was made with, so the numbers may differ from its author's.")
	case source.Match == state.Same && source.Origin.Example == "" && source.Origin.Inline == "":
		return app.P().ID("verdict").Class("notice").Text(source.Origin.Name + " is the same file that this analysis was made with.")
	}
	return app.Text("")
}
