// Package worker is what runs in the web workers: the lead, which holds the table and runs analyses, and the helpers,
// which compute ranges of draws for it. It is plain Go; wasm/worker connects it to the browser.
package worker

import (
	"encoding/binary"
	"math"
	"time"

	"tauscope/internal/app/wire"
	"tauscope/internal/job"
)

// A Network connects a worker to the page and to its peers.
type Network interface {
	Send(to int, m wire.Message)
	// Receive returns the messages that have come, waiting up to patience for the first.
	Receive(patience time.Duration) []wire.Message
	// Memory is the worker's size in bytes.
	Memory() int
}

func packRecords(records *job.Records) []byte {
	packed := make([]byte, 0, 8*len(records.Values)+records.Len())
	for _, value := range records.Values {
		packed = binary.LittleEndian.AppendUint64(packed, math.Float64bits(value))
	}
	for _, failure := range records.Failures {
		packed = append(packed, byte(failure))
	}
	return packed
}

func unpackRecords(packed []byte, records *job.Records) {
	for i := range records.Values {
		records.Values[i] = math.Float64frombits(binary.LittleEndian.Uint64(packed[8*i:]))
	}
	for i, failure := range packed[8*len(records.Values):] {
		records.Failures[i] = job.Failure(failure)
	}
}
