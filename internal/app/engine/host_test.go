//go:build !js

package engine

import (
	"encoding/json"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"tauscope/internal/app/wire"
	"tauscope/internal/app/worker"
)

// goroutines is a host that runs the real workers in this process.
type goroutines struct {
	mutex     sync.Mutex
	processes map[int]*process
	// unloadable, if not empty, is why no worker can start.
	unloadable string
}

type process struct {
	host          *goroutines
	id            int
	role          wire.Role
	mailbox, page *wire.Mailbox
	// A frozen process hears nothing, like one inside a long computation.
	ended, frozen atomic.Bool
	memory        atomic.Int64
}

func (h *goroutines) spawn(id int, role wire.Role, inbox *wire.Mailbox) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	p := &process{host: h, id: id, role: role, mailbox: wire.NewMailbox(), page: inbox}
	h.processes[id] = p
	if h.unloadable != "" {
		p.die(h.unloadable)
		return
	}
	inbox.Put(wire.Message{Kind: wire.Ready, From: id})
	if role == wire.Lead {
		go worker.Lead(p)
	} else {
		go worker.Help(p)
	}
}

func (h *goroutines) process(id int) *process {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.processes[id]
}

// living returns the processes of a role that have not ended.
func (h *goroutines) living(role wire.Role) (living []*process) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	for _, p := range h.processes {
		if p.role == role && !p.ended.Load() {
			living = append(living, p)
		}
	}
	return living
}

func (h *goroutines) send(id int, m wire.Message) { h.process(id).mailbox.Put(carry(m, wire.Page)) }
func (h *goroutines) terminate(id int)            { h.process(id).end() }
func (h *goroutines) budget() wire.Budget         { return wire.Budget{Workers: 3, Bytes: 8 << 30} }
func (h *goroutines) publish(*Stats)              {}

func (h *goroutines) connect(a, b int) {
	h.send(a, wire.Message{Kind: wire.Join, Peer: b})
	h.send(b, wire.Message{Kind: wire.Join, Peer: a})
}

// carry passes a message through JSON, as the browser's workers do.
func carry(m wire.Message, from int) wire.Message {
	arrived := wire.Message{From: from, File: m.File, Payload: m.Payload}
	text, err := json.Marshal(m)
	if err != nil || json.Unmarshal(text, &arrived) != nil {
		panic("a message does not survive JSON")
	}
	return arrived
}

func (p *process) end() {
	p.ended.Store(true)
	p.mailbox.Put(wire.Message{})
}

func (p *process) die(cause string) {
	p.end()
	p.page.Put(wire.Message{Kind: wire.Died, From: p.id, Refusal: &wire.Refusal{Message: cause}})
}

func (p *process) Memory() int { return int(p.memory.Load()) }

func (p *process) Send(to int, m wire.Message) {
	switch {
	case p.ended.Load():
	case to == wire.Page:
		m.Memory = p.Memory()
		p.page.Put(carry(m, p.id))
	default:
		p.host.process(to).mailbox.Put(carry(m, p.id))
	}
}

func (p *process) Receive(patience time.Duration) []wire.Message {
	p.mailbox.Wait(patience)
	if p.ended.Load() || p.frozen.Load() {
		runtime.Goexit()
	}
	return p.mailbox.Take()
}
