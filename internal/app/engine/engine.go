// Package engine is the page's client of its pool of web workers, which read files and run analyses.
//
// Calls block, so make them from a goroutine. They are served one at a time, in order. Cancelling a call's context
// makes it return at once, and no callback follows. The package imports no estimator.
package engine

import (
	"context"
	"errors"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/preview"
	"tauscope/internal/app/wire"
)

type (
	// Cost is a rough forecast of what an analysis needs on one core.
	Cost = wire.Cost
	// Progress says how far the current round of draws has come.
	Progress = wire.Progress
)

// ErrCrashed is part of the error of a call whose worker died. The next call gets a new one.
var ErrCrashed = errors.New("it has been replaced, and your data and settings are kept")

// A Dataset is a file as it was read. It stays valid for ever: a worker that does not hold it reads it again.
type Dataset struct {
	File *browser.File
	// Data is what Open was given.
	Data    analysis.Data
	Preview *preview.Table

	// text is File, or what a reader made of it, which converted then describes.
	text      *browser.File
	converted *wire.Converted
}

// RunOptions say what a caller wants to hear of a run. The callbacks must not call the engine.
type RunOptions struct {
	// Attachments asks for the draws, covariances and fitted values too.
	Attachments bool
	Progress    func(Progress)
	// Partial is handed provisional results: the estimates first, then bands from the draws so far.
	Partial func(*analysis.Result)
}

// An Engine reads files and runs analyses.
type Engine struct {
	calls chan func(*pool)
}

// Start begins to load the workers' program. notice is given sentences for the user, such as that a worker was replaced.
func Start(notice func(string)) *Engine { return start(newHost(), notice) }

func start(h host, notice func(string)) *Engine {
	e := &Engine{calls: make(chan func(*pool))}
	go newPool(h, notice).serve(e.calls)
	return e
}

// Open reads a file with data's read options, and adds its computed columns.
func (e *Engine) Open(ctx context.Context, file *browser.File, data analysis.Data) (*Dataset, error) {
	return call(ctx, e, func(p *pool) (*Dataset, error) {
		set := &Dataset{File: file, Data: data}
		err := p.convert(ctx, set)
		if err != nil {
			return nil, err
		}
		if set.Preview, err = p.open(ctx, set); err != nil {
			return nil, err
		}
		return set, nil
	})
}

// Estimate forecasts the cost of an analysis. It refuses what Run would refuse before starting.
func (e *Engine) Estimate(ctx context.Context, set *Dataset, a analysis.Analysis) (Cost, error) {
	return call(ctx, e, func(p *pool) (Cost, error) { return p.estimate(ctx, set, a) })
}

// Run computes an analysis. set may be nil for a method that makes its own data.
func (e *Engine) Run(ctx context.Context, set *Dataset, a analysis.Analysis, options RunOptions) (*analysis.Result, error) {
	return call(ctx, e, func(p *pool) (*analysis.Result, error) { return p.run(ctx, set, a, options) })
}

// call has the pool do some work. It does not wait for the pool to tidy up after a cancellation.
func call[T any](ctx context.Context, e *Engine, work func(*pool) (T, error)) (T, error) {
	var (
		value, none T
		err         error
	)
	done := make(chan struct{})
	select {
	case e.calls <- func(p *pool) { value, err = work(p); close(done) }:
	case <-ctx.Done():
	}
	select {
	case <-done:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return none, ctx.Err()
	}
	return value, err
}
