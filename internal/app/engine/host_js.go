package engine

import (
	"context"
	"encoding/json"
	"strconv"
	"syscall/js"

	"tauscope/internal/app/browser"
	"tauscope/internal/app/wire"
)

const (
	// mostWorkers is where more cores stop helping: the lead combines every draw.
	mostWorkers = 16
	// assumedGigabytes is the memory of a device whose browser does not say.
	assumedGigabytes = 4
)

// webWorkers runs workers in the browser, through the glue in web/boot.js.
type webWorkers struct {
	glue    js.Value
	workers map[int]*webWorker
}

type webWorker struct {
	// worker is undefined until the program has been compiled.
	worker js.Value
	stop   context.CancelFunc
}

func newHost() host {
	return &webWorkers{glue: js.Global().Get("tauscope"), workers: map[int]*webWorker{}}
}

func (h *webWorkers) spawn(id int, role wire.Role, inbox *wire.Mailbox) {
	ctx, stop := context.WithCancel(context.Background())
	w := &webWorker{stop: stop}
	h.workers[id] = w
	go func() {
		err := h.live(ctx, w, role, func(envelope js.Value) { inbox.Put(wire.Unpack(envelope, id)) })
		inbox.Put(wire.Message{Kind: wire.Died, From: id, Refusal: wire.Refuse(err)})
	}()
}

// live starts a worker and returns, with the cause, when it has ended.
func (h *webWorkers) live(ctx context.Context, w *webWorker, role wire.Role, hear func(js.Value)) (err error) {
	defer browser.Catch(&err)
	program := "worker"
	if role == wire.Reader {
		program = "reader"
	}
	module, err := browser.Await(ctx, h.glue.Call("compile", program))
	if err != nil {
		return err
	}
	listener := js.FuncOf(func(_ js.Value, args []js.Value) any {
		hear(args[0])
		return nil
	})
	defer listener.Release()
	w.worker = h.glue.Call("spawn", module, string(role), listener)
	defer w.worker.Call("terminate")
	defer w.worker.Set("onmessage", nil)
	_, err = browser.Await(ctx, w.worker.Get("death"))
	return err
}

func (h *webWorkers) send(id int, m wire.Message) { wire.Post(h.workers[id].worker, m) }

func (h *webWorkers) connect(a, b int) {
	channel := js.Global().Get("MessageChannel").New()
	wire.Post(h.workers[a].worker, wire.Message{Kind: wire.Join, Peer: b}, channel.Get("port1"))
	wire.Post(h.workers[b].worker, wire.Message{Kind: wire.Join, Peer: a}, channel.Get("port2"))
}

func (h *webWorkers) terminate(id int) {
	h.workers[id].stop()
	delete(h.workers, id)
}

// budget gives the workers every core and half of the memory, unless the address says ?workers=N.
func (h *webWorkers) budget() wire.Budget {
	navigator := js.Global().Get("navigator")
	workers, gigabytes := 2, float64(assumedGigabytes)
	if cores := navigator.Get("hardwareConcurrency"); cores.Truthy() {
		workers = cores.Int()
	}
	if memory := navigator.Get("deviceMemory"); memory.Truthy() {
		gigabytes = memory.Float()
	}
	query := js.Global().Get("URLSearchParams").New(js.Global().Get("location").Get("search"))
	if asked, err := strconv.Atoi(query.Call("get", "workers").String()); err == nil && asked > 0 {
		workers = asked
	}
	return wire.Budget{Workers: min(workers, mostWorkers), Bytes: int(gigabytes * (1 << 30) / 2)}
}

func (h *webWorkers) publish(stats *Stats) {
	text, _ := json.Marshal(stats) // finite numbers and strings only
	h.glue.Set("stats", string(text))
}
