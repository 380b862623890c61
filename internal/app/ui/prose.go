package ui

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/prose"
)

// A note is a user's text to read.
type note struct {
	app.Compo
	Text string
}

func (n *note) Render() app.UI {
	return app.Div().Class("prose").Hidden(n.Text == "").Body(each(prose.Blocks(n.Text), func(block prose.Block) app.UI {
		if block.Kind == prose.Paragraph {
			return app.P().Body(spans(block.Items[0])...)
		}
		items := each(block.Items, func(text string) app.UI { return app.Li().Body(spans(text)...) })
		if block.Kind == prose.Steps {
			return app.Ol().Body(items...)
		}
		return app.Ul().Body(items...)
	})...)
}

func spans(text string) []app.UI {
	return each(prose.Spans(text), func(span prose.Span) app.UI {
		styled := app.Text(span.Text)
		if span.Code {
			styled = app.Code().Body(styled)
		}
		if span.Bold {
			styled = app.Strong().Body(styled)
		}
		return styled
	})
}
