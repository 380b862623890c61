package state

import (
	"fmt"
	"math"
	"slices"
	"time"

	"tauscope/core/analysis"
	"tauscope/internal/words"
)

// A Status is the state of the results as a whole. Outside programs read it from the page.
type Status string

// The statuses.
const (
	Empty   Status = "empty"
	Running Status = "running"
	Done    Status = "done"
	Failed  Status = "error"
)

// Status says where the workbook stands.
func (s *Session) Status() Status {
	switch {
	case s.View == HomeView:
		return Empty
	case s.View == RefusedView:
		return Failed
	case s.Busy():
		return Running
	case s.Source.Fault != nil, slices.ContainsFunc(s.Book.Entries, func(e Entry) bool { return e.Fault != nil }):
		return Failed
	case len(s.queue) == 0 && slices.ContainsFunc(s.Book.Entries, func(e Entry) bool { return e.Shown != nil }):
		return Done
	}
	return Empty
}

// Busy reports whether results are on their way, with nothing more asked of the user.
func (s *Session) Busy() bool {
	return s.Job != nil || s.vetting != nil || len(s.queue) > 0 && s.Hold == nil && s.Source.Loading()
}

// Untried reports whether nothing has been run, or asked to run, in this workbook.
func (s *Session) Untried() bool {
	tried := func(e Entry) bool { return e.Shown != nil || e.Fault != nil || e.Cancelled }
	return s.Job == nil && len(s.queue) == 0 && !slices.ContainsFunc(s.Book.Entries, tried)
}

// JobOf returns the job of an entry, or nil if it is not running.
func (s *Session) JobOf(entry *Entry) *Job {
	if s.Job != nil && s.Job.entry == entry.ID {
		return s.Job
	}
	return nil
}

// Waiting reports whether an entry is in the queue.
func (s *Session) Waiting(entry *Entry) bool {
	return s.requestOf(entry) != nil && s.JobOf(entry) == nil
}

func (s *Session) requestOf(entry *Entry) *request {
	if job := s.JobOf(entry); job != nil {
		return &job.request
	}
	if i := slices.IndexFunc(s.queue, func(r request) bool { return r.entry == entry.ID }); i >= 0 {
		return &s.queue[i]
	}
	return nil
}

// Outstanding reports whether an entry has something to compute that is not under way.
func (s *Session) Outstanding(entry *Entry) bool {
	underWay := s.requestOf(entry) != nil && s.Hold == nil
	return !entry.Form.Blank() && !underWay && (entry.Shown == nil || s.Staleness(entry) != Current)
}

// Staleness says how a result has been left behind.
type Staleness int

// The kinds of staleness.
const (
	Current Staleness = iota
	OtherForm
	OtherData
)

// Staleness compares the result that an entry shows with its form and the data now open.
func (s *Session) Staleness(entry *Entry) Staleness {
	if job := s.JobOf(entry); job != nil && job.Partial != nil {
		if job.form.settings != entry.Form.settings {
			return OtherForm
		}
		return Current
	}
	shown := entry.Shown
	switch {
	case shown == nil:
		return Current
	case shown.Data != nil && (s.Source.Set == nil || shown.dataKey != dataKey(shown.Result.Analysis, s.Source.data())):
		return OtherData
	case !slices.Contains(shown.settings[:], entry.Form.settings):
		return OtherForm
	}
	return Current
}

// Showing returns the result to show for an entry, provisional or final, or nil.
func (s *Session) Showing(entry *Entry) *analysis.Result {
	if job := s.JobOf(entry); job != nil && job.Partial != nil {
		return job.Partial
	}
	if entry.Shown != nil {
		return entry.Shown.Result
	}
	return nil
}

// Seconds is the wall time that the results shown took to compute.
func (s *Session) Seconds() (seconds float64) {
	for _, entry := range s.Book.Entries {
		if entry.Shown != nil {
			seconds += entry.Shown.Seconds
		}
	}
	return seconds
}

// Draws is the number of draws behind the result being computed, or else behind the selected one.
func (s *Session) Draws() int {
	switch selected := s.Book.Selected(); {
	case s.Job != nil && s.Job.Partial != nil && s.Job.Partial.Partial != nil:
		return s.Job.Partial.Partial.Draws
	case s.Busy() || selected == nil || selected.Shown == nil:
		return 0
	default:
		options := selected.Shown.Result.Analysis.Options
		if options.Has("replications") {
			return options.Integer("replications")
		}
		return options.Integer("draws")
	}
}

// Roughly puts a forecast into words, no more exactly than it deserves.
func Roughly(d time.Duration) string {
	switch {
	case d < 20*time.Second:
		return words.Counted(max(1, int(math.Round(d.Seconds()))), "second")
	case d < 90*time.Second:
		return words.Counted(int(d.Round(5*time.Second).Seconds()), "second")
	case d < 90*time.Minute:
		return words.Counted(int(math.Round(d.Minutes())), "minute")
	}
	return fmt.Sprintf("%.1f hours", d.Hours())
}
