package wire

import (
	"syscall/js"
	"time"
)

// Ports are a web worker's connections to the page and to other workers.
type Ports struct {
	peers   map[int]js.Value
	mailbox *Mailbox
	// echo leads back to this worker. Waiting for it lets the browser deliver messages, without a timer's delay.
	echo   js.Value
	echoed chan struct{}
}

// Connect starts listening in a web worker, and tells the page so.
func Connect() *Ports {
	loop := js.Global().Get("MessageChannel").New()
	p := &Ports{peers: map[int]js.Value{}, mailbox: NewMailbox(), echo: loop.Get("port1"), echoed: make(chan struct{}, 1)}
	loop.Get("port2").Set("onmessage", js.FuncOf(func(js.Value, []js.Value) any {
		p.echoed <- struct{}{}
		return nil
	}))
	p.listen(Page, js.Global())
	p.Send(Page, Message{Kind: Ready})
	return p
}

func (p *Ports) listen(peer int, port js.Value) {
	p.peers[peer] = port
	port.Set("onmessage", js.FuncOf(func(_ js.Value, args []js.Value) any {
		m := Unpack(args[0].Get("data"), peer)
		if m.Kind == Join {
			p.listen(m.Peer, args[0].Get("ports").Index(0))
		}
		p.mailbox.Put(m)
		return nil
	}))
}

// Send posts a message to the page, or to a peer that has joined.
func (p *Ports) Send(to int, m Message) {
	if to == Page {
		m.Memory = p.Memory()
	}
	Post(p.peers[to], m)
}

// Receive returns the messages that have come, waiting up to patience for the first.
func (p *Ports) Receive(patience time.Duration) []Message {
	p.mailbox.Wait(patience)
	var messages []Message
	for {
		p.echo.Call("postMessage", nil)
		<-p.echoed
		more := p.mailbox.Take()
		if len(more) == 0 {
			return messages
		}
		messages = append(messages, more...)
	}
}

// Memory is the size of this worker's wasm memory in bytes.
func (p *Ports) Memory() int {
	return js.Global().Get("tauscope").Get("memory").Get("buffer").Get("byteLength").Int()
}
