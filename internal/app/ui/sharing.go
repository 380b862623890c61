package ui

import (
	"context"
	"html"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/browser"
	"tauscope/internal/app/export"
	"tauscope/internal/app/link"
	"tauscope/internal/app/prose"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/qr"
	"tauscope/internal/app/ui/save"
	"tauscope/internal/app/ui/widget"
	"tauscope/internal/words"
)

func (p *page) openSharing() {
	snapshot, title := new(p.session.Snapshot()), p.bookTitle()
	p.openDialog("Share", "", func() app.UI { return &sharing{Snapshot: snapshot, Title: title} })
}

// sharing offers a workbook as a link, a QR code, a frame for another page and a file.
type sharing struct {
	app.Compo
	Snapshot *state.Snapshot
	Title    string

	ctx                    app.Context
	dataInLink, dataInFile bool
	// link is "" while it is being made, or if linkErr says why it cannot be.
	link    string
	linkErr error
	// told is what the last button did.
	told string
}

func (s *sharing) OnMount(ctx app.Context) {
	s.ctx, s.dataInFile = ctx, s.Snapshot.HoldsData()
	s.makeLink(s.Snapshot.HoldsData())
}

func (s *sharing) makeLink(withData bool) {
	s.dataInLink, s.link, s.linkErr, s.told = withData, "", nil, ""
	go func() {
		address, err := s.Snapshot.Link(context.Background(), pageAddress(), withData)
		s.ctx.Dispatch(func(app.Context) {
			if withData == s.dataInLink {
				s.link, s.linkErr = address, err
			}
		})
	}()
}

// do carries out a button's work away from the loop, and says how it went.
func (s *sharing) do(success string, work func(context.Context) error) {
	go func() {
		if err := work(context.Background()); err != nil {
			success = prose.Sentence(err.Error())
		}
		s.ctx.Dispatch(func(app.Context) { s.told = success })
	}()
}

func (s *sharing) Render() app.UI {
	fits := s.link != "" && qr.Fits(s.link)
	return app.Div().Class("sharing").Body(
		app.Div().Class("stack").Body(
			when(s.Snapshot.Stale, func() app.UI {
				return app.P().Class("notice warning").Text("This shares the results as they are shown, without the changes that have not been run.")
			}),
			when(s.Snapshot.Mixed, func() app.UI {
				return app.P().Class("notice warning").Text("Some results shown are of earlier data. The link computes them all from the data that is open now.")
			}),
			s.copyField("share-link", "Link", s.link, s.dataHelp()),
			when(isLocal(), func() app.UI {
				return app.P().Class("notice").Text("This copy of Tauscope runs on your own computer, so the link opens only here. " +
					"Others can paste it into the first screen of their own copy. For a class, see Hosting in the manual.")
			}),
			when(s.Snapshot.CanHoldData(), func() app.UI {
				return &widget.Checkbox{ID: "link-data", Label: "Put the data in the link", Checked: s.dataInLink, Set: s.makeLink}
			}),
			when(s.linkErr != nil, func() app.UI {
				return app.P().Class("notice error").Role("alert").Text(prose.Sentence(s.linkErr.Error()))
			}),
			when(len(s.link) > link.Long, func() app.UI {
				return app.P().Class("notice warning").Text("This link has " + words.Count(len(s.link)) + " characters. Some mail and chat programs cut a link at " +
					words.Count(link.Long) + ", so the workbook file is safer.")
			}),
			s.copyField("share-frame", "For a course page", s.frame(), "HTML that shows the results alone."),
			s.fileField(),
			app.P().Class("told").Role("status").Text(s.told),
		),
		when(fits, func() app.UI { return &qr.Code{Link: s.link} }),
		when(s.link != "" && !fits, func() app.UI {
			return app.P().Class("notice").Text("This link is too long for a QR code. Save the workbook file and pass that round instead.")
		}),
	)
}

func (s *sharing) dataHelp() string {
	switch data := s.Snapshot.Document.Data; {
	case data == nil:
		return "It holds the analyses and their seeds."
	case data.Example != "":
		return "It names the example data, so it runs as soon as it is opened."
	case s.dataInLink:
		return "It holds the data: anyone who has the link can read every row."
	case data.URL != "":
		return "It holds the data's address. Readers are asked before that is fetched."
	}
	return "It holds the file's name and fingerprint, not the data. Readers are asked for the file."
}

func (s *sharing) copyField(id, label, text, help string) app.UI {
	return field(id, label, app.Div().Class("joined").Body(
		app.Input().ID(id).Class("mono").ReadOnly(true).Value(text).Aria("describedby", id+"-help").OnFocus(selectAll),
		&button{Label: "Copy", Name: "Copy: " + label, Disabled: text == "", Do: func() {
			s.do("Copied.", func(ctx context.Context) error { return browser.Copy(ctx, text) })
		}},
	), help)
}

func selectAll(ctx app.Context, _ app.Event) { ctx.JSSrc().Call("select") }

func (s *sharing) frame() string {
	if s.link == "" {
		return ""
	}
	source := strings.Replace(s.link, "#", "?"+embedQuery+"#", 1)
	return `<iframe src="` + html.EscapeString(source) + `" title="` + html.EscapeString(s.Title) + `" width="100%" height="720" loading="lazy"></iframe>`
}

func (s *sharing) fileField() app.UI {
	write := func(ctx context.Context) error {
		text, err := s.Snapshot.File(ctx, s.dataInFile)
		if err == nil {
			save.File(export.FileName(s.Title+" workbook", "json"), "application/json", text)
		}
		return err
	}
	return app.FieldSet().Class("field").Body(
		app.Legend().Text("Workbook file"),
		app.Div().Class("row").Body(
			&button{ID: "save-workbook", Icon: downloadIcon, Label: "Save the workbook", Do: func() { s.do("Saved.", write) }},
			when(s.Snapshot.CanHoldData(), func() app.UI {
				return &widget.Checkbox{ID: "file-data", Label: "with the data inside", Checked: s.dataInFile, Set: func(on bool) { s.dataInFile = on }}
			}),
		),
		app.P().Class("help").Text("Drop it on this page to open it, or give it to the command line."),
	)
}
