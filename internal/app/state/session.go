// Package state holds everything that the page shows, and every way in which it changes. It knows nothing of the
// document or of go-app: package ui renders a Session and calls its methods.
//
// A Session belongs to one loop. Slow work runs in goroutines, and Host.Post brings its end back to the loop.
package state

import (
	"context"
	"slices"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/engine"
	"tauscope/internal/app/prose"
	"tauscope/internal/app/storage"
)

// An Engine reads files and runs analyses, away from the loop.
type Engine interface {
	Open(ctx context.Context, file *browser.File, data analysis.Data) (*engine.Dataset, error)
	Estimate(ctx context.Context, set *engine.Dataset, a analysis.Analysis) (engine.Cost, error)
	Run(ctx context.Context, set *engine.Dataset, a analysis.Analysis, options engine.RunOptions) (*analysis.Result, error)
}

// A Host is the browser tab.
type Host interface {
	// Post runs a change on the session's loop, and then shows the session again.
	Post(change func())
	// PostProgress is Post for a change to a job's progress alone. Those are frequent, and may be dropped.
	PostProgress(change func())
	// SetFragment puts a fragment in the address bar, as a new step of the history or in place of the current one.
	SetFragment(fragment string, newStep bool)
	Fetch(ctx context.Context, url string) (*browser.File, error)
	FetchAsset(ctx context.Context, path string) (*browser.File, error)
}

// A View is one of the page's screens.
type View string

// The views.
const (
	HomeView     View = "home"
	WorkbookView View = "workbook"
	ManualView   View = "manual"
	// RefusedView says why a link or a workbook file could not be opened.
	RefusedView View = "refused"
)

// A Session is the state of one tab. Its fields are for reading; its methods change them.
type Session struct {
	View    View
	Book    Workbook
	Source  Source
	Manual  Manual
	Notices []Notice
	// Refusal is the subject of RefusedView.
	Refusal error
	// Job is the analysis being computed, if any.
	Job *Job
	// Hold, if not nil, is why the analyses of a link wait for the reader's word.
	Hold *Hold
	// Editing says that the user has asked for the form. A narrow screen shows it only then.
	Editing bool
	// Opened counts the workbooks that have been opened, which tells one from the next.
	Opened int

	engine Engine
	store  Store
	host   Host

	queue   []request
	vetting context.CancelFunc
	cache   cache
	history history
	lastID  int
	address address
	saving  saving
	recent  []*storage.Saved
	// crashed is set while the first address is followed, if the last page in this tab died during a run.
	crashed bool
}

// New returns a session on its first screen.
func New(engine Engine, store Store, host Host) *Session {
	return &Session{View: HomeView, engine: engine, store: store, host: host}
}

// background does work away from the loop and hands its outcome back, unless it has been cancelled by then.
func background[T any](s *Session, work func(context.Context) (T, error), done func(T, error)) context.CancelFunc {
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		outcome, err := work(ctx)
		s.host.Post(func() {
			if ctx.Err() == nil {
				cancel()
				done(outcome, err)
			}
		})
	}()
	return cancel
}

// stop cancels background work, if there is any.
func stop(cancel *context.CancelFunc) {
	if *cancel != nil {
		(*cancel)()
		*cancel = nil
	}
}

// A Notice is a message about the page as a whole. It stays until it is dismissed.
type Notice struct {
	Text    string
	Warning bool
}

// Tell adds a notice, unless it is there already.
func (s *Session) Tell(notice Notice) {
	if !slices.Contains(s.Notices, notice) {
		s.Notices = append(s.Notices, notice)
	}
}

// Dismiss removes a notice.
func (s *Session) Dismiss(notice Notice) {
	s.Notices = slices.DeleteFunc(s.Notices, func(n Notice) bool { return n == notice })
}

func (s *Session) warn(err error) {
	if err != nil {
		s.Tell(Notice{Text: prose.Sentence(err.Error()), Warning: true})
	}
}
