package engine

import "tauscope/internal/app/wire"

// A host is where workers run: the browser, or goroutines in tests.
type host interface {
	// spawn starts a worker without waiting for it. What it says goes to inbox, first Ready, and last Died.
	spawn(id int, role wire.Role, inbox *wire.Mailbox)
	send(id int, m wire.Message)
	// connect joins two workers that are ready.
	connect(a, b int)
	terminate(id int)
	budget() wire.Budget
	publish(*Stats)
}

// Stats are measurements for benchmarks, which the page keeps as JSON in tauscope.stats.
type Stats struct {
	// ReadSeconds is the time that the last file took to hash, read and summarise. RunSeconds is that of the last
	// run, and FirstBandsSeconds its time until a provisional result with draws. None includes loading the program.
	ReadSeconds, RunSeconds, FirstBandsSeconds float64
	// Runs counts the runs that have ended.
	Runs int
	// Workers lists all that were ever started.
	Workers []WorkerStats
}

// WorkerStats are the measurements of one worker.
type WorkerStats struct {
	Role wire.Role
	// PeakBytes is the size that its wasm memory reached.
	PeakBytes int
	Ended     bool
}
