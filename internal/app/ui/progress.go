package ui

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/prose"
	"tauscope/internal/app/state"
	"tauscope/internal/words"
)

// A progressBar floats over the page, so that Cancel is in reach wherever the user has scrolled.
// It is drawn again on its own, so that following a run takes little from the workers.
type progressBar struct {
	app.Compo
	Job func() *state.Job
	// Reading says that it is the data that is awaited.
	Reading bool
	Cancel  func()
	// Attach is given the context whose dispatches draw only the bar.
	Attach func(app.Context)
}

func (p *page) progress() app.UI {
	s := p.session
	return &progressBar{Job: func() *state.Job { return s.Job }, Reading: s.Source.Loading(), Attach: func(ctx app.Context) { p.bar = ctx }, Cancel: func() {
		s.Cancel()
		withElement("result", focusInPlace)
	}}
}

func (b *progressBar) OnMount(ctx app.Context) { b.Attach(ctx) }

func (b *progressBar) Render() app.UI {
	done, total, text := 0, 1, "Computing…"
	switch job := b.Job(); {
	case job == nil && b.Reading:
		text = "Reading the data…"
	case job != nil && job.Progress.Total > 0:
		progress := job.Progress
		done, total = progress.Done, progress.Total
		if text = words.Count(done) + " of " + words.Count(total); progress.Round != "" {
			text = prose.Capitalised(progress.Round) + ": " + text
		}
		if progress.Left > 0 {
			text += ", about " + state.Roughly(progress.Left) + " left"
		}
	}
	return app.Div().ID("progress").Class("progress").Body(
		app.Div().Body(app.P().Text(text), app.Progress().Aria("label", "Progress").Value(float64(done)/float64(total))),
		&button{ID: "cancel", Label: "Cancel", Do: b.Cancel},
	)
}
