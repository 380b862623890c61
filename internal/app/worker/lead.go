package worker

import (
	"context"
	"runtime"
	"slices"
	"time"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/app/wire"
	"tauscope/internal/job"
)

type lead struct {
	network Network
	// requests are the page's messages that have not been answered. A Cancel waits here until the run has unwound.
	requests []wire.Message
	helpers  []int
	data     *table.Table
	// rounds counts the rounds so far, to give each a number.
	rounds int
}

// Lead answers the page's requests, for ever.
func Lead(network Network) {
	l := &lead{network: network}
	for {
		for len(l.requests) == 0 {
			l.listen(wire.Forever)
		}
		request := l.requests[0]
		l.requests = slices.Delete(l.requests, 0, 1)
		reply := wire.Message{Kind: wire.Done, Call: request.Call}
		reply.Refusal = wire.Refuse(l.answer(request, &reply))
		network.Send(wire.Page, reply)
	}
}

// listen takes note of what the page has said, and returns what helpers have.
func (l *lead) listen(patience time.Duration) (drawn []wire.Message) {
	for _, m := range l.network.Receive(patience) {
		switch m.Kind {
		case wire.Join:
			l.helpers = append(l.helpers, m.Peer)
		case wire.Leave:
			l.helpers = slices.DeleteFunc(l.helpers, func(id int) bool { return id == m.Peer })
		case wire.Drawn:
			drawn = append(drawn, m)
		default:
			l.requests = append(l.requests, m)
		}
	}
	return drawn
}

// cancelled reports whether the page has spoken during a run, which it does only to cancel it.
func (l *lead) cancelled() bool { return len(l.requests) > 0 }

func (l *lead) answer(request wire.Message, reply *wire.Message) (err error) {
	defer job.Recover(&err)
	if request.Refusal != nil {
		return request.Refusal
	}
	switch request.Kind {
	case wire.Cancel:
		reply.Kind = wire.Stopped
	case wire.Open:
		l.data = nil
		runtime.GC() // the new table takes the old one's place
		l.data, reply.Preview, err = open(request)
	case wire.Estimate:
		var cost run.Cost
		if cost, err = run.Estimate(*request.Analysis, l.table(request)); err == nil {
			reply.Cost = wire.Cost(cost)
		}
	case wire.Run:
		reply.Result, err = l.run(request)
	}
	return err
}

func (l *lead) table(request wire.Message) *table.Table {
	if !request.HasData {
		return nil
	}
	return l.data
}

func (l *lead) run(request wire.Message) (*analysis.Result, error) {
	options := run.Options{Attachments: request.Attachments}
	if request.Provisional {
		options.Preview = func(result *analysis.Result) {
			l.network.Send(wire.Page, wire.Message{Kind: wire.Partial, Call: request.Call, Result: result})
		}
	}
	ctx := job.WithRunner(context.Background(), &runner{lead: l, call: request.Call, budget: request.Budget})
	return run.Run(ctx, *request.Analysis, l.table(request), options)
}
