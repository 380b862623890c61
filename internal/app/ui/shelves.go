package ui

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/state"
	"tauscope/internal/examples"
)

var (
	workedExamples = sync.OnceValue(func() []examples.Example { return append(examples.Workbooks(), examples.Labs()...) })
	lessons        = sync.OnceValue(examples.Lessons)
	catalogue      = sync.OnceValue(analysis.Methods)
)

// A headline is a question that most people arrive with. Its sketch is a drawing, not a result.
type headline struct{ example, question, sketch string }

var headlines = []headline{
	{"quantreg", "Does the effect differ along the distribution?",
		`<path class="band" d="M10 52C70 46 110 44 160 34S250 16 290 2V28C250 36 210 40 160 47S70 60 10 78Z"/>` +
			`<path class="rule" d="M10 42H290"/><path d="M10 65C70 53 110 50 160 40S250 26 290 15"/>`},
	{"treatment", "Where in the distribution does a treatment act?",
		`<path class="band" d="M10 74H40V62H70V44H105V30H145V19H195V12H245V8H290V12H260V20H220V32H180V46H140V60H100V70H60V74Z"/>` +
			`<path class="other" d="M10 74H40V62H70V44H105V30H145V19H195V12H245V8H290"/>` +
			`<path d="M10 74H60V70H100V60H140V46H180V32H220V20H260V12H290"/>`},
	{"icm", "Is my model right?",
		`<path class="band" d="M10 74C35 74 40 10 70 10S120 66 200 72L290 74Z"/>` +
			`<path d="M10 74C35 74 40 10 70 10S120 66 200 72L290 74"/><path class="other" d="M236 76V14"/>`},
}

// shelves offers the examples and lessons that ship.
type shelves struct{ app.Compo }

func (*shelves) Render() app.UI {
	first := make([]app.UI, len(headlines))
	var others, simulations, course []app.UI
	for _, example := range workedExamples() {
		method, _ := analysis.FindMethod(example.Document.Analyses[0].Method)
		switch i := slices.IndexFunc(headlines, func(h headline) bool { return h.example == example.ID }); {
		case i >= 0:
			sketch := app.Raw(`<svg class="sketch" viewBox="0 0 300 80" aria-hidden="true">` + headlines[i].sketch + `</svg>`)
			first[i] = card(example, "headline", sketch, headlines[i].question, method.Title)
		case method.Formula.None:
			design := choiceTitle(method.Options[0], example.Document.Analyses[0].Options.Text("design"))
			simulations = append(simulations, card(example, "", nil, example.Document.Title, design))
		default:
			others = append(others, card(example, "", nil, example.Document.Title, method.Title))
		}
	}
	for i, lesson := range lessons() {
		numeral := app.Span().Class("numeral").Text(strconv.Itoa(i + 1))
		course = append(course, card(lesson, "lesson", numeral, lesson.Document.Title, firstSentence(lesson.Document.Note)))
	}
	return app.Div().Class("shelves").Body(
		shelf("Start from a question", "Each opens a worked example that you can change.", first),
		shelf("Lessons", "Something to read, and something to try.", course),
		shelf("Monte Carlo lab", "Watch how often a test rejects when the truth is known.", simulations),
		shelf("More questions", "A worked example of every method.", others),
	)
}

func card(example examples.Example, class string, picture app.UI, title, detail string) app.UI {
	return app.A().Class("card", class).Href(state.ExampleFragment+example.ID).Body(
		picture, app.Strong().Text(title), app.Span().Class("help").Text(detail),
	)
}

func firstSentence(text string) string {
	sentence, _, _ := strings.Cut(text, "\n")
	if end := strings.Index(sentence, ". "); end >= 0 {
		sentence = sentence[:end+1]
	}
	return strings.NewReplacer("**", "", "`", "").Replace(sentence)
}
