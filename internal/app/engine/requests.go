package engine

import (
	"context"
	"fmt"
	"strings"
	"time"

	"tauscope/core/analysis"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/app/preview"
	"tauscope/internal/app/wire"
)

// stopTime is how long a worker has to answer a Cancel before it is terminated.
const stopTime = 250 * time.Millisecond

// convert finds a dataset's text. A workbook or a Stata file needs a reader, which lives only for this.
func (p *pool) convert(ctx context.Context, set *Dataset) error {
	set.text = set.File
	head, err := set.File.Head(handover.HeadBytes).Bytes(ctx)
	if err != nil || handover.FormatOf(head) == handover.Text {
		return err
	}
	reader := p.spawn(wire.Reader)
	defer p.remove(reader)
	if err := p.awaitReady(ctx, reader); err != nil {
		return err
	}
	reply, err := p.ask(ctx, reader, wire.Message{Kind: wire.Open, File: set.File, Data: &analysis.Data{Read: set.Data.Read}}, RunOptions{})
	set.text, set.converted = reply.File, reply.Converted
	return err
}

func (p *pool) open(ctx context.Context, set *Dataset) (*preview.Table, error) {
	if p.lead != nil && p.lead.memory > bloatedBytes {
		p.renew(p.lead)
	}
	if err := p.awaitLead(ctx); err != nil {
		return nil, err
	}
	started := time.Now()
	p.held = nil
	data := &analysis.Data{Read: set.Data.Read, Computed: set.Data.Computed}
	reply, err := p.ask(ctx, p.lead, wire.Message{Kind: wire.Open, File: set.text, Converted: set.converted, Data: data}, RunOptions{})
	if err != nil {
		return nil, err
	}
	p.held, p.heldBytes = set, p.lead.memory
	p.stats.ReadSeconds = time.Since(started).Seconds()
	p.host.publish(&p.stats)
	return reply.Preview, nil
}

// prepare makes sure of a lead that holds the dataset, and returns a request about it.
func (p *pool) prepare(ctx context.Context, kind wire.Kind, set *Dataset, a analysis.Analysis) (wire.Message, error) {
	request := wire.Message{Kind: kind, Analysis: &a, HasData: set != nil}
	if set == nil || set == p.held {
		return request, p.awaitLead(ctx)
	}
	_, err := p.open(ctx, set)
	return request, err
}

func (p *pool) estimate(ctx context.Context, set *Dataset, a analysis.Analysis) (Cost, error) {
	if ctx.Err() != nil {
		return Cost{}, ctx.Err()
	}
	// An estimate is dropped at each key press, and stopping the lead for that would cost more than letting it finish.
	ctx = context.WithoutCancel(ctx)
	request, err := p.prepare(ctx, wire.Estimate, set, a)
	if err != nil {
		return Cost{}, err
	}
	reply, err := p.ask(ctx, p.lead, request, RunOptions{})
	return reply.Cost, err
}

func (p *pool) run(ctx context.Context, set *Dataset, a analysis.Analysis, options RunOptions) (*analysis.Result, error) {
	request, err := p.prepare(ctx, wire.Run, set, a)
	if err != nil {
		return nil, err
	}
	request.Attachments, request.Budget = options.Attachments, p.host.budget()
	started, show := time.Now(), options.Partial
	p.stats.FirstBandsSeconds = 0
	if request.Provisional = show != nil; request.Provisional {
		options.Partial = func(result *analysis.Result) {
			if p.stats.FirstBandsSeconds == 0 && result.Partial.Draws > 0 {
				p.stats.FirstBandsSeconds = time.Since(started).Seconds()
			}
			show(result)
		}
	}
	reply, err := p.ask(ctx, p.lead, request, options)
	p.stats.RunSeconds = time.Since(started).Seconds()
	p.stats.Runs++
	p.host.publish(&p.stats)
	return reply.Result, err
}

func (p *pool) awaitLead(ctx context.Context) error {
	if p.lead == nil {
		p.lead = p.spawn(wire.Lead)
	}
	return p.awaitReady(ctx, p.lead)
}

func (p *pool) awaitReady(ctx context.Context, worker *member) error {
	for !worker.ready {
		m, ok := p.next(ctx.Done())
		if !ok {
			break
		}
		if m.From == worker.id && m.Kind == wire.Died {
			return fmt.Errorf("a worker could not start: %w", m.Refusal)
		}
	}
	return ctx.Err()
}

// ask sends a request to a worker that is ready, and follows it to its end.
func (p *pool) ask(ctx context.Context, worker *member, request wire.Message, listener RunOptions) (wire.Message, error) {
	p.call++
	request.Call = p.call
	p.host.send(worker.id, request)
	for {
		m, ok := p.next(ctx.Done())
		switch {
		case !ok || ctx.Err() != nil:
			p.stop()
			return wire.Message{}, ctx.Err()
		case m.From != worker.id:
		case m.Kind == wire.Died:
			return m, crash(m.Refusal)
		case m.Call != request.Call:
		case m.Kind == wire.Done && m.Refusal != nil:
			return m, m.Refusal
		case m.Kind == wire.Done:
			return m, nil
		case m.Kind == wire.Advanced && listener.Progress != nil:
			listener.Progress(m.Progress)
		case m.Kind == wire.Partial && m.Result != nil && listener.Partial != nil:
			listener.Partial(m.Result)
		}
	}
}

func crash(cause error) error {
	// Go's runtime has two ways to say it, and browsers have their own capitals.
	if said := strings.ToLower(cause.Error()); strings.Contains(said, "out of memory") || strings.Contains(said, "cannot allocate") {
		return fmt.Errorf("the worker ran out of memory; %w. Use fewer rows, terms or draws, or the command line", ErrCrashed)
	}
	return fmt.Errorf("the worker stopped (%w); %w. Try again", cause, ErrCrashed)
}

// stop cancels the current call. A busy worker hears no message, so one that does not answer in time is terminated.
func (p *pool) stop() {
	busy := map[int]*member{}
	for id, worker := range p.members {
		if worker.ready {
			busy[id] = worker
			p.host.send(id, wire.Message{Kind: wire.Cancel, Call: p.call})
		}
	}
	grace, cancel := context.WithTimeout(context.Background(), stopTime)
	defer cancel()
	for len(busy) > 0 {
		m, ok := p.next(grace.Done())
		if !ok {
			break
		}
		if m.Kind == wire.Died || m.Kind == wire.Stopped && m.Call == p.call {
			delete(busy, m.From)
		}
	}
	for _, worker := range busy {
		p.renew(worker)
	}
}
