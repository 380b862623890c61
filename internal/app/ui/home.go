package ui

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/state"
	"tauscope/internal/app/storage"
	"tauscope/internal/examples"
	"tauscope/internal/words"
)

func (p *page) home() app.UI {
	return app.Div().Class("home").Body(
		app.Section().Class("hero").Body(
			app.Div().Class("stack").Body(
				app.H1().Body(app.Text("What does "), app.Var().Text("x"), app.Text(" do to the whole distribution of "), app.Var().Text("y"), app.Text("?")),
				app.P().Class("lead").Text("Quantile regression, distributional treatment effects and the rest of an econometrics "+
					"course, with honest error bands. Nothing to install, your file stays on this computer, and every analysis is a link."),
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

// shelves offers the examples and lessons that ship.
type shelves struct{ app.Compo }

var (
	workedExamples = sync.OnceValue(examples.Workbooks)
	lessons        = sync.OnceValue(examples.Lessons)
	catalogue      = sync.OnceValue(analysis.Methods)
)

// headlines are the examples that come first, as the questions that most people arrive with.
var headlines = []string{"quantreg", "treatment", "icm"}

func (*shelves) Render() app.UI {
	var first, others, simulations, course []app.UI
	for _, id := range headlines {
		if i := slices.IndexFunc(workedExamples(), func(e examples.Example) bool { return e.ID == id }); i >= 0 {
			first = append(first, exampleCard(workedExamples()[i], "headline", sketches[id]))
		}
	}
	for _, example := range workedExamples() {
		switch {
		case example.Document.Data == nil:
			simulations = append(simulations, exampleCard(example, "", ""))
		case !slices.Contains(headlines, example.ID):
			others = append(others, exampleCard(example, "", ""))
		}
	}
	for i, lesson := range lessons() {
		course = append(course, app.A().Class("card lesson").Href(state.ExampleFragment+lesson.ID).Body(
			app.Span().Class("numeral").Text(strconv.Itoa(i+1)),
			app.Strong().Text(lesson.Document.Title),
			app.Span().Class("help").Text(firstSentence(lesson.Document.Note)),
		))
	}
	return app.Div().Class("shelves").Body(
		shelf("Start from a question", "Each opens a worked example that you can change.", slices.Concat(first, others)),
		shelf("Lessons", "Something to read, and something to try.", course),
		when(len(simulations) > 0, func() app.UI {
			return shelf("Monte Carlo lab", "Watch how often a test rejects when the truth is known.", simulations)
		}),
	)
}

func exampleCard(example examples.Example, class, sketch string) app.UI {
	method, _ := analysis.FindMethod(example.Document.Analyses[0].Method)
	return app.A().Class("card", class).Href(state.ExampleFragment+example.ID).Body(
		when(sketch != "", func() app.UI {
			return app.Raw(`<svg class="sketch" viewBox="0 0 300 80" aria-hidden="true">` + sketch + `</svg>`)
		}),
		app.Strong().Text(example.Document.Title),
		app.Span().Class("help").Text(method.Title),
	)
}

// sketches hint at the figure that each headline leads to. They are drawings, not results.
var sketches = map[string]string{
	"quantreg": `<path class="band" d="M10 52C70 46 110 44 160 34S250 16 290 2V28C250 36 210 40 160 47S70 60 10 78Z"/>` +
		`<path class="rule" d="M10 42H290"/><path d="M10 65C70 53 110 50 160 40S250 26 290 15"/>`,
	"treatment": `<path class="band" d="M10 74H40V62H70V44H105V30H145V19H195V12H245V8H290V12H260V20H220V32H180V46H140V60H100V70H60V74Z"/>` +
		`<path class="other" d="M10 74H40V62H70V44H105V30H145V19H195V12H245V8H290"/><path d="M10 74H60V70H100V60H140V46H180V32H220V20H260V12H290"/>`,
	"icm": `<path class="band" d="M10 74C35 74 40 10 70 10S120 66 200 72L290 74Z"/><path d="M10 74C35 74 40 10 70 10S120 66 200 72L290 74"/>` +
		`<path class="other" d="M236 76V14"/>`,
}

func firstSentence(text string) string {
	sentence, _, _ := strings.Cut(text, "\n")
	if end := strings.Index(sentence, ". "); end >= 0 {
		sentence = sentence[:end+1]
	}
	return strings.NewReplacer("**", "", "`", "").Replace(sentence)
}
