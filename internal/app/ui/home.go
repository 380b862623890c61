package ui

import (
	"cmp"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/state"
	"tauscope/internal/app/storage"
	"tauscope/internal/words"
)

func (p *page) home() app.UI {
	return app.Div().Class("home").Body(
		app.Section().Class("hero").Body(
			app.Div().Class("stack").Body(
				app.H1().Body(app.Text("What does "), app.Var().Text("x"), app.Text(" do to the whole distribution of "), app.Var().Text("y"), app.Text("?")),
				app.P().Class("lead").Text("Quantile regression, distributional treatment effects and the rest of an econometrics "+
					"course, with bootstrap bands and tests. Nothing to install, your file stays on this computer, and every analysis is a link."),
			),
			app.Div().Class("drop-zone").Body(
				tableIcon.render(),
				app.P().Class("invitation").Text("Drop a data file here"),
				app.P().Class("help").Text("CSV and other text files, Excel, Stata, or a saved workbook"),
				p.dataButtons("Choose a file"),
			),
		),
		p.recent(),
		&shelves{},
	)
}

// dataButtons are the ways to bring data, besides dropping it.
func (p *page) dataButtons(choose string) app.UI {
	return app.Div().Class("row").Body(
		&button{Class: classIf(p.session.View == state.HomeView || p.session.Source.File == nil, "primary"), Label: choose, Do: chooseFile},
		&button{Label: "Paste", Name: "Paste data", Do: p.openPasting},
		&button{Label: "Other sources", Do: p.openSources},
	)
}

// mostRecent is how many pieces of stored work the first screen offers.
const mostRecent = 6

func (p *page) recent() app.UI {
	s := p.session
	var cards []app.UI
	if s.Book.Selected() != nil {
		cards = append(cards, &workCard{Title: p.bookTitle(), Detail: s.Book.Selected().Form.Formula(), When: "Open in this tab", Do: s.GoBack})
	}
	for _, saved := range s.Resumable() {
		cards = append(cards, p.savedCard(saved))
	}
	return when(len(cards) > 0, func() app.UI {
		return shelf("Continue your work", "", cards[:min(len(cards), mostRecent)])
	})
}

func (p *page) savedCard(saved *storage.Saved) app.UI {
	card := &workCard{Title: saved.Document.Title, Do: func() { p.session.Resume(saved) }}
	if data := saved.Document.Data; data != nil {
		card.Title = cmp.Or(card.Title, data.Name)
	}
	if len(saved.Document.Analyses) > 0 {
		card.Detail = saved.Document.Analyses[0].Formula
	}
	card.Title = cmp.Or(card.Title, "Workbook")
	card.When = saved.Time.Local().Format("2 January, 15:04")
	if more := len(saved.Document.Analyses) - 1; more > 0 {
		card.When += " · and " + words.Count(more) + " more"
	}
	return card
}

// A workCard reopens earlier work.
type workCard struct {
	app.Compo
	Title, Detail, When string
	Do                  func()
}

func (c *workCard) Render() app.UI {
	return app.Button().Type("button").Class("card resume").OnClick(c.onClick).Body(
		app.Strong().Text(c.Title), app.Span().Class("mono clipped").Text(c.Detail), app.Span().Class("help").Text(c.When),
	)
}

func (c *workCard) onClick(app.Context, app.Event) { c.Do() }

func shelf(title, lead string, cards []app.UI) app.UI {
	return app.Section().Class("shelf stack").Body(
		app.Div().Body(app.H2().Text(title), app.P().Class("muted").Hidden(lead == "").Text(lead)),
		app.Ul().Class("cards").Body(each(cards, func(card app.UI) app.UI { return app.Li().Body(card) })...),
	)
}
