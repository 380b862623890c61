package ui

import (
	"context"
	"slices"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/core/analysis"
	"tauscope/internal/app/link"
	"tauscope/internal/app/ui/exports"
)

func (p *page) openExports(id int) {
	s := p.session
	snapshot := s.Snapshot()
	results := make([]*analysis.Result, len(snapshot.Outcomes))
	for i, outcome := range snapshot.Outcomes {
		if a := snapshot.Document.Analyses[i]; outcome != nil {
			results[i] = titled(outcome.Result, a.Title, a.Note)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	attach := func(index int, done func(*analysis.Result, error)) {
		go func() {
			result, err := s.WithAttachments(ctx, snapshot.Outcomes[index])
			p.Post(func() { done(result, err) })
		}()
	}
	address, _ := link.URL(pageAddress(), snapshot.WithoutData()) // a report does without a link that is too long
	p.openDialog("Export", "", func() app.UI {
		return &exports.Panel{
			Document: snapshot.WithoutData(), Data: snapshot.DataFile(), Results: results,
			Index: slices.Index(snapshot.Entries, id), ID: id, Choices: &p.exporting, Link: address, Attach: attach,
		}
	})
	p.dialog.closed = cancel
}
