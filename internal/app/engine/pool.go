package engine

import (
	"fmt"
	"maps"
	"slices"

	"tauscope/internal/app/wire"
)

const (
	// bloatedBytes is the memory past which a worker is not kept: Go's wasm never gives memory back.
	bloatedBytes = 256 << 20
	// mostReplacements is how many helpers may die in one call before the rest carry on without them.
	mostReplacements = 2
)

// pool keeps the workers alive and in the right number. Only the goroutine of serve touches it.
type pool struct {
	host   host
	notice func(string)
	inbox  *wire.Mailbox
	// unread are messages taken from the inbox and not yet handled.
	unread []wire.Message

	members map[int]*member
	lead    *member
	// held is the dataset that the lead has read, and heldBytes its memory just afterwards.
	held      *Dataset
	heldBytes int

	call, replacements int
	stats              Stats
}

type member struct {
	id     int
	role   wire.Role
	ready  bool
	memory int
}

func newPool(h host, notice func(string)) *pool {
	return &pool{host: h, notice: notice, inbox: wire.NewMailbox(), members: map[int]*member{}}
}

func (p *pool) serve(calls <-chan func(*pool)) {
	p.lead = p.spawn(wire.Lead)
	for {
		select {
		case work := <-calls:
			p.catchUp()
			p.replacements = 0
			work(p)
			p.retireBloated()
		case <-p.inbox.Arrived():
		}
		p.catchUp()
	}
}

// catchUp handles what was said outside any call.
func (p *pool) catchUp() {
	messages := append(p.unread, p.inbox.Take()...)
	p.unread = nil
	for _, m := range messages {
		if lead := p.lead; m.Kind == wire.Died && lead != nil && m.From == lead.id && lead.ready {
			p.notice(fmt.Sprintf("A worker stopped (%v); %v.", m.Refusal, ErrCrashed))
		}
		p.observe(m)
	}
}

// next returns the next message, once the pool has taken note of it. It gives up when interrupt is closed.
func (p *pool) next(interrupt <-chan struct{}) (wire.Message, bool) {
	for len(p.unread) == 0 {
		select {
		case <-p.inbox.Arrived():
			p.unread = p.inbox.Take()
		case <-interrupt:
			return wire.Message{}, false
		}
	}
	m := p.unread[0]
	p.unread = p.unread[1:]
	p.observe(m)
	return m, true
}

// observe keeps track of the workers' lives.
func (p *pool) observe(m wire.Message) {
	sender := p.members[m.From]
	if sender == nil {
		return
	}
	if m.Memory > sender.memory {
		sender.memory, p.stats.Workers[sender.id-1].PeakBytes = m.Memory, m.Memory
		p.host.publish(&p.stats)
	}
	switch m.Kind {
	case wire.Ready:
		sender.ready = true
		if sender.role == wire.Helper {
			p.host.connect(p.lead.id, sender.id)
		}
	case wire.Hire:
		for range m.Helpers - len(p.helpers()) {
			p.spawn(wire.Helper)
		}
	case wire.Died:
		p.replace(sender, m.Refusal)
	}
}

func (p *pool) replace(dead *member, cause error) {
	p.remove(dead)
	switch {
	case dead.role == wire.Lead && dead.ready:
		p.lead = p.spawn(wire.Lead)
	case dead.role != wire.Helper:
		// The call that waits for it says why, and the next call tries again.
	case dead.ready && p.replacements < mostReplacements:
		p.replacements++
		p.spawn(wire.Helper)
		p.notice(fmt.Sprintf("A worker stopped (%v) and has been replaced. No result is affected.", cause))
	default:
		p.notice(fmt.Sprintf("A worker stopped (%v), so the others do its share. No result is affected.", cause))
	}
}

func (p *pool) spawn(role wire.Role) *member {
	p.stats.Workers = append(p.stats.Workers, WorkerStats{Role: role})
	m := &member{id: len(p.stats.Workers), role: role}
	p.members[m.id] = m
	p.host.spawn(m.id, role, p.inbox)
	return m
}

// remove ends a worker. The helpers go with their lead, to which alone they are connected.
func (p *pool) remove(m *member) {
	if p.members[m.id] == nil {
		return
	}
	delete(p.members, m.id)
	p.host.terminate(m.id)
	p.stats.Workers[m.id-1].Ended = true
	p.host.publish(&p.stats)
	switch {
	case m == p.lead:
		p.lead, p.held, p.heldBytes = nil, nil, 0
		for _, helper := range p.helpers() {
			p.remove(helper)
		}
	case m.role == wire.Helper && m.ready && p.lead != nil:
		p.host.send(p.lead.id, wire.Message{Kind: wire.Leave, Peer: m.id})
	}
}

// renew ends a worker that is sound. A new lead starts at once; helpers are hired when they are needed.
func (p *pool) renew(m *member) {
	wasLead := m == p.lead
	p.remove(m)
	if wasLead {
		p.lead = p.spawn(wire.Lead)
	}
}

func (p *pool) helpers() []*member {
	return slices.DeleteFunc(slices.Collect(maps.Values(p.members)), func(m *member) bool { return m.role != wire.Helper })
}

func (p *pool) retireBloated() {
	for _, helper := range p.helpers() {
		if helper.memory > bloatedBytes {
			p.renew(helper)
		}
	}
	// A new lead has to read the file again, which is worth it only if that frees much.
	if p.lead != nil && p.lead.memory-p.heldBytes > max(bloatedBytes, p.heldBytes) {
		p.renew(p.lead)
	}
}
