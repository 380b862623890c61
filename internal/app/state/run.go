package state

import (
	"context"
	"slices"
	"time"

	"tauscope/core/analysis"
	"tauscope/internal/app/engine"
	"tauscope/internal/limit"
)

// A request is an analysis waiting for its turn, with its form as it was when it was asked for.
type request struct {
	entry int
	form  Form
	// unvetted marks the work of a link, which must be weighed before it starts.
	unvetted bool
}

// A Job is the request being computed.
type Job struct {
	request
	Progress engine.Progress
	// Partial is the latest provisional result, or nil.
	Partial *analysis.Result
	cancel  context.CancelFunc
}

// A Hold keeps a link's analyses from starting by themselves.
type Hold struct {
	// Seconds is the forecast of work that is too long to start unasked.
	Seconds float64
	// Crashed says that the tab died the last time that they ran.
	Crashed bool
}

// Run computes the given entries as their forms now stand, and with them any whose data has changed.
func (s *Session) Run(ids ...int) {
	if s.Hold != nil {
		s.withdraw(func(request) bool { return true })
	}
	if s.history.topic = ""; s.Source.Ready() {
		// Running by hand settles on the data that is open, whatever else was asked for.
		s.Source.Wanted, s.Source.Fault = nil, nil
	} else if s.Source.Set == nil && !s.Source.Loading() {
		s.reread() // the reading may have failed only because its worker died
	}
	for i := range s.Book.Entries {
		entry := &s.Book.Entries[i]
		otherData := s.Staleness(entry) == OtherData
		if otherData {
			entry.Form = entry.Form.parsed()
		}
		if otherData || slices.Contains(ids, entry.ID) {
			s.enqueue(entry, false)
		}
	}
	s.publish(true)
	s.advance()
}

// RunAll computes every analysis that has no current result.
func (s *Session) RunAll() {
	var ids []int
	for i := range s.Book.Entries {
		if entry := &s.Book.Entries[i]; s.Outstanding(entry) {
			ids = append(ids, entry.ID)
		}
	}
	s.Run(ids...)
}

func (s *Session) enqueue(entry *Entry, unvetted bool) {
	s.withdraw(func(r request) bool { return r.entry == entry.ID })
	entry.Fault, entry.Cancelled = nil, false
	err := entry.Form.err
	if err == nil {
		_, _, err = analysis.Resolve(entry.Form.asks)
	}
	if err != nil {
		entry.Shown, entry.Fault = nil, faultOf(err, entry.Form)
		return
	}
	s.queue = append(s.queue, request{entry: entry.ID, form: entry.Form, unvetted: unvetted})
}

// refreshBlocked lets the requests that wait for a file, or for the reader's word, follow the edits made meanwhile.
func (s *Session) refreshBlocked() {
	for i := range s.queue {
		r := &s.queue[i]
		entry := s.Book.entry(r.entry)
		if blocked := s.Hold != nil || r.form.NeedsData() && !s.Source.Ready(); blocked && entry != nil {
			r.form = entry.Form
		}
	}
}

// withdraw drops the requests that match, the running one included.
func (s *Session) withdraw(match func(request) bool) {
	if s.queue = slices.DeleteFunc(s.queue, match); len(s.queue) == 0 {
		s.Hold = nil
	}
	if s.Job != nil && match(s.Job.request) {
		s.Job.cancel()
		s.setJob(nil)
	}
}

// dropOrphans withdraws the requests whose entries are gone.
func (s *Session) dropOrphans() {
	s.withdraw(func(r request) bool { return s.Book.index(r.entry) < 0 })
	s.advance()
}

// Cancel stops all computing at once. The data and the forms stay.
func (s *Session) Cancel() {
	if !s.Busy() && s.Source.Arriving() {
		s.abandonLoad()
	}
	stop(&s.vetting)
	s.withdraw(func(r request) bool {
		if entry := s.Book.entry(r.entry); entry != nil {
			entry.Cancelled = true
		}
		return true
	})
	s.publish(false)
}

// Proceed starts the analyses that were on hold.
func (s *Session) Proceed() {
	s.Hold = nil
	for i := range s.queue {
		s.queue[i].unvetted = false
	}
	s.advance()
}

