package ui

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/prose"
	"tauscope/internal/app/state"
	"tauscope/internal/app/ui/gallery"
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
		when(result != nil, func() app.UI { return &summary{Findings: first, Warnings: result.Warnings} }),
		&gallery.Gallery{Figures: figures, Live: live, Busy: p.session.Busy()},
		when(len(rest) > 0, func() app.UI { return &summary{Findings: rest} }),
		when(result != nil, func() app.UI { return &tables{Result: result, Citations: method.Citations} }),
	)
}

// A summary is the findings in words, with the warnings in sight under them.
type summary struct {
	app.Compo
	Findings, Warnings []string
}

func (s *summary) Render() app.UI {
	return app.Div().Class("stack").Body(
		app.Div().Class("summary").Body(each(s.Findings, func(text string) app.UI { return app.P().Text(text) })...),
		when(len(s.Warnings) > 0, func() app.UI {
			return app.Ul().Class("notice warning warnings").Aria("label", "Warnings").Body(each(s.Warnings, func(text string) app.UI { return app.Li().Text(prose.WithoutFlags(text)) })...)
		}),
	)
}
