package wire

import (
	"sync"
	"time"
)

// Forever is the patience of a worker with nothing to do.
const Forever time.Duration = -1

// A Mailbox queues messages without limit, because the browser's event handlers must never wait.
type Mailbox struct {
	mutex    sync.Mutex
	messages []Message
	arrived  chan struct{}
}

// NewMailbox returns an empty mailbox.
func NewMailbox() *Mailbox { return &Mailbox{arrived: make(chan struct{}, 1)} }

// Put adds a message.
func (b *Mailbox) Put(m Message) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.messages = append(b.messages, m)
	select {
	case b.arrived <- struct{}{}:
	default:
	}
}

// Arrived delivers once there is something to Take.
func (b *Mailbox) Arrived() <-chan struct{} { return b.arrived }

// Take removes and returns all messages, oldest first.
func (b *Mailbox) Take() []Message {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	select {
	case <-b.arrived:
	default:
	}
	messages := b.messages
	b.messages = nil
	return messages
}

// Wait returns once there is something to Take, or when patience runs out.
func (b *Mailbox) Wait(patience time.Duration) {
	if patience == 0 {
		return
	}
	var expired <-chan time.Time
	if patience != Forever {
		timer := time.NewTimer(patience)
		defer timer.Stop()
		expired = timer.C
	}
	select {
	case <-b.arrived:
	case <-expired:
	}
}
