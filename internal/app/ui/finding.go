package ui

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/prose"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/gallery"
	"tauscope/internal/app/ui/reading"
	"tauscope/internal/words"
)

// finding shows a result. The gallery stays mounted even without one, because its canvas is slow to start.
func (p *page) finding(result *analysis.Result, method analysis.Method, staleness state.Staleness, live bool) app.UI {
	var figures []analysis.Figure
	var first, rest []string
	if result != nil {
		figures, first = result.Figures, result.Summary
	}
	if len(figures) > 0 {
		first, rest = prose.Lead(first)
	}
	return app.Div().Class("finding", classIf(staleness != state.Current, "stale")).Hidden(result == nil).Body(
		when(result != nil, func() app.UI {
			return app.Div().Class("stack").Body(&summary{Findings: first}, p.warnings(result.Warnings, staleness))
		}),
		&gallery.Gallery{Figures: figures, Live: live, Busy: p.session.Busy()},
		when(len(rest) > 0, func() app.UI { return &summary{Findings: rest} }),
		when(result != nil, func() app.UI { return &tables{Result: result, Citations: method.Citations} }),
	)
}

// A summary is findings in words.
type summary struct {
	app.Compo
	Findings []string
}

func (s *summary) Render() app.UI {
	return app.Div().Class("summary").Body(each(s.Findings, func(text string) app.UI { return app.P().Text(text) })...)
}

func (p *page) warnings(texts []string, staleness state.Staleness) app.UI {
	return when(len(texts) > 0, func() app.UI {
		return app.Ul().Class("notice warning warnings").Aria("label", "Warnings").Body(each(texts, func(text string) app.UI {
			mark := prose.Spike(text)
			return app.Li().Body(app.Text(words.WithoutFlags(text)), when(mark != "" && staleness == state.Current && !p.embedded, func() app.UI {
				return &button{Class: "small", Label: reading.SpikeLabel(mark), Do: func() {
					p.session.MarkMissing(mark)
					withElement("result", focusInPlace)
				}}
			}))
		})...)
	})
}
