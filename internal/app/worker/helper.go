package worker

import (
	"time"

	"tauscope/internal/app/wire"
	"tauscope/internal/job"
)

type helper struct {
	network Network
	// cancelled is the last call that the page cancelled. The lead may still speak of it afterwards.
	cancelled int
	// reported is the memory that the page knows of.
	reported int
	// current is nil between rounds.
	current *assignment
}

// An assignment is a helper's part in one round.
type assignment struct {
	task  wire.Message
	queue []wire.Span

	draw  job.Drawer
	width int
}

// Help computes ranges of draws for the lead, for ever. It listens after each range, so that a Cancel empties its queue.
func Help(network Network) {
	h := &helper{network: network}
	for {
		patience := wire.Forever
		if h.busy() {
			patience = 0
		}
		for _, m := range network.Receive(patience) {
			h.hear(m)
		}
		if h.busy() {
			h.work()
		}
	}
}

func (h *helper) busy() bool { return h.current != nil && len(h.current.queue) > 0 }

func (h *helper) hear(m wire.Message) {
	switch {
	case m.Kind == wire.Cancel:
		h.cancelled, h.current = m.Call, nil
		h.network.Send(wire.Page, wire.Message{Kind: wire.Stopped, Call: m.Call})
	case m.Kind == wire.Task && m.Call > h.cancelled:
		h.current = &assignment{task: m}
	case m.Kind == wire.Draw && h.current != nil && m.Round == h.current.task.Round:
		h.current.queue = append(h.current.queue, m.Span)
	case m.Kind == wire.Release:
		h.current = nil
	}
}

func (h *helper) work() {
	a := h.current
	reply := wire.Message{Kind: wire.Drawn, Call: a.task.Call, Round: a.task.Round, Span: a.queue[0]}
	a.queue = a.queue[1:]
	if err := a.compute(&reply); err != nil {
		reply.Refusal, h.current = wire.Refuse(err), nil
	}
	if memory := h.network.Memory(); memory > h.reported {
		h.reported = memory
		h.network.Send(wire.Page, wire.Message{Kind: wire.Grown})
	}
	h.network.Send(a.task.From, reply)
}

// compute fills in the records of the reply's span, and the time that they took.
func (a *assignment) compute(reply *wire.Message) (err error) {
	defer job.Recover(&err)
	if a.draw == nil {
		task, err := job.Decode(a.task.Payload)
		if err != nil {
			return err
		}
		a.task.Payload = nil
		a.draw, a.width = task.NewDrawer(), task.Width()
	}
	started, records := time.Now(), job.NewRecords(reply.Span.Len(), a.width)
	if err := records.Fill(a.draw, reply.Span.From); err != nil {
		return err
	}
	reply.Took, reply.Payload = time.Since(started), packRecords(records)
	return nil
}
