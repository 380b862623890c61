package worker

import (
	"context"
	"time"

	"tauscope/internal/app/wire"
	"tauscope/internal/job"
)

const (
	// listenTime is the longest that the lead goes on through short ranges without hearing the page.
	listenTime = 10 * time.Millisecond
	// progressTime is the gap between reports of progress.
	progressTime = 300 * time.Millisecond

	// Provisional results come early, then at gaps that grow with the round, and take a small share of the lead's time.
	// The page draws each one, on a core that a worker could have had.
	firstProvisionalDraws  = 20
	shortestProvisionalGap = 500 * time.Millisecond
	longestProvisionalGap  = 2 * time.Second
	provisionalRestFactor  = 15
)

// runner is the job.Runner of one run. It computes draws itself, and shares long rounds with helpers.
type runner struct {
	*lead
	call            int
	budget          wire.Budget
	heard, reported time.Time
}

// A round is the lead's view of one job.Round under way.
type round struct {
	*runner
	job.Round
	number   int
	started  time.Time
	records  *job.Records
	schedule *schedule
	crew     crew
	// nextProvisional is when the draws so far are next combined.
	nextProvisional time.Time
}

// Run implements job.Runner.
func (r *runner) Run(_ context.Context, work job.Round, partial func(*job.Records)) (*job.Records, error) {
	r.rounds++
	o := &round{runner: r, Round: work, number: r.rounds, started: time.Now(), schedule: newSchedule(work.Draws)}
	o.records = job.NewRecords(work.Draws, work.Task.Width())
	o.nextProvisional = o.started.Add(shortestProvisionalGap / 2)
	defer o.dismiss()
	draw := work.Task.NewDrawer()
	for o.schedule.done < work.Draws {
		if err := o.step(draw); err != nil {
			return nil, err
		}
		o.reportProgress()
		if partial != nil {
			o.showProvisional(partial)
		}
	}
	return o.records, nil
}

// step computes one range, or waits if all are in other hands, and then attends to the helpers.
func (o *round) step(draw job.Drawer) error {
	var patience time.Duration
	if span, ok := o.schedule.assign(self); ok {
		started := time.Now()
		if err := o.records.Range(span.From, span.To).Fill(draw, span.From); err != nil {
			return err
		}
		o.schedule.finish(self, span, time.Since(started))
	} else {
		patience = progressTime
		o.dropSilent()
	}
	if patience > 0 || time.Since(o.heard) >= listenTime {
		if err := o.collect(o.listen(patience)); err != nil {
			return err
		}
		o.heard = time.Now()
	}
	if o.cancelled() {
		return context.Canceled
	}
	return o.share()
}

func (o *round) reportProgress() {
	if time.Since(o.reported) < progressTime || time.Since(o.started) < 2*listenTime {
		return
	}
	o.reported = time.Now()
	progress := wire.Progress{Round: o.Name, Done: o.schedule.done, Total: o.Draws, Left: o.schedule.left()}
	o.network.Send(wire.Page, wire.Message{Kind: wire.Advanced, Call: o.call, Progress: progress})
}

func (o *round) showProvisional(partial func(*job.Records)) {
	now, draws := time.Now(), o.schedule.leading()
	if now.Before(o.nextProvisional) || draws < firstProvisionalDraws || o.schedule.left() < shortestProvisionalGap {
		return
	}
	partial(o.records.Range(0, draws))
	gap := min(max(now.Sub(o.started)*2/3, shortestProvisionalGap), longestProvisionalGap)
	o.nextProvisional = now.Add(max(gap, provisionalRestFactor*time.Since(now)))
}
