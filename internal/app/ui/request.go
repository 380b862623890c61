package ui

import (
	"cmp"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/state"
)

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
		made := "the one that this analysis was made with"
		if wanted := source.Wanted; wanted != nil && wanted.Name != "" && wanted.Name != source.Origin.Name {
			made += " (" + wanted.Name + ")"
		}
		return app.Div().ID("verdict").Class("notice warning split").Role("alert").Body(
			app.P().Text(source.Origin.Name+" is a different file from "+made+", so the numbers may differ from its author's."),
			&button{Class: "small", Label: "Choose another file", Do: chooseFile},
		)
	case source.Match == state.Same && source.Origin.Example == "" && source.Origin.Inline == "":
		return app.P().ID("verdict").Class("notice").Text(source.Origin.Name + " is the same file that this analysis was made with.")
	}
	return app.Text("")
}
