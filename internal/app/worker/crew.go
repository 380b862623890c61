package worker

import (
	"runtime"
	"slices"
	"time"

	"tauscope/internal/app/wire"
	"tauscope/internal/job"
)

const (
	// probeTime is how long the lead draws alone before it trusts its pace.
	probeTime = 15 * time.Millisecond
	// A helper is worth its start, or its copy of the task, only for this much work.
	workPerHelper = 150 * time.Millisecond
	// shippingBytesPerSecond is about how fast a task is packed, copied and unpacked.
	shippingBytesPerSecond = 50e6
	// emptyWorkerBytes is the memory of a worker that has only started, in wasm and around it.
	emptyWorkerBytes = 40 << 20
	// silenceTime is how long, beyond all expectation, the lead waits for a helper.
	silenceTime = 3 * time.Second
)

// crew is the helpers' part in a round.
type crew struct {
	// task is the packed task, once the round has proved long. size is how many helpers it is then worth.
	task []byte
	size int
	// briefed are the helpers that were sent the task.
	briefed []int
	// heard is when one last delivered.
	heard time.Time
}

// share keeps the helpers supplied with ranges, once the round has proved long enough.
func (o *round) share() error {
	if o.crew.task == nil {
		if err := o.hire(); err != nil {
			return err
		}
	}
	for id := range o.schedule.lanes {
		if id != self && !slices.Contains(o.helpers, id) {
			o.schedule.leave(id)
		}
	}
	for _, id := range o.helpers {
		if len(o.schedule.lanes) <= o.crew.size && !slices.Contains(o.crew.briefed, id) && o.worthBriefing() {
			o.network.Send(id, wire.Message{Kind: wire.Task, Call: o.call, Round: o.number, Payload: o.crew.task})
			o.crew.briefed, o.crew.heard = append(o.crew.briefed, id), time.Now()
			o.schedule.join(id)
		}
	}
	for dealt := true; dealt; {
		dealt = o.deal()
	}
	return nil
}

// deal gives each helper that can use it one more range, and reports whether any could.
func (o *round) deal() (dealt bool) {
	for _, id := range o.crew.briefed {
		if o.schedule.lanes[id] == nil {
			continue
		}
		if span, ok := o.schedule.assign(id); ok {
			o.network.Send(id, wire.Message{Kind: wire.Draw, Call: o.call, Round: o.number, Span: span})
			dealt = true
		}
	}
	return dealt
}

func (o *round) worthBriefing() bool {
	return len(o.schedule.open) > 0 && o.schedule.left().Seconds() > float64(len(o.crew.task))/shippingBytesPerSecond
}

// hire packs the task and asks the page for helpers, if the rest of the round is worth any.
func (o *round) hire() error {
	worthwhile := min(o.budget.Workers-1, int(o.schedule.left()/workPerHelper), o.Draws-o.schedule.done-1)
	if worthwhile < 1 || time.Since(o.started) < probeTime {
		return nil
	}
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	var err error
	if o.crew.task, err = job.Encode(o.Task); err != nil {
		return err
	}
	o.crew.size = min(worthwhile, affordableHelpers(o.budget.Bytes-o.network.Memory(), len(o.crew.task), int(heap.HeapAlloc)))
	if o.crew.size > len(o.helpers) {
		o.network.Send(wire.Page, wire.Message{Kind: wire.Hire, Call: o.call, Helpers: o.crew.size})
	}
	return nil
}

// affordableHelpers is how many fit in the spare memory. A helper holds the task packed twice while it unpacks it, and
// then the task and its scratch space, which the lead's heap holds too, among other things.
func affordableHelpers(spareBytes, taskBytes, leadHeapBytes int) int {
	return max(0, spareBytes/(emptyWorkerBytes+2*taskBytes+leadHeapBytes))
}

// collect files the records that helpers have sent.
func (o *round) collect(drawn []wire.Message) error {
	for _, m := range drawn {
		switch {
		case m.Round != o.number:
		case m.Refusal != nil:
			return m.Refusal
		case o.schedule.finish(m.From, m.Span, m.Took):
			unpackRecords(m.Payload, o.records.Range(m.Span.From, m.Span.To))
			o.crew.heard = time.Now()
		}
	}
	return nil
}

// dropSilent takes back the last ranges if they are long overdue: a browser can end a worker without telling anyone.
func (o *round) dropSilent() {
	if time.Since(o.crew.heard) < silenceTime+3*o.schedule.longestWait() {
		return
	}
	for id := range o.schedule.lanes {
		if id != self {
			o.schedule.leave(id)
		}
	}
}

// dismiss lets the helpers drop the task and any ranges that they still have.
func (o *round) dismiss() {
	for _, id := range o.crew.briefed {
		o.network.Send(id, wire.Message{Kind: wire.Release, Call: o.call})
	}
}
