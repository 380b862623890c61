package browsertest

import (
	"encoding/json"
	"errors"

	"tauscope/core/analysis"
	"tauscope/internal/app/engine"
	"tauscope/internal/app/link"
)

// workerSpy lists the page's workers in window.workers, and keeps the last result that one sent, to the last digit.
const workerSpy = `window.workers = [];
window.Worker = class extends Worker {
	constructor(address, options) {
		super(address, options);
		workers.push(Object.assign(this, {role: options?.name}));
		this.addEventListener("message", ({data}) => {
			const start = data.header ? new TextDecoder().decode(data.header.subarray(0, 50)) : "";
			if (start.includes('"done"') && start.includes('"Result"')) window.lastResult = data.header;
		});
	}
};`

// Link returns the fragment, with its #, that opens a document.
func Link(t T, document analysis.Document) string {
	t.Helper()
	fragment, err := link.URL("", document)
	must(t, err)
	return fragment
}

// OpenDocument opens the link to a document.
func (p *Page) OpenDocument(document analysis.Document) {
	p.t.Helper()
	p.Open(Link(p.t, document))
}

// WaitResult waits until #result is done or has failed, and returns its state: "done" or "error".
func (p *Page) WaitResult() string {
	p.t.Helper()
	p.WaitFor(`#result[data-state=done], #result[data-state=error]`)
	return Eval[string](p, find("#result")+".dataset.state")
}

// WaitDone waits for a result, and fails on an error.
func (p *Page) WaitDone() {
	p.t.Helper()
	if p.WaitResult() == "error" {
		p.fail(errors.New("the analysis failed: " + p.Text("#result")))
	}
}

// Result waits for a result and returns the last one that a worker computed.
func (p *Page) Result() *analysis.Result {
	p.t.Helper()
	p.WaitDone()
	var reply struct{ Result *analysis.Result }
	must(p.t, json.Unmarshal([]byte(Eval[string](p, "new TextDecoder().decode(lastResult)")), &reply))
	return reply.Result
}

// Stats returns the engine's measurements: times of reading and running, and each worker's peak memory.
func (p *Page) Stats() engine.Stats {
	p.t.Helper()
	var stats engine.Stats
	must(p.t, json.Unmarshal([]byte(Eval[string](p, `tauscope.stats ?? "{}"`)), &stats))
	return stats
}
