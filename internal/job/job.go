// Package job is the one resampling engine. A method describes a round of draws as a Task and calls Run or Reduce;
// the Runner in the context decides who computes which range: goroutines on the command line, web workers in the
// page. Draw i depends only on the task and i, so the result is the same whoever ran it.
package job

import (
	"context"
	"fmt"
)

// A Task holds everything needed to compute any draw of a round, and nothing else: it is copied to each web worker.
// It must be a pointer to a struct that encoding/gob can carry (exported fields), announced with Register.
type Task interface {
	// Width is the number of values in one draw's record.
	Width() int
	// NewDrawer allocates one worker's scratch space. It may be called concurrently and must not change the task.
	NewDrawer() Drawer
}

// A Drawer writes draw i into record. Nothing it did for an earlier draw may affect the outcome.
type Drawer func(i int, record []float64) Failure

// A Round is draws 0 to Draws-1 of a task.
type Round struct {
	// Name says what is being computed, for the progress line: "bootstrap draws".
	Name  string
	Task  Task
	Draws int
}

// A Runner computes all draws of a round. When partial is not nil it may call it now and then, on the caller's
// goroutine, with the first draws.
type Runner interface {
	Run(ctx context.Context, round Round, partial func(*Records)) (*Records, error)
}

type runnerKey struct{}

// WithRunner returns a context whose rounds are computed by runner.
func WithRunner(ctx context.Context, runner Runner) context.Context {
	return context.WithValue(ctx, runnerKey{}, runner)
}

// HasRunner reports whether the context already names a runner.
func HasRunner(ctx context.Context) bool {
	return ctx.Value(runnerKey{}) != nil
}

// Inline returns the context for rounds nested inside a draw, which stay on the goroutine of that draw.
func Inline() context.Context {
	return WithRunner(context.Background(), Goroutines{Workers: 1})
}

func runnerOf(ctx context.Context) Runner {
	if runner, ok := ctx.Value(runnerKey{}).(Runner); ok {
		return runner
	}
	return Goroutines{}
}

// Run computes a round and returns its records in the order of the draws.
func Run(ctx context.Context, round Round) (*Records, error) {
	return runnerOf(ctx).Run(ctx, round, nil)
}

type watcherKey[T any] struct{}

// Watch returns a context in which Reduce hands each provisional T, made from the first done of total draws, to watcher.
func Watch[T any](ctx context.Context, watcher func(provisional T, done, total int)) context.Context {
	return context.WithValue(ctx, watcherKey[T]{}, watcher)
}

// fewestProvisionalDraws is the count below which a band is too rough to show.
const fewestProvisionalDraws = 19

// Reduce computes a round and combines its records. If somebody is watching for a T, combine also runs on the
// first draws while the rest are computed, so it must leave the records and its own inputs unchanged.
func Reduce[T any](ctx context.Context, round Round, combine func(*Records) (T, error)) (T, error) {
	var partial func(*Records)
	if watcher, ok := ctx.Value(watcherKey[T]{}).(func(T, int, int)); ok {
		partial = func(first *Records) {
			if first.Len() < fewestProvisionalDraws {
				return
			}
			// An error here may be an accident of the first draws; the final combination reports a real one.
			if provisional, err := combine(first); err == nil {
				watcher(provisional, first.Len(), round.Draws)
			}
		}
	}
	records, err := runnerOf(ctx).Run(ctx, round, partial)
	if err != nil {
		var none T
		return none, err
	}
	return combine(records)
}

// Recover turns a panic into an error when it is deferred, so that a fault of ours reaches the user as a message.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error (%v); this is a fault in Tauscope, not in your data: please report it", cause)
	}
}