// advance starts the next request, if nothing is in its way.
func (s *Session) advance() {
	for s.Job == nil && s.vetting == nil && s.Hold == nil && len(s.queue) > 0 {
		next := s.queue[0]
		waits := func(r request) bool { return r.form.NeedsData() && !s.Source.Ready() }
		if waits(next) {
			return
		}
		outcome := s.cache.find(next.form.asks, s.dataFor(next.form))
		switch {
		case next.form.err != nil:
			s.queue = s.queue[1:]
			s.finish(next, nil, next.form.err)
		case outcome != nil:
			s.queue = s.queue[1:]
			s.finish(next, outcome, nil)
		case !next.unvetted:
			s.queue = s.queue[1:]
			s.start(next)
		case slices.ContainsFunc(s.queue, waits):
			return
		default:
			s.vet()
		}
	}
}

// vet forecasts the work that a link asks for, and holds it if that is long.
func (s *Session) vet() {
	set := s.Source.Set
	fresh := slices.DeleteFunc(slices.Clone(s.queue), func(r request) bool {
		return !r.unvetted || s.cache.find(r.form.asks, s.dataFor(r.form)) != nil
	})
	s.vetting = background(s, func(ctx context.Context) (seconds float64, _ error) {
		for _, r := range fresh {
			// An analysis that is refused costs nothing: running it reports why.
			if cost, err := s.engine.Estimate(ctx, set, r.form.asks); err == nil {
				seconds += cost.Seconds
			}
		}
		return seconds, nil
	}, func(seconds float64, _ error) {
		if s.vetting = nil; seconds > limit.AskSeconds && len(s.queue) > 0 {
			s.Hold = &Hold{Seconds: seconds}
		} else {
			s.Proceed()
		}
	})
}

func (s *Session) start(r request) {
	job := &Job{request: r}
	outcome := &Outcome{Data: s.dataFor(r.form)}
	if r.form.NeedsData() {
		outcome.set = s.Source.Set
	}
	options := engine.RunOptions{
		Progress: func(progress engine.Progress) { s.host.PostProgress(func() { job.Progress = progress }) },
		Partial:  func(partial *analysis.Result) { s.host.Post(func() { job.Partial = partial }) },
	}
	s.setJob(job)
	job.cancel = background(s, func(ctx context.Context) (_ *Outcome, err error) {
		began := time.Now()
		outcome.Result, err = s.engine.Run(ctx, outcome.set, r.form.asks, options)
		outcome.Seconds = time.Since(began).Seconds()
		return outcome, err
	}, func(outcome *Outcome, err error) {
		s.setJob(nil)
		if err == nil {
			resolved := outcome.Result.Analysis
			outcome.settings, outcome.dataKey = [2]string{r.form.settings, settingsOf(resolved)}, dataKey(resolved, outcome.Data)
			s.cache.add(r.form.asks, outcome)
			s.cache.add(resolved, outcome)
		}
		s.finish(r, outcome, err)
		s.advance()
	})
}

func (s *Session) setJob(job *Job) {
	s.Job = job
	s.markRunning(job != nil)
}

func (s *Session) finish(r request, outcome *Outcome, err error) {
	entry := s.Book.entry(r.entry)
	if err != nil {
		entry.Shown, entry.Fault = nil, faultOf(err, r.form)
	} else if entry.Shown, entry.Fault = outcome, nil; entry.Form.settings == r.form.settings {
		entry.Form = entry.Form.standingFor(outcome.Result.Analysis)
	}
	if len(s.queue) == 0 {
		s.publish(false)
	}
}

// interrupt puts the running request back at the head of the queue, for when the data is about to change under it.
func (s *Session) interrupt() {
	stop(&s.vetting)
	if s.Job != nil && s.Job.form.NeedsData() {
		s.Job.cancel()
		s.queue = slices.Insert(s.queue, 0, s.Job.request)
		s.setJob(nil)
	}
}

// WithAttachments computes an outcome again, with the draws, covariances and fitted values. It blocks.
func (s *Session) WithAttachments(ctx context.Context, outcome *Outcome) (*analysis.Result, error) {
	return s.engine.Run(ctx, outcome.set, outcome.Result.Analysis, engine.RunOptions{Attachments: true})
}
